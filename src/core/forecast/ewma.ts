// RiskMetrics' exponentially weighted moving average: h' = 0.94 h + 0.06 r^2, with no mean and nothing to estimate.
import type { Market } from '../market/market';
import { SHOCKS } from '../models/shocks';
import { BOTH_SHOCKS, type Design, type Forecaster, riskOutputsOf, VARIANCE } from './forecaster';
import { meanSquare } from './means';
import { rescaled, riskOf, sampleRisk } from './value-at-risk';

const DECAY = 0.94;

/** The average starts at the mean square of these days, which every window has behind it. */
const FIRST_DAYS = 21;

/** The variance expected at each close for the next day, and for every day after it. */
function ewmaOf(returns: number[]): number[] {
  let variance = meanSquare(returns, 0, FIRST_DAYS);
  return returns.map((value) => {
    variance = DECAY * variance + (1 - DECAY) * value * value;
    return variance;
  });
}

/** Its own shocks are normal. Its historical ones are the window's returns over the volatilities expected for them. */
export function ewmaForecaster({ returns }: Market, { horizons, riskLevels }: Design): Forecaster {
  const variances = ewmaOf(returns);
  const residuals = Float64Array.from(returns, (value, t) => value / Math.sqrt(variances[t - 1]));
  const riskOutputs = riskOutputsOf(BOTH_SHOCKS, riskLevels);
  return {
    outputs: [VARIANCE],
    riskOutputs,
    train({ first, origin }) {
      const known = residuals.subarray(Math.max(first, FIRST_DAYS), origin + 1);
      const shockRisks = riskOutputs.map(({ shocks, level }) =>
        shocks === 'model' ? riskOf(SHOCKS.normal, level) : sampleRisk(known.filter(Number.isFinite).sort(), level),
      );
      return {
        forecastOn: (day) => [horizons.map(() => variances[day])],
        riskOn: (day) => shockRisks.map((risk) => rescaled(risk, 0, Math.sqrt(variances[day]))),
      };
    },
  };
}
