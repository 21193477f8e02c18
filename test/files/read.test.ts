import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readSeries, type Series } from '../../src';
import {
  between,
  csvOf,
  dateCell,
  excelDay,
  monthFirst,
  read,
  scratchFolders,
  sheetRows,
  simulated,
  workbook,
} from './files';

const folderOf = scratchFolders();
const two = { dates: ['2020-01-30', '2020-01-31'], values: [1283.5, 1225.25] };
const bytes = (...parts: (string | number[])[]) => Buffer.concat(parts.map((part) => Buffer.from(part as string)));

describe('readSeries finds the dates and the close', () => {
  test.each(
    Object.entries({
      'as CRSP writes them': 'caldt,vwretd,spindx\n20200130,0.003,1283.5\n20200131,-0.017,1225.25',
      'after an identifier': 'PERMNO,date,PRC,VOL\n10107,20200130,1283.5,5\n10107,20200131,1225.25,6',
      'after a row count': ',Date,SPX\n0,2020-01-29,\n1,2020-01-30,1283.5\n2,2020-01-31,1225.25',
      'with the date last': 'Close,Date\n1283.5,2020-01-30\n1225.25,2020-01-31',
      'with no heading': '2020-01-30,1283.5\n2020-01-31,1225.25',
      'in German': 'Datum;Eröffnung;Schluss;Vortag\n30.01.2020;1,0;1.283,50;2,0\n31.01.2020;1,0;1.225,25;2,0',
      'in French': 'Date;Ouv.;Clôture veille;Clôture\n30 janv. 2020;1;2;1 283,5\n31 janv. 2020;1;2;1\u202f225,25',
      'in Spanish': 'Fecha,Apertura,Último\n"30 de enero de 2020",1,"1.283,5"\n"31 de enero de 2020",1,"1.225,25"',
      'in Japanese': '日付,始値,終値\n2020年1月30日,1,1283.5\n2020年1月31日,1,1225.25',
      'beside the previous close': 'Date,Prev Close,Close\n2020-01-30,1,1283.5\n2020-01-31,2,1225.25',
      'under words run together':
        'TradeDate,OpenPrice,LastTradePrice,TradedValue\n2020-01-30,1,1283.5,7\n2020-01-31,2,1225.25,8',
      'rather than the adjusted close': 'Date,Adj Close,Close\n2020-01-30,1,1283.5\n2020-01-31,2,1225.25',
      'under three rows of headings': 'Price,Close,High\nTicker,X,X\nDate,,\n2020-01-30,1283.5,1\n2020-01-31,1225.25,2',
      'when the heading runs into the first row': 'time, open, close01/30/2020,1,1283.5\n01/31/2020,2,1225.25',
      'between titles and footers':
        'Prices "as of\nMade,2020-02-03\n\nDate,Close\n2020-01-30,1283.5\n\n2020-01-31,1225.25\nAverage,1254\n© Someone',
      'after a line that names the separator': 'sep=;\nDate;Close\n2020-01-30;1283.5\n2020-01-31;1225.25',
      'in aligned columns': '  Date        Close\n  2020-01-30  1283.50\n  2020-01-31  1225.25',
      'with currency signs': 'Date,Close\n2020-01-30,"$1,283.50"\n2020-01-31,"$1,225.25"',
      'in two joined files that overlap':
        'Date,Close\n2020-01-30,1283.5\n\ufeffDate,Close\n2020-01-30,1283.5\n2020-01-31,1225.25',
      'with times and offsets': 'Date,Close\n2020-01-30 00:00:00-05:00,1283.5\n2020-01-31T23:30:00+09:00,1225.25',
      'with weekdays': 'Date,Close\n"Thursday, January 30, 2020",1283.5\n"Friday, January 31, 2020",1225.25',
      'as SAS writes dates': 'date,close\n30JAN2020,1283.5\n31JAN2020,1225.25',
      'with a short year first': 'Date,Close\n20-Jan-30,1283.5\n20-Jan-31,1225.25',
      'with a short year last': 'Date,Close\n30-Jan-20,1283.5\n31-Jan-20,1225.25',
      'as Excel counts days': 'Date,Close\n43860,1283.5\n43861,1225.25',
      'in Unix seconds': 'time,open,close\n1580394600,1,1283.5\n1580481000,2,1225.25',
      'in Unix milliseconds': 'time,open,close\n1580342400000,1,1283.5\n1580428800000,2,1225.25',
      'in GBK': bytes(
        [0xc8, 0xd5, 0xc6, 0xda],
        ',x,',
        [0xca, 0xd5, 0xc5, 0xcc],
        '\n2020/1/30,1,1283.5\n2020/1/31,2,1225.25',
      ),
      'in Windows-1252': bytes(
        'Date;x;Cl',
        [0xf4],
        'ture\n30/01/2020;1;1283,5 ',
        [0x80],
        '\n31/01/2020;2;1225,25 ',
        [0x80],
      ),
      'in Windows-1251': bytes(
        [0xc4, 0xe0, 0xf2, 0xe0],
        ';x;',
        [0xd6, 0xe5, 0xed, 0xe0],
        '\n30.01.2020;1;1283,5\n31.01.2020;2;1225,25',
      ),
    }),
  )('%s', async (_, content) => {
    expect(await read(content)).toEqual(two);
  });

  test.each(['', '.', 'NA', 'ND', 'null', '#N/A', '#N/A N/A', 'NaN', '--', '<NA>'])(
    "takes '%s' as missing, never zero",
    async (mark) => {
      expect(
        await read(`DATE,X\n2020-01-29,${mark}\n2020-01-30,1283.5\n2020-01-31,1225.25\n2020-02-03,${mark}`),
      ).toEqual(two);
    },
  );

  test('carries two-digit years across a century', async () => {
    expect((await read('Date,Close\n01/03/00,2\n12/31/99,1\n12/30/99,3')).dates).toEqual([
      '1999-12-30',
      '1999-12-31',
      '2000-01-03',
    ]);
  });

  test('takes a last digit that is always zero as a padded decimal', async () => {
    const rate = between(simulated.rate, '1990-01-01', '1990-03-01');
    expect(await read(csvOf(rate, 'DATE\tRATE', (date, value) => `${date}\t${value.toFixed(3)}`))).toEqual(rate);
  });

  test('reads a lone column of numbers, with either decimal mark', async () => {
    expect(await read('DEM\n 0.125\n-0.5\n')).toEqual({ dates: [], values: [0.125, -0.5] });
    expect(await read('DEM\n0,125\n-0,5\n1,25\n')).toEqual({ dates: [], values: [0.125, -0.5, 1.25] });
  });

  test('records the column, the lines and the hash', async () => {
    const { source } = await read('"A title\nof two lines"\nDate,Close\n2020-01-31,2\n\n2020-01-30,1');
    expect(source).toEqual({
      path: 'given.csv',
      column: 'Close',
      lines: [6, 4],
      sha256: expect.stringMatching(/^[\da-f]{64}$/),
    });
  });

  test('gives a fresh copy each time', async () => {
    (await read(csvOf(two))).values.fill(0);
    expect(await read(csvOf(two))).toEqual(two);
  });
});

describe('series side by side', () => {
  const prices = between(simulated.prices, '2020-01-01', '2020-06-30');
  const sideBySide = (heading: string, series: Series[], write: (date: string) => unknown) => {
    const row = (at: number) =>
      series.map(({ dates, values }) => (at in dates ? [write(dates[at]), values[at]] : ['', '']));
    return [heading, ...prices.dates.map((_, at) => row(at).join(',,'))].join('\n');
  };
  const vix = between(simulated.vix, '2020-03-01', '2020-03-31');

  test.each([monthFirst, excelDay])('each keep their own dates (%#)', async (write) => {
    for (const series of [
      [prices, vix],
      [vix, prices],
    ]) {
      const content = sideBySide('SPX Index,,,VIX Index,\nDate,PX_LAST,,Date,PX_LAST', series, write);
      await expect(read(content)).rejects.toThrow(/ambiguous.*column 2.*column 5/);
      expect([await read(content, { column: 2 }), await read(content, { column: 5 })]).toEqual(series);
    }
  });

  test('are refused when the second dates may be something else', async () => {
    const content = sideBySide('Date,Open,,Expiry date,Close', [prices, vix], monthFirst);
    await expect(read(content)).rejects.toThrow(/dates in column 1 or 4/);
  });

  test('are not confused with a trading day beside an expiry', async () => {
    expect(
      await read('Trade date,Expiry date,Close\n2020-01-30,2020-03-20,1283.5\n2020-01-31,2020-03-20,1225.25'),
    ).toEqual(two);
  });
});

describe('an ambiguous file names the option that settles it', () => {
  test.each([
    [
      'Date,Close\n01/02/2020,1\n01/03/2020,2',
      /line 2 could be 2020-01-02 or 2020-02-01.*option dateOrder/,
      { dateOrder: 'dmy' },
      { dates: ['2020-02-01', '2020-03-01'] },
    ],
    ['Date,SPX,VIX\n2020-01-30,1,2', /'SPX', 'VIX'.*option column/, { column: 'vix' }, { values: [2] }],
    ['Date,Close,Close\n2020-01-30,1,2', /'Close' \(column 2\), 'Close' \(column 3\)/, { column: 3 }, { values: [2] }],
    [
      'Date,SPX,Volume\n2020-01-30,,2',
      /only numbers are under 'Volume'.*option column/,
      { column: 'Volume' },
      { values: [2] },
    ],
    ['Date Adj Close Open\n2020-01-30 1 2', /'column 2', 'column 3'.*option column/, { column: 2 }, { values: [1] }],
    ['Date;Close\n2020-01-30;1,234', /1234 or 1.234.*option decimal/, { decimal: ',' }, { values: [1.234] }],
    [
      'id,Date,Close\na,2020-01-30,1\nb,2020-01-30,2',
      /line 3.*duplicate.*option where/,
      { where: { id: 'b' } },
      { values: [2] },
    ],
  ] as const)('%j', async (content, message, options, expected) => {
    await expect(read(content)).rejects.toThrow(new RegExp(`^given.csv.*${message.source}`));
    expect(await read(content, options)).toMatchObject(expected);
  });
});

describe('readSeries refuses', () => {
  const around = (row: string) => `Date,Close\n2020-01-28,1.5\n2020-01-29,1.5\n${row}\n2020-01-31,2.5`;
  test.each([
    [around('2020-01-29,3'), /line 4: 2020-01-29 is a duplicate date, with 3 here and 1.5 on line 3/],
    [around('2020-01-30,closed'), /line 4: 'closed' is text among numbers/],
    [around('2020-01-30,1e999'), /line 4: '1e999' is text/],
    [around('2020-01-30,"1,5"'), /line 4: '1,5' is not a number with the decimal mark '.'/],
    [around('2020-01-30,1,283.5'), /line 4: the row has 3 fields but the heading has 2/],
    [around('2020-02-30,2'), /line 4: '2020-02-30' is not a date/],
    [around('Thursday,2'), /line 4: expected a date but found 'Thursday'/],
    ['Date,Close\n2020-01-29,1\n2020-01-30,1\n2020-01-3l,2', /line 4: expected a date/],
    ['Date,Close\n01/30/2020,1\n01/29/2020,1\n31/01/2020,2', /line 4: '31\/01\/2020' is not a date in the order mdy/],
    ['\n<!DOCTYPE html><html>Too many requests</html>', /line 1: this is an HTML page/],
    ['{"error": "no key"}', /line 1: this is JSON/],
    ['', /line 1: the file is empty/],
    [',,\n,,', /line 1: the file is empty/],
    ['Date,Close\n', /line 1: the file has text but is empty of data/],
    ['Open,Close\n40001,40002\n40003,40001\n40002,40005', /no column of dates/],
    [bytes([0xd0, 0xcf, 0x11, 0xe0]), /old or encrypted Excel/],
    [bytes([0x1f, 0x8b, 8, 0]), /gzip/],
  ])('%j', async (content, message) => {
    await expect(read(content)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(`^given.csv.*${message.source}`),
    });
  });

  test('dates whose day and month a spreadsheet has swapped', async () => {
    const swapped = (date: string) => (+date.slice(8) <= 12 ? date.replace(/-(..)-(..)/, '-$2-$1') : monthFirst(date));
    const content = csvOf(
      between(simulated.vix, '2020-01-01', '2020-06-30'),
      undefined,
      (date, value) => `${swapped(date)},${value}`,
    );
    await expect(read(content)).rejects.toThrow(
      /line 2: the date reads as 2020-02-01, but the order of the rows says 2020-01-02/,
    );
  });

  test('a path that is not a file, and an option that is misspelt', async () => {
    await expect(readSeries(join(folderOf(), 'absent.csv'))).rejects.toThrow(/absent.csv does not exist/);
    await expect(readSeries(folderOf())).rejects.toThrow(/is not a file/);
    await expect(read(csvOf(two), { colum: 1 } as never)).rejects.toThrow(/Did you mean 'column'/);
    await expect(read(csvOf(two), { column: 'Low' })).rejects.toThrow(/no column 'Low'.*'Close'/);
  });
});

const sheetOf = (cell: typeof dateCell) =>
  sheetRows([['SPX Index'], ['Date', 'PX_LAST'], ...two.dates.map((date, at) => [cell(date), two.values[at]])]);
const isoCell = (date: string) => ({ xml: `t="d"><v>${date}T00:00:00</v>` });

describe('a workbook', () => {
  test.each([dateCell, excelDay, monthFirst, isoCell])('is read whichever way it stores dates (%#)', async (cell) => {
    expect(await read(workbook({ Prices: sheetOf(cell) }))).toEqual(two);
  });

  test('has no doubt about the point of a stored number', async () => {
    expect((await read(workbook({ A: sheetRows([[dateCell('2020-01-30'), 2.669]]) }))).values).toEqual([2.669]);
  });

  test('is read past its notes and its formatted empty cells', async () => {
    const prices = `${sheetOf(dateCell)}<row r="1048576"><c r="XFD1048576" s="1"/></row>`;
    expect(await read(workbook({ Notes: sheetRows([['Version', 2]]), Prices: prices }))).toEqual(two);
  });

  test('with two series asks for the sheet', async () => {
    const content = workbook({ A: sheetOf(dateCell), B: sheetOf(dateCell).replace('1225.25', '7') });
    await expect(read(content)).rejects.toThrow(/'A', 'B'.*option sheet/);
    expect((await read(content, { sheet: 'B' })).values).toEqual([1283.5, 7]);
  });
});

test.each([
  ['Pacific/Kiritimati', 'tr_TR.UTF-8'],
  ['Pacific/Pago_Pago', 'ar_EG.UTF-8'],
])('the result is the same in %s and %s', (TZ, LC_ALL) => {
  const files = {
    'a.csv': 'DATE,PRICE\n"Jan 30, 2020 11:30 PM","1,283.5"\n"Jan 31, 2020 12:00 AM","1,225.25"',
    'b.xlsx': workbook({ A: sheetOf(dateCell) }),
    'c.xlsx': workbook({ A: sheetOf(isoCell) }),
  };
  const script = `
    const { readSeries, marketFrom } = require(${JSON.stringify(join(process.cwd(), 'dist'))});
    Promise.all(${JSON.stringify(Object.keys(files))}.map((file) => readSeries(file))).then((all) => {
      const prices = { dates: ['2020-03-06', '2020-03-10'], values: [1, 1] };
      console.log(JSON.stringify([...all, marketFrom({ prices, calendar: 'weekdays' }).dates]));
    });`;
  const output = execFileSync(process.execPath, ['-e', script], {
    cwd: folderOf(files),
    env: { TZ, LC_ALL },
    encoding: 'utf8',
  });
  expect(JSON.parse(output)).toEqual([two, two, two, ['2020-03-09', '2020-03-10']]);
});
