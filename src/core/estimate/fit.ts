// `fit`, from its options to its result. docs/how-fit-works.md follows one call through this and the files beside it.
import type { ErrorKind } from '../inference/covariance';
import type { Derived } from '../inference/derived';
import { type Identification, identificationAt } from '../inference/identification';
import { type CovarianceMatrix, inferenceAt } from '../inference/standard-errors';
import { InputError, wholeNumber } from '../input';
import type { Warning } from '../market/market';
import type { Values } from '../models/model';
import { lazily } from '../numerics/lazy';
import { hasConverged, type Iterate, type OptimiserResult } from '../numerics/optimiser';
import { isResult, notComputable, type Result, resultAt } from './evaluate';
import { type DailyLogLik, Likelihood } from './likelihood';
import { type Data, type Sample, sampleOf } from './sample';
import { searchGlobally } from './search/global';
import { searchLocally } from './search/local';
import { ParameterSpace } from './space';
import {
  checkedInitial,
  checkedValues,
  type Estimates,
  type Initial,
  largerShare,
  type ModelOptions,
  type Params,
  resolveSpec,
  type Spec,
  vixShare,
} from './spec';
import { checkWithinBounds, completeStart, feasibleNear, infeasible, typicalStarts } from './start';
import { rememberWarnings } from './warnings';

export interface FitOptions extends ModelOptions {
  /** Where a local search begins; any subset of the parameters. Without it the search is global. */
  start?: Params;
  /** The most iterations of the local search that wins. The default is 4,000. */
  maxIterations?: number;
  /** The first day's states. By default they come from the variance of the whole sample. */
  initial?: Initial;
}

export interface SearchPoint {
  params: Estimates;
  objective: number;
}

export interface Fit extends Result {
  /** Whether the first-order conditions hold, so that no feasible step is expected to gain anything. */
  converged: boolean;
  /** By kind, then by parameter. A parameter that is fixed, on a bound or unidentified has no entry. */
  readonly stdErrors: Record<ErrorKind, Estimates>;
  /** By kind, then by two parameters, as in `covariance.hac.alpha1.beta1`. It has the parameters that `stdErrors` has. */
  readonly covariance: Record<ErrorKind, CovarianceMatrix>;
  /** Persistence, half-life and long-run volatility under each measure, with delta-method errors. */
  readonly derived: Derived;
  /** Each day's log-likelihood of the returns and of the VIX. They add up to `logLik`. */
  readonly dailyLogLik: DailyLogLik;
  /** Where the winning local search began. */
  start: Estimates;
  iterations: number;
  /** That search: its start, then the point after each iteration. */
  trace: SearchPoint[];
  /** The distinct maxima found, best first. A local search has one. */
  maxima: SearchPoint[];
  /** How many numbers were estimated: the identified parameters and the VIX errors' covariances. */
  degreesOfFreedom: number;
  aic: number;
  bic: number;
}

export const isFit = (result: Result): result is Fit => 'converged' in result;

export function checkFit(caller: string, given: Fit): Fit {
  if (isResult(given) && isFit(given)) return given;
  throw new InputError(`${caller} needs a result of fit, such as fit(market, { model: 'garch' }).`);
}

/** Fewer returns than this cannot tell a GARCH model's parameters apart. */
export const LEAST_DAYS = 50;

/** With less than a year of them, the estimates are biased and their standard errors too small. */
const FEW_DAYS = 240;

const DEFAULT_ITERATIONS = 4000;

/** A parameter that is beyond this many of its scales, and still growing, is taken to grow without limit. */
const RUNAWAY_SIZE = 20;

const shortSample = (days: number): Warning => ({
  code: 'short-sample',
  message: `The estimates rest on only ${days} returns, so they and their errors are unreliable. Use at least a year, and better four.`,
});

function notConverged(space: ParameterSpace, { iterates, point }: OptimiserResult): Warning {
  const halfway = iterates[Math.floor(iterates.length / 2)].point;
  const isRunningAway = (axis: number): boolean =>
    Math.abs(point[axis]) > Math.max(RUNAWAY_SIZE, Math.abs(halfway[axis]));
  // lambda2 may be huge too, but it stops on a bound that stands in for infinity, so it is never the cause.
  const runaway = space.free.find((_, axis) => axis !== space.axisOf('beta-shift') && isRunningAway(axis));
  const cure = runaway
    ? `The likelihood keeps rising as ${runaway} grows without limit: set it in fixed or bounds.`
    : (space.process.model.trouble?.(space.paramsAt(point)) ??
      'Try another start, no start, or a larger maxIterations.');
  const message = `The search stopped after ${iterates.length - 1} iterations, short of a maximum, so these are not estimates. ${cure}`;
  return { code: 'not-converged', message };
}

interface FitProblem {
  spec: Spec;
  start: Values;
  maxIterations: number;
  sample: Sample;
  space: ParameterSpace;
}

/** Checks all that a fit is given, short of whether its start is feasible. */
export function fitProblem(data: Data, options: FitOptions): FitProblem {
  const spec = resolveSpec(options, ['start', 'maxIterations', 'initial'], data);
  const start = checkedValues('start', options.start ?? {}, spec);
  const maxIterations = wholeNumber('maxIterations', options.maxIterations ?? DEFAULT_ITERATIONS, 0);
  const sample = sampleOf(data, spec, LEAST_DAYS, checkedInitial(options.initial, spec));
  const space = new ParameterSpace(spec, sample.variance);
  checkWithinBounds('fixed', space.fixed, space);
  return { spec, start, maxIterations, sample, space };
}

/** The maxima, best first. A start gives one, by a local search. Without a start, the global search may find several. */
function search(likelihood: Likelihood, { space, sample, start, maxIterations }: FitProblem): OptimiserResult[] {
  if (Object.keys(start).length > 0) {
    const maximum = searchLocally(likelihood, space, completeStart(start, space, sample), maxIterations);
    if (maximum) return [maximum];
    throw notComputable('start');
  }
  const maxima = searchGlobally(likelihood, space, maxIterations);
  if (maxima.length > 0) return maxima;
  throw typicalStarts(space, sample).some((guess) => feasibleNear(space, guess))
    ? notComputable('every start that fixed and bounds allow')
    : infeasible('The choice of fixed and bounds', {}, space, sample);
}

/** A new likelihood, evaluated at a point. Lazy results make their own, so that a fit does not keep large arrays alive. */
function likelihoodAtPoint({ sample, spec, space }: FitProblem, point: number[], price = false): Likelihood {
  const likelihood = new Likelihood(sample, spec);
  likelihood.at(space.valuesAt(point), { price });
  return likelihood;
}

/** The identified parameters, and the p (p + 1) / 2 distinct covariances of the VIX's errors at p maturities. */
function degreesOfFreedomOf({ spec, sample, space }: FitProblem, { flat }: Identification): number {
  const maturities = vixShare(spec) > 0 ? sample.observed.length : 0;
  const errorCovariances = (maturities * (maturities + 1)) / 2;
  return space.free.length - flat.length + errorCovariances;
}

/**
 * Estimates a model by maximum likelihood, from returns, the VIX or both. `data` is a market or an array of log returns.
 *
 * - `model` is `'garch'`, `'tgarch'`, `'agarch'`, `'egarch'`, `'cgarch'`, `'acgarch'`, `'cngarch'`, `'hngarch'`, or what
 *   `defineModel` gave. It is the only option that is required.
 * - `data` says whose likelihood is maximised: `'both'`, `'returns'` or `'vix'`.
 * - `mean`, `shocks`, `measure` and `vixErrors` choose the rest of the process, and `maturities` the VIX's horizons.
 * - `start` makes the search local. Without it the search is global.
 * - `fixed` and `bounds` restrict parameters.
 *
 * Read `params`, `stdErrors.hac` and `warnings` in the result, or give it to `show`.
 * @example
 * const result = fit(market, { model: 'egarch', data: 'both' });
 * show(result);
 */
export function fit(data: Data, options: FitOptions): Fit {
  const problem = fitProblem(data, options);
  const { spec, sample, space } = problem;
  const likelihood = new Likelihood(sample, spec);
  const maxima = search(likelihood, problem);
  const [best] = maxima;

  const result = resultAt(likelihood, data, space.paramsAt(best.point));
  const identification = identificationAt(space, best);
  const converged = hasConverged(best);
  const days = sample.returns.length;
  if (!converged) result.warnings.unshift(notConverged(space, best));
  if (days < FEW_DAYS) result.warnings.push(shortSample(days));
  result.warnings.push(...identification.warnings);
  rememberWarnings(result);

  const degreesOfFreedom = degreesOfFreedomOf(problem, identification);
  const deviance = -2 * fittedLogLik(result);
  // A search that was merely cut short has found no maximum, so it is listed only if it is the best.
  const reported = maxima.filter((each) => each === best || hasConverged(each) || each.stalled);
  // The search worked with the objective divided by the larger share, which is undone here.
  const described = ({ point, value }: Iterate): SearchPoint => ({
    params: space.paramsAt(point),
    objective: value * largerShare(spec),
  });
  return Object.assign(withLazyParts(result, problem, best, identification), {
    converged,
    start: space.paramsAt(best.iterates[0].point),
    iterations: best.iterates.length - 1,
    trace: best.iterates.map(described),
    maxima: reported.map(described),
    degreesOfFreedom,
    aic: deviance + 2 * degreesOfFreedom,
    bic: deviance + Math.log(days) * degreesOfFreedom,
  });
}

/** Adds what is computed on first use. It reads only `problem`, so a user's changes to the result cannot affect it. */
function withLazyParts(
  result: Result,
  problem: FitProblem,
  maximum: OptimiserResult,
  identification: Identification,
): Result & Pick<Fit, 'stdErrors' | 'covariance' | 'derived' | 'dailyLogLik'> {
  const atMaximum = (): Likelihood => likelihoodAtPoint(problem, maximum.point);
  const inference = lazily(() => inferenceAt(atMaximum, problem.space, maximum, identification));
  const dailyLogLik = lazily(() => likelihoodAtPoint(problem, maximum.point, true).dailyLogLik());
  return {
    ...result,
    get stdErrors() {
      return inference().stdErrors;
    },
    get covariance() {
      return inference().covariance;
    },
    get derived() {
      return inference().derived();
    },
    get dailyLogLik() {
      return dailyLogLik();
    },
  };
}

/**
 * What to add to a search's values to report them as log-likelihoods. It is 0 unless the returns and the VIX have unequal
 * weights. The weighted objective is then no log-likelihood, and is moved so that it equals the fit's own at the estimate.
 */
export const logLikOffset = (result: Result): number =>
  fittedLogLik(result) - result.objective / largerShare(result.spec);

/** The log-likelihood of the data that the fit used. */
export function fittedLogLik({ spec, logLik }: Result): number {
  const share = vixShare(spec);
  if (share === 0) return logLik.returns;
  return share === 1 ? logLik.vix : logLik.total;
}
