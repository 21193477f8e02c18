// A fitted model's one-day value at risk, on the days until its next refit.
import type { Result } from '../estimate/evaluate';
import type { Likelihood } from '../estimate/likelihood';
import { stateOfLikelihood } from '../simulate/model-state';
import type { RiskOutput } from './forecaster';
import { nextDayOf, type Risk, rescaled, riskOf, sampleRisk } from './value-at-risk';

/**
 * `onwards` runs through the fitted days and beyond, and `rateOn` gives the net rate of each of its days. The historical
 * shocks are those of the fitted days alone.
 */
export function modelRisk(
  { spec, params, residuals }: Result,
  onwards: Likelihood,
  rateOn: (position: number) => number,
  outputs: RiskOutput[],
): (position: number) => Risk[] {
  const sample = new Float64Array(residuals).sort();
  const tails = outputs.map(({ shocks, level }) =>
    shocks === 'model' ? riskOf(onwards.process.shocks, level, params) : sampleRisk(sample, level),
  );
  const nextDay = nextDayOf(stateOfLikelihood(onwards, params, { measure: 'physical' }));
  return (position) => {
    const { mean, volatility } = nextDay(position);
    const rate = spec.mean === 'duan' ? rateOn(position) / 100 / spec.daysPerYear : 0;
    return tails.map((tail) => rescaled(tail, mean + rate, volatility));
  };
}
