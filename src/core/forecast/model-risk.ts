// A fitted model's one-day value at risk, on the days until its next refit.
import type { Result } from '../estimate/evaluate';
import type { Likelihood } from '../estimate/likelihood';
import { stateOfLikelihood } from '../simulate/model-state';
import type { RiskOutput } from './forecaster';
import { nextDayOf, type Risk, rescaled, riskOf, sampleRisk } from './value-at-risk';

/**
 * `untilNextRefit` runs through the fitted days and beyond, and `rateOn` gives each day's net rate, in percent a year.
 * The historical shocks are those of the fitted days alone.
 */
export function modelRisk(
  { spec, params, residuals }: Result,
  untilNextRefit: Likelihood,
  rateOn: (position: number) => number,
  outputs: RiskOutput[],
): (position: number) => Risk[] {
  const sample = new Float64Array(residuals).sort();
  const shockRisks = outputs.map(({ shocks, level }) =>
    shocks === 'model' ? riskOf(untilNextRefit.process.shocks, level, params) : sampleRisk(sample, level),
  );
  const nextDay = nextDayOf(stateOfLikelihood(untilNextRefit, params, { measure: 'physical' }));
  return (position) => {
    const { mean, volatility } = nextDay(position);
    // Duan's mean is a return in excess of the rate. The other means are the whole drift.
    const rate = spec.mean === 'duan' ? rateOn(position) / 100 / spec.daysPerYear : 0;
    return shockRisks.map((risk) => rescaled(risk, mean + rate, volatility));
  };
}
