import { type WithWarnings, withWarnings } from '../estimate/warnings';
import { checkKeys, InputError, positive, wholeNumber } from '../input';
import type { States } from '../models/dynamics';
import type { Measure } from '../models/measures';
import { addScaled } from '../numerics/columns';
import { chebyshev, type Interpolation } from '../numerics/interpolation';
import { type Anchoring, type AnchorOptions, anchoringOf } from '../simulate/anchor';
import { AnchorCheck } from '../simulate/anchor-check';
import {
  annualFraction,
  checkList,
  LONGEST_HORIZON,
  type MonteCarloOptions,
  pairDrawer,
  pairError,
  pairedPaths,
} from '../simulate/draws';
import { Ensemble, factorOn } from '../simulate/ensemble';
import type { PricingModel } from '../simulate/given';
import { dailyRate, type ModelState, modelStateOf, positionOf, type ShockOptions } from '../simulate/model-state';

export interface TailOptions extends MonteCarloOptions, ShockOptions, AnchorOptions {
  /** The horizon, in daily steps. */
  days: number;
  /** The loss, as a share of the starting price. The default, 0.2, asks for a price below 80% of it. */
  fall?: number;
  /** Each starts from the last close on or before it. The default is the sample's last day. */
  dates?: readonly string[];
  /** `'risk-neutral'`, the default, or `'physical'`. */
  measure?: Measure;
  /** Continuous and annual, less any dividend yield. The default is each date's bill rate. */
  rate?: number;
  /** The steps over which a year's rate accrues. The default is the result's. */
  daysPerYear?: number;
}

export interface TailProbability extends WithWarnings {
  /** As it was asked for. A fit to a plain array has none. */
  date?: string;
  probability: number;
  /** The Monte Carlo error of `probability`. The dates share their draws, so it does not average out over them. */
  stdError: number;
  /** The share of paths on which the variance would have turned negative, and was held just above zero. */
  floored: number;
}

/** What one date has counted so far. */
interface Tally {
  position: number;
  anchoring: Anchoring;
  check: AnchorCheck;
  /** A path has fallen if its growth is below this. */
  threshold: number;
  /** The sums, over pairs, of the share that fell and of its square. */
  sum: number;
  squares: number;
  floored: number;
}

interface Shortcut extends Interpolation {
  /** The state at each node. */
  starts: States;
}

/** Paths are run this many at a time, so that their draws stay in the processor's cache. */
const BLOCK = 256;

const USUAL_PATHS = 10_000;

/** The interpolation takes this many starts, and one more for each unit that the dates' log variances span. */
const LEAST_NODES = 5;

/** Log variances that span less than this are all one. */
const NO_WIDTH = 1e-6;

/**
 * With the draws held still, a path's growth is a smooth function of the starting log variance. If that is the whole
 * state, a dozen starts give the growth from any number of dates, to about five digits. Otherwise this is undefined.
 */
function shortcutFor(
  { histories: [{ states, volatility }], process }: ModelState,
  positions: number[],
): Shortcut | undefined {
  if (positions.length < 2 || states.length > 1) return undefined;
  // Only these equations are known to be that smooth. Heston and Nandi's is not, since its variance can come near zero.
  if (!process.dynamics('risk-neutral') || process.model.definition.premium === 'variance') return undefined;
  const logs = positions.map((at) => 2 * Math.log(volatility[at]));
  const width = logs.reduce((a, b) => Math.max(a, b)) - logs.reduce((a, b) => Math.min(a, b));
  const nodeCount = LEAST_NODES + Math.ceil(width);
  if (width < NO_WIDTH || nodeCount >= positions.length) return undefined;
  const { nodes, weights } = chebyshev(logs, nodeCount);
  const starts = {
    states: [Float64Array.from(process.model.logarithmic ? nodes : nodes.map(Math.exp))],
    volatility: Float64Array.from(nodes, (node) => Math.exp(node / 2)),
  };
  return { nodes, weights, starts };
}

function countFallen(tally: Tally, growth: Float64Array): void {
  const { threshold } = tally;
  let fallen = 0;
  let squares = 0;
  for (let path = 0; path < growth.length; path += 2) {
    const inPair = +(growth[path] < threshold) + +(growth[path + 1] < threshold);
    fallen += inPair;
    squares += inPair * inPair;
  }
  tally.sum += fallen / 2;
  tally.squares += squares / 4;
}

/** Runs one block of draws, a list a day, from every date. */
function countBlock(state: ModelState, draws: Float64Array[], tallies: Tally[], shortcut?: Shortcut): void {
  const ensemble = new Ensemble(state, draws[0].length);
  const run = (tally?: Tally): number => {
    for (const [day, column] of draws.entries()) {
      tally?.check.observe(ensemble, day);
      ensemble.advance(column, factorOn(tally?.anchoring.scale ?? [], day));
    }
    ensemble.checkFinite();
    return ensemble.flooredCount();
  };
  const atNodes = shortcut?.nodes.map((_, node) => {
    ensemble.startAt(node, [shortcut.starts]);
    return { floored: run(), growth: ensemble.growth.slice() };
  });
  // The floor puts a kink in the growth, so a block that meets it is run from each date.
  const smooth = shortcut && atNodes?.every(({ floored }) => floored === 0);
  for (const [at, tally] of tallies.entries()) {
    ensemble.startAt(tally.position);
    if (smooth)
      atNodes?.forEach(({ growth }, node) => void addScaled(ensemble.growth, shortcut.weights[at][node], growth));
    else tally.floored += run(tally);
    countFallen(tally, ensemble.growth);
  }
}

/**
 * The probability that the price is down by more than `fall` after `days`, seen from each date. All dates share one set
 * of draws, for 10,000 paths unless `paths` says otherwise.
 * @param options `days` is required. `fall` is 0.2 by default, and `dates` is the sample's last day.
 * @example tailProbabilities(result, { days: 126, fall: 0.2, dates: ['2008-10-15', '2017-06-30'] })
 */
export function tailProbabilities(result: PricingModel, options: TailOptions): TailProbability[] {
  checkKeys('option', options, [
    'days',
    'fall',
    'dates',
    'measure',
    'rate',
    'daysPerYear',
    'paths',
    'seed',
    'shocks',
    'anchor',
  ]);
  const days = wholeNumber('days', options.days, 1, LONGEST_HORIZON);
  const fall = options.fall ?? 0.2;
  if (!(typeof fall === 'number' && fall >= 0 && fall < 1)) {
    throw new InputError(`fall must be from 0 to below 1, such as 0.2 for a fall of 20%, but is ${fall}.`);
  }
  if (options.dates !== undefined) checkList('dates', options.dates, "['2020-03-16']");
  if (options.rate !== undefined) annualFraction('rate', options.rate);
  const paths = pairedPaths(options, USUAL_PATHS);
  const state = modelStateOf(result, options);
  const year = positive('daysPerYear', options.daysPerYear ?? result.spec.daysPerYear);
  const dates = options.dates ?? [state.date];
  if (dates.length > 1 && typeof options.anchor === 'object')
    throw new InputError("Levels of the VIX belong to one day. Give one date, or anchor: true for each date's own.");
  const positions = dates.map((date) => positionOf(state, date));
  const tallies = positions.map((position): Tally => {
    const threshold = Math.log(1 - fall) - days * dailyRate(state, position, options.rate, year);
    const anchoring = anchoringOf(state, position, options);
    const check = new AnchorCheck(state, position, anchoring.scale, days);
    return { position, anchoring, check, threshold, sum: 0, squares: 0, floored: 0 };
  });

  const drawPairs = pairDrawer(state, options);
  const shortcut = tallies.some(({ anchoring }) => anchoring.scale.length > 0)
    ? undefined
    : shortcutFor(state, positions);
  const buffers = Array.from({ length: days }, () => new Float64Array(BLOCK));
  for (let left = paths; left > 0; left -= BLOCK) {
    const draws = buffers.map((buffer) => drawPairs(left < BLOCK ? buffer.subarray(0, left) : buffer));
    countBlock(state, draws, tallies, shortcut);
  }
  return tallies.map(({ sum, squares, floored, anchoring, check }, at) => ({
    date: dates[at],
    probability: (2 * sum) / paths,
    // Even when no path falls, the probability is not known to better than one path.
    stdError: Math.max(pairError(sum, squares, paths / 2), 1 / paths),
    floored: floored / paths,
    ...withWarnings({}, state, anchoring, { warnings: check.warningsAt(days) }),
  }));
}
