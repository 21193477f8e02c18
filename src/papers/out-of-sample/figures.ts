import type { Backtest, RiskSeries } from '../../core/forecast/backtest';
import { RANDOM_WALK } from '../../core/forecast/benchmarks';
import { LOSSES } from '../../core/forecast/scores';
import { InputError } from '../../core/input';
import { type Figure, figure, type Panel } from '../../present/figure';

/**
 * The running sum of the random walk's squared VIX error less each forecaster's, over the number of days, so that it
 * ends at the gain in mean squared error. Models carry today's error.
 */
export function forecastGainFigure(backtest: Backtest, names: readonly string[]): Figure {
  const { dates, horizons, actual, forecasts, market } = backtest;
  const field = forecasts.filter(({ target, carry = 'full' }) => target === 'vix' && carry === 'full');
  const [walk] = field.filter(({ name }) => name === RANDOM_WALK);
  const gains = (horizon: number, own: number[]): number[] => {
    let sum = 0;
    return (actual.vix?.[horizon] ?? []).map((outcome, t) => {
      const gain = LOSSES.squared(outcome, walk.values[horizon][t]) - LOSSES.squared(outcome, own[t]);
      sum += gain || 0;
      return Number.isNaN(gain) ? gain : sum / (dates.length - horizon);
    });
  };
  return figure({
    title: 'How the gain in mean squared error over the random walk builds up. A rising line is winning',
    name: 'out-of-sample-gains',
    yLabel: 'Squared points',
    levels: [0],
    panels: horizons.map((horizon) => ({
      title: `${horizon}-day forecasts`,
      series: field
        .filter(({ name }) => names.includes(name))
        .map(({ name, values }) => ({ name, x: dates, y: gains(horizon, values[horizon]) })),
    })),
    source: market,
  });
}

/** Returns and the value at risk are drawn in percent, on the day that the forecast was for. */
function breachPanel({ dates, actual }: Backtest, { name, shocks, valueAtRisk }: RiskSeries): Panel {
  const x = dates.slice(1);
  const [returns, limits] = [actual.loss ?? [], valueAtRisk].map((losses) => x.map((_, t) => -100 * losses[t]));
  const days = [...x.keys()].filter((t) => returns[t] < limits[t]);
  const label = shocks === 'model' || name === 'Historical simulation' ? name : `${name} with historical shocks`;
  return {
    title: `${label}: ${days.length} ${days.length === 1 ? 'breach' : 'breaches'}`,
    series: [
      { name: 'Value at risk', x, y: limits },
      {
        name: 'Return on the day of a breach',
        x: days.map((t) => x[t]),
        y: days.map((t) => returns[t]),
        style: 'points',
      },
    ],
  };
}

/** A panel for each of these rows of `scoreRisk`: its value at risk through time, and the returns that breached it. */
export function breachFigure(
  backtest: Backtest,
  rows: readonly Pick<RiskSeries, 'name' | 'shocks' | 'level'>[],
): Figure {
  const panels = rows.map(({ name, shocks, level }) => {
    const series = backtest.risks?.find((each) => each.name === name && each.shocks === shocks && each.level === level);
    if (series) return breachPanel(backtest, series);
    throw new InputError(`This backtest has no value at risk of ${name} at ${level}. Give rows of its scoreRisk.`);
  });
  const title = 'The one-day value at risk and its breaches';
  return figure({ title, name: 'value-at-risk', yLabel: 'Percent', panels, source: backtest });
}
