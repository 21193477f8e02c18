// From bytes to rows of trimmed text.
import Papa from 'papaparse';
import { InputError } from '../../core/input';
import { dateParts } from './date-parts';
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

/** Runs of spaces that align columns count as one, and a space after a delimiter must not hide an opening quote. */
function withoutPadding(text: string, delimiter: string): string {
  if (delimiter === ' ') return text.replace(/ +/g, ' ').replace(/^ /gm, '');
  return text.replaceAll(`${delimiter} "`, `${delimiter}"`);
}

/** The rows of a delimited text, each with the line on which it begins. */
export function split(text: string, delimiter: string, firstLine = 1): Row[] {
  const source = withoutPadding(text, delimiter);
  const parse = (part: string): Papa.ParseResult<string[]> => Papa.parse(part, { delimiter, newline: '\n' });
  const whole = parse(source);
  // A stray quote in a title would swallow the rows below it, so such a file is read a line at a time.
  const records = whole.errors.length > 0 ? source.split('\n').map((line) => parse(line).data[0] ?? []) : whole.data;
  // Only a quoted cell can span lines.
  const hasQuotes = source.includes('"');
  let line = firstLine;
  return records.map((cells) => {
    const row = { line, cells };
    const breaksInCells = hasQuotes ? countOf(cells.join(''), '\n') : 0;
    line += 1 + breaksInCells;
    for (let at = 0; at < cells.length; at++) cells[at] = cleaned(cells[at]);
    return row;
  });
}

// A comma comes late because it also marks decimals.
export const DELIMITERS = ['\t', ';', '|', ',', ' '];

/** A file's delimiter and kind are judged from its top left corner. */
const HEAD = { lines: 300, characters: 1000, cells: 50 };

/** A row with a date and a number is this many times better evidence of a delimiter than one with two numbers. */
const WEIGHT_OF_DATED_ROW = 2;

function hasDateAndNumber(cells: string[]): boolean {
  const dateColumn = cells.findIndex(dateParts);
  return dateColumn >= 0 && cells.some((cell, at) => at !== dateColumn && looksNumeric(cell));
}

/** How much like a table the lines are under a delimiter. `areNumbers` says that most lines read as one number. */
function delimiterScore(lines: string[], delimiter: string, areNumbers: boolean): number {
  const rows = split(lines.join('\n'), delimiter).map(({ cells }) => cells.slice(0, HEAD.cells));
  const dated = rows.filter(hasDateAndNumber);
  const datedScore = WEIGHT_OF_DATED_ROW * dated.length;
  if (dated.length > rows.length / 2) return datedScore;

  // 1,234 is one number, unless it has two headings, or what comes before the comma counts rows or days.
  const paired = rows.filter((cells) => cells.filter(looksNumeric).length > 1);
  const firstCells = paired.map(([first]) => first);
  const isNumbered = paired.length > 2 && (countsUp(firstCells) || countsUp(firstCells.toReversed()));
  const hasTwoHeadings = delimiter === ',' && /^[^\d, ]*,[^\d, ]+$/.test(lines[0]);
  const isOneColumn = areNumbers && !hasTwoHeadings && !isNumbered;
  return isOneColumn ? datedScore : Math.max(datedScore, paired.length);
}

/** The delimiter under which most rows hold a date and a number, or else two numbers. */
function delimiterOf(text: string): string {
  const lines = text.split('\n', HEAD.lines).map((line) => line.slice(0, HEAD.characters));
  const head = lines.join('\n');
  const numbers = lines.filter((line) => looksNumeric(line.trim()));
  const areNumbers = numbers.length > lines.filter(Boolean).length / 2;

  const present = DELIMITERS.filter((delimiter) => head.includes(delimiter));
  const scores = present.map((delimiter) => delimiterScore(lines, delimiter, areNumbers));
  const bestScore = Math.max(...scores);
  if (bestScore > 0) return present[scores.indexOf(bestScore)];
  // A tab leaves a lone column whole, since no number has one in it.
  if (areNumbers || head.includes('\t')) return '\t';
  return head.includes(';') ? ';' : ',';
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

/** Some sites send a table in HTML or XML under the name of a workbook. */
function isMarkupTable(text: string): boolean {
  if (!text.trimStart().startsWith('<')) return false;
  const rowTags = text.match(/<(?:tr|(?:ss:)?row)[ >]/gi) ?? [];
  return rowTags.length > 2;
}

/** Refuses what a failed or mistaken download leaves: nothing, a web page, or JSON. */
function checkIsTable(file: string, text: string): void {
  if (text.trim() === '') throw new InputError(`${file}, line 1: the file is empty. Download or export it again.`);
  if (/^<(?:!doctype|!--|\?xml|html|head|body|table|div|meta|script|title|h1|p\b)/i.test(text.trimStart())) {
    throw new InputError(
      `${file}, line 1: this is an HTML page, not data. The download probably failed: get the CSV itself.`,
    );
  }
  if (/^\s*(?:\{\s*"|\[\s*[{[])/.test(text.slice(0, HEAD.characters))) {
    throw new InputError(
      `${file}, line 1: this is JSON, not a table. Export the data as CSV, or pass it to marketFrom.`,
    );
  }
}

/** The library that reads workbooks is large, so it is loaded only for a file that needs it. */
async function workbookGrid(file: string, content: Uint8Array | string, sheet?: string): Promise<Grid> {
  const { excelSheets } = await import('./excel.js');
  return { rows: rowsOfSheet(file, excelSheets(file, content), sheet) };
}

/** The rows of a text file or of a workbook's sheet. */
export async function gridOf(file: string, bytes: Uint8Array, sheet?: string): Promise<Grid> {
  const kind = kindOf(file, bytes);
  if (kind === 'old workbook') return workbookGrid(file, bytes, sheet);
  if (kind === 'workbook') {
    const { checkedWorkbook } = await import('./workbook.js');
    return workbookGrid(file, checkedWorkbook(file, bytes), sheet);
  }
  const text = decode(bytes);
  if (isMarkupTable(text)) {
    checkLimit(file, 'cells', countOf(text, '<'));
    return workbookGrid(file, text.trimStart(), sheet);
  }
  checkIsTable(file, text);
  checkLimit(file, 'rows', countOf(text, '\n'));
  const delimiter = delimiterOf(text);
  checkLimit(file, 'cells', countOf(text, delimiter));
  return { rows: split(text, delimiter), delimiter };
}
