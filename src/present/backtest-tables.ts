import type { Backtest } from '../core/forecast/backtest';
import { scoreRisk } from '../core/forecast/risk-scores';
import { scoreForecasts } from '../core/forecast/scores';
import { InputError } from '../core/input';
import { NOT_CONVERGED_MARK } from './fit-table';
import { formatted } from './format';
import { type Table, table } from './table';

const BASIS_POINTS = 1e4;

export const isBacktest = (value: unknown): value is Backtest =>
  typeof value === 'object' && value !== null && 'refits' in value && 'forecasts' in value;

/**
 * Counts each forecaster's estimation windows in a backtest: those that began from the last window's estimates, those
 * that did not converge, and those that failed.
 * @example show(refitTable(result)) // `result` is what `backtest` returned
 */
export function refitTable({ refits, warnings, market, dates }: Backtest): Table {
  const records = [...new Set(refits.map(({ name }) => name))].map((name) => {
    const own = refits.filter((refit) => refit.name === name);
    return {
      Forecaster: name,
      Windows: own.length,
      'Warm starts': own.filter(({ search }) => search === 'warm').length,
      'Not converged': own.filter(({ status }) => status === 'not-converged').length,
      Failed: own.filter(({ status }) => status === 'failed').length,
    };
  });
  const chosenOrders = refits.map(({ order }) => order).filter((order) => order !== undefined);
  const orders = [...new Set(chosenOrders.map((order) => `(${order.join(', ')})`))];
  return table(records, {
    title: `Refits behind ${formatted(dates.length, 0)} days of forecasts`,
    notes: [
      ...warnings.map(({ message }) => message),
      ...(orders.length > 0 ? [`ARIMA orders chosen: ${orders.join(', ')}.`] : []),
    ],
    source: market,
  });
}

/**
 * Counts each forecaster's breaches of its value at risk, and tests their number and their independence.
 * @param level One of the backtest's `riskLevels`. The default is the first.
 * @example show(riskTable(result, 0.01)) // `result` is a backtest with `riskLevels: [0.01]`
 */
export function riskTable(backtest: Backtest, level = backtest.risks?.[0]?.level): Table {
  const all = scoreRisk(backtest);
  const scores = all.filter((score) => score.level === level);
  if (scores.length === 0) throw new InputError(`This backtest has no level ${level}. Add it to riskLevels.`);
  const isUneven = scores.some(({ missing }) => missing > 0);
  const records = scores.map((score) => ({
    Forecaster: score.warnings ? `${score.name} ${NOT_CONVERGED_MARK}` : score.name,
    Shocks: score.shocks === 'model' ? 'its own' : score.shocks,
    ...(isUneven && { Days: score.days }),
    Breaches: score.breaches,
    Kupiec: score.kupiecPValue,
    Independence: score.independencePValue,
    Both: score.conditionalPValue,
    'Quantile loss': score.quantileLoss && BASIS_POINTS * score.quantileLoss,
    'Shortfall ratio': score.shortfallRatio,
  }));
  const { days, expected } = scores.reduce((most, score) => (score.days > most.days ? score : most));
  const warnings = scores.flatMap((score) => score.warnings ?? []);
  const messages = new Set(warnings.map(({ message }) => message));
  // Rounding removes the binary error of a product such as 100 * 0.07.
  const percent = Number((100 * scores[0].level).toPrecision(6));
  return table(records, {
    title: `Breaches of the one-day ${percent}% value at risk in ${formatted(days, 0)} days, where ${formatted(expected, 1)} are expected`,
    digits: { Kupiec: 3, Independence: 3, Both: 3, 'Quantile loss': 2, 'Shortfall ratio': 2 },
    notes: [
      'The three tests are given as p-values. The quantile loss is in basis points, and lower is better. The shortfall ratio is the mean loss on the days of a breach over their mean expected shortfall.',
      ...(isUneven ? ['A day is lost if its window failed, or had too few historical shocks for this level.'] : []),
      ...[...messages].map((message) => `${NOT_CONVERGED_MARK} ${message}`),
    ],
    source: backtest,
  });
}

/** The refits; the RMSE by horizon, of the VIX if the market has one and else of the variance; and any value at risk. */
export function backtestTables(backtest: Backtest): Table[] {
  const target = backtest.actual.vix ? 'vix' : 'variance';
  const rows = new Map<string, object>();
  for (const { name, carry, horizon, rmse } of scoreForecasts(backtest, { target })) {
    const key = `${name} ${carry}`;
    rows.set(key, {
      Forecaster: name,
      ...(carry && { 'Error carried': carry }),
      ...rows.get(key),
      [`Day ${horizon}`]: rmse,
    });
  }
  const title = `RMSE of the forecasts of ${target === 'vix' ? 'the VIX' : 'daily variance'}`;
  const hints = ['scoreForecasts gives the other measures and the tests.'];
  const levels = [...new Set(backtest.risks?.map(({ level }) => level))];
  return [
    refitTable(backtest),
    { ...table([...rows.values()], { title, source: backtest }), hints },
    ...levels.map((level) => riskTable(backtest, level)),
  ];
}
