import { InputError } from '../input';
import type { Market, Warning } from '../market/market';
import { snapshot } from '../market/snapshot';
import { type Estimate, ImportanceSampler } from './importance-sampler';
import { Densities, DIFFUSION_PARAMETERS, type DiffusionParams } from './model';
import { checkedParams, type DiffusionOptions, type DiffusionSpec, observedIn, resolveDiffusionSpec } from './spec';

export interface EvaluateDiffusionOptions extends DiffusionOptions {
  /** All nine parameters. */
  params: DiffusionParams;
}

/** The GARCH diffusion at given parameters. `logLik` is that of the returns and the log VIX together. */
export interface DiffusionResult extends Estimate {
  spec: DiffusionSpec;
  params: DiffusionParams;
  warnings: Warning[];
  market: Market;
}

export const isDiffusionResult = (value: unknown): value is DiffusionResult =>
  typeof value === 'object' && value !== null && 'spec' in value && 'effectiveDraws' in value;

export const noLikelihood = (what: string): InputError =>
  new InputError(
    `At ${what} the variance overflows, so there is no likelihood. ` +
      'Check the values and their units: rates are annual fractions, and h0 is the logarithm of an annual variance.',
  );

/** Below this many effective draws the estimate leans on a few paths, and so does its stated error. */
const FEW_DRAWS = 3;

export function diffusionResult(
  market: Market,
  spec: DiffusionSpec,
  params: DiffusionParams,
  sampler: ImportanceSampler,
): DiffusionResult {
  const estimate = sampler.at(new Densities(params, spec));
  if (!Number.isFinite(estimate.logLik)) throw noLikelihood('these parameters');
  const warnings = (market.warnings ?? []).filter(({ series = 'prices' }) => series === 'prices' || series === 'vix');
  if (estimate.effectiveDraws < FEW_DRAWS) {
    warnings.push({
      code: 'few-draws',
      message:
        `The ${spec.draws} draws are worth ${estimate.effectiveDraws.toFixed(1)} of equal weight, so the log-likelihood ` +
        'is less exact than its stated error. Raise draws, or compare two seeds.',
    });
  }
  return { spec, params, ...estimate, warnings, market: snapshot(market) };
}

/**
 * The GARCH diffusion's log-likelihood at given parameters, by efficient importance sampling.
 * @param options `params` holds all nine parameters. `draws` and `seed` set the simulation.
 * @example
 * const fitted = fitDiffusion(market);
 * evaluateDiffusion(market, { ...fitted.spec, params: { ...fitted.params, rho: 0 } }).logLik;
 */
export function evaluateDiffusion(market: Market, options: EvaluateDiffusionOptions): DiffusionResult {
  const spec = resolveDiffusionSpec(options, ['params'], market);
  const params = checkedParams('params', options.params ?? {});
  const missing = DIFFUSION_PARAMETERS.filter((name) => !(name in params));
  if (missing.length > 0) {
    const hint = missing.includes('h0')
      ? ' h0 is the log variance before the first return, such as Math.log(0.09).'
      : '';
    throw new InputError(
      `params lacks ${missing.join(', ')}. The model needs ${DIFFUSION_PARAMETERS.join(', ')}.${hint}`,
    );
  }
  return diffusionResult(market, spec, params as DiffusionParams, new ImportanceSampler(observedIn(market, 1), spec));
}
