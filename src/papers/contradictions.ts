// A paper's tables checked against themselves. Nothing here needs data, and every check allows for the printed rounding.
import { persistenceOf } from '../core/estimate/evaluate';
import { parameterNames, resolveSpec } from '../core/estimate/spec';
import type { ModelName } from '../core/models';
import { type Format, formatted } from '../present/format';
import { headingRow, type Row, type Table, table, textCell } from '../present/table';
import { type PaperName, type PrintedRow, type PublishedTable, tablesOf } from './published';
import { type Printed, TOLERANCES } from './tolerances';
import type { Cause } from './verdicts';

/** Numbers in one row. The standard errors are meant if `errors` is true. */
type Place = { table: string; row: string; columns: string[]; errors?: boolean };

/** Printed numbers that cannot all be right. The first place is the one to show. */
interface Contradiction {
  rule: string;
  evidence: string;
  places: Place[];
}

/** One printed row, and a way to look up the paper's others. */
interface Context {
  /** The table that has the row, and the row's key in it. */
  at: PublishedTable;
  key: string;
  row: PrintedRow;
  other(table: string, key: string): PrintedRow | undefined;
}

type Check = (context: Context) => Contradiction | Contradiction[] | false | undefined;

type Range = [lowest: number, highest: number];

/** The values that a monotone function takes while its arguments round to the printed ones. */
function rangeOf(compute: (...values: number[]) => number, ...entries: Printed[]): Range {
  // Its extremes lie at corners, where each argument is at one end of its rounding.
  let corners: number[][] = [[]];
  for (const { value, rounding } of entries) {
    corners = corners.flatMap((corner) => [corner.concat(value - rounding), corner.concat(value + rounding)]);
  }
  const results = corners.map((corner) => compute(...corner));
  return [Math.min(...results), Math.max(...results)];
}

/**
 * Whether a printed number lies outside a range by more than the range's own width. That much is allowed because an
 * author may have cut digits off instead of rounding.
 */
const outside = ({ value, rounding }: Printed, [lowest, highest]: Range): boolean =>
  Math.max(lowest - value, value - highest) > rounding + highest - lowest;

const between = (range: Range, format: Format): string => range.map((end) => formatted(end, format)).join(' to ');

const here = ({ at, key }: Context, ...columns: string[]): Place => ({ table: at.table, row: key, columns });

const total: Check = (context) => {
  const { total, returns, vix } = context.row;
  if (!total) return undefined;
  const range = rangeOf((first, second) => first + second, returns, vix);
  if (!outside(total, range)) return undefined;
  return {
    rule: 'A total is the sum of its parts',
    evidence: `They add up to ${formatted(returns.value + vix.value, 0)}, not ${total.text}`,
    places: [here(context, 'total')],
  };
};

/** The deviation may have been divided by one day fewer than the mean square, which is worth under a thousandth. */
const DIVISOR_ALLOWANCE = 0.999;

const meanSquare: Check = (context) => {
  const { meanError, standardDeviation, mse } = context.row;
  if (!mse) return undefined;
  const range = rangeOf((mean, deviation) => mean ** 2 + deviation ** 2, meanError, standardDeviation);
  const [lowest, highest] = range;
  if (!outside(mse, [DIVISOR_ALLOWANCE * lowest, highest])) return undefined;
  return {
    rule: 'MSE is ME² + SD²',
    evidence: `That is ${between(range, 2)}, not ${mse.text}`,
    places: [here(context, 'meanError', 'standardDeviation', 'mse', 'rmse')],
  };
};

const meanSize: Check = (context) => {
  const { meanError, mae } = context.row;
  if (!mae || mae.value + mae.rounding >= Math.abs(meanError.value) - meanError.rounding) return undefined;
  return {
    rule: 'MAE is at least ME',
    evidence: `${mae.text} is below ${meanError.text}`,
    places: [here(context, 'meanError', 'mae')],
  };
};

const stationarity: Check = (context) => {
  const { key, row } = context;
  if (!row.beta1) return undefined;
  const model = key.split(',')[0].toLowerCase() as ModelName;
  const spec = resolveSpec({ model, measure: row.lambda2 ? 'mLRNVR' : 'LRNVR' }, []);
  const names = parameterNames(spec);
  const persistence = (...values: number[]): number => {
    const params = Object.fromEntries(names.map((name, at) => [name, values[at]]));
    return persistenceOf({ spec, params }, 'risk-neutral');
  };
  const estimates = names.map((name) => row[name]);
  const printed = persistence(...estimates.map(({ value }) => value));
  if (printed < 1) return undefined;
  const [lowest] = rangeOf(persistence, ...estimates);
  if (lowest < 1) return undefined;
  return {
    rule: 'Risk-neutral persistence is held below 1',
    evidence: `The estimates give ${formatted(printed, 4)}`,
    places: [here(context, ...names.filter((name) => name !== 'alpha0'))],
  };
};

/** Ten points of log-likelihood are far more than the approximation below can lose. */
const GAIN_ALLOWANCE = 10;

/** Near a maximum, freeing a parameter whose t-statistic is t raises the log-likelihood by about t² / 2. */
const gainFromRho: Check = (context) => {
  const { at, key, row } = context;
  if (!row.vixRho?.stdError) return undefined;
  const withoutRho = key.replace('AR(1)', 'LRNVR');
  const maximised = key.includes('both') ? 'total' : 'vix';
  const gain = row[maximised].value - at.rows[withoutRho][maximised].value;
  const tStatistic = row.vixRho.value / row.vixRho.stdError.value;
  if (gain < tStatistic ** 2 / 2 + GAIN_ALLOWANCE) return undefined;
  return {
    rule: 'One more parameter gains about t² / 2',
    evidence: `rho has t = ${formatted(tStatistic, 2)}, and gains ${formatted(gain, 0)}`,
    places: [here(context, maximised), { ...here(context, maximised), row: withoutRho }],
  };
};

/** The VIX is in percent a year, and its likelihood is of daily volatility. This converts their squares. */
const SQUARED_POINTS_PER_DAILY_VARIANCE = 252 * 100 ** 2;

/** The mean normal log-likelihood of errors with this mean and deviation, under a mean of zero and that deviation. */
function dailyLogLik(mean: number, deviation: number): number {
  const logTerm = Math.log((2 * Math.PI * deviation ** 2) / SQUARED_POINTS_PER_DAILY_VARIANCE);
  return -0.5 * (logTerm + 1 + (mean / deviation) ** 2);
}

/** The errors' mean and deviation fix their normal likelihood. One day more than the paper counts is allowed for. */
const likelihoodOfErrors: Check = (context) => {
  const { at, key, row, other } = context;
  const errors = other('Table 5', key);
  const days = at.sample.returns;
  if (!row.vix || !errors || !days) return undefined;
  const [lowest, highest] = rangeOf(dailyLogLik, errors.meanError, errors.standardDeviation);
  // A deviation that was divided by one day fewer adds half a point.
  const range: Range = [days * lowest, (days + 1) * highest + 0.5];
  if (!outside(row.vix, range)) return undefined;
  return {
    rule: 'Table 5’s ME and SD fix the VIX’s likelihood',
    evidence: `They give ${between(range, 0)}, not ${row.vix.text}`,
    places: [here(context, 'vix'), { table: 'Table 5', row: key, columns: ['meanError', 'standardDeviation'] }],
  };
};

/** A number that the paper prints twice. The second printing is the one that the data bear out. */
function repeated(context: Context, column: string, table: string, again?: Printed): ReturnType<Check> {
  const entry = context.row[column];
  if (!entry || !again || !outside(entry, rangeOf(Number, again))) return undefined;
  return {
    rule: 'One statistic has one value',
    evidence: `The ${column.replace('meanVix', 'mean VIX')} is ${entry.text} here and ${again.text} in ${table}`,
    places: [here(context, column)],
  };
}

const kurtosisTwice: Check = (context) =>
  context.key === 'Cboe VIX' &&
  context.at.table !== 'Table 3' &&
  repeated(context, 'kurtosis', 'Table 1', context.other('Table 1', 'vix')?.kurtosis);

const meanTwice: Check = (context) =>
  repeated(context, 'meanVix', 'Table 3', context.other('Table 3', context.key)?.mean);

/** Table 6 re-labels Table 4's beta1, which leaves the inverse Hessian of the other parameters as it is. */
const errorsTwice: Check = (context) => {
  const { at, key, row, other } = context;
  const twin = at.table === 'Table 4' ? other('Table 6', key) : undefined;
  if (!twin) return undefined;
  const isOtherMaximum = ['returns', 'vix'].some((part) => Math.abs(row[part].value - twin[part].value) > 1);
  if (isOtherMaximum) return undefined;
  const widestRatio = (1 + TOLERANCES.standardError.relative) / (1 - TOLERANCES.standardError.relative);
  return ['alpha0', 'alpha1', 'kappa', 'lambda1'].flatMap((name) => {
    const first = row[name]?.stdError;
    const second = twin[name]?.stdError;
    if (!first || !second) return [];
    const [lowest, highest] = rangeOf((one, two) => one / two, first, second);
    if (lowest < widestRatio && highest > 1 / widestRatio) return [];
    return {
      rule: 'One maximum has one Hessian',
      evidence: `The error of ${name} is ${first.text} here and ${second.text} in Table 6`,
      places: ['Table 4', 'Table 6'].map((table) => ({ table, row: key, columns: [name], errors: true })),
    };
  });
};

const ARITHMETIC = [total, meanSquare, meanSize];

/** Beyond arithmetic, a paper is held only to the rules that it states. */
const CHECKS: Partial<Record<PaperName, Check[]>> = {
  'overduin-2024': [...ARITHMETIC, kurtosisTwice, errorsTwice],
  'zhang-zhang-2020': [stationarity, gainFromRho, likelihoodOfErrors, ...ARITHMETIC],
  'alfaro-inzunza-2023': [meanTwice],
};

const found = new Map<PaperName, Contradiction[]>();

function runChecks(paper: PaperName): Contradiction[] {
  const tables = tablesOf(paper);
  const other: Context['other'] = (name, key) => tables.find(({ table }) => table === name)?.rows[key];
  const contexts = tables.flatMap((at) => {
    return Object.entries(at.rows).map(([key, row]) => ({ at, key, row, other }));
  });
  const failuresOf = (check: Check): Contradiction[] => contexts.flatMap((context) => check(context) || []);
  return (CHECKS[paper] ?? ARITHMETIC).flatMap(failuresOf);
}

/** Every failure of a check on a paper's tables, in the order of the checks. */
export function contradictionsOf(paper: PaperName): Contradiction[] {
  const contradictions = found.get(paper) ?? runChecks(paper);
  found.set(paper, contradictions);
  return contradictions;
}

/** What the paper's own tables say against the numbers of one row. */
export function contradictionsIn({ source, table }: PublishedTable, key: string): Cause[] {
  if (!source) return [];
  return contradictionsOf(source).flatMap(({ rule, places }) => {
    const reason = `${rule}, but not in the printed numbers: see the paper’s tables checked against themselves.`;
    const inRow = places.filter((place) => place.table === table && place.row === key);
    return inRow.map(({ columns, errors }) =>
      errors ? { reason, coversErrors: columns } : { reason, covers: columns },
    );
  });
}

/**
 * The printed numbers of a paper that cannot all be right, each with the computation that shows it.
 * @example show(contradictionsTable('zhang-zhang-2020'))
 */
export function contradictionsTable(paper: PaperName): Table {
  const all = contradictionsOf(paper);
  const rows: Row[] = [];
  for (const [at, { rule, evidence, places }] of all.entries()) {
    const isNewRule = rule !== all[at - 1]?.rule;
    if (isNewRule) rows.push(headingRow(rule));
    rows.push({ cells: [places[0].table, places[0].row, evidence].map(textCell) });
  }
  const title = `${tablesOf(paper)[0].paper}: the printed tables checked against themselves`;
  const notes = [all.length > 0 ? 'No data are used, and the printed rounding is allowed for.' : 'No check fails.'];
  return { ...table([], { title, notes }), columns: ['Table', 'Row', 'Computation'], rows };
}
