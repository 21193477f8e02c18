// From bytes to rows of trimmed text.
import Papa from 'papaparse';
import { InputError } from '../../core/input';
import { dateParts } from './date-cells';
import { decode } from './decode';
import { checkLimit } from './limits';
import { looksNumeric } from './number-cells';
import { countsUp, type Grid, type Row } from './row';
import { rowsOfSheet } from './sheets';

/** Undoes the guards with which spreadsheets keep a cell as text: ="0123" and '0123. */
function cleaned(cell: string): string {
  const text = cell.trim();
  return text[0] === '=' || text[0] === "'" ? text.replace(/^="(.*)"$|^'(.*)'$|^'(.*)$/, '$1$2$3').trim() : text;
}

export function split(text: string, delimiter: string, firstLine = 1): Row[] {
  const source =
    delimiter === ' '
      ? text.replace(/ +/g, ' ').replace(/^ /gm, '')
      : text.replaceAll(`${delimiter} "`, `${delimiter}"`);
  const parse = (part: string): Papa.ParseResult<string[]> => Papa.parse(part, { delimiter, newline: '\n' });
  const whole = parse(source);
  // A stray quote in a title would swallow the rows below it, so such a file is read a line at a time.
  const records = whole.errors.length > 0 ? source.split('\n').map((line) => parse(line).data[0] ?? []) : whole.data;
  // Only a quoted cell can span lines.
  const spans = source.includes('"');
  let line = firstLine;
  return records.map((cells) => {
    const row = { line, cells };
    line += spans ? 1 + countOf(cells.join(''), '\n') : 1;
    for (let at = 0; at < cells.length; at++) cells[at] = cleaned(cells[at]);
    return row;
  });
}

// A comma comes late because it also marks decimals.
export const DELIMITERS = ['\t', ';', '|', ',', ' '];

/** The delimiter under which most rows hold a date and a number, or else two numbers. */
function delimiterOf(text: string): string {
  const lines = text.split('\n', 300).map((line) => line.slice(0, 1000));
  const head = lines.join('\n');
  const loneNumbers = lines.filter((line) => looksNumeric(line.trim())).length > lines.filter(Boolean).length / 2;
  const scores = DELIMITERS.filter((delimiter) => head.includes(delimiter)).map((delimiter) => {
    const rows = split(head, delimiter).map(({ cells }) => cells.slice(0, 50));
    const dated = rows.filter((cells) => {
      const date = cells.findIndex(dateParts);
      return date >= 0 && cells.some((cell, at) => at !== date && looksNumeric(cell));
    });
    const paired = dated.length > rows.length / 2 ? [] : rows.filter((cells) => cells.filter(looksNumeric).length > 1);
    // 1,234 is one number, unless it has two headings, or what comes before the comma counts rows or days.
    const firsts = paired.map(([first]) => first);
    const hasHeadings = delimiter === ',' && /^[^\d, ]*,[^\d, ]+$/.test(lines[0]);
    const isWhole =
      loneNumbers && !hasHeadings && !(paired.length > 2 && (countsUp(firsts) || countsUp(firsts.toReversed())));
    return { delimiter, score: Math.max(2 * dated.length, isWhole ? 0 : paired.length) };
  });
  const best = scores.reduce((leader, next) => (next.score > leader.score ? next : leader), {
    delimiter: '',
    score: 0,
  });
  if (best.score > 0) return best.delimiter;
  return loneNumbers ? '\t' : (['\t', ';'].find((delimiter) => head.includes(delimiter)) ?? ',');
}

export function countOf(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** Files that are known by their first bytes, and what to do about each. */
const OTHER_FORMATS: [hex: RegExp, advice: string][] = [
  [/^1f8b/, 'compressed with gzip, as .gz, .rds and .RData files are. Unpack it, or in R use write.csv'],
  [/^25504446/, 'a PDF, not data. Get the CSV itself'],
  [/^(?:3c73746174615f647461|7[1-3]0[12]0100)/, 'a Stata data set. In Stata, use export delimited'],
  [/^0{24}c2ea8160/, 'a SAS data set. In SAS, use proc export with dbms=csv'],
  [/^(?:5244583[23]0a|580a0000)/, "in R's own format. In R, use write.csv"],
  [/^(?:5041523115|4152524f573100|800[2-5]|89484446)/, 'a Parquet, Feather, pickle or HDF file. In pandas, use to_csv'],
  [/^4d41544c414220352e30/, 'a MATLAB file. In MATLAB, use writetable'],
];

/** What a file's first bytes say that it is. A format that cannot be read is refused. */
export function kindOf(file: string, bytes: Uint8Array): 'workbook' | 'old workbook' | 'text' {
  const mark = Buffer.from(bytes.subarray(0, 16)).toString('hex');
  if (mark.startsWith('504b0304')) return 'workbook';
  if (/^(?:d0cf11e0|090[0248]0[468]00)/.test(mark)) return 'old workbook';
  const [, format] = OTHER_FORMATS.find(([pattern]) => pattern.test(mark)) ?? [];
  if (format) throw new InputError(`${file} is ${format}.`);
  return 'text';
}

export async function gridOf(file: string, bytes: Uint8Array, sheet?: string): Promise<Grid> {
  // The libraries are loaded only for a file that needs them.
  const workbook = async (content: Uint8Array | string): Promise<Grid> => {
    const { excelSheets } = await import('./excel.js');
    return { rows: rowsOfSheet(file, excelSheets(file, content), sheet) };
  };
  const kind = kindOf(file, bytes);
  if (kind === 'workbook') return workbook((await import('./workbook.js')).checkedWorkbook(file, bytes));
  if (kind === 'old workbook') return workbook(bytes);
  const text = decode(bytes);
  if (text.trimStart().startsWith('<') && (text.match(/<(?:tr|(?:ss:)?row)[ >]/gi)?.length ?? 0) > 2) {
    checkLimit(file, 'cells', countOf(text, '<'));
    return workbook(text.trimStart());
  }
  if (text.trim() === '') throw new InputError(`${file}, line 1: the file is empty. Download or export it again.`);
  if (/^<(?:!doctype|!--|\?xml|html|head|body|table|div|meta|script|title|h1|p\b)/i.test(text.trimStart())) {
    throw new InputError(
      `${file}, line 1: this is an HTML page, not data. The download probably failed: get the CSV itself.`,
    );
  }
  if (/^\s*(?:\{\s*"|\[\s*[{[])/.test(text.slice(0, 1000))) {
    throw new InputError(
      `${file}, line 1: this is JSON, not a table. Export the data as CSV, or pass it to marketFrom.`,
    );
  }
  checkLimit(file, 'rows', countOf(text, '\n'));
  const delimiter = delimiterOf(text);
  checkLimit(file, 'cells', countOf(text, delimiter));
  return { rows: split(text, delimiter), delimiter };
}
