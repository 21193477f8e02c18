import type { WithWarnings } from '../estimate/warnings';
import { InputError } from '../input';
import { type Backtest, checkBacktest, type RiskSeries, warningsOfForecaster } from './backtest';
import { coverageTests } from './coverage';
import type { RiskOutput } from './forecaster';
import { meanOf } from './means';

export interface RiskScore extends RiskOutput, WithWarnings {
  name: string;
  /** The days scored, and those with an outcome but no forecast. */
  days: number;
  missing: number;
  /** The days whose loss exceeded the value at risk, and `level` times `days`. */
  breaches: number;
  expected: number;
  /** Kupiec's likelihood ratio, for the number of breaches. This and the rest are absent if no day was scored. */
  kupiec?: number;
  kupiecPValue?: number;
  /** Christoffersen's, for breaches that follow one another. */
  independence?: number;
  independencePValue?: number;
  /** Christoffersen's conditional coverage: the sum of the two. */
  conditional?: number;
  conditionalPValue?: number;
  /** The mean of (breach - level) (loss - value at risk), which the true quantile minimises. */
  quantileLoss?: number;
  /** The losses on the days of a breach over those days' expected shortfalls. Above 1, the tail was underrated. */
  shortfallRatio?: number;
}

function scoreOf({ valueAtRisk, expectedShortfall, ...label }: RiskSeries, losses: number[]): RiskScore {
  const { level } = label;
  const isBreach = losses.map((loss, t) =>
    Number.isFinite(loss) && Number.isFinite(valueAtRisk[t]) ? loss > valueAtRisk[t] : undefined,
  );
  const scored = [...losses.keys()].filter((t) => isBreach[t] !== undefined);
  const breached = scored.filter((t) => isBreach[t]);
  const counts = {
    ...label,
    days: scored.length,
    missing: losses.filter(Number.isFinite).length - scored.length,
    breaches: breached.length,
    expected: level * scored.length,
  };
  if (scored.length === 0) return counts;
  const { unconditional, independence, conditional } = coverageTests(isBreach, level);
  const onBreaches = (values: number[]): number => meanOf(breached.map((t) => values[t]));
  return {
    ...counts,
    kupiec: unconditional.statistic,
    kupiecPValue: unconditional.pValue,
    independence: independence.statistic,
    independencePValue: independence.pValue,
    conditional: conditional.statistic,
    conditionalPValue: conditional.pValue,
    quantileLoss: meanOf(scored.map((t) => (Number(isBreach[t]) - level) * (losses[t] - valueAtRisk[t]))),
    ...(breached.length > 0 && { shortfallRatio: onBreaches(losses) / onBreaches(expectedShortfall) }),
  };
}

/**
 * The breaches of each one-day value at risk in a backtest, with Kupiec's and Christoffersen's tests.
 * @param backtest The result of `backtest` with `riskLevels`. There are no options.
 * @example scoreRisk(await backtest(market, { models: [{ model: 'tgarch', data: 'returns' }], riskLevels: [0.01] }))
 */
export function scoreRisk(backtest: Backtest): RiskScore[];
export function scoreRisk(backtest: Backtest, options?: unknown): RiskScore[] {
  // backtests.map(scoreRisk) passes a number as the second argument, so only an object is refused.
  if (typeof options === 'object') {
    throw new InputError(
      'scoreRisk takes no options. Set the levels with riskLevels in backtest, and read the p-values.',
    );
  }
  const { risks, actual } = checkBacktest(backtest);
  const losses = actual.loss;
  if (!risks || !losses) throw new InputError('This backtest has no value at risk. Run it with riskLevels: [0.01].');
  return risks.map((series) => ({ ...scoreOf(series, losses), ...warningsOfForecaster(backtest, series.name) }));
}
