import type { Backtest } from '../../core/forecast/backtest';
import type { Carry } from '../../core/forecast/forecaster';
import type { ForecastScore } from '../../core/forecast/scores';
import { NOT_CONVERGED_MARK } from '../../present/fit-table';
import { formatted } from '../../present/format';
import { type Cell, numberCell, type Row, type Table, textCell } from '../../present/table';

export const CARRY_TEXT: Record<Carry, string> = {
  none: 'the model alone',
  full: 'with today’s error',
  fading: 'with a fading error',
};

/** Variances are shown in squared percent a day. */
export const PERCENT_SQUARED = 1e4;

const daysText = (horizon: number): string => `${horizon} ${horizon === 1 ? 'day' : 'days'}`;

/** The statistic, starred where the test rejects. */
export function testCell({ statistic, pValue = 1 }: ForecastScore): Cell {
  const mark = pValue < 0.01 ? '**' : pValue < 0.05 ? '*' : undefined;
  return { ...numberCell(statistic, 2), ...(mark && { mark }) };
}

const TEST_NOTE =
  'DM is the Diebold-Mariano statistic with HAC errors: negative favours the row. * p < 0.05, ** p < 0.01, with no allowance for the number of tests.';

/** The name, marked if any of its windows went wrong. */
const marked = (name: string, { refits }: Backtest): string =>
  refits.some((refit) => refit.name === name && refit.status !== 'ok') ? `${name} ${NOT_CONVERGED_MARK}` : name;

export function scoreTable(backtest: Backtest, title: string, measures: string[], rows: Row[], note: string): Table {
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
export const rowsOf = (backtest: Backtest, scores: ForecastScore[], cells: (score: ForecastScore) => Cell[]): Row[] =>
  [...new Set(scores.map(({ name }) => name))].map((name) => ({
    cells: [textCell(marked(name, backtest)), ...scores.filter((score) => score.name === name).flatMap(cells)],
  }));

/** A forecaster in the confidence set has its p-value marked. */
const setCell = ({ setPValue, inSet }: ForecastScore): Cell => ({
  ...numberCell(setPValue, 2),
  ...(inSet && { mark: '•' }),
});

/**
 * Sets out `scoreForecasts`'s rows for one target, a forecaster to a row. Of the models' VIX forecasts it takes those
 * with this `carry`.
 */
export function forecastTable(
  backtest: Backtest,
  scores: ForecastScore[],
  { title, name, carry = 'full' }: { title: string; name?: string; carry?: Carry },
): Table {
  const isVix = scores.some(({ target }) => target === 'vix');
  const hasSet = scores.some(({ inSet }) => inSet);
  const chosen = scores.filter((score) => (score.carry ?? carry) === carry);
  const rows = rowsOf(backtest, chosen, (score) => [
    isVix ? numberCell(score.rmse, 2) : numberCell((score.qlike as number) + Math.log(PERCENT_SQUARED), 3),
    testCell(score),
    ...(hasSet ? [setCell(score)] : []),
  ]);
  const scored = Math.max(...scores.map(({ days }) => days));
  const isPartial = scored < backtest.dates.length - Math.min(...backtest.horizons);
  const note = [
    ...(isPartial
      ? [`The outcome is known for ${formatted(scored, 0)} of these ${formatted(backtest.dates.length, 0)} days.`]
      : []),
    isVix ? `Errors are in VIX points. GARCH rows: ${CARRY_TEXT[carry]}.` : 'Variance is in squared percent a day.',
    ...(hasSet ? ['MCS is the p-value of the model confidence set, and • marks its members.'] : []),
  ].join(' ');
  const measures = [isVix ? 'RMSE' : 'QLIKE', 'DM', ...(hasSet ? ['MCS'] : [])];
  return { ...scoreTable(backtest, title, measures, rows, note), ...(name && { name }) };
}
