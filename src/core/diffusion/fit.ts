import { InputError } from '../input';
import type { Market, Warning } from '../market/market';
import { maximise, type OptimiserResult } from '../numerics/optimiser';
import { cholesky, solveCholesky, unitVector } from '../numerics/vectors';
import { CachedCurvature, curvatureOf, finiteDifferenceProblem } from './differences';
import { type DiffusionResult, diffusionResult, noLikelihood } from './evaluate';
import { ImportanceSampler } from './importance-sampler';
import { Laplace } from './laplace';
import { Densities, type DiffusionParameter, type DiffusionParams } from './model';
import { BOUNDS, DiffusionSpace } from './space';
import { checkedParams, type DiffusionOptions, observedIn, resolveDiffusionSpec } from './spec';

export interface FitDiffusionOptions extends DiffusionOptions {
  /** Where the search begins; any subset of the parameters. The rest are set from the data. */
  start?: Partial<DiffusionParams>;
  /** Parameters to hold at a value. */
  fixed?: Partial<DiffusionParams>;
}

export interface DiffusionFit extends DiffusionResult {
  /** A Newton step would gain less than 0.001 in log-likelihood. */
  converged: boolean;
  /** The parameters that were held at a value. */
  fixed: Partial<DiffusionParams>;
  /** From the Hessian of Laplace's approximation. A parameter that is fixed or on a bound has no entry. */
  stdErrors: { hessian: Partial<DiffusionParams> };
}

const LEAST_DAYS = 50;

/** The most Newton steps on Laplace's approximation, and then on the simulated likelihood. */
const LAPLACE_ITERATIONS = 200;
const SIMULATED_ITERATIONS = 30;

/** An estimate on its bound comes back from the search's coordinates with a rounding error of up to this. */
const ROUNDING = 1e-12;

/** Well below the Monte Carlo error of the log-likelihood itself. */
const NEGLIGIBLE_GAIN = 1e-3;

const isOnBound = (space: DiffusionSpace, point: number[], at: number): boolean =>
  point[at] <= space.lower[at] || point[at] >= space.upper[at];

/** Standard errors from the inverse of minus the Hessian, taken from coordinates to parameters by the delta method. */
function hessianErrors(curvature: number[][], space: DiffusionSpace, point: number[]): Partial<DiffusionParams> {
  const inside = [...point.keys()].filter((at) => !isOnBound(space, point, at));
  const factor = cholesky(inside.map((row) => inside.map((column) => curvature[row][column])));
  if (!factor) return {};
  return Object.fromEntries(
    inside.map((at, row) => {
      const variance = solveCholesky(factor, unitVector(inside.length, row))[row];
      return [space.free[at], Math.sqrt(variance) * space.derivativeAt(point, at)];
    }),
  );
}

function searchWarnings(space: DiffusionSpace, { point, remaining }: OptimiserResult): Warning[] {
  const params = space.paramsAt(point);
  const warnings = space.free
    .filter((_, at) => isOnBound(space, point, at))
    .map((name) => ({
      code: 'at-bound',
      message: `${name} is on its bound of ${+params[name].toPrecision(6)}, so it has no standard error.`,
    }));
  const message =
    'The search stopped short of a maximum, so these are not estimates. ' +
    'Try another start, a longer sample, or holding alphaQ or betaQ in fixed.';
  return remaining < NEGLIGIBLE_GAIN ? warnings : [{ code: 'not-converged', message }, ...warnings];
}

function checkStart(start: Partial<DiffusionParams>): void {
  for (const [name, value] of Object.entries(start)) {
    const [lower, upper] = BOUNDS[name as DiffusionParameter] ?? [-Infinity, Infinity];
    if (value < lower - ROUNDING || value > upper + ROUNDING) {
      throw new InputError(`start.${name} = ${value} is outside the bounds [${lower}, ${upper}]. Move it inside them.`);
    }
  }
}

/**
 * Estimates the GARCH diffusion from returns and the volatility index, by simulated maximum likelihood.
 * The variance is not observed, so the likelihood is integrated over its path by efficient importance sampling.
 * @param options `start` and `fixed` take any of the parameters. `draws` and `seed` set the simulation.
 * @example fitDiffusion(market, { daysPerYear: 240 }).params.sigma
 */
export function fitDiffusion(market: Market, options: FitDiffusionOptions = {}): DiffusionFit {
  const spec = resolveDiffusionSpec(options, ['start', 'fixed'], market);
  const start = checkedParams('start', options.start ?? {});
  const fixed = checkedParams('fixed', options.fixed ?? {});
  checkStart(start);
  const observed = observedIn(market, LEAST_DAYS);
  const space = new DiffusionSpace(observed, spec, fixed, start);
  const laplace = new Laplace(observed);
  const sampler = new ImportanceSampler(observed, spec);
  const laplaceLogLik = (point: number[]): number => laplace.approximateAt(new Densities(space.paramsAt(point), spec));
  const simulatedLogLik = (point: number[]): number => sampler.at(new Densities(space.paramsAt(point), spec)).logLik;

  // Laplace's approximation peaks next to the likelihood at a fraction of the cost, so it is maximised first.
  const curvature = new CachedCurvature(laplaceLogLik, space);
  const laplaceMaximum = maximise(finiteDifferenceProblem(laplaceLogLik, curvature, space), space.start, {
    maxIterations: LAPLACE_ITERATIONS,
  });
  if (!laplaceMaximum) throw noLikelihood('the start');

  // The simulated likelihood is maximised from there only if a Newton step would gain anything.
  const refine = (maxIterations: number): OptimiserResult | undefined =>
    maximise(finiteDifferenceProblem(simulatedLogLik, curvature, space), laplaceMaximum.point, { maxIterations });
  // A search of no steps only measures that gain, as `remaining`.
  const withoutSteps = refine(0);
  const isWorthRefining = withoutSteps && withoutSteps.remaining >= NEGLIGIBLE_GAIN;
  const maximum = isWorthRefining ? refine(SIMULATED_ITERATIONS) : withoutSteps;
  if (!maximum) throw noLikelihood('the start');

  const result = diffusionResult(market, spec, space.paramsAt(maximum.point), sampler);
  return {
    ...result,
    warnings: [...searchWarnings(space, maximum), ...result.warnings],
    converged: maximum.remaining < NEGLIGIBLE_GAIN,
    fixed,
    stdErrors: { hessian: hessianErrors(curvatureOf(laplaceLogLik, space, maximum.point), space, maximum.point) },
  };
}
