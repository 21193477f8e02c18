// Files made from the simulated market, for the tests of reading.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { afterAll } from 'vitest';
import type { Series } from '../../src/core/market';
import { simulatedSeries } from '../../src/core/market/simulated';
import { parseSeries, type ReadOptions } from '../../src/files/read';

export const simulated = simulatedSeries();

export function filtered({ dates, values }: Series, keep: (date: string, at: number) => boolean): Series {
  return { dates: dates.filter(keep), values: values.filter((_, at) => keep(dates[at], at)) };
}

export const between = (series: Series, from: string, to: string) =>
  filtered(series, (date) => date >= from && date <= to);

export const csvOf = (
  { dates, values }: Series,
  heading = 'Date,Close',
  row = (date: string, value: number) => `${date},${value}`,
) => `${[heading, ...dates.map((date, at) => row(date, values[at]))].join('\n')}\n`;

export const monthFirst = (date: string) => `${date.slice(5, 7)}/${date.slice(8)}/${date.slice(0, 4)}`;

export const read = (content: string | Uint8Array, options?: ReadOptions) =>
  parseSeries('given.csv', typeof content === 'string' ? Buffer.from(content) : content, options);

/** Gives a function that makes folders of files, all removed when the test file ends. */
export function scratchFolders() {
  const root = mkdtempSync(join(tmpdir(), 'garch-vix-'));
  afterAll(() => rmSync(root, { recursive: true }));
  return (files: Record<string, string | Uint8Array> = {}) => {
    const folder = mkdtempSync(join(root, 'data-'));
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    return folder;
  };
}

/** A string is a text cell, and `{ xml }` is the rest of a cell's tag. Style 1 is a date. */
type Cell = string | number | { xml: string };

export const excelDay = (date: string) => Date.parse(date) / 86_400_000 + 25_569;
export const dateCell = (date: string): Cell => ({ xml: `s="1"><v>${excelDay(date)}</v>` });

export function sheetRows(rows: Cell[][]) {
  const rest = (cell: Cell) =>
    typeof cell === 'object'
      ? cell.xml
      : typeof cell === 'number'
        ? `><v>${cell}</v>`
        : `t="inlineStr"><is><t>${cell}</t></is>`;
  const cellsOf = (cells: Cell[], line: number) =>
    cells.map((cell, at) => `<c r="${'ABCDEFGH'[at]}${line}" ${rest(cell)}</c>`);
  return rows.map((cells, at) => `<row r="${at + 1}">${cellsOf(cells, at + 1).join('')}</row>`).join('');
}

/** A workbook from the XML of each sheet's rows. */
export function workbook(sheets: Record<string, string>) {
  const each = (xml: (id: number, name: string) => string) =>
    Object.keys(sheets)
      .map((name, at) => xml(at + 1, name))
      .join('');
  const types = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="${types}"><sheets>${each((id, name) => `<sheet name="${name}" sheetId="${id}" r:id="rId${id}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((id) => `<Relationship Id="rId${id}" Type="${types}/worksheet" Target="worksheets/sheet${id}.xml"/>`)}<Relationship Id="styles" Type="${types}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    ...Object.fromEntries(
      Object.values(sheets).map((rows, at) => [
        `xl/worksheets/sheet${at + 1}.xml`,
        `<worksheet><sheetData>${rows}</sheetData></worksheet>`,
      ]),
    ),
  };
  const entries = Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]);
  return zipSync(Object.fromEntries(entries), { level: 1, mtime: '2020-01-02' });
}
