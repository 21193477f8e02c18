import type { Backtest } from '../../core/forecast/backtest';
import { RANDOM_WALK } from '../../core/forecast/benchmarks';
import type { Carry, Target } from '../../core/forecast/forecaster';
import { type ForecastScore, scoreForecasts } from '../../core/forecast/scores';
import { NOT_CONVERGED_MARK } from '../../present/fit-table';
import { type Cell, numberCell, type Row, type Table, textCell } from '../../present/table';

const CARRY_TEXT: Record<Carry, string> = {
  none: 'the model alone',
  full: 'with today’s error',
  fading: 'with a fading error',
};

/** Variances are shown in squared percent a day. */
const PERCENT_SQUARED = 1e4;

const daysText = (horizon: number): string => `${horizon} ${horizon === 1 ? 'day' : 'days'}`;

const heading = (text: string): Row => ({ kind: 'heading', cells: [textCell(text)] });

/** The statistic, starred where the test rejects. */
function testCell({ statistic, pValue = 1 }: ForecastScore): Cell {
  const mark = pValue < 0.01 ? '**' : pValue < 0.05 ? '*' : undefined;
  return { ...numberCell(statistic, 2), ...(mark && { mark }) };
}

const TEST_NOTE =
  'DM is the Diebold-Mariano statistic with HAC errors: negative favours the row. * p < 0.05, ** p < 0.01, with no allowance for the number of tests.';

/** The name, marked if any of its windows went wrong. */
const marked = (name: string, ...backtests: Backtest[]): string =>
  backtests.some(({ refits }) => refits.some((refit) => refit.name === name && refit.status !== 'ok'))
    ? `${name} ${NOT_CONVERGED_MARK}`
    : name;

function scoreTable(backtest: Backtest, title: string, measures: string[], rows: Row[], note: string): Table {
  const { dates, horizons, market } = backtest;
  const isTroubled = rows.some(({ cells }) => cells[0].text.endsWith(NOT_CONVERGED_MARK));
  const trouble = `${NOT_CONVERGED_MARK} Some windows failed or did not converge. Ratios and tests use the days on which both sides have a forecast.`;
  return {
    kind: 'table',
    title,
    columns: [
      '',
      ...horizons.flatMap((horizon) => measures.map((name, at) => (at === 0 ? `${daysText(horizon)}: ${name}` : name))),
    ],
    rows,
    notes: [`Forecasts made from ${dates[0]} to ${dates.at(-1)}. ${note}`, TEST_NOTE, ...(isTroubled ? [trouble] : [])],
    simulated: market.simulated,
  };
}

/** A row for each forecaster among the scores. */
const rowsOf = (backtest: Backtest, scores: ForecastScore[], cells: (score: ForecastScore) => Cell[]): Row[] =>
  [...new Set(scores.map(({ name }) => name))].map((name) => ({
    cells: [textCell(marked(name, backtest)), ...scores.filter((score) => score.name === name).flatMap(cells)],
  }));

/** Errors of the VIX forecasts: the benchmarks, then the models under each way of carrying the pricing error. */
export function vixForecastTable(backtest: Backtest, carries: readonly Carry[], benchmark = RANDOM_WALK): Table {
  const scores = scoreForecasts(backtest, { target: 'vix', benchmark });
  const cells = (score: ForecastScore): Cell[] => [
    numberCell(score.rmse, 3),
    numberCell(score.mae, 3),
    testCell(score),
  ];
  const rows = [undefined, ...carries].flatMap((carry) => [
    heading(carry ? `GARCH models, ${CARRY_TEXT[carry]}` : 'From the index’s own past'),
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
      heading(text),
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
