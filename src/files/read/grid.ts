// From bytes to rows of trimmed text.
import Papa from 'papaparse';
import { InputError } from '../../core/input';
import { dateParts, serialParts } from './date-cells';
import { decode } from './decode';
import { checkLimit } from './limits';
import { looksNumeric } from './number-cells';

export interface Row {
  line: number;
  cells: string[];
}

export interface Grid {
  rows: Row[];
  /** Absent for a workbook. */
  delimiter?: string;
}

/** Undoes the guards with which spreadsheets keep a cell as text: ="0123" and '0123. */
function cleaned(cell: string): string {
  const text = cell.trim();
  return text[0] === '=' || text[0] === "'" ? text.replace(/^="(.*)"$|^'(.*)'$|^'(.*)$/, '$1$2$3').trim() : text;
}

function split(text: string, delimiter: string): Row[] {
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
  let line = 1;
  return records.map((cells) => {
    const row = { line, cells };
    line += spans ? 1 + countOf(cells.join(''), '\n') : 1;
    for (let at = 0; at < cells.length; at++) cells[at] = cleaned(cells[at]);
    return row;
  });
}

/** The delimiter under which most rows hold a date and a number. */
function delimiterOf(text: string): string {
  const lines = text.slice(0, 100_000).split('\n', 300);
  const head = lines.join('\n');
  const dated = (cell: string): boolean => (dateParts(cell) ?? serialParts(cell)) !== undefined;
  const score = (delimiter: string): number =>
    split(head, delimiter).filter(({ cells }) => {
      const date = cells.findIndex(dated);
      return date >= 0 && cells.some((cell, at) => at !== date && looksNumeric(cell));
    }).length;
  // A comma comes late because it also marks decimals.
  const scores = ['\t', ';', '|', ',', ' '].map((delimiter) => ({
    delimiter,
    score: head.includes(delimiter) ? score(delimiter) : 0,
  }));
  const best = scores.reduce((leader, next) => (next.score > leader.score ? next : leader));
  if (best.score > 0) return best.delimiter;
  const loneNumbers = lines.filter((line) => looksNumeric(line.trim())).length > lines.length / 2;
  return loneNumbers ? '\t' : (['\t', ';'].find((delimiter) => head.includes(delimiter)) ?? ',');
}

function countOf(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

export async function gridOf(file: string, bytes: Uint8Array, sheet?: string): Promise<Grid> {
  const mark = Buffer.from(bytes.subarray(0, 4)).toString('hex');
  if (mark === '504b0304') return { rows: await (await import('./workbook.js')).workbookRows(file, bytes, sheet) };
  if (mark === 'd0cf11e0')
    throw new InputError(`${file} is an old or encrypted Excel workbook. Save it as .xlsx or CSV.`);
  if (mark.startsWith('1f8b')) throw new InputError(`${file} is compressed with gzip. Unpack it first.`);
  if (mark === '25504446') throw new InputError(`${file} is a PDF, not data. Get the CSV itself.`);
  const text = decode(bytes);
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
