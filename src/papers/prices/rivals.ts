// Simple ways to price options and futures with no model of returns.
import { INDEX_DAYS, INDEX_NAMES } from '../../core/market/market';
import { inner } from '../../core/numerics/vectors';
import { regress } from '../../core/stats/regression';
import type { Chain } from './chains';
import type { QuotedDay } from './quoted-day';

/** A regression on the VIX needs days on which it differs. */
const LEAST_EARLIER_DAYS = 10;

interface Point {
  days: number;
  value: number;
}

/** Interpolates linearly between points in order of maturity. Outside them, it gives the nearest one's value. */
function interpolated(points: Point[], days: number): number {
  const next = points.findIndex((point) => point.days >= days);
  if (next === 0) return points[0].value;
  if (next < 0) return points[points.length - 1].value;
  const before = points[next - 1];
  const after = points[next];
  return before.value + ((after.value - before.value) * (days - before.days)) / (after.days - before.days);
}

/**
 * The regressors of each quote. With T the years to expiry and m = log(strike / forward) / sqrt(T), they are those of a
 * quadratic in m and sqrt(T), without the constant: m, m², sqrt(T), T and m sqrt(T).
 */
function quadratic({ moneyness, years }: Chain): number[][] {
  return years.map((time, at) => {
    const rootTime = Math.sqrt(time);
    const scaled = moneyness[at] / rootTime;
    return [scaled, scaled * scaled, rootTime, time, moneyness[at]];
  });
}

const columnsOf = (rows: number[][]): Float64Array[] =>
  (rows[0] ?? []).map((_, at) => Float64Array.from(rows, (row) => row[at]));

const predicted = (rows: number[][], coefficients: number[]): number[] =>
  rows.map((row) => inner([1, ...row], coefficients));

/** The ratio of the later day's VIX to the earlier day's, at each maturity that both have. */
function vixRatios(earlier: Chain, later: Chain): Point[] {
  return INDEX_NAMES.flatMap((name) => {
    const before = earlier.indices[name];
    const after = later.indices[name];
    return before && after ? [{ days: INDEX_DAYS[name], value: after / before }] : [];
  });
}

/**
 * Fits a quadratic in moneyness and maturity to one day's implied volatilities, by least squares. It has six terms and
 * no model of returns, so it is a simple rival to a calibrated model.
 * @param priced The day whose quotes are given a volatility. The default is the fitted day.
 * @param options `withIndices` scales each maturity by the change in the VIX of that maturity between the two days.
 * @example polynomialSmile(chains[0], chains[1], { withIndices: true })
 */
export function polynomialSmile(fitted: Chain, priced = fitted, { withIndices = false } = {}): number[] {
  const { coefficients } = regress(fitted.quoted, columnsOf(quadratic(fitted)));
  const smile = predicted(quadratic(priced), coefficients);
  const ratios = withIndices ? vixRatios(fitted, priced) : [];
  if (ratios.length === 0) return smile;
  return smile.map((volatility, at) => volatility * interpolated(ratios, priced.days[at]));
}

/**
 * Predicts each tested day's smile from its VIX alone. The polynomial of `polynomialSmile`, with each coefficient linear
 * in the VIX, is fitted to all of `chains` before that day. A day with no VIX, or with under ten earlier days, gets
 * undefined.
 * @param chains Every quoted day, oldest first.
 * @example const smiles = regressionSmiles(chains, chains.slice(-5))
 */
export function regressionSmiles(chains: Chain[], tested: Chain[]): (number[] | undefined)[] {
  const terms = (chain: Chain): number[][] => {
    const { vix = Number.NaN } = chain.indices;
    return quadratic(chain).map((row) => [...row, vix, ...row.map((term) => term * vix)]);
  };
  const usable = chains.filter(({ indices }) => indices.vix);
  const outcome = Float64Array.from(usable.flatMap(({ quoted }) => quoted));
  const columns = columnsOf(usable.flatMap(terms));
  return tested.map((chain) => {
    const earlier = usable.filter(({ date }) => date < chain.date);
    if (earlier.length < LEAST_EARLIER_DAYS || !chain.indices.vix) return undefined;
    const count = earlier.reduce((sum, { quoted }) => sum + quoted.length, 0);
    const past = columns.map((column) => column.subarray(0, count));
    return predicted(terms(chain), regress(outcome.subarray(0, count), past).coefficients);
  });
}

/**
 * Prices each VIX future from the day's term structure of the VIX, as the volatility that it implies for the month after
 * the future's expiry. With V(n) = n VIX(n)² the total variance over n trading days, that is sqrt((V(n + 21) - V(n)) / 21).
 * @example const prices = { 'Forward volatility': curves.map(forwardVolatility) }
 */
export function forwardVolatility({ days, indices }: QuotedDay): number[] {
  const totals = INDEX_NAMES.flatMap((name): Point[] => {
    const vix = indices[name];
    return vix ? [{ days: INDEX_DAYS[name], value: INDEX_DAYS[name] * vix ** 2 }] : [];
  });
  const { days: longest, value: longestTotal } = totals[totals.length - 1];
  const totalVariance = (horizon: number): number => {
    // Beyond the longest maturity, the VIX is taken to stay at that maturity's level.
    if (horizon > longest) return (longestTotal * horizon) / longest;
    return interpolated([{ days: 0, value: 0 }, ...totals], horizon);
  };
  const month = INDEX_DAYS.vix;
  return days.map((expiry) => {
    const forwardVariance = Math.max(0, totalVariance(expiry + month) - totalVariance(expiry));
    return Math.sqrt(forwardVariance / month);
  });
}
