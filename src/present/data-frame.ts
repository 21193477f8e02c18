import { isResult, type Result } from '../core/estimate/evaluate';
import { InputError } from '../core/input';
import { isMarket, type Market } from '../core/market/market';
import type { DataFrame } from '../vendor/danfo';
import { isTable, type Table } from './table';

export type { DataFrame };

type Columns = [name: string, values: (number | string | null)[]][];

const marketColumns = ({ dates, prices, returns, rates, indices }: Market): Columns => [
  ['date', dates],
  ['price', prices],
  ['return', returns],
  ['rate', rates],
  ...Object.entries(indices),
];

const resultColumns = ({ market, returns, variance, residuals, impliedVix }: Result): Columns => [
  ...(market ? marketColumns(market) : ([['return', returns]] as Columns)),
  ['variance', variance],
  ['residual', residuals],
  ...Object.entries(impliedVix).map(([name, values]): Columns[number] => [`implied_${name}`, values]),
];

/** A column of numbers keeps their full precision. A heading inside the table becomes a column, `section`. */
function tableColumns({ columns, rows }: Table): Columns {
  const body = rows.filter(({ kind }) => kind !== 'heading');
  const sections = body.map((row) => rows.findLast(({ kind }, at) => kind === 'heading' && at < rows.indexOf(row)));
  const own = columns.map((name, at): Columns[number] => {
    const cells = body.map((row) => row.cells[at] ?? { text: '' });
    const numeric = cells.some(({ value }) => value !== undefined);
    return [name, cells.map(({ text, value }) => value ?? (numeric && text === '' ? Number.NaN : text))];
  });
  return sections.some(Boolean) ? [['section', sections.map((row) => row?.cells[0].text ?? '')], ...own] : own;
}

/** A frame needs every column to have a name of its own. */
function distinct(names: string[]): string[] {
  const taken: string[] = [];
  for (const [at, name] of names.entries()) {
    let free = name || `column ${at + 1}`;
    while (taken.includes(free)) free += ` ${at + 1}`;
    taken.push(free);
  }
  return taken;
}

function columnsOf(value: unknown): Columns {
  if (isMarket(value)) return marketColumns(value);
  if (isResult(value)) return resultColumns(value);
  if (isTable(value)) return tableColumns(value);
  const cure = value instanceof Promise ? ' Put await before loadMarket.' : '';
  throw new InputError(`toDataFrame takes a market, a table, or the result of fit or evaluate.${cure}`);
}

/**
 * Copies a market, a table or a result into a danfo DataFrame, for exploring. Danfo's arithmetic on whole frames keeps
 * about seven digits, so compute what you publish from the arrays themselves.
 * @example toDataFrame(market).sortValues('return').head(5).print()
 */
export function toDataFrame(value: Market | Table | Result): DataFrame {
  const columns = columnsOf(value);
  // Danfo is slow to load, so it waits until it is wanted.
  const danfo: typeof import('../vendor/danfo') = require('../vendor/danfo');
  const rows = (columns[0]?.[1] ?? []).map((_, at) => columns.map(([, values]) => values[at]));
  // Left to guess from the first rows, danfo marks a rate that starts at 0 as whole numbers.
  const dtypes = columns.map(([, values]) =>
    values.every((entry) => typeof entry === 'number') ? 'float32' : 'string',
  );
  return new danfo.DataFrame(rows, { columns: distinct(columns.map(([name]) => name)), dtypes });
}
