// Anchoring multiplies the variance of each future day's return by a factor, chosen so that the model matches today's
// VIX at each maturity. The variance equation itself is not scaled, so the factors need no search.
//
// Let M(n) be the total variance that the model expects over n days. A VIX that looks n days ahead, in a year of N days,
// gives the market's total V(n) = (VIX / 100)^2 n / N. A rising curve g is put through the points (M(n), V(n)), and
//
//   factor on day n = [g(M(n + 1)) - g(M(n))] / [M(n + 1) - M(n)].
//
// The scaled variances then add up to V(n) at each maturity. After the last maturity the factor is constant.
import { checkKeys, InputError, positive, quoted } from '../input';
import type { IndexLevels } from '../market/levels';
import { INDEX_NAMES, type IndexName, type Warning } from '../market/market';
import { expectedVariance } from '../models/dynamics';
import { risingSpline } from '../numerics/interpolation';
import { stratifiedShocks } from './draws';
import { Ensemble, type Scale } from './ensemble';
import {
  closeAt,
  distributionOf,
  dynamicsOf,
  type ModelState,
  marketLevelsOf,
  underPricingMeasure,
} from './model-state';

export interface AnchorOptions {
  /**
   * Scales the variance so that the model gives the VIX at these levels, such as `{ vix: 18.2, vix3m: 19.5 }`. `true`
   * takes every maturity that has a value on the day, even one that does not cover the whole sample.
   */
  anchor?: boolean | IndexLevels;
}

export interface Anchoring {
  scale: Scale;
  /** There is one for each maturity that could not be matched. */
  warnings: Warning[];
}

/** A point on the curve: the market's total variance over so many days, and the mean factor since the point before. */
interface Knot {
  days: number;
  total: number;
  factor: number;
}

/** An expected variance with no closed form is simulated on this many paths. The VIX is then right to about 0.3%. */
const PILOT_PATHS = 20_000;

/** The seed is fixed, so that the factors do not depend on the user's. */
const PILOT_SEED = 1;

/**
 * A thinly traded long maturity can imply almost no forward variance, so the mean factor between two of the market's
 * maturities is at least this. The value was chosen on the VIX futures of 2007-2010.
 */
const LEAST_FACTOR = 0.2;

/** The curve g is the mean of a spline (1) and straight lines (0). That did better than either on the same futures. */
const SMOOTHNESS = 0.5;

/** No VIX in points is this low, so a smaller level was given as a fraction. */
const LOWEST_LEVEL = 2;

/** M(0), M(1), ... M(days) by simulation. */
function simulatedTotals(state: ModelState, position: number, days: number): number[] {
  const { process, historicalShocks, params } = state;
  if (!historicalShocks && process.model.logarithmic && process.shocks.hasPowerTails) {
    throw new InputError(
      "Under t shocks this model's expected variance is infinite, so no scale gives a VIX. Use shocks: 'historical'.",
    );
  }
  const ensemble = new Ensemble(state, PILOT_PATHS).startAt(position);
  const totals = [0];
  const quantile = distributionOf(state).quantile(params);
  for (const draws of stratifiedShocks(quantile, days, PILOT_PATHS, PILOT_SEED)) {
    totals.push(totals[totals.length - 1] + ensemble.meanVariance());
    ensemble.advance(draws);
  }
  return totals;
}

/** M(0), M(1), ... M(days): the total unscaled variance that the model expects, from the close at `position`. */
export function totalVariances(state: ModelState, position: number, days: number): number[] {
  const dynamics = dynamicsOf(state);
  if (!dynamics) return simulatedTotals(state, position, days);
  const horizons = Array.from({ length: days }, (_, at) => at + 1);
  const means = expectedVariance(dynamics, horizons, closeAt(state.histories[0], position));
  return [0, ...means.map(([mean], at) => mean * horizons[at])];
}

/** The levels of the VIX to match, from the shortest maturity to the longest. */
function checkedLevels(state: ModelState, position: number, anchor: true | IndexLevels): [IndexName, number][] {
  if (anchor !== true) {
    if (typeof anchor !== 'object' || anchor === null) {
      throw new InputError(`anchor is ${quoted(anchor)}. Give true, or levels of the VIX such as { vix: 18.2 }.`);
    }
    checkKeys('index in anchor', anchor, INDEX_NAMES);
  }
  const levels = anchor === true ? marketLevelsOf(state, position) : anchor;
  const entries = Object.entries(levels ?? {}).filter(([, level]) => level !== undefined) as [IndexName, number][];
  if (entries.length === 0) {
    const day = state.market ? ` on ${state.market.dates[position]}` : '';
    throw new InputError(`There is no VIX${day} to anchor to. Give its level, as in anchor: { vix: 18.2 }.`);
  }
  for (const [name, level] of entries) {
    if (positive(`anchor.${name}`, level) >= LOWEST_LEVEL) continue;
    throw new InputError(`anchor.${name} is ${level}, which looks like a fraction. Give points, such as 18.2.`);
  }
  return entries.sort(([one], [other]) => state.vixDays[one] - state.vixDays[other]);
}

const notMatched = (name: IndexName, level: number): Warning => ({
  code: 'anchor',
  message:
    `${name} at ${level} leaves under a fifth of the model's variance for the days beyond the shorter maturity. ` +
    `The anchor stops at a fifth, so it does not match ${name}. To match it, give the levels yourself.`,
});

/** `totals` are the model's. Levels that the user gave are matched exactly, or else refused. */
function knotsOf(
  { vixDays, spec }: ModelState,
  levels: [IndexName, number][],
  totals: number[],
  isUsersOwn: boolean,
): { knots: Knot[]; warnings: Warning[] } {
  const knots: Knot[] = [{ days: 0, total: 0, factor: 0 }];
  const warnings: Warning[] = [];
  for (const [name, level] of levels) {
    const days = vixDays[name];
    const before = knots[knots.length - 1];
    if (days === before.days) continue;
    // V(n) = (VIX / 100)^2 n / N
    const total = (days * level ** 2) / (100 ** 2 * spec.daysPerYear);
    const modelForwardVariance = totals[days] - totals[before.days];
    const factor = (total - before.total) / modelForwardVariance;
    if (isUsersOwn && !(factor > 0 && factor < Infinity)) {
      throw new InputError(
        `${name} at ${level} leaves no variance for the days beyond the shorter maturity. Correct it, or leave it out.`,
      );
    }
    const isShortestMaturity = before.days === 0;
    if (isUsersOwn || isShortestMaturity || factor >= LEAST_FACTOR) {
      knots.push({ days, total, factor });
    } else {
      knots.push({ days, total: before.total + LEAST_FACTOR * modelForwardVariance, factor: LEAST_FACTOR });
      warnings.push(notMatched(name, level));
    }
  }
  return { knots, warnings };
}

/** The factors for paths that start from the close at `position`. Beyond the longest maturity the factor is constant. */
export function anchoringOf(state: ModelState, position: number, options: AnchorOptions): Anchoring {
  const { anchor = state.anchor } = options;
  if (anchor === undefined || anchor === false) return { scale: [], warnings: [] };
  const levels = checkedLevels(state, position, anchor);
  const longest = state.vixDays[levels[levels.length - 1][0]];
  const totals = totalVariances(underPricingMeasure(state), position, longest);
  const isRising = totals.every((total, day) => day === 0 || (total > totals[day - 1] && total < Infinity));
  if (!isRising) {
    throw new InputError("The model's expected variance is not a positive number on every day. Check its parameters.");
  }

  // The other levels come from the market, either directly or by way of carryForward.
  const isUsersOwn = anchor !== true && anchor !== state.anchor;
  const { knots, warnings } = knotsOf(state, levels, totals, isUsersOwn);
  const marketTotal = risingSpline(
    knots.map(({ days }) => totals[days]),
    knots.map(({ total }) => total),
    SMOOTHNESS,
  );
  const slopeOn = (day: number): number =>
    (marketTotal(totals[day + 1]) - marketTotal(totals[day])) / (totals[day + 1] - totals[day]);
  const scale = Array.from({ length: longest }, (_, day) => slopeOn(day));
  const factorAfterLongest = knots[knots.length - 1].factor;
  return { scale: [...scale, factorAfterLongest], warnings };
}
