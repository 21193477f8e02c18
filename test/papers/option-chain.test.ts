import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readOptionChain } from '../../src/papers/release-1/options/option-chain';

const folder = mkdtempSync(join(tmpdir(), 'chain-'));
afterAll(() => rmSync(folder, { recursive: true }));

// Made-up quotes in Cboe's layout.
const TEXT = [
  '',
  'Some Index,Last: 101.5,Change:  0.5',
  '"Date: March 6 2021, 8:09 PM EST",Bid: 100,Ask: 103,Size: 1*1,Volume: 0',
  'Expiration Date,Calls,Last Sale,Bid,Ask,Open Interest,Strike,Puts,Last Sale,Bid,Ask,Open Interest',
  'Fri Mar 19 2021,SPX210319C00100000,9,2.5,2.7,9,100.00,SPX210319P00100000,9,1.1,1.2,9',
  'Fri Mar 19 2021,SPXW210319C00120000,9,0,0.05,9,120.00,SPXW210319P00120000,9,19,18,9',
  '',
].join('\n');

async function read(text: string) {
  writeFileSync(join(folder, 'chain.csv'), text);
  const { date, spot, rows } = await readOptionChain(join(folder, 'chain.csv'));
  return { date, spot, rows };
}

test('calls come from the left and puts from the right, zero and crossed quotes too', async () => {
  expect(await read(TEXT)).toEqual({
    date: '2021-03-06',
    spot: 101.5,
    rows: [
      { root: 'SPX', expiry: '2021-03-19', strike: 100, call: { bid: 2.5, ask: 2.7 }, put: { bid: 1.1, ask: 1.2 } },
      { root: 'SPXW', expiry: '2021-03-19', strike: 120, call: { bid: 0, ask: 0.05 }, put: { bid: 19, ask: 18 } },
    ],
  });
});

test.each([
  ['the other style of date line', TEXT.replace('March 6 2021, 8:09', 'March 6, 2021 at 8:09')],
  ['a byte-order mark and Windows line ends', `\ufeff${TEXT.replaceAll('\n', '\r\n')}`],
  ['expiries that a spreadsheet has rewritten', TEXT.replaceAll('Fri Mar 19 2021', '19/03/21')],
  ['an empty bid', TEXT.replace(',0,0.05', ',,0.05')],
])('%s changes nothing', async (_, text) => {
  expect(await read(text)).toEqual(await read(TEXT));
});

test.each([
  [TEXT.replace('Last: 101.5', ''), /has no last price/],
  [TEXT.replace('March 6', 'March 36'), /line 3: 'March 36 2021' is not a date/],
  [TEXT.replace('March 6 2021', ''), /has no date line/],
  [TEXT.replace('Last Sale,Bid,Ask', 'Last Sale,B,A'), /has no heading row/],
  ['Date,Close\n2021-03-05,101.5\n', /has no heading row/],
  [TEXT.slice(0, TEXT.indexOf('Fri')), /has no quotes/],
  [TEXT.replace('2.7', 'oops'), /line 5: .*oops.* is not a price for the column Ask/],
  [TEXT.slice(0, -9), /line 6: .* is not a price/],
  [
    TEXT.replace('SPXW210319C', 'SPXW211319C').replace('Expiration Date', 'Note'),
    /line 6: .* is not an option's symbol/,
  ],
])('a damaged file is refused with the cause: %#', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});
