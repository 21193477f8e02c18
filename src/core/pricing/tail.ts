// The probability of a large fall in the price, by simulation, from one starting date or from many.
import { type WithWarnings, withWarnings } from '../estimate/warnings';
import { annualFraction, checkKeys, checkList, InputError, positive, wholeNumber } from '../input';
import type { States } from '../models/dynamics';
import type { Measure } from '../models/measures';
import { addScaled } from '../numerics/columns';
import { chebyshev, type Interpolation } from '../numerics/interpolation';
import { type Anchoring, type AnchorOptions, anchoringOf } from '../simulate/anchor';
import { AnchorCheck } from '../simulate/anchor-check';
import { LONGEST_HORIZON, type MonteCarloOptions, pairDrawer, pairError, pairedPaths } from '../simulate/draws';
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
  /** A path has fallen if its cumulative log return, before the rate, is below this. */
  threshold: number;
  /** The sums, over pairs, of the share that fell and of its square. */
  sum: number;
  squares: number;
  floored: number;
}

/** A few starting variances, the nodes, and for each date the weights that interpolate between them. */
interface StartingGrid extends Interpolation {
  /** The state at each node. */
  starts: States;
}

/** Paths are run this many at a time, so that their draws stay in the processor's cache. */
const BLOCK = 256;

const USUAL_PATHS = 10_000;

const DEFAULT_FALL = 0.2;

/** The grid has this many nodes, plus the range of ln h over the dates, rounded up. */
const LEAST_NODES = 5;

/** If ln h has a smaller range than this, the nodes would coincide, so no grid is used. */
const NO_WIDTH = 1e-6;

/**
 * For given draws, a path's cumulative return is a smooth function of the starting ln h. If h is the only state, paths
 * from about a dozen Chebyshev nodes give the return from any number of dates by interpolation, to about five digits.
 * The result is undefined where that would not be accurate, or would save nothing.
 */
function startingGridFor(
  { histories: [{ states, volatility }], process }: ModelState,
  positions: number[],
): StartingGrid | undefined {
  if (positions.length < 2 || states.length > 1) return undefined;
  // Only equations whose expected variance has a closed form are known to be that smooth.
  if (!process.dynamics('risk-neutral')) return undefined;
  // Heston and Nandi's form, whose premium is in the variance, is not smooth enough: its variance can come near zero.
  if (process.model.definition.premium === 'variance') return undefined;
  const logVariances = positions.map((at) => 2 * Math.log(volatility[at]));
  const width = logVariances.reduce((a, b) => Math.max(a, b)) - logVariances.reduce((a, b) => Math.min(a, b));
  const nodeCount = LEAST_NODES + Math.ceil(width);
  if (width < NO_WIDTH || nodeCount >= positions.length) return undefined;
  const { nodes, weights } = chebyshev(logVariances, nodeCount);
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

/** Takes the paths through one column of draws a day, with the anchor of the `tally` if one is given. */
function runDays(ensemble: Ensemble, draws: Float64Array[], tally?: Tally): void {
  const scale = tally?.anchoring.scale ?? [];
  for (const [day, column] of draws.entries()) {
    tally?.check.observe(ensemble, day);
    ensemble.advance(column, factorOn(scale, day));
  }
  ensemble.checkFinite();
}

/** The cumulative returns from each node. Undefined if a path meets the floor, whose kink spoils the interpolation. */
function growthFromNodes(ensemble: Ensemble, draws: Float64Array[], grid: StartingGrid): Float64Array[] | undefined {
  let hasMetFloor = false;
  const growths = grid.nodes.map((_, node) => {
    runDays(ensemble.startAt(node, [grid.starts]), draws);
    if (ensemble.flooredCount() > 0) hasMetFloor = true;
    return ensemble.growth.slice();
  });
  return hasMetFloor ? undefined : growths;
}

/** Adds one block of paths to the tally of every date: by interpolation if it can, and else by simulating from each. */
function countBlock(state: ModelState, draws: Float64Array[], tallies: Tally[], grid?: StartingGrid): void {
  const ensemble = new Ensemble(state, draws[0].length);
  const atNodes = grid && growthFromNodes(ensemble, draws, grid);
  for (const [at, tally] of tallies.entries()) {
    // This also sets the growth to zero.
    ensemble.startAt(tally.position);
    if (grid && atNodes) {
      for (const [node, growth] of atNodes.entries()) addScaled(ensemble.growth, grid.weights[at][node], growth);
    } else {
      runDays(ensemble, draws, tally);
      tally.floored += ensemble.flooredCount();
    }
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
  const fall = options.fall ?? DEFAULT_FALL;
  if (!(typeof fall === 'number' && fall >= 0 && fall < 1)) {
    throw new InputError(`fall must be from 0 to below 1, such as 0.2 for a fall of 20%, but is ${fall}.`);
  }
  if (options.dates !== undefined) checkList('dates', options.dates, "['2020-03-16']");
  if (options.rate !== undefined) annualFraction('rate', options.rate);
  const paths = pairedPaths(options, USUAL_PATHS);
  const state = modelStateOf(result, options);
  const daysPerYear = positive('daysPerYear', options.daysPerYear ?? result.spec.daysPerYear);
  const dates = options.dates ?? [state.date];
  if (dates.length > 1 && typeof options.anchor === 'object')
    throw new InputError("Levels of the VIX belong to one day. Give one date, or anchor: true for each date's own.");
  const positions = dates.map((date) => positionOf(state, date));
  const tallies = positions.map((position): Tally => {
    const threshold = Math.log(1 - fall) - days * dailyRate(state, position, options.rate, daysPerYear);
    const anchoring = anchoringOf(state, position, options);
    const check = new AnchorCheck(state, position, anchoring.scale, days);
    return { position, anchoring, check, threshold, sum: 0, squares: 0, floored: 0 };
  });

  const drawPairs = pairDrawer(state, options);
  // An anchor gives each date factors of its own, so the dates cannot share paths.
  const isAnchored = tallies.some(({ anchoring }) => anchoring.scale.length > 0);
  const grid = isAnchored ? undefined : startingGridFor(state, positions);
  const buffers = Array.from({ length: days }, () => new Float64Array(BLOCK));
  for (let left = paths; left > 0; left -= BLOCK) {
    const draws = buffers.map((buffer) => drawPairs(left < BLOCK ? buffer.subarray(0, left) : buffer));
    countBlock(state, draws, tallies, grid);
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
