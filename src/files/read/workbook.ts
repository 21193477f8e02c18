// An .xlsx file is a zip of XML. It is checked against the limits before the Excel reader sees it.
import { inflateRawSync } from 'node:zlib';
import { Unzip, UnzipPassThrough, zipSync } from 'fflate';
import { InputError } from '../../core/input';
import { checkLimit, LIMITS } from './limits';

/** The archive is fed in pieces, since its reader recurses on every entry of a piece. */
const PIECE_BYTES = 16_384;

/** Hands a deflated entry on as it is, for Node to inflate: that is quicker, and can be stopped at a size. */
class StillDeflated extends UnzipPassThrough {
  static override compression = 8;
}

function inflated(file: string, packed: Buffer): Buffer {
  try {
    return inflateRawSync(packed, { maxOutputLength: LIMITS.unpackedBytes });
  } catch (error) {
    if (error instanceof RangeError) checkLimit(file, 'unpackedBytes', Infinity);
    throw error;
  }
}

/** The workbook's XML. Sizes are counted as it unpacks, since those that the archive states can be false. */
function unpack(file: string, bytes: Uint8Array): Map<string, Buffer> {
  const entries: { name: string; deflated: boolean; pieces: Uint8Array[] }[] = [];
  const archive = new Unzip((entry) => {
    // Pictures are never unpacked.
    if (!/\.(?:xml|rels)$/.test(entry.name)) return;
    const pieces: Uint8Array[] = [];
    entries.push({ name: entry.name, deflated: entry.compression === 8, pieces });
    checkLimit(file, 'unpackedBytes', entries.length * PIECE_BYTES);
    entry.ondata = (error, piece): void => {
      if (error) throw error;
      pieces.push(piece);
    };
    entry.start();
  });
  archive.register(StillDeflated);
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    archive.push(bytes.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= bytes.length);
  }
  let unpacked = 0;
  return new Map(
    entries.map(({ name, deflated, pieces }) => {
      const part = deflated ? inflated(file, Buffer.concat(pieces)) : Buffer.concat(pieces);
      unpacked += part.length;
      checkLimit(file, 'unpackedBytes', unpacked);
      return [name, part];
    }),
  );
}

/**
 * Drops cells that hold only a format, and keeps dates stored as text from being read in the local time zone. Links and
 * column widths go too, since the reader would fill in the whole range that each of them names.
 */
const tidied = (sheet: string): string =>
  sheet
    .replace(/<(?:\w{1,20}:)?(?:hyperlink|col)\b/g, '<ignored')
    .replace(/<c r="[^<>]{0,200}\/>/g, '')
    .replace(/<row r="[^<>]{0,400}(?:\/>|><\/row>)/g, '')
    .replace(/ t=(["'])d\1/g, ' t="str"');

/** A sheet is laid out in memory up to its farthest cell, however few cells it holds. */
function extentOf(sheet: string): { rows: number; columns: number } {
  let [rows, columns] = [sheet.match(/<(?:\w{1,20}:)?row\b/g)?.length ?? 0, 0];
  for (const [, letters, digits] of sheet.matchAll(/\sr=["']([A-Z]*)([^"']*)/g)) {
    rows = Math.max(rows, Number(digits) || 0);
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0),
    );
  }
  return { rows, columns };
}

const SCHEMAS = 'http://schemas.openxmlformats.org';
const BOOK = 'xl/workbook.xml';
const CONTENT_TYPES = '[Content_Types].xml';

/** Some programs leave out the list of parts or the workbook's namespace, and the reader insists on both. */
function complete(parts: Record<string, Uint8Array>): void {
  if (!Object.keys(parts).some((name) => /workbook\d*\.xml$/i.test(name))) throw new RangeError('no workbook');
  if (parts[BOOK]) {
    const withNamespace = `<workbook xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
    parts[BOOK] = Buffer.from(String(parts[BOOK]).replace(/<workbook\b(?![^<>]*\sxmlns=)/, withNamespace));
  }
  const kinds = {
    'sheet.main': /^xl\/workbook\.xml$/,
    styles: /^xl\/styles\d*\.xml$/i,
    sharedStrings: /^xl\/sharedStrings\d*\.xml$/i,
  };
  const listed = Object.entries(kinds).flatMap(([kind, pattern]) => {
    const name = Object.keys(parts).find((each) => pattern.test(each));
    const type = `application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml`;
    return name ? [`<Override PartName="/${name}" ContentType="${type}"/>`] : [];
  });
  const types = Buffer.from(`<Types xmlns="${SCHEMAS}/package/2006/content-types">${listed.join('')}</Types>`);
  // Our own list also keeps the reader from themes, comments and properties, which it has no need to parse.
  if (parts[BOOK]) parts[CONTENT_TYPES] = types;
}

/** The workbook, checked against the limits and stored again, so that the parser meets no surprise. */
function withinLimits(file: string, bytes: Uint8Array): Buffer {
  const parts: Record<string, Uint8Array> = {};
  let cells = 0;
  for (const [name, part] of unpack(file, bytes)) {
    parts[name] = part;
    if (!part.includes('sheetData')) continue;
    const sheet = tidied(part.toString());
    const { rows, columns } = extentOf(sheet);
    cells += rows * columns;
    checkLimit(file, 'rows', rows);
    checkLimit(file, 'cells', cells);
    parts[name] = Buffer.from(sheet);
  }
  complete(parts);
  return Buffer.from(zipSync(parts, { level: 0 }));
}

export function checkedWorkbook(file: string, bytes: Uint8Array): Uint8Array {
  try {
    return withinLimits(file, bytes);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${file} is a zip archive but not a readable .xlsx workbook. Unpack it, or open it in a spreadsheet and save it as .xlsx.`,
    );
  }
}
