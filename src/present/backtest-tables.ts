import type { Backtest } from '../core/forecast/backtest';
import { scoreForecasts } from '../core/forecast/scores';
import { formatted } from './format';
import { type Table, table } from './table';

export const isBacktest = (value: unknown): value is Backtest =>
  typeof value === 'object' && value !== null && 'refits' in value && 'forecasts' in value;

/** What became of every window. */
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
  const orders = [...new Set(refits.flatMap(({ order }) => (order ? [`(${order.join(', ')})`] : [])))];
  return table(records, {
    title: `Refits behind ${formatted(dates.length, 0)} days of forecasts`,
    notes: [
      ...warnings.map(({ message }) => message),
      ...(orders.length > 0 ? [`ARIMA orders chosen: ${orders.join(', ')}.`] : []),
    ],
    source: market,
  });
}

/** The refits, then each forecaster's RMSE by horizon: for the VIX if the market has one, and else for the variance. */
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
  const notes = ['scoreForecasts gives the other measures and the tests.'];
  return [refitTable(backtest), table([...rows.values()], { title, notes, source: backtest })];
}
