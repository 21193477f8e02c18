// Summaries only: the quotes themselves are their publisher's, and stay out of every table.
import { basename } from 'node:path';
import { mean, median, rootMeanSquare, sum } from 'simple-statistics';
import { oneOf } from '../../../core/input';
import { NOT_CONVERGED_MARK, NOT_CONVERGED_NOTE } from '../../../present/fit-table';
import { formatted } from '../../../present/format';
import { type Cell, headingRow, numberCell, type Row, type Table, table, textCell } from '../../../present/table';
import { BENCHMARK, hasFailed, METHODS, modelsOf, type PricedDay, volatilitiesOf } from './pricing';
import type { QuoteDay } from './quote-days';
import type { MarketQuote } from './smiles';

type Filter = (quote: MarketQuote) => boolean;

const COLUMNS = [...Object.keys(METHODS), BENCHMARK];

const BY_MATURITY: Record<string, Filter> = {
  'Up to 30 trading days': ({ days }) => days <= 30,
  '31 to 90 trading days': ({ days }) => days > 30 && days <= 90,
  'Over 90 trading days': ({ days }) => days > 90,
};

const BY_MONEYNESS: Record<string, Filter> = {
  'Puts, delta below 0.15': ({ type, delta }) => type === 'put' && delta < 0.15,
  'Puts, delta 0.15–0.35': ({ type, delta }) => type === 'put' && delta >= 0.15 && delta < 0.35,
  'Near the money': ({ delta }) => delta >= 0.35,
  'Calls, delta below 0.35': ({ type, delta }) => type === 'call' && delta < 0.35,
};

/** Market minus model, in volatility points. */
const errorsOf = (days: PricedDay[], model: string, method: string, wanted: Filter = () => true): number[] =>
  days.flatMap((day) =>
    (volatilitiesOf(day, model, method) ?? []).flatMap((volatility, at) =>
      wanted(day.quotes[at]) ? 100 * (day.quotes[at].impliedVol - volatility) : [],
    ),
  );

function errorCells(
  days: PricedDay[],
  model: string,
  statistic: (errors: number[]) => number,
  wanted?: Filter,
): Cell[] {
  return COLUMNS.map((method) => {
    const errors = errorsOf(days, model, method, wanted);
    const cell = numberCell(errors.length > 0 ? statistic(errors) : undefined, 2);
    return hasFailed(days, model, method) ? { ...cell, mark: NOT_CONVERGED_MARK } : cell;
  });
}

function errorTable(days: PricedDay[], title: string, first: string[], rows: Row[], notes: string[]): Table {
  const failed = rows.some(({ cells }) => cells.some(({ mark }) => mark));
  const all = [...(failed ? [NOT_CONVERGED_NOTE] : []), ...notes];
  return {
    kind: 'table',
    title,
    columns: [...first, ...COLUMNS],
    rows,
    notes: all,
    simulated: days[0].market.simulated,
  };
}

function simulationNotes(days: PricedDay[]): string[] {
  const smiles = days.flatMap((day) => Object.values(day.smiles));
  const error = 100 * median(smiles.flatMap(({ stdErrors }) => stdErrors));
  const unreached = sum(smiles.map((each) => each.unreached));
  const all = formatted(sum(smiles.map(({ impliedVols }) => impliedVols.length)), 0);
  const floored = 100 * Math.max(...smiles.map((each) => each.floored));
  return [
    `The median Monte Carlo error of one implied volatility is ${formatted(error, 2)} points. All fits share their draws.`,
    unreached > 0 &&
      `No path crossed the strike for ${unreached} of ${all} prices, which take the nearest strike’s volatility.`,
    floored > 0 && `The variance was held above zero on up to ${floored.toPrecision(2)}% of a fit’s paths.`,
  ].filter((note) => note !== false);
}

/**
 * How many quotes each rule leaves. Like the other tables here it comes in a list, which is empty if there are no days.
 * @example show(quoteRulesTable(days))
 */
export function quoteRulesTable(days: QuoteDay[]): Table[] {
  if (days.length === 0) return [];
  const rows = Object.keys(days[0].counts).map((rule) => ({
    Rule: rule,
    ...Object.fromEntries(days.map(({ market, counts }) => [market.to, counts[rule]])),
  }));
  const sources = days.flatMap(({ source }) =>
    source ? { series: 'option chain', file: basename(source.path), sha256: source.sha256 } : [],
  );
  return [{ ...table(rows, { title: 'The quotes left after each rule', source: days[0].market }), sources }];
}

/**
 * The root mean squared error in implied volatility of every fit, on each day.
 * @example show(optionRmseTable(priced))
 */
export function optionRmseTable(days: PricedDay[]): Table[] {
  if (days.length === 0) return [];
  const rows = days.flatMap((day) => [
    headingRow(`${day.market.to}, ${day.quotes.length} quotes`),
    ...modelsOf(days).map((model) => ({
      cells: [textCell(model.toUpperCase()), ...errorCells([day], model, rootMeanSquare)],
    })),
  ]);
  return [errorTable(days, 'RMSE of implied volatility, in points', [''], rows, simulationNotes(days))];
}

/**
 * One model's mean error and RMSE by maturity and moneyness, over all the days.
 * @example show(optionBucketTables(priced, 'egarch'))
 */
export function optionBucketTables(days: PricedDay[], model: string): Table[] {
  if (days.length === 0) return [];
  oneOf('model', model, modelsOf(days));
  return Object.entries({ 'Mean error': mean, RMSE: rootMeanSquare }).map(([name, statistic]) => {
    const rows = Object.entries(BY_MATURITY).flatMap(([maturity, isDue]) => [
      headingRow(maturity),
      ...Object.entries(BY_MONEYNESS).map(([moneyness, isThere]) => {
        const wanted: Filter = (quote) => isDue(quote) && isThere(quote);
        const count = days.flatMap(({ quotes }) => quotes.filter(wanted)).length;
        return { cells: [textCell(moneyness), numberCell(count, 0), ...errorCells(days, model, statistic, wanted)] };
      }),
    ]);
    const title = `${name} of ${model.toUpperCase()}’s implied volatility by maturity and moneyness, in points`;
    return errorTable(days, title, ['', 'Quotes'], rows, ['Errors are market minus model.']);
  });
}

const QUESTIONS: Record<string, [string, string]> = {
  'The VIX in the likelihood, against returns alone': ['Joint LRNVR', 'Returns'],
  'The mLRNVR, against the LRNVR': ['Joint mLRNVR', 'Joint LRNVR'],
  'Five maturities, against one': ['Five maturities', 'Joint LRNVR'],
  'A joint fit, against Black-Scholes at the VIX': ['Joint LRNVR', BENCHMARK],
};

/**
 * On each day, for how many models each change of method lowers the RMSE, and by how much.
 * @example show(optionVerdictTable(priced))
 */
export function optionVerdictTable(days: PricedDay[]): Table[] {
  if (days.length === 0) return [];
  const rows = Object.entries(QUESTIONS).flatMap(([question, methods]) =>
    days.flatMap((day) => {
      const changes = modelsOf(days).flatMap((model) => {
        const [after, before] = methods.map((method) => errorsOf([day], model, method));
        const usable =
          after.length > 0 && before.length > 0 && !methods.some((method) => hasFailed([day], model, method));
        return usable ? rootMeanSquare(after) - rootMeanSquare(before) : [];
      });
      if (changes.length === 0) return [];
      const better = `${changes.filter((change) => change < 0).length} of ${changes.length}`;
      return {
        Change: question,
        Date: day.market.to,
        'Models that improve': better,
        'Mean change in RMSE': mean(changes),
      };
    }),
  );
  const notes = [
    'A negative change is an improvement, in volatility points. Fits that did not converge are left out.',
    `The evidence is ${days.length === 1 ? 'one date' : `${days.length} dates`}. A date’s quotes move together, so their number adds little to it.`,
  ];
  return [table(rows, { title: 'What prices options better?', digits: 2, notes, source: days[0].market })];
}
