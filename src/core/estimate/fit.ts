import type { ErrorKind } from '../inference/covariance';
import type { Derived } from '../inference/derived';
import { geometryAt } from '../inference/identification';
import { type Inference, inferenceAt } from '../inference/standard-errors';
import { InputError, wholeNumber } from '../input';
import type { Warning } from '../market/market';
import type { Values } from '../models/model';
import { hasConverged, type Iterate, type OptimiserResult } from '../numerics/optimiser';
import { isResult, notComputable, type Result, resultAt } from './evaluate';
import { Likelihood } from './likelihood';
import { type Data, type Sample, sampleOf } from './sample';
import { searchGlobally, searchLocally } from './search/global';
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
  /** The most iterations of the winning climb. The default is 4,000. */
  maxIterations?: number;
  /** The first day's states. By default they come from the variance of the whole sample. */
  initial?: Initial;
}

export interface SearchPoint {
  params: Estimates;
  objective: number;
}

export interface Fit extends Result {
  /** The first-order conditions hold: no feasible step is expected to gain anything. */
  converged: boolean;
  /** By kind, then by parameter. A parameter that is fixed, on a bound or unidentified has no entry. */
  readonly stdErrors: Record<ErrorKind, Estimates>;
  /** Persistence, half-life and long-run volatility under each measure, with delta-method errors. */
  readonly derived: Derived;
  /** Where the winning climb began. */
  start: Estimates;
  iterations: number;
  /** That climb: its start, then the point after each iteration. */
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
const LEAST_DAYS = 50;

/** With less than a year of them, the estimates are biased and their standard errors too small. */
const FEW_DAYS = 240;

const shortSample = (days: number): Warning => ({
  code: 'short-sample',
  message: `The estimates rest on only ${days} returns, so they and their errors are unreliable. Use at least a year, and better four.`,
});

function notConverged(space: ParameterSpace, { iterates, point }: OptimiserResult): Warning {
  // A parameter that is huge and still growing has its supremum at infinity. lambda2 has a bound for that.
  const halfway = iterates[iterates.length >> 1].point;
  const runaway = space.free.find(
    (name, at) => name !== 'lambda2' && Math.abs(point[at]) > Math.max(20, Math.abs(halfway[at])),
  );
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
  const maxIterations = wholeNumber('maxIterations', options.maxIterations ?? 4000, 0);
  const sample = sampleOf(data, spec, LEAST_DAYS, checkedInitial(options.initial, spec));
  const space = new ParameterSpace(spec, sample.variance);
  checkWithinBounds('fixed', space.fixed, space);
  return { spec, start, maxIterations, sample, space };
}

/** The maxima, best first: one from a start, and all that the global search finds without. */
function search(
  likelihood: Likelihood,
  space: ParameterSpace,
  start: Values,
  maxIterations: number,
): OptimiserResult[] {
  const { sample } = likelihood;
  if (Object.keys(start).length > 0) {
    const ascent = searchLocally(likelihood, space, completeStart(start, space, sample), maxIterations);
    if (ascent) return [ascent];
    throw notComputable('start');
  }
  const maxima = searchGlobally(likelihood, space, maxIterations);
  if (maxima.length > 0) return maxima;
  throw typicalStarts(space, sample).some((guess) => feasibleNear(space, guess))
    ? notComputable('every start that fixed and bounds allow')
    : infeasible('The choice of fixed and bounds', {}, space, sample);
}

/**
 * Estimates a model by maximum likelihood, from returns, the VIX or both.
 * @example fit(market, { model: 'egarch', data: 'both', measure: 'mLRNVR' })
 */
export function fit(data: Data, options: FitOptions): Fit {
  const { spec, start, maxIterations, sample, space } = fitProblem(data, options);
  const likelihood = new Likelihood(sample, spec);

  const maxima = search(likelihood, space, start, maxIterations);
  const [best] = maxima;
  const result = resultAt(likelihood, data, space.paramsAt(best.point));
  const geometry = geometryAt(space, best);
  const converged = hasConverged(best);
  const iterations = best.iterates.length - 1;
  if (!converged) result.warnings.unshift(notConverged(space, best));
  if (sample.returns.length < FEW_DAYS) result.warnings.push(shortSample(sample.returns.length));
  result.warnings.push(...geometry.warnings);
  rememberWarnings(result);

  const indices = vixShare(spec) > 0 ? sample.observed.length : 0;
  const degreesOfFreedom = space.free.length - geometry.flat.length + (indices * (indices + 1)) / 2;
  const deviance = -2 * fittedLogLik(result);
  const described = ({ point, value }: Iterate): SearchPoint => ({
    params: space.paramsAt(point),
    objective: value * largerShare(spec),
  });
  const trace = best.iterates.map(described);
  let inferred: Inference | undefined;
  const infer = (): Inference => {
    inferred ??= inferenceAt(new Likelihood(sample, spec), space, best, geometry);
    return inferred;
  };
  return {
    ...result,
    converged,
    get stdErrors() {
      return infer().stdErrors;
    },
    get derived() {
      return infer().derived;
    },
    start: trace[0].params,
    iterations,
    trace,
    maxima: maxima.filter((top) => top === best || hasConverged(top) || top.stalled).map(described),
    degreesOfFreedom,
    aic: deviance + 2 * degreesOfFreedom,
    bic: deviance + Math.log(sample.returns.length) * degreesOfFreedom,
  };
}

/**
 * Turns a search's values into log-likelihoods. It is 0 unless the weights are unequal, and then it puts the weighted
 * objective at the fit's own log-likelihood at the estimate.
 */
export const logLikOffset = (result: Result): number =>
  fittedLogLik(result) - result.objective / largerShare(result.spec);

/** The log-likelihood of the data that the fit used. */
export function fittedLogLik({ spec, logLik }: Result): number {
  const share = vixShare(spec);
  return share === 0 ? logLik.returns : share === 1 ? logLik.vix : logLik.total;
}
