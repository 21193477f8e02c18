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

/** Two stars mark a rejection at 1%, and one a rejection at 5%. */
const STARS = [
  { below: 0.01, mark: '**' },
  { below: 0.05, mark: '*' },
];

/** The Diebold-Mariano statistic, starred where the test rejects. */
export function testCell({ statistic, pValue = 1 }: ForecastScore): Cell {
  const cell = numberCell(statistic, 2);
  const stars = STARS.find(({ below }) => pValue < below);
  return stars ? { ...cell, mark: stars.mark } : cell;
}

const TEST_NOTE =
  'DM is the Diebold-Mariano statistic with HAC errors: negative favours the row. * p < 0.05, ** p < 0.01, with no allowance for the number of tests.';

const FAILURE_NOTE = `${NOT_CONVERGED_MARK} Some windows failed or did not converge. Ratios and tests use the days on which both sides have a forecast.`;

/** The name, marked if any of its windows went wrong. */
function marked(name: string, { refits }: Backtest): string {
  const hasFailure = refits.some((refit) => refit.name === name && refit.status !== 'ok');
  return hasFailure ? `${name} ${NOT_CONVERGED_MARK}` : name;
}

/** A table with a column for each of `measures` at each horizon. The horizon is named in the first of its columns. */
export function scoreTable(backtest: Backtest, title: string, measures: string[], rows: Row[], note: string): Table {
  const { dates, horizons, market } = backtest;
  const [firstMeasure, ...otherMeasures] = measures;
  const headings = horizons.flatMap((horizon) => [`${daysText(horizon)}: ${firstMeasure}`, ...otherMeasures]);
  const notes = [`Forecasts made from ${dates[0]} to ${dates.at(-1)}. ${note}`, TEST_NOTE];
  if (rows.some(({ cells }) => cells[0].text.endsWith(NOT_CONVERGED_MARK))) notes.push(FAILURE_NOTE);
  return { kind: 'table', title, columns: ['', ...headings], rows, notes, simulated: market.simulated };
}

/** A row for each forecaster among the scores. `cellsOf` gives its cells at one horizon. */
export function rowsOf(backtest: Backtest, scores: ForecastScore[], cellsOf: (score: ForecastScore) => Cell[]): Row[] {
  const names = new Set(scores.map(({ name }) => name));
  return [...names].map((name) => {
    const own = scores.filter((score) => score.name === name);
    return { cells: [textCell(marked(name, backtest)), ...own.flatMap(cellsOf)] };
  });
}

/** A forecaster in the confidence set has its p-value marked. */
const setCell = ({ setPValue, inSet }: ForecastScore): Cell => ({
  ...numberCell(setPValue, 2),
  ...(inSet && { mark: '•' }),
});

const rmseCell = ({ rmse }: ForecastScore): Cell => numberCell(rmse, 2);

/** QLIKE holds the log of the forecast, so a change of unit adds the log of the factor. */
const qlikeCell = ({ qlike }: ForecastScore): Cell => numberCell((qlike as number) + Math.log(PERCENT_SQUARED), 3);

/**
 * Sets out the rows of `scoreForecasts` for one target, with a forecaster to a row. At each horizon it shows the loss,
 * the Diebold-Mariano test, and the model confidence set if the scores have one.
 * @param options `title` is the caption, and `name` names the exported files. `carry` (`'full'`) chooses which of a
 * model's VIX forecasts are shown.
 * @example show(forecastTable(result, scoreForecasts(result, { target: 'vix' }), { title: 'Forecasts of the VIX' }))
 */
export function forecastTable(
  backtest: Backtest,
  scores: ForecastScore[],
  options: { title: string; name?: string; carry?: Carry },
): Table {
  const { title, name, carry = 'full' } = options;
  const isVix = scores.some(({ target }) => target === 'vix');
  const hasSet = scores.some(({ inSet }) => inSet);
  const measures = [
    isVix ? { heading: 'RMSE', cellOf: rmseCell } : { heading: 'QLIKE', cellOf: qlikeCell },
    { heading: 'DM', cellOf: testCell },
  ];
  if (hasSet) measures.push({ heading: 'MCS', cellOf: setCell });
  const headings = measures.map(({ heading }) => heading);
  const cellsOf = (score: ForecastScore): Cell[] => measures.map(({ cellOf }) => cellOf(score));
  const chosen = scores.filter((score) => (score.carry ?? carry) === carry);
  const rows = rowsOf(backtest, chosen, cellsOf);

  const sentences: string[] = [];
  const allDays = backtest.dates.length;
  const scoredDays = Math.max(...scores.map(({ days }) => days));
  if (scoredDays < allDays - Math.min(...backtest.horizons)) {
    sentences.push(`The outcome is known for ${formatted(scoredDays, 0)} of these ${formatted(allDays, 0)} days.`);
  }
  if (isVix) sentences.push(`Errors are in VIX points. GARCH rows: ${CARRY_TEXT[carry]}.`);
  else sentences.push('Variance is in squared percent a day.');
  if (hasSet) sentences.push('MCS is the p-value of the model confidence set, and • marks its members.');
  return { ...scoreTable(backtest, title, headings, rows, sentences.join(' ')), ...(name && { name }) };
}
