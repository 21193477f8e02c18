// A file's rows, a batch at a time, so that its size does not matter.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '../../core/input';
import { decode, encodingOf, tidied } from '../read/decode';
import { readBytes, unreadable } from '../read/file';
import { countOf, DELIMITERS, gridOf, kindOf, split } from '../read/grid';
import type { Grid, Row } from '../read/row';

export interface RowStream {
  /** The first rows, under each delimiter that the file could have. */
  heads: Grid[];
  /** Every row. It may be called again. */
  batches(delimiter?: string): AsyncIterable<Row[]> | Row[][];
  /** Of the file, unpacked, once `batches` has run to its end. */
  sha256(): string;
}

/** A file's layout is judged from this many bytes of text, or this many rows of a workbook. */
const HEAD_BYTES = 2 ** 18;
const HEAD_ROWS = 3000;

const LONGEST_LINE = 2 ** 22;
const GZIP_SIGNATURE = '1f8b';

/** A file's bytes piece by piece, unpacked if it is compressed with gzip. */
async function* chunksOf(path: string): AsyncGenerator<Buffer> {
  try {
    if (!(await stat(path)).isFile()) throw new InputError(`${path} is not a file. Name a CSV or Excel file.`);
    const handle = await open(path);
    const { buffer } = await handle.read(Buffer.alloc(2), 0, 2).finally(() => handle.close());
    const file = createReadStream(path);
    // The loop over the last stream meets any error, so the callback has nothing to do.
    yield* buffer.toString('hex') === GZIP_SIGNATURE ? pipeline(file, createGunzip(), () => {}) : file;
  } catch (error) {
    const isDamaged = String((error as NodeJS.ErrnoException).code).startsWith('Z_');
    throw isDamaged ? new InputError(`${path} is a damaged gzip file. Download it again.`) : unreadable(path, error);
  }
}

async function headOf(path: string): Promise<Buffer> {
  let head = Buffer.alloc(0);
  for await (const chunk of chunksOf(path)) {
    head = Buffer.concat([head, chunk]);
    // Ending at a line's end leaves no character and no row cut in two.
    const end = Math.max(head.lastIndexOf('\n'), head.lastIndexOf('\r'));
    if (head.length >= HEAD_BYTES) return head.subarray(0, end > 0 ? end : undefined);
  }
  return head;
}

/** The start of a text that is empty, markup or JSON. A heading such as Stooq's `<DATE>,` is not markup. */
const NOT_DELIMITED = /^\s*(?:$|<(?![a-z_]+>[,;\t])|\{|\[\s*[{[])/i;

/** A workbook is read whole. What is no table at all is refused, as it is for a series. */
async function wholeFile(path: string, sheet?: string): Promise<RowStream> {
  const bytes = await readBytes(path);
  const grid = await gridOf(path, bytes, sheet);
  return {
    heads: [{ rows: grid.rows.slice(0, HEAD_ROWS) }],
    batches: () => [grid.rows],
    sha256: () => createHash('sha256').update(bytes).digest('hex'),
  };
}

/** A grid whose text is split only when its rows are asked for, since the first delimiter often fits. */
function lazyGrid(text: string, delimiter: string): Grid {
  let rows: Row[] | undefined;
  return {
    delimiter,
    get rows(): Row[] {
      rows ??= split(text, delimiter);
      return rows;
    },
  };
}

/** The length of the whole lines at the start of a text. A carriage return at its very end may be half of a line break. */
function lengthOfWholeLines(text: string): number {
  const lastNewline = text.lastIndexOf('\n');
  const lastBreak = lastNewline >= 0 ? lastNewline : text.lastIndexOf('\r', text.length - 2);
  return lastBreak + 1;
}

export async function rowStream(path: string, sheet?: string): Promise<RowStream> {
  const head = await headOf(path);
  if (kindOf(path, head) !== 'text') return wholeFile(path, sheet);
  const text = decode(head);
  if (NOT_DELIMITED.test(text)) return wholeFile(path, sheet);

  let sha256 = '';
  async function* batches(delimiter = ','): AsyncGenerator<Row[]> {
    const decoder = new TextDecoder(encodingOf(head));
    const hash = createHash('sha256');
    let unread = '';
    let line = 1;
    for await (const chunk of chunksOf(path)) {
      hash.update(chunk);
      unread += decoder.decode(chunk, { stream: true });
      if (unread.length > LONGEST_LINE)
        throw new InputError(`${path}, line ${line}: the line has no end. Export the quotes as CSV, a row for each.`);
      const end = lengthOfWholeLines(unread);
      const lines = tidied(unread.slice(0, end));
      unread = unread.slice(end);
      yield split(lines, delimiter, line);
      line += countOf(lines, '\n');
    }
    yield split(tidied(unread), delimiter, line);
    sha256 = hash.digest('hex');
  }
  const delimiters = DELIMITERS.filter((delimiter) => text.includes(delimiter));
  return { heads: delimiters.map((delimiter) => lazyGrid(text, delimiter)), batches, sha256: () => sha256 };
}
