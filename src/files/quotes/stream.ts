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

const HEAD_BYTES = 2 ** 18;
const LONGEST_LINE = 2 ** 22;

async function* chunksOf(path: string): AsyncGenerator<Buffer> {
  try {
    if (!(await stat(path)).isFile()) throw new InputError(`${path} is not a file. Name a CSV or Excel file.`);
    const handle = await open(path);
    const { buffer } = await handle.read(Buffer.alloc(2), 0, 2).finally(() => handle.close());
    const file = createReadStream(path);
    // The loop over the last stream meets any error, so the callback has nothing to do.
    yield* buffer.toString('hex') === '1f8b' ? pipeline(file, createGunzip(), () => {}) : file;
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

export async function rowStream(path: string, sheet?: string): Promise<RowStream> {
  const head = await headOf(path);
  const text = kindOf(path, head) === 'text' ? decode(head) : '';
  if (/^\s*(?:$|<(?![a-z_]+>[,;\t])|\{|\[\s*[{[])/i.test(text)) {
    // Workbooks are read whole, and what is no table at all is refused, as for a series.
    const bytes = await readBytes(path);
    const grid = await gridOf(path, bytes, sheet);
    return {
      heads: [{ rows: grid.rows.slice(0, 3000) }],
      batches: () => [grid.rows],
      sha256: () => createHash('sha256').update(bytes).digest('hex'),
    };
  }
  let sha256 = '';
  async function* batches(delimiter = ','): AsyncGenerator<Row[]> {
    const [decoder, hash] = [new TextDecoder(encodingOf(head)), createHash('sha256')];
    let [rest, line] = ['', 1];
    for await (const chunk of chunksOf(path)) {
      hash.update(chunk);
      rest += decoder.decode(chunk, { stream: true });
      // A last carriage return may be half of a line's end.
      const end = rest.lastIndexOf('\n') + 1 || rest.lastIndexOf('\r', rest.length - 2) + 1;
      if (rest.length > LONGEST_LINE)
        throw new InputError(`${path}, line ${line}: the line has no end. Export the quotes as CSV, a row for each.`);
      const lines = tidied(rest.slice(0, end));
      rest = rest.slice(end);
      yield split(lines, delimiter, line);
      line += countOf(lines, '\n');
    }
    yield split(tidied(rest), delimiter, line);
    sha256 = hash.digest('hex');
  }
  const heads = DELIMITERS.filter((delimiter) => text.includes(delimiter)).map((delimiter) => {
    let rows: Row[] | undefined;
    return {
      delimiter,
      get rows(): Row[] {
        rows ??= split(text, delimiter);
        return rows;
      },
    };
  });
  return { heads, batches, sha256: () => sha256 };
}
