// Files as R, pandas, Stata, SAS, Excel and the vendors write them.
import { utils, write } from '@e965/xlsx';
import { describe, expect, test } from 'vitest';
import type { Series } from '../../src';
import { dateOfDay, dayNumber } from '../../src/core/market/dates';
import { between, csvOf, excelDay, read, simulated } from './files';

const prices = between(simulated.prices, '2019-01-01', '2019-06-30');
const dated = (stamp: (date: string) => unknown, series = prices, heading = 'date,close') =>
  csvOf(series, heading, (date, value) => `${stamp(date)},${value}`);
const rowsOf = (heading: string, row: (date: string, value: number, at: number) => string, series = prices) =>
  [heading, ...series.dates.map((date, at) => row(date, series.values[at], at))].join('\n');
const everyDay: Series = { ...prices, dates: prices.dates.map((_, at) => dateOfDay(dayNumber('2019-01-01') + at)) };
const seconds = (date: string) => 86_400 * dayNumber(date);
const inUtc = (date: string, hoursAhead: number) =>
  new Date(1000 * seconds(date) - 3_600_000 * hoursAhead).toISOString();
const isSummer = (date: string) => date > '2019-03-31';

describe('dates that are numbers', () => {
  const counts: Record<string, (date: string) => unknown> = {
    Excel: excelDay,
    'Excel, at the close': (date) => excelDay(date) + 2 / 3,
    'Excel from 1904': (date) => excelDay(date) - 1462,
    R: dayNumber,
    'R, by way of pandas': (date) => `${dayNumber(date)}.0`,
    'SAS and Stata': (date) => dayNumber(date) + 3653,
    "SAS's seconds": (date) => seconds(date) + 3653 * 86_400,
    "Stata's milliseconds": (date) => 1000 * (seconds(date) + 3653 * 86_400),
    MATLAB: (date) => dayNumber(date) + 719_529,
    "Python's ordinals": (date) => dayNumber(date) + 719_163,
    SPSS: (date) => seconds(date) + 141_428 * 86_400,
    'Unix seconds': seconds,
    "a candle's last millisecond": (date) => 1000 * seconds(date) + 86_399_999,
    "pandas's nanoseconds": (date) => `${seconds(date)}000000000`,
    'Unix seconds at midnight in Shanghai': (date) => seconds(date) - 8 * 3600,
    yymmdd: (date) => date.slice(2).replaceAll('-', ''),
  };

  test.each(Object.keys(counts))('are read as %s counts them', async (program) => {
    for (const heading of ['date,close', ',close']) {
      expect(await read(dated(counts[program], prices, heading))).toEqual(prices);
    }
  });

  test.each(['Excel', 'R', 'SAS and Stata', 'Unix seconds'])(
    'are read in any year as %s counts them',
    async (program) => {
      for (const [from, to] of [
        [1990, 1990],
        [1996, 2004],
        [2008, 2008],
        [1990, 2025],
      ]) {
        const series = between(simulated.prices, `${from}-01-01`, `${to}-12-31`);
        expect(await read(dated(counts[program], series))).toEqual(series);
      }
    },
  );

  test('need dateOrigin where the calendar cannot tell', async () => {
    await expect(read(dated(dayNumber, everyDay))).rejects.toThrow(/'17897' could be .*2019-01-01 \('r'\).*dateOrigin/);
    expect(await read(dated(dayNumber, everyDay), { dateOrigin: 'r' })).toEqual(everyDay);
    expect(await read(dated(excelDay, everyDay))).toEqual(everyDay);
  });

  test('are refused with prices on Sundays and none on Fridays', async () => {
    const content = dated((date) => excelDay(date) - 1, between(simulated.prices, '2018-01-01', '2019-12-31'));
    await expect(read(content)).rejects.toThrow(/no way of counting gives a trading calendar.*dateOrigin/);
    expect((await read(content, { dateOrigin: 'excel' })).dates[0]).toBe('2018-01-01');
  });

  test('are not moved ten years to make a week of Monday to Friday', async () => {
    const content = dated((date) => dayNumber(date) - 1, between(simulated.prices, '2015-01-01', '2019-12-31'));
    await expect(read(content)).rejects.toThrow(/dateOrigin/);
  });

  test.each([0, 1, 17_898, 22_857, 43_467])('are not seen in row numbers from %d', async (first) => {
    for (const number of [(at: number) => first + at, (at: number) => first + at + Math.floor(at / 30)]) {
      const content = rowsOf(',Close', (_, value, at) => `${number(at)},${value}`);
      expect(await read(content)).toEqual({ dates: [], values: prices.values });
    }
  });
});

describe('times', () => {
  test.each(
    Object.entries({
      Frankfurt: (date: string) => inUtc(date, isSummer(date) ? 2 : 1),
      London: (date: string) =>
        inUtc(date, Number(isSummer(date)))
          .replace('T', ' ')
          .replace('.000Z', '+00:00'),
      Mumbai: (date: string) => inUtc(date, 5.5),
      Tokyo: (date: string) => inUtc(date, 9),
      'New York': (date: string) => inUtc(date, -5),
      'Paris, with no zone': (date: string) => inUtc(date, 1).slice(0, 19),
      'Greenwich, written in New York': (date: string) => `${inUtc(date, 5).slice(0, 19)}-05:00`,
    }),
  )('at midnight in %s keep their day', async (_, stamp) => {
    expect(await read(dated(stamp))).toEqual(prices);
  });

  test.each([16, 21, 22, 23])('at a close of %d:00 UTC keep their day', async (hour) => {
    expect(await read(dated((date) => inUtc(date, -hour)))).toEqual(prices);
  });

  test.each([
    [everyDay, (date: string) => inUtc(date, 1), 'Europe/Berlin'],
    [prices, (date: string) => inUtc(date, 9).slice(0, 19), 'Asia/Tokyo'],
    [prices, (date: string) => `${inUtc(date, 6).slice(0, 19)}-05:00`, 'Europe/Berlin'],
    [prices, (date: string) => inUtc(date, -25), 'America/New_York'],
  ])('need timeZone where the calendar cannot tell (%#)', async (series, stamp, timeZone) => {
    await expect(read(dated(stamp, series))).rejects.toThrow(/the option timeZone/);
    expect(await read(dated(stamp, series), { timeZone })).toEqual(series);
  });
});

test.each(['2019-03', '201903', '2019m3', '2019M03', 'Mar 2019', '03/2019', '2019 Mar'])(
  '%s is a month',
  async (march) => {
    const months = ['Mar', 'Apr', 'May'].map((name, at) => march.replace('Mar', name).replace('3', String(3 + at)));
    const { dates } = await read(`date,rate\n${months.map((month) => `${month},2.5`).join('\n')}`);
    expect(dates).toEqual(['2019-03-01', '2019-04-01', '2019-05-01']);
  },
);

describe('the close is found', () => {
  const parts = (date: string) => date.split('-').map(Number);
  test.each(
    Object.entries({
      "in write.table's spaces": rowsOf('"X.Open" "X.Close" "X.Volume"', (date, value) => `"${date}" 1.5 ${value} 7`),
      "in write.table's commas": rowsOf('"X.Open","X.Close","X.Volume"', (date, value) => `"${date}",1,${value},7`),
      'under a title, with an empty last column': `A title\n${rowsOf('X.Open,X.Close,X.Volume', (date, value) => `${date},1.5,${value},`)}`,
      'after a spreadsheet has padded the headings': rowsOf(
        'Open,Close,Low,',
        (date, value) => `${date},1.5,${value},2.5`,
      ),
      'with no quotes': rowsOf('Close\tOpen', (date, value) => `${date}\t${value}\t1`),
      'after row names': rowsOf('"Date" "Close" "Low"', (date, value, at) => `"${at + 1}" ${date} ${value} 1`),
      'after row names and R dates': rowsOf(
        '"date";"close"',
        (date, value, at) => `"${at + 1}";${dayNumber(date)};${value}`,
      ),
      'in write.csv2': rowsOf(
        '"";"Date";"x"',
        (date, value, at) => `"${at + 1}";${date};${String(value).replace('.', ',')}`,
      ),
      'after names that R made': rowsOf(',x', (date, value) => `X${date.replaceAll('-', '.')},${value}`),
      'in a pandas Series': rowsOf('Date,0', (date, value) => `${date},${value}`),
      'after year, month and day': rowsOf('Year,Month,Day,SPX', (date, value) => `${parts(date)},${value}`),
      'before day, month and year': rowsOf('x,dd,mm,yyyy', (date, value) => `${value},${parts(date).reverse()}`),
      'after three bare numbers': rowsOf('', (date, value) => `${parts(date).join(' ')} ${value}`),
      'beside a year and a month': rowsOf(
        'year,month,date,close',
        (date, value) => `${parts(date).slice(0, 2)},${date},${value}`,
      ),
      'beside its relatives': rowsOf(
        'date,pre_close,PreClose,lag_close,log_close,close',
        (date, value) => `${date},1,2,3,4,${value}`,
      ),
      "beside Stata's missing marks": `${csvOf(prices)}2019-07-01,.a`,
    }),
  )('%s', async (_, content) => {
    expect(await read(content)).toEqual(prices);
  });

  test('under a row of codes, by its heading or its number', async () => {
    const content = rowsOf('Date,vol,index\nT-code,3,2', (date, value) => `${date},1,${value}`);
    for (const column of ['index', '3']) {
      const series = await read(content, { column });
      expect([series, series.source?.column]).toEqual([prices, 'index']);
    }
  });

  test('in the last of 5,000 columns', async () => {
    const few = between(prices, '2019-01-01', '2019-01-20');
    const names = Array.from({ length: 5000 }, (_, at) => `S${at + 1}`);
    const content = rowsOf(`Date,${names}`, (date, value) => `${date},${'1,'.repeat(4999)}${value}`, few);
    expect(await read(content, { column: 'S5000' })).toEqual(few);
  });

  test('but not in rows that a comma in a number made too long', async () => {
    await expect(
      read(rowsOf('When,Price', (date, value) => `${date},1,${value.toFixed(2).slice(-6)}`)),
    ).rejects.toThrow(/ambiguous/);
  });

  test.each([
    'Name,ALPHA COMPOSITE - PRICE INDEX,A VERY LONG NAME OF SOMETHING ELSE - PRICE INDEX\nCode,A(PI),B(PI)\nCURRENCY,U$,U$',
    'Name,ALPHA - PRICE INDEX,ALPHA VOLATILITY OVER THIRTY DAYS (NEW) - PRICE INDEX',
    'Date,SPX Close,VIX Level',
    'Date,Gold price,Silver',
    'Date,Alpha,Beta\n,Price,Index',
  ])('but one of two series is not taken unasked: %j', async (heading) => {
    const content = rowsOf(heading, (date, value) => `${date},1.5,${value}`);
    await expect(read(content)).rejects.toThrow(/ambiguous.*option column/);
    expect(await read(content, { column: 3 })).toEqual(prices);
  });
});

describe('numbers with no dates', () => {
  const values = prices.values.map((value, at) => Number(Math.log(value / (prices.values[at - 1] ?? 900)).toFixed(5)));
  const lines = (heading: string, row: (text: string, at: number) => string) =>
    [heading, ...values.map((value, at) => row(value.toFixed(5), at))].join('\n');

  test.each([
    lines('"","x"', (text, at) => `"${at + 1}",${text}`),
    lines('"x"', (text, at) => `"${at + 1}" ${text}`),
    lines('"";"x"', (text, at) => `"${at + 1}";${text.replace('.', ',')}`),
    lines(',ret,ticker', (text, at) => `${at},${text},ABC`),
    lines(',0', (text, at) => `${at},${text}`),
    lines('day,ret', (text, at) => `${at + 1},${text}`),
    lines('ret', (text) => text.replace('.', ',')),
  ])('are read (%#)', async (content) => {
    expect(await read(content)).toEqual({ dates: [], values: values.map((value) => Number(value.toFixed(5))) });
  });

  test('need a column if there are several', async () => {
    const content = lines('a,b', (text) => `1.5,${text}`);
    await expect(read(content)).rejects.toThrow(/no column of dates.*option column/);
    expect((await read(content, { column: 'b' })).values).toHaveLength(values.length);
  });
});

describe('an .xls file', () => {
  const book = (sheet: object, bookType: string, date1904 = false) =>
    write({ SheetNames: ['A'], Sheets: { A: sheet }, Workbook: { WBProps: { date1904 } } }, {
      type: 'buffer',
      bookType,
    } as never);
  const sheetOf = (cell: (date: string) => unknown) =>
    utils.aoa_to_sheet([
      ['A title'],
      ['Date', 'Open', 'Close'],
      ...prices.dates.map((date, at) => [cell(date), 1, prices.values[at]]),
    ]);

  test.each(['biff8', 'biff5', 'biff2', 'xlml', 'html'])('is read as %s', async (kind) => {
    expect(await read(book(sheetOf(String), kind))).toEqual(prices);
  });

  test.each([false, true])('has its stored dates read, from 1904: %s', async (from1904) => {
    const cell = (date: string) => ({ t: 'n', v: excelDay(date) - (from1904 ? 1462 : 0), z: 'm/d/yy' });
    expect(await read(book(sheetOf(cell), 'biff8', from1904))).toEqual(prices);
  });

  test('is held to the limit of cells', async () => {
    const row = '<tr><td>1</td></tr>';
    await expect(read(`<table>${row.repeat(3000)}<tr>${'<td>1</td>'.repeat(2000)}</tr></table>`)).rejects.toThrow(
      /5,000,000 cells/,
    );
  });
});

test("a program's own format is refused with the command that exports it", async () => {
  await expect(read('<stata_dta><header>')).rejects.toThrow(/Stata data set.*export delimited/);
  await expect(read('PAR1\x15\x04')).rejects.toThrow(/Parquet.*to_csv/);
});
