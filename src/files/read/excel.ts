// Every kind of Excel file: .xlsx, the binary .xls, and the XML and HTML tables that vendors and SAS save as .xls.
import { type CellObject, read, SSF, utils, type WorkSheet } from '@e965/xlsx';
import { InputError } from '../../core/input';
import { checkLimit, LIMITS } from './limits';
import type { Sheet } from './sheets';

/** 1970-01-01 as Excel counts days, in its two systems. */
const EPOCH = { 1900: 25_569, 1904: 24_107 };

/** Dates are counted here, in UTC, so that the time zone plays no part. */
function contentOf({ t, v, z }: CellObject, from1904: boolean): unknown {
  if (t === 'e') return undefined;
  if (typeof v !== 'number' || !z || !SSF.is_date(z)) return v;
  return new Date((v - EPOCH[from1904 ? 1904 : 1900]) * 86_400_000);
}

/** `content` is the bytes of a workbook, or the decoded text of the other kinds. */
export function excelSheets(file: string, content: Uint8Array | string): Sheet[] {
  let book: ReturnType<typeof read>;
  try {
    const [data, type] =
      typeof content === 'string' ? [content, 'string' as const] : [Buffer.from(content), 'buffer' as const];
    book = read(data, {
      type,
      raw: true,
      cellNF: true,
      cellText: false,
      cellFormula: false,
      sheetRows: LIMITS.rows + 1,
    });
    // The library takes a file that was cut short for text.
    if (type === 'buffer' && content[0] === 0xd0 && content.length < 512) throw new RangeError('cut short');
  } catch {
    throw new InputError(
      `${file} is a damaged, very old or encrypted Excel workbook. Open it in a spreadsheet, and save it as .xlsx or CSV with no password.`,
    );
  }
  const from1904 = Boolean(book.Workbook?.WBProps?.date1904);
  let cells = 0;
  return book.SheetNames.map((sheet) => {
    const entries = Object.entries((book.Sheets[sheet] ?? {}) as WorkSheet)
      .filter(([address]) => !address.startsWith('!'))
      .map(([address, cell]) => ({ ...utils.decode_cell(address), cell }));
    const rows = entries.reduce((most, { r }) => Math.max(most, r + 1), 0);
    const columns = entries.reduce((most, { c }) => Math.max(most, c + 1), 0);
    cells += rows * columns;
    checkLimit(file, 'rows', rows);
    checkLimit(file, 'cells', cells);
    const data = Array.from({ length: rows }, () => new Array<unknown>(columns));
    for (const { r, c, cell } of entries) data[r][c] = contentOf(cell, from1904);
    return { sheet, data };
  });
}
