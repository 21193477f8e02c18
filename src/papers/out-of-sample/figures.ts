import type { Backtest, RiskSeries } from '../../core/forecast/backtest';
import { RANDOM_WALK } from '../../core/forecast/benchmarks';
import { LOSSES } from '../../core/forecast/scores';
import { InputError } from '../../core/input';
import { type Figure, figure, type Panel } from '../../present/figure';

/**
 * The running sum of the random walk's squared error less a forecaster's. It is divided by the number of days, so that
 * it ends at the gain in mean squared error. A day without both forecasts is a gap.
 */
function cumulativeGains(outcomes: number[], randomWalk: number[], forecasts: number[], days: number): number[] {
  let sum = 0;
  return outcomes.map((outcome, day) => {
    const gain = LOSSES.squared(outcome, randomWalk[day]) - LOSSES.squared(outcome, forecasts[day]);
    if (Number.isNaN(gain)) return Number.NaN;
    sum += gain;
    return sum / days;
  });
}

/**
 * Shows when forecasters of the VIX gained on the random walk and when they lost, with a panel for each horizon. Each
 * line ends at the gain in mean squared error. A model's forecasts carry its pricing error of the day.
 * @param names The forecasters to draw, as the backtest names them.
 * @example show(forecastGainFigure(result, ['GARCH'])) // `result` is a backtest with a model named GARCH
 */
export function forecastGainFigure(backtest: Backtest, names: readonly string[]): Figure {
  const { dates, horizons, actual, forecasts, market } = backtest;
  const ofVix = forecasts.filter(({ target, carry = 'full' }) => target === 'vix' && carry === 'full');
  const [randomWalk] = ofVix.filter(({ name }) => name === RANDOM_WALK);
  const drawn = ofVix.filter(({ name }) => names.includes(name));
  const panels = horizons.map((horizon): Panel => {
    const outcomes = actual.vix?.[horizon] ?? [];
    const series = drawn.map(({ name, values }) => {
      const gains = cumulativeGains(outcomes, randomWalk.values[horizon], values[horizon], dates.length - horizon);
      return { name, x: dates, y: gains };
    });
    return { title: `${horizon}-day forecasts`, series };
  });
  return figure({
    title: 'How the gain in mean squared error over the random walk builds up. A rising line is winning',
    name: 'out-of-sample-gains',
    yLabel: 'Squared points',
    levels: [0],
    panels,
    source: market,
  });
}

/** Returns and the value at risk are drawn in percent, on the day that the forecast was for. */
function breachPanel({ dates, actual }: Backtest, { name, shocks, valueAtRisk }: RiskSeries): Panel {
  const nextDates = dates.slice(1);
  const asReturns = (losses: number[]): number[] => nextDates.map((_, day) => -100 * losses[day]);
  const returns = asReturns(actual.loss ?? []);
  const limits = asReturns(valueAtRisk);
  const breaches = [...nextDates.keys()].filter((day) => returns[day] < limits[day]);
  const label = shocks === 'model' || name === 'Historical simulation' ? name : `${name} with historical shocks`;
  return {
    title: `${label}: ${breaches.length} ${breaches.length === 1 ? 'breach' : 'breaches'}`,
    series: [
      { name: 'Value at risk', x: nextDates, y: limits },
      {
        name: 'Return on the day of a breach',
        x: breaches.map((day) => nextDates[day]),
        y: breaches.map((day) => returns[day]),
        style: 'points',
      },
    ],
  };
}

/**
 * Draws the value at risk through time, with the returns that breached it.
 * @param rows Rows of `scoreRisk`, each of which gets a panel.
 * @example show(breachFigure(result, scoreRisk(result).slice(0, 2))) // `result` is a backtest with `riskLevels`
 */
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
