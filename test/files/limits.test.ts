import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { deflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readSeries } from '../../src';
import { LIMITS } from '../../src/files/read/limits';
import { read, scratchFolders, workbook } from './files';

const folderOf = scratchFolders();

test('a file above the size limit is refused', async () => {
  const path = join(folderOf({ 'large.csv': '' }), 'large.csv');
  truncateSync(path, LIMITS.fileBytes + 1);
  await expect(readSeries(path)).rejects.toThrow(/large.csv is larger than the limit of 32 MB/);
});

test('too many rows or cells are refused', async () => {
  await expect(read('2020-01-30,1\n'.repeat(LIMITS.rows + 1))).rejects.toThrow(/limit of 250,000 rows/);
  await expect(read(`2020-01-30,1${','.repeat(LIMITS.cells)}`)).rejects.toThrow(/limit of 5,000,000 cells/);
});

test('a workbook is limited by what it unpacks to, whatever size it states', async () => {
  const name = Buffer.from('xl/sharedStrings.xml');
  const packed = deflateRawSync(Buffer.alloc(LIMITS.unpackedBytes + 1));
  const header = Buffer.alloc(30);
  header.write('PK\x03\x04');
  header.writeUInt16LE(8, 8);
  header.writeUInt32LE(packed.length, 18);
  header.writeUInt32LE(100, 22);
  header.writeUInt16LE(name.length, 26);
  await expect(read(Buffer.concat([header, name, packed]))).rejects.toThrow(/unpacks to more than the limit of 64 MB/);
});

test('a small workbook with a value far from the corner is refused', async () => {
  const at = (column: string, row: number) => `<row r="${row}"><c r="${column}${row}"><v>1</v></c></row>`;
  await expect(read(workbook({ A: at('A', 900_000_000) }))).rejects.toThrow(/250,000 rows/);
  await expect(read(workbook({ A: at('XFD', 1000) }))).rejects.toThrow(/5,000,000 cells/);
  await expect(read(workbook({ A: at('XFD', 200), B: at('XFD', 200) }))).rejects.toThrow(/5,000,000 cells/);
});

test('a message quotes a long cell briefly, and without control characters', async () => {
  const { message } = await read(`Date,Close\n2020-01-30,1\n2020-01-31,\x1b[2J${'x'.repeat(10_000)}`).catch(
    (error) => error,
  );
  expect(message).toMatch(/^given.csv, line 3: ' \[2Jx{36}…' is text/);
});
