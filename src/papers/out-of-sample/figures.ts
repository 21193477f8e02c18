import type { Backtest } from '../../core/forecast/backtest';
import { RANDOM_WALK } from '../../core/forecast/benchmarks';
import { LOSSES } from '../../core/forecast/scores';
import { type Figure, figure } from '../../present/figure';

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
