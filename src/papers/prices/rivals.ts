// Simple ways to price options and futures with no model of returns.
import { INDEX_DAYS, INDEX_NAMES } from '../../core/market/market';
import { inner } from '../../core/numerics/vectors';
import { regress } from '../../core/stats/regression';
import type { Chain } from './chains';
import type { QuotedDay } from './quoted-day';

/** A regression on the index needs days on which it differs. */
const LEAST_EARLIER_DAYS = 10;

/** The straight line through the points around `x`, and the nearest point's height outside them. */
function interpolated(points: [number, number][], x: number): number {
  const after = points.findIndex(([each]) => each >= x);
  if (after <= 0) return points[after < 0 ? points.length - 1 : 0][1];
  const [[x0, y0], [x1, y1]] = [points[after - 1], points[after]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

/** For each quote, a quadratic in the root of its years and in its moneyness over that root, without the constant. */
const quadratic = ({ moneyness, years }: Chain): number[][] =>
  years.map((each, at) => {
    const root = Math.sqrt(each);
    const scaled = moneyness[at] / root;
    return [scaled, scaled * scaled, root, each, moneyness[at]];
  });

const columnsOf = (rows: number[][]): Float64Array[] =>
  (rows[0] ?? []).map((_, at) => Float64Array.from(rows, (row) => row[at]));

const predicted = (rows: number[][], coefficients: number[]): number[] =>
  rows.map((row) => inner([1, ...row], coefficients));

/**
 * A six-term polynomial through one day's smile, read at the same day's quotes or a later one's. `withIndices` moves
 * each maturity in proportion to the indices in between.
 */
export function polynomialSmile(fitted: Chain, priced = fitted, { withIndices = false } = {}): number[] {
  const smile = predicted(quadratic(priced), regress(fitted.quoted, columnsOf(quadratic(fitted))).coefficients);
  const moves = INDEX_NAMES.flatMap((name): [number, number][] => {
    const [before, after] = [fitted.indices[name], priced.indices[name]];
    return withIndices && before && after ? [[INDEX_DAYS[name], after / before]] : [];
  });
  return moves.length > 0 ? smile.map((value, at) => value * interpolated(moves, priced.days[at])) : smile;
}

/** That polynomial with each coefficient linear in the day's VIX, fitted to all of `chains` before each tested day. */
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

/** The root of the variance that the day's indices leave for the month after each expiry. */
export function forwardVolatility({ days, indices }: QuotedDay): number[] {
  const totals = INDEX_NAMES.flatMap((name): [number, number][] =>
    indices[name] ? [[INDEX_DAYS[name], INDEX_DAYS[name] * indices[name] ** 2]] : [],
  );
  const [longest, last] = totals[totals.length - 1];
  const total = (day: number): number =>
    day > longest ? (last * day) / longest : interpolated([[0, 0], ...totals], day);
  return days.map((day) => Math.sqrt(Math.max(0, total(day + INDEX_DAYS.vix) - total(day)) / INDEX_DAYS.vix));
}
