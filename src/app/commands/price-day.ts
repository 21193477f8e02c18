// One day's quotes beside the model's prices.
import { unparse } from 'papaparse';
import type { Result } from '../../core/estimate/evaluate';
import { type DayContracts, isOnLastNight } from '../../core/market/contracts';
import { levelsOn } from '../../core/market/levels';
import type { Warning } from '../../core/market/market';
import { calibrate, priceOptions } from '../../core/pricing';
import { measuresOf } from '../../core/pricing/liquid';
import { inertCell } from '../../present/table-csv';

export interface Method {
  shocks: 'historical' | 'model';
  /** If this is undefined, prices are anchored wherever the day has a VIX. */
  anchor?: boolean;
  calibrate: boolean;
  paths: number;
  seed?: number;
}

export interface PricedQuotes {
  csv: string;
  /** Model less market, in points of implied volatility, of the quotes that the summary counts. */
  errors: number[];
  /** How many of those no path reached. */
  unreached: number;
  anchored: boolean;
  converged: boolean;
  warnings: Warning[];
}

export const HEADINGS =
  'date,expiry,type,strike,root,settlement,bid,ask,mid,spot,forward,rate,days,price,std_error,error,delta,market_iv,model_iv,note';

const written = (value?: number, digits = 10): string =>
  value === undefined || Number.isNaN(value) ? '' : String(Number(value.toPrecision(digits)));

export function pricedQuotes(result: Result, day: DayContracts, method: Method): PricedQuotes {
  const { spot, rate, contracts, quotes } = day;
  const { shocks, paths, seed } = method;
  const { market, spec } = result;
  const measures = measuresOf(day, spec.daysPerYear);
  const volatilities = measures.map(({ volatility }) => volatility);
  const liquid = [...contracts.keys()].filter((at) => measures[at].isLiquid);
  const targets = liquid.length > 0 ? liquid.map((at) => contracts[at]) : contracts;
  const calibrated = method.calibrate ? calibrate(result, { spot, rate, contracts: targets, shocks, seed }) : undefined;
  const hasIndex = market !== undefined && Object.keys(levelsOn(market, market.dates.length - 1)).length > 0;
  const anchor = method.anchor ?? (hasIndex && !calibrated);
  const prices = priceOptions(calibrated ?? result, { spot, rate, contracts, shocks, anchor, paths, seed });

  const warnings = prices[0].warnings ?? [];
  const converged = !warnings.some(({ code }) => code === 'not-converged');
  const remarks = [...(market?.simulated ? ['simulated market'] : []), ...(converged ? [] : ['not converged'])];
  const rows = prices.map(({ price, stdError, delta, impliedVol }, at) => {
    const { date, expiry, type, strike, root = '', settlement = '', bid, ask, mid } = quotes[at];
    const note = [
      ...remarks,
      ...(Number.isNaN(impliedVol) ? ['no path crosses the strike'] : []),
      ...(isOnLastNight(quotes[at], contracts[at].days)
        ? ['AM settlement: only a night is left but a whole day is priced']
        : []),
    ].join('; ');
    const given = [bid, ask, mid, spot, contracts[at].forward, rate, contracts[at].days].map((value) => written(value));
    const ours = [price, stdError, price - mid, delta, volatilities[at], impliedVol].map((value) => written(value, 7));
    return [date, expiry, type, written(strike), inertCell(root), settlement, ...given, ...ours, note];
  });
  const errors = liquid.map((at) => 100 * (prices[at].impliedVol - volatilities[at])).filter(Number.isFinite);
  const csv = `${unparse(rows, { newline: '\n' })}\n`;
  return { csv, errors, unreached: liquid.length - errors.length, anchored: anchor, converged, warnings };
}
