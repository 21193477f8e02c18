// From a chain's raw rows to the quotes that are fit to be compared with a model.
import { dayCounter, parityForward } from '../../../core/market/contracts';
import { groupedBy, settlementOf } from '../../../core/market/quotes';
import { TRADING_DAYS } from '../../../core/market/year';
import { type Contract, impliedVolatility } from '../../../core/pricing';
import { normalCdf } from '../../../core/stats/distributions';
import type { BidAsk, ChainRow } from './option-chain';

/** The trading days to which the nearest expiries are taken. */
const MATURITIES = [10, 21, 42, 63, 126, 252];

const WIDEST_SPREAD = 0.5;
const LEAST_DELTA = 0.05;

export interface MarketQuote extends Required<Contract> {
  /** Of the mid price. */
  impliedVol: number;
  /** The size of the forward delta. */
  delta: number;
}

export interface Smiles {
  /** By maturity, then by strike. */
  quotes: MarketQuote[];
  /** How many quotes were left after each rule. */
  counts: Record<string, number>;
}

/** The rows of one root and one expiry. */
interface Expiry {
  days: number;
  rows: ChainRow[];
}

const mid = ({ bid, ask }: BidAsk): number => (bid + ask) / 2;
const isTwoSided = ({ bid, ask }: BidAsk): boolean => bid > 0 && ask >= bid;
const isPair = ({ call, put }: ChainRow): boolean => isTwoSided(call) && isTwoSided(put);

/** Black's d1. */
export const standardScore = ({ forward, strike, days }: Required<Contract>, volatility: number): number => {
  const spread = volatility * Math.sqrt(days / TRADING_DAYS);
  return Math.log(forward / strike) / spread + spread / 2;
};

function expiriesOf(rows: ChainRow[], date: string): Expiry[] {
  const daysTo = dayCounter(
    date,
    rows.reduce((last, { expiry }) => (expiry > last ? expiry : last), date),
  );
  // Options that settle at the opening of their last day see no return on it.
  return [...groupedBy(rows, ({ expiry, root }) => `${expiry} ${root}`).values()].map((group) => ({
    days: daysTo(group[0].expiry) - Number(settlementOf(group[0].root) === 'AM'),
    rows: group,
  }));
}

/** For each maturity, the nearest expiry within a third of it that has enough pairs to give a forward. */
function nearestExpiries(expiries: Expiry[]): Expiry[] {
  const usable = expiries.filter(({ rows }) => rows.filter(isPair).length >= 3);
  const nearest = MATURITIES.flatMap((target) =>
    usable
      .filter(({ days }) => Math.abs(days - target) <= target / 3)
      .sort((a, b) => Math.abs(a.days - target) - Math.abs(b.days - target) || b.rows.length - a.rows.length)
      .slice(0, 1),
  );
  return [...new Set(nearest)];
}

function forwardOf({ days, rows }: Expiry, rate: number): number {
  const pairs = rows.filter(isPair).map(({ strike, call, put }) => ({ strike, gap: mid(call) - mid(put) }));
  return parityForward(pairs, Math.exp((-rate * days) / TRADING_DAYS));
}

/** Applies the rules in turn. `rate` is continuous and annual. */
export function smilesOf(rows: ChainRow[], date: string, rate: number): Smiles {
  const chosen = nearestExpiries(expiriesOf(rows, date));
  const outOfMoney = chosen.flatMap((expiry) => {
    const forward = forwardOf(expiry, rate);
    return expiry.rows.map((row) => {
      const type = row.strike < forward ? ('put' as const) : ('call' as const);
      return { contract: { type, strike: row.strike, days: expiry.days, forward }, quote: row[type] };
    });
  });
  const twoSided = outOfMoney.filter(({ quote }) => isTwoSided(quote));
  const tight = twoSided.filter(({ quote }) => quote.ask - quote.bid <= WIDEST_SPREAD * mid(quote));
  const quotes = tight
    .map(({ contract, quote }): MarketQuote => {
      const impliedVol = impliedVolatility({ ...contract, spot: contract.forward, rate, price: mid(quote) });
      const score = standardScore(contract, impliedVol);
      return { ...contract, impliedVol, delta: normalCdf(contract.type === 'call' ? score : -score) };
    })
    .filter(({ delta }) => delta >= LEAST_DELTA)
    .sort((a, b) => a.days - b.days || a.strike - b.strike);
  return {
    quotes,
    counts: {
      'Calls and puts in the chain': 2 * rows.length,
      [`The expiries nearest to ${MATURITIES.join(', ')} trading days`]: 2 * outOfMoney.length,
      'Out of the money against the forward': outOfMoney.length,
      'A bid above zero, and an ask no lower': twoSided.length,
      [`A spread of at most ${100 * WIDEST_SPREAD}% of the mid price`]: tight.length,
      [`An implied volatility, and a delta of at least ${LEAST_DELTA} in size`]: quotes.length,
    },
  };
}
