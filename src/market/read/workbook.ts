import { strFromU8, unzipSync, zipSync } from 'fflate';
import readExcelFile from 'read-excel-file/node';
import { InputError, oneOf } from '../../input';
import type { Row } from './grid';
import { checkLimit, excerpt } from './limits';

/** A sheet is laid out in memory up to its farthest cell, however few cells it holds. */
function checkExtent(file: string, xml: string): void {
  let [rows, columns] = [0, 0];
  for (const [, letters, digits] of xml.matchAll(/\s(?:r=["']|ref=["'](?:\w{1,20}:)?)([A-Z]*)(\d+)/g)) {
    rows = Math.max(rows, Number(digits));
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0),
    );
  }
  checkLimit(file, 'rows', rows);
  checkLimit(file, 'cells', rows * columns);
}

/** The workbook's XML, unpacked within the limits and stored again, so that the parser meets no surprise. */
function withinLimits(file: string, bytes: Uint8Array): Buffer {
  let unpacked = 0;
  const parts = unzipSync(bytes, {
    filter({ name, originalSize }): boolean {
      unpacked += originalSize;
      checkLimit(file, 'unpackedBytes', unpacked);
      return /\.(?:xml|rels)$/.test(name);
    },
  });
  for (const [name, part] of Object.entries(parts)) if (/sheet/i.test(name)) checkExtent(file, strFromU8(part));
  return Buffer.from(zipSync(parts, { level: 0 }));
}

function textOf(cell: unknown): string {
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? 'an invalid date' : cell.toISOString().slice(0, 10);
  // The exponent says that this is a stored number, whose point cannot be a thousands separator.
  if (typeof cell === 'number' && !Number.isInteger(cell) && /^-?\d{1,3}\.\d{3}$/.test(String(cell)))
    return `${cell}e0`;
  return String(cell ?? '').trim();
}

export async function workbookRows(file: string, bytes: Uint8Array, sheet?: string): Promise<Row[]> {
  let sheets: { sheet: string; data: unknown[][] }[];
  try {
    sheets = await readExcelFile(withinLimits(file, bytes));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${file} is not a readable .xlsx workbook. Open it in a spreadsheet and save it again.`);
  }
  const names = sheets.map((entry) => entry.sheet);
  const isNumber = (cell: unknown): boolean => typeof cell === 'number' || /^[\d\s.,]+$/.test(String(cell));
  const chosen =
    sheet === undefined
      ? sheets.filter(({ data }) => data.some((cells) => cells.length > 1 && cells.some(isNumber)))
      : [sheets[names.indexOf(oneOf(`sheet of ${file}`, sheet, names))]];
  if (chosen.length === 0) throw new InputError(`${file}, line 1: the workbook is empty of numbers. Export it again.`);
  if (chosen.length > 1) {
    const list = chosen.map((entry) => excerpt(entry.sheet)).join(', ');
    throw new InputError(`${file} has numbers on several sheets: ${list}. Choose one with the option sheet.`);
  }
  return chosen[0].data.map((cells, at) => ({ line: at + 1, cells: cells.map(textOf) }));
}
