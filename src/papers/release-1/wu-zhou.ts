// What the paper's numbers can and cannot bear.
import { mean, rootMeanSquare } from 'simple-statistics';
import { type DiffusionResult, evaluateDiffusion } from '../../core/diffusion/evaluate';
import { type DiffusionFit, fitDiffusion } from '../../core/diffusion/fit';
import type { DiffusionParameter } from '../../core/diffusion/model';
import { type FilterDiffusionOptions, filterDiffusion } from '../../core/diffusion/particle-filter';
import { chiSquareQuantile } from '../../core/stats/distributions';
import { type Figure, figure } from '../../present/figure';
import { formatted } from '../../present/format';
import { type Table, table } from '../../present/table';
import { isPaperSample, published } from '../published';
import { printedDiffusion } from '../wu-zhou/sample';

const PRICING_PARAMETERS = ['alphaQ', 'betaQ', 'delta'] as const;

/** How far the log-likelihood falls when one parameter is held at a value and the others are fitted again. */
function fallAt(fit: DiffusionFit, name: DiffusionParameter, value: number): number {
  const { logLik, converged } = fitDiffusion(fit.market, {
    ...fit.spec,
    start: fit.params,
    fixed: { ...fit.fixed, [name]: value },
  });
  return converged ? fit.logLik - logLik : Number.NaN;
}

/** Profile likelihoods of the three parameters that link the VIX to the variance. */
export function diffusionProfiles(fit: DiffusionFit): Figure {
  const grid = (name: DiffusionParameter): number[] => {
    if (name === 'delta') return [0.001, 0.008, 0.015, 0.021, 0.027, 0.033];
    const step = 1.25 * (fit.stdErrors.hessian[name] ?? Math.max(0.1, Math.abs(fit.params[name])));
    return [-2, -1, 0, 1, 2].map((steps) => fit.params[name] + steps * step);
  };
  return figure({
    title: 'Profile likelihoods. A value above the dotted line is not rejected at 5%',
    name: 'garch-diffusion-profiles',
    yLabel: 'ln L less its maximum',
    levels: [-chiSquareQuantile(0.95, 1) / 2],
    columns: 3,
    panels: PRICING_PARAMETERS.map((name) => ({
      xLabel: name,
      series: [
        {
          name: 'Profile',
          x: grid(name),
          y: grid(name).map((value) => -fallAt(fit, name, value)),
          style: 'line-points',
        },
      ],
    })),
    source: fit,
  });
}

/** Tests the printed standard errors against the likelihood itself. There is nothing to test on another sample. */
export function printedErrorsCheck(fit: DiffusionFit): Table[] {
  const { rows, sample } = published('wu-zhou-2016', 'Table 2');
  if (!isPaperSample(fit.market, sample)) return [];
  const steps = 2;
  const records = PRICING_PARAMETERS.map((name) => {
    const { value, stdError } = rows['GARCH diffusion'][name];
    const moved = value + steps * (stdError?.value ?? Number.NaN);
    return {
      Parameter: name,
      'Held at': moved,
      'Fall in ln L if the error were right': steps ** 2 / 2,
      'Fall found': fallAt(fit, name, moved),
    };
  });
  return [table(records, { title: 'Two printed standard errors above the printed estimate', digits: 3, source: fit })];
}

/** One log-likelihood by the importance sampler and by both particle filters. */
export function samplerComparison(result: DiffusionResult, particles: readonly number[]): Table {
  const { market, spec, params } = result;
  const guided = filterDiffusion(result, { particles: particles[0] });
  const sampled = (seed: number): object => {
    const { logLik, effectiveDraws } = evaluateDiffusion(market, { ...spec, params, seed });
    return { Method: `EIS, seed ${seed}`, Draws: spec.draws, 'ln L': logLik, 'Effective draws': effectiveDraws };
  };
  const filtered = (Method: string, options: FilterDiffusionOptions): object => {
    const { logLik, effectiveParticles, volatility } = filterDiffusion(result, options);
    return {
      Method,
      Draws: options.particles,
      'ln L': logLik,
      'Effective draws': mean(effectiveParticles),
      'On the worst day': Math.min(...effectiveParticles),
      'Volatility gap': rootMeanSquare(volatility.map((value, t) => value - guided.volatility[t])),
    };
  };
  return table(
    [
      sampled(spec.seed),
      sampled(spec.seed + 1),
      filtered('Filter that uses the index', { particles: particles[0], seed: spec.seed + 1 }),
      ...particles.map((count) => filtered('The paper’s filter', { proposal: 'transition', particles: count })),
    ],
    {
      title: 'Three ways to the same likelihood',
      digits: { 'ln L': 3, 'Effective draws': 1, 'On the worst day': 1, 'Volatility gap': 3 },
      notes: [
        `With delta = ${formatted(params.delta, 4)}. A filter’s effective draws are a mean over the days. The gap is the root mean square distance, in points, from another run of the filter that uses the index.`,
      ],
      source: result,
    },
  );
}

/** The model at the printed estimates, with the first variance of `fit`, since the paper prints none. */
export const atPrintedEstimates = ({ market, spec, params }: DiffusionResult): DiffusionResult =>
  evaluateDiffusion(market, { ...spec, params: { ...printedDiffusion(), h0: params.h0 } });

/** The sign of the volatility risk premium (6) through a sample, for each result. */
export function premiumSigns(results: Record<string, DiffusionResult>): Table {
  const records = Object.entries(results).map(([label, result]) => {
    const { alpha, alphaQ, beta, betaQ } = result.params;
    const { premium } = filterDiffusion(result, { particles: 200 });
    const root = (alpha - alphaQ) / (beta - betaQ);
    return {
      Estimates: label,
      'Mean premium': mean(premium),
      'Days negative': premium.filter((value) => value < 0).length,
      'Days in all': premium.length,
      'Volatility at which it is zero, %': root > 0 ? 100 * Math.sqrt(root) : 'none',
    };
  });
  return table(records, { title: 'The sign of the volatility risk premium', source: Object.values(results)[0] });
}
