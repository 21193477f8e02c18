import type { Fit, FitOptions } from '../../../core/estimate/fit';
import { InputError } from '../../../core/input';
import { INDEX_NAMES } from '../../../core/market/market';
import { TRADING_DAYS } from '../../../core/market/year';
import { priceOptions } from '../../../core/pricing';
import type { MonteCarloOptions } from '../../../core/simulate/draws';
import { normalDensity } from '../../../core/stats/distributions';
import type { KnownSettings } from '../../../present/configure';
import { mapWithProgress } from '../../../present/progress';
import type { Fits } from '../../fits';
import { fitRows, type Plan } from '../plan';
import type { QuoteDay } from './quote-days';
import { standardScore } from './smiles';

/** The four ways in which each model is fitted. */
export const METHODS: Record<string, Partial<FitOptions>> = {
  Returns: { data: 'returns' },
  'Joint LRNVR': {},
  'Joint mLRNVR': { measure: 'mLRNVR' },
  'Five maturities': { maturities: INDEX_NAMES },
};

export const BENCHMARK = 'Black-Scholes at the VIX';

/** One fit's view of a day's quotes. Each list has an entry a quote. */
export interface ModelSmiles {
  fit: Fit;
  impliedVols: number[];
  /** The Monte Carlo errors of the implied volatilities that the paths gave. */
  stdErrors: number[];
  /** How many strikes no path crossed. */
  unreached: number;
  floored: number;
}

export interface PricedDay extends QuoteDay {
  /** By `rowName`. */
  smiles: Record<string, ModelSmiles>;
}

export const rowName = (model: string, method: string): string => `${model.toUpperCase()}, ${method}`;

function modelSmiles(fit: Fit, { quotes, spot, rate }: QuoteDay, { paths, seed }: MonteCarloOptions): ModelSmiles {
  const contracts = quotes.map(({ type, strike, days, forward }) => ({ type, strike, days, forward }));
  const prices = priceOptions(fit, { spot, rate, contracts, paths, seed });
  const reached = [...quotes.keys()].filter((at) => !Number.isNaN(prices[at].impliedVol));
  // Dropping a strike that no path crosses would spare a model its worst errors, so it takes its neighbour's volatility.
  const neighbour = (at: number): number =>
    reached
      .filter((other) => quotes[other].days === quotes[at].days)
      .sort((a, b) => Math.abs(a - at) - Math.abs(b - at))[0];
  const vega = (at: number): number => {
    const years = quotes[at].days / TRADING_DAYS;
    const density = normalDensity(standardScore(quotes[at], prices[at].impliedVol));
    return Math.exp(-rate * years) * quotes[at].forward * density * Math.sqrt(years);
  };
  return {
    fit,
    impliedVols: prices.map(({ impliedVol }, at) => impliedVol || (prices[neighbour(at)]?.impliedVol ?? 0)),
    stdErrors: reached.map((at) => prices[at].stdError / vega(at)),
    unreached: quotes.length - reached.length,
    floored: Math.max(...prices.map(({ floored }) => floored)),
  };
}

/** Searches from the estimates of the quote date before, which have seen nothing later. */
function refit({ market }: QuoteDay, rows: Plan, settings: KnownSettings, earlier: Fits): Fits {
  const warm = Object.entries(rows).map(([name, row]) => [name, { ...row, start: earlier[name]?.params }]);
  try {
    return fitRows(market, Object.fromEntries(warm), settings);
  } catch (error) {
    // Earlier estimates can take the variance below zero on later returns.
    if (error instanceof InputError && Object.keys(earlier).length > 0) return fitRows(market, rows, settings);
    throw error;
  }
}

/**
 * Fits each model in four ways on the data up to each day, and prices that day's quotes.
 * @example const priced = priceQuoteDays(days, { models: ['garch', 'egarch'], paths: 10000, seed: 1 })
 */
export function priceQuoteDays(
  days: QuoteDay[],
  settings: { models: readonly string[] } & MonteCarloOptions & KnownSettings,
): PricedDay[] {
  const rows = Object.fromEntries(
    settings.models.flatMap((model) =>
      Object.entries(METHODS).map(([method, options]) => [rowName(model, method), { ...options, model }]),
    ),
  ) as Plan;
  let fits: Fits = {};
  return days.map((day) => {
    fits = refit(day, rows, settings, fits);
    const smiles = mapWithProgress('Pricing', Object.entries(fits), ([name, fit]) => [
      name,
      modelSmiles(fit, day, settings),
    ]);
    return { ...day, smiles: Object.fromEntries(smiles) };
  });
}

/** A method's implied volatilities, or undefined if the market lacks what it needs. */
export function volatilitiesOf(day: PricedDay, model: string, method: string): number[] | undefined {
  if (method !== BENCHMARK) return day.smiles[rowName(model, method)]?.impliedVols;
  const vix = day.market.indices.vix?.at(-1);
  return vix === undefined ? undefined : day.quotes.map(() => vix / 100);
}

export const modelsOf = (days: PricedDay[]): string[] => [
  ...new Set(days.flatMap(({ smiles }) => Object.values(smiles).map(({ fit }) => fit.spec.model))),
];

export const hasFailed = (days: PricedDay[], model: string, method: string): boolean =>
  days.some(({ smiles }) => smiles[rowName(model, method)]?.fit.converged === false);
