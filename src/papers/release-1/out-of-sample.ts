import type { ModelOptions } from '../../core/estimate/spec';
import type { Backtest } from '../../core/forecast/backtest';
import { RANDOM_WALK } from '../../core/forecast/benchmarks';
import type { Carry, Target } from '../../core/forecast/forecaster';
import { type ForecastScore, scoreForecasts } from '../../core/forecast/scores';
import { INDEX_NAMES, type Market } from '../../core/market/market';
import type { ModelName } from '../../core/models';
import type { KnownSettings } from '../../present/configure';
import { notice } from '../../present/notice';
import { show } from '../../present/show';
import { type Cell, headingRow, numberCell, type Table } from '../../present/table';
import { CARRY_TEXT, PERCENT_SQUARED, rowsOf, scoreTable, testCell } from '../out-of-sample/tables';

export type Entrant = ModelOptions & { name: string };

/** Each model fitted to returns and the one-month index, with the settings' bounds. */
export const oneMaturity = (models: readonly string[], { bounds }: KnownSettings = {}): Entrant[] =>
  (models as ModelName[]).map((model) => ({ name: model.toUpperCase(), model, bounds: bounds?.[model] }));

/** Each model fitted to every index that the market has. If it has only one, there are none, and a notice says why. */
export function allMaturities(market: Market, models: readonly string[], settings: KnownSettings = {}): Entrant[] {
  const maturities = INDEX_NAMES.filter((name) => market.indices[name]);
  if (maturities.length > 1) {
    return oneMaturity(models, settings).map((entrant) => ({
      ...entrant,
      name: `${entrant.name}, ${maturities.length} maturities`,
      maturities,
    }));
  }
  const files = INDEX_NAMES.filter((name) => name !== 'vix').map((name) => `${name}.csv`);
  show(
    notice(
      `The fits to several maturities are left out. They need one or more of ${files.join(', ')} in the data folder, covering ${market.from} to ${market.to}.`,
    ),
  );
  return [];
}

/** Errors of the VIX forecasts: the benchmarks, then the models under each way of carrying the pricing error. */
export function vixForecastTable(backtest: Backtest, carries: readonly Carry[], benchmark = RANDOM_WALK): Table {
  const scores = scoreForecasts(backtest, { target: 'vix', benchmark });
  const cells = (score: ForecastScore): Cell[] => [
    numberCell(score.rmse, 3),
    numberCell(score.mae, 3),
    testCell(score),
  ];
  const rows = [undefined, ...carries].flatMap((carry) => [
    headingRow(carry ? `GARCH models, ${CARRY_TEXT[carry]}` : 'From the index’s own past'),
    ...rowsOf(
      backtest,
      scores.filter((score) => score.carry === carry),
      cells,
    ),
  ]);
  const note = `Errors are in index points. The test is on squared errors, against: ${benchmark}.`;
  const title = `Forecasts of the VIX, ${carries.map((carry) => CARRY_TEXT[carry]).join(' and ')}`;
  return scoreTable(backtest, title, ['RMSE', 'MAE', 'DM'], rows, note);
}

/** Errors of the forecasts of the mean squared return up to each horizon. */
export function varianceForecastTable(backtest: Backtest, benchmark = RANDOM_WALK): Table {
  const rows = rowsOf(backtest, scoreForecasts(backtest, { target: 'variance', benchmark }), (score) => [
    numberCell(PERCENT_SQUARED * score.rmse, 2),
    numberCell(PERCENT_SQUARED * score.mae, 2),
    numberCell((score.qlike as number) + Math.log(PERCENT_SQUARED), 3),
    testCell(score),
  ]);
  const note = `Variance is in squared percent a day. The test is on QLIKE, against: ${benchmark}.`;
  return scoreTable(backtest, 'Forecasts of the variance of returns', ['RMSE', 'MAE', 'QLIKE', 'DM'], rows, note);
}

const PANELS: { target: Target; carry?: Carry; text: string }[] = [
  { target: 'vix', carry: 'none', text: `The VIX, ${CARRY_TEXT.none}` },
  { target: 'vix', carry: 'full', text: `The VIX, ${CARRY_TEXT.full}` },
  { target: 'variance', text: 'The variance of returns' },
];

/** Each named forecaster against a rival of its own. */
function duels(backtest: Backtest, pairs: [name: string, rival: string][], title: string, rivals: string): Table {
  const rows = PANELS.flatMap(({ target, carry, text }) => {
    const scores = pairs.flatMap(([name, benchmark]) =>
      scoreForecasts(backtest, { target, benchmark }).filter((score) => score.name === name && score.carry === carry),
    );
    return [
      headingRow(text),
      ...rowsOf(backtest, scores, (score) => [numberCell(score.relativeRmse, 3), testCell(score)]),
    ];
  });
  const note = `The ratio is the row’s RMSE over that of ${rivals}. The test is on squared errors for the VIX, and on QLIKE for the variance.`;
  return scoreTable(backtest, title, ['ratio', 'DM'], rows, note);
}

/** Each model named like `'GARCH, 5 maturities'` against the one named `'GARCH'`. No table if there is no such pair. */
export function maturityForecastTable(backtest: Backtest): Table[] {
  const names = [...new Set(backtest.forecasts.map(({ name }) => name))];
  const pairs = names.flatMap((name) =>
    names.filter((rival) => name.startsWith(`${rival}, `)).map((rival): [string, string] => [name, rival]),
  );
  return pairs.length > 0
    ? [duels(backtest, pairs, 'Several maturities against one', 'the same model on one maturity')]
    : [];
}

/** The models of a rolling backtest against themselves in an expanding one over the same days. */
export function rollingForecastTable(rolling: Backtest, expanding: Backtest): Table[] {
  const renamed = <Item extends { name: string }>(item: Item): Item => ({ ...item, name: `${item.name}, rolling` });
  const both = {
    ...expanding,
    forecasts: [...expanding.forecasts, ...rolling.forecasts.map(renamed)],
    refits: [...expanding.refits, ...rolling.refits.map(renamed)],
  };
  const pairs = rolling.forecasts
    .filter(({ name, carry }) => carry === 'none' && expanding.forecasts.some((series) => series.name === name))
    .map((series): [string, string] => [renamed(series).name, series.name]);
  return pairs.length > 0
    ? [duels(both, pairs, 'A rolling window against an expanding one', 'the expanding window')]
    : [];
}
