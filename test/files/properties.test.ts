import fc from 'fast-check';
import { expect, test } from 'vitest';
import { between, csvOf, dateCell, excelDay, monthFirst, read, sheetRows, simulated, workbook } from './files';

const MONTHS = 'January February March April May June July August September October November December'.split(' ');

type Parts = { y: string; m: string; d: string; name: string };
const DATE_FORMS: ((parts: Parts) => string)[] = [
  ({ y, m, d }) => `${y}-${m}-${d}`,
  ({ y, m, d }) => `${y}/${+m}/${+d}`,
  ({ y, m, d }) => `${y}${m}${d}`,
  ({ y, m, d }) => `${m}/${d}/${y}`,
  ({ y, m, d }) => `${+d}/${+m}/${y}`,
  ({ y, m, d }) => `${d}.${m}.${y}`,
  ({ y, m, d }) => `${m}/${d}/${y.slice(2)}`,
  ({ y, m, d }) => `${d}-${m}-${y.slice(2)}`,
  ({ y, name, d }) => `${d}-${name.slice(0, 3)}-${y.slice(2)}`,
  ({ y, name, d }) => `${name} ${+d}, ${y}`,
  ({ y, m, d }) => `${y}-${m}-${d}T23:00:00-05:00`,
  ({ y, m, d }) => `${+m}/${+d}/${y} 4:00:00 PM`,
  ({ y, m, d }) => String(excelDay(`${y}-${m}-${d}`)),
];

const ENCODERS: ((text: string) => Uint8Array)[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(text, 'latin1'),
  (text) => Buffer.from(text, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
];

const layouts = fc.record({
  start: fc.integer({ min: 0, max: 8900 }),
  days: fc.integer({ min: 30, max: 80 }),
  scale: fc.constantFrom(0.01, 1, 100),
  date: fc.constantFrom(...DATE_FORMS),
  encode: fc.constantFrom(...ENCODERS),
  delimiter: fc.constantFrom(',', ';', '\t', '|', ', '),
  newline: fc.constantFrom('\n', '\r\n', '\r'),
  marks: fc.constantFrom(['.', ''], ['.', ','], [',', ''], [',', '.'], [',', '\u00a0'], ['.', "'"]),
  close: fc.constantFrom('Close', 'CLOSE', 'PX_LAST', 'Schlusskurs', 'Clôture', 'spindx', 'Price'),
  order: fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }),
  missing: fc.constantFrom('', '.', 'NA', 'ND', 'null', '#N/A'),
  holes: fc.uniqueArray(fc.nat(29), { maxLength: 4 }),
  titles: fc.subarray(['Historical prices', '', 'Downloaded 2024-05-06', 'Source: someone, somewhere; 2024']),
  footers: fc.subarray(['', 'All rights reserved.', '100 rows']),
  newestFirst: fc.boolean(),
  quoteAll: fc.boolean(),
});

test('a series written in a random layout reads back the same', async () => {
  const property = fc.asyncProperty(layouts, async (layout) => {
    const { start, days, marks, delimiter, holes } = layout;
    const dates = simulated.prices.dates.slice(start, start + days);
    const values = dates.map((_, at) => Number((simulated.prices.values[start + at] * layout.scale + 0.01).toFixed(2)));
    const number = (value: number) =>
      value
        .toFixed(2)
        .replace('.', marks[0])
        .replace(/\B(?=(\d{3})+\D\d\d$)/g, marks[1]);
    const field = (text: string) => (layout.quoteAll || text.includes(delimiter[0]) ? `"${text}"` : text);
    const line = (cells: string[]) => layout.order.map((at) => field(cells[at])).join(delimiter);
    const rows = dates.map((date, at) => {
      const [y, m, d] = date.split('-');
      const close = holes.includes(at) ? layout.missing : number(values[at]);
      return line([
        layout.date({ y, m, d, name: MONTHS[+m - 1] }),
        close,
        number(values[at] + 1),
        String(20_000 + 731 * at),
      ]);
    });
    if (layout.newestFirst) rows.reverse();
    const text = [...layout.titles, line(['Date', layout.close, 'Open', 'Volume']), ...rows, ...layout.footers].join(
      layout.newline,
    );
    const present = (_: unknown, at: number) => !holes.includes(at);
    expect(await read(layout.encode(text)), text).toEqual({
      dates: dates.filter(present),
      values: values.filter(present),
    });
  });
  await fc.assert(property, { seed: 5, numRuns: Number(process.env.RUNS ?? 300), endOnFailure: true });
});

const vix = between(simulated.vix, '2020-01-01', '2020-02-15');
const originals = [
  Buffer.from(
    csvOf(vix, 'A title\n"Date","Open","Close"', (date, value) => `"${monthFirst(date)}","1,200.5",${value}`),
  ),
  Buffer.from(
    `\ufeff${csvOf(vix, 'Datum;Kurs', (date, value) => `${date};${String(value).replace('.', ',')}`)}`,
    'utf16le',
  ),
  Buffer.from(workbook({ A: sheetRows(vix.dates.map((date, at) => [dateCell(date), vix.values[at]])) })),
];
const mutations = fc.array(
  fc.record({
    at: fc.noBias(fc.nat(2000)),
    remove: fc.constantFrom(0, 1, 1, 7, 5000),
    insert: fc.oneof(
      fc.uint8Array({ maxLength: 3 }),
      fc.constantFrom(...'",;\n\t-./0e').map((sign) => Buffer.from(sign)),
    ),
  }),
  { minLength: 1, maxLength: 5 },
);

test('mutated bytes give a sound series or an InputError', async () => {
  const property = fc.asyncProperty(fc.constantFrom(...originals), mutations, async (original, changes) => {
    const mutated = changes.reduce((bytes, { at, remove, insert }) => {
      const place = at % (bytes.length + 1);
      return Buffer.concat([bytes.subarray(0, place), insert, bytes.subarray(place + remove)]);
    }, original);
    const outcome = await read(mutated).catch((error: Error) => error);
    if (outcome instanceof Error)
      return void expect(outcome).toMatchObject({ name: 'InputError', message: expect.stringContaining('given.csv') });
    expect(outcome.values.every(Number.isFinite)).toBe(true);
    expect(outcome.dates).toEqual([...new Set(outcome.dates)].sort());
  });
  await fc.assert(property, { seed: 5, numRuns: Number(process.env.RUNS ?? 600), endOnFailure: true });
});
