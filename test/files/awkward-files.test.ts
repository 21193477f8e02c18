// Files whose headings, dates or units mislead. Every number in the fixtures is made up.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { contractsFrom, loadMarket, marketFrom, readOptions, readSeries } from '../../src';
import { weekdaysBetween } from '../../src/core/market/dates';
import { tradingDays, vixExpiry } from '../../src/core/market/exchange-calendar';
import { findFile } from '../../src/files/folder';
import { readFutures } from '../../src/files/futures';
import { between, csvOf, read, scratchFolders, sheetRows, simulated, workbook } from './files';

const folderOf = scratchFolders();
const fixture = (name) => join(__dirname, '../fixtures/files', name);
const textOf = (name) => readFileSync(fixture(name), 'utf8');
const quotesIn = (text, options = {}, name = 'quotes.csv') =>
  readOptions(join(folderOf({ [name]: text }), name), options);
const withHeading = (text, heading) => text.replace(/^.*/, heading);
const reversed = (text) => {
  const [heading, ...rows] = text.trim().split('\n');
  return [heading, ...rows.reverse()].join('\n');
};
const ends = ({ values }) => [values.length, values[0], values.at(-1)];
const codes = ({ warnings }) => warnings.map(({ code }) => code);

describe('the close', () => {
  test.each([
    'ETFCode,Date,ETFPreClose,ETFOpen,ETFClose,ETFVolume',
    'Code,Date,SPXPrevClose,SPXOpen,SPXClose,Volume',
    'ETFCODE,DATE,ETFPRECLOSE,ETFOPEN,ETFCLOSE,ETFVOLUME',
    'Code,Date,Close,Open,Last,Volume',
    'Code,Date,Close,Open,Price,Volume',
  ])('is never a column that repeats another a day later: %s', async (heading) => {
    const text = withHeading(textOf('previous_close.csv'), heading);
    for (const each of [text, reversed(text)]) expect(ends(await read(each))).toEqual([36, 3.362, 3.347]);
  });

  test.each(['NextClose', 'Tomorrow', 'target'])('is not displaced by a column %s of later values', async (name) => {
    const series = await read(withHeading(textOf('previous_close.csv'), `Code,Date,Close,Open,${name},Volume`));
    expect(series.source.column).toBe('Close');
  });

  test.each(['일자,시가,고가,저가,현재가,거래량', 'วันที่,เปิด,สูงสุด,ต่ำสุด,ปิด,ปริมาณ'])(
    'is found under %s',
    async (heading) => {
      expect(ends(await read(withHeading(textOf('korean_index.csv'), heading)))).toEqual([30, 271.4, 277.51]);
    },
  );

  test('is told from the open by the moves overnight, and the market says so', async () => {
    const { dates, values } = between(simulated.prices, '2020-01-01', '2020-03-31');
    const rows = dates.slice(1).map((date, t) => {
      const [open, close] = [values[t] + 0.25, values[t + 1]];
      return [date, close, open, Math.max(open, close) + 1, Math.min(open, close) - 1].join();
    });
    const prices = await read(['päivä,a,b,c,d', ...rows].join('\n'));
    expect(prices.values).toEqual(values.slice(1));
    expect(marketFrom({ prices }).notes[0]).toMatch(/^given.csv: 'a' was taken as the close/);
  });

  test('of a file of bars is each day’s last, wherever the time stands', async () => {
    const text = textOf('hourly_bars.csv');
    const apart = withHeading(text.replaceAll(' ', ','), 'Date,Time,Open,Close');
    for (const each of [text, reversed(text), apart, text.replaceAll(':00,', ':00 EST,')]) {
      const series = await read(each);
      expect(ends(series)).toEqual([4, 3342.09, 3370.87]);
      expect(series.source.notes[0]).toMatch(/times within a day/);
    }
    await expect(read(withHeading(text, 'Date,Open,Return'), { column: 'Return' })).rejects.toThrow(/within a day/);
  });

  test('with a split in it leads to the adjusted column', async () => {
    const row = (date, value) => `${date},${date < '2020-02-03' ? 2 * value : value},${value}`;
    const prices = await read(
      csvOf(between(simulated.prices, '2020-01-01', '2020-03-31'), 'Date,Close,Adj Close', row),
    );
    expect(marketFrom({ prices }).warnings[0].message).toMatch(/like a split.* column: 'Adj Close'/);
  });
});

test('a market names the file that cuts a window which was left open', async () => {
  const dir = folderOf({
    'p.csv': csvOf(between(simulated.prices, '2019-01-01', '2020-12-31')),
    'bills.csv': csvOf(between(simulated.rate, '2019-01-01', '2020-09-30')),
  });
  const files = { prices: 'p.csv', rate: 'bills.csv' };
  expect((await loadMarket({ dir, files })).notes).toEqual([expect.stringMatching(/but bills.csv ends on 2020-09-30/)]);
  expect((await loadMarket({ dir, files, to: '2020-06-30' })).notes).toBeUndefined();
});

test('a path given to loadMarket leads to files', async () => {
  await expect(loadMarket('prices.csv')).rejects.toThrow("loadMarket({ files: { prices: 'prices.csv' } })");
  await expect(loadMarket({ files: 'prices.csv' })).rejects.toThrow("{ files: { prices: 'prices.csv' } }");
  await expect(loadMarket({ dir: fixture('hourly_bars.csv') })).rejects.toThrow(/is a file.*files/);
});

describe('options on coins', () => {
  test('have their prices converted', async () => {
    const quotes = await readOptions(fixture('coin_prices.csv'));
    const day = contractsFrom(quotes, { rate: 0, side: 'both' });
    expect([day.date, day.contracts.length, day.warnings]).toEqual(['2024-06-03', 24, []]);
    expect(quotes[0].mid).toBeCloseTo(12266.37, 2);
    expect(day.contracts[0].forward / 61240).toBeCloseTo(1, 3);
    expect(quotes.notes.join()).toMatch(/in coins/);
  });

  test('are refused by parity if there is no spot to convert them', async () => {
    const quotes = await quotesIn(textOf('coin_prices.csv').replace('underlying_price', 'x'));
    expect(() => contractsFrom(quotes, { rate: 0 })).toThrow(/in coins.*Multiply/);
  });

  test.each(['BTC-26JUL24-', 'BTC-240726-', 'BTC-USD-240726-'])(
    'are read from symbols such as %s50000-C',
    async (start) => {
      const text = textOf('coin_symbols.csv').replaceAll('BTC-26JUL24-', start);
      for (const each of [text, text.replace('instrument_name', 'what')]) {
        const quotes = await quotesIn(each, { date: '2024-06-03' });
        expect(quotes).toHaveLength(24);
        expect(quotes.at(-1)).toMatchObject({ expiry: '2024-07-26', type: 'put', strike: 72000 });
      }
    },
  );
});

test('prices for a contract of 100 draw a warning', async () => {
  const quotes = (await readOptions(fixture('midday_chain.csv'))).map((quote) => ({ ...quote, mid: 100 * quote.mid }));
  expect(codes(contractsFrom(quotes, { rate: 0.05 }))).toContain('wrong-unit');
});

describe('the day of the quotes', () => {
  test('is not moved by a few trades overnight', async () => {
    const quotes = await readOptions(fixture('overnight_trades.csv'));
    expect([quotes.length, quotes[0].date, quotes.warnings]).toEqual([30, '2024-04-05', []]);
    expect(await readOptions(fixture('overnight_trades.csv'), { date: '2024-04-08' })).toHaveLength(30);
  });

  test.each(['Effective Date', 'Stichtag'])('is read from a column %s', async (heading) => {
    const quotes = await quotesIn(textOf('effective_date.csv').replace('Effective Date', heading));
    expect([quotes.length, quotes[0].date]).toEqual([30, '2024-04-16']);
    expect(quotes.notes[0]).toContain(heading);
  });

  test('moves to the close before only if the spot is that close, and says so', async () => {
    const market = await loadMarket({ files: { prices: fixture('midday_market.csv') } });
    const quotes = await readOptions(fixture('midday_chain.csv'));
    const day = contractsFrom(quotes, { market, rate: 0.05 });
    expect([day.date, day.contracts[0].days, day.warnings]).toEqual(['2023-08-18', 19, []]);
    const early = contractsFrom(quotes, { market, rate: 0.05, spot: 4495.19 });
    expect([early.date, codes(early)]).toEqual(['2023-08-17', ['moved-date']]);
  });

  test('is the day before a title of the small hours', async () => {
    const name = '2024-03-13-StockAndOptionQuoteForSPY.csv';
    const quotes = await readOptions(fixture(name));
    const day = contractsFrom(quotes, { rate: 0.05, side: 'both' });
    expect([day.date, day.spot, day.contracts.length, day.contracts[0].days]).toEqual(['2024-03-12', 512.34, 32, 1]);
    expect(quotes.at(-1).spot).toBe(512.34);
    const spaced = await quotesIn(textOf(name).replaceAll('  (', '\u00a0('), {}, name);
    expect(spaced).toEqual([...quotes]);
    const evening = await quotesIn(textOf(name).replace('3/13/24 00:41', '3/12/24 17:41'));
    expect([evening[0].date, evening.notes]).toEqual(['2024-03-12', []]);
  });

  test('takes its order from the expiries or the symbols', async () => {
    const text = textOf('order_from_symbols.csv');
    const doubtful = text.replaceAll('04/27/2012', '05/04/2012').replaceAll('120427', '120504');
    for (const each of [text, doubtful, text.replace('\n', '\n,,USD,,,USD,,USD,USD\n').replace('SPX,', 'spx,')]) {
      const quotes = await quotesIn(each);
      expect([quotes.length, quotes[0].date, quotes[0].spot]).toEqual([30, '2012-04-03', 1412.6]);
    }
  });

  test('is never the expiry in the name of a file', async () => {
    const path = fixture('option-chain-ED-NIFTY-28-Mar-2024.csv');
    await expect(readOptions(path, { date: '2024-03-06' })).rejects.toThrow(/the option expiry/);
    const quotes = await readOptions(path, { date: '2024-03-06', expiry: '2024-03-28' });
    expect(quotes).toHaveLength(48);
    expect(quotes[1]).toMatchObject({ expiry: '2024-03-28', type: 'put', strike: 21000, bid: 73.44, ask: 74.97 });
    const renamed = quotesIn(readFileSync(path), { expiry: '2024-03-28' }, 'nifty_2024-03-28.csv');
    await expect(renamed).rejects.toThrow(/the option date/);
    await expect(readOptions(fixture('midday_chain.csv'), { expiry: '2023-09-15' })).rejects.toThrow(/of its own/);
  });
});

test('dropping most of a file is a warning', async () => {
  const quotes = await quotesIn(textOf('midday_chain.csv').replace(/,(4[3-5]\d\d),[\d.]+,/g, ',$1,0,'));
  expect(codes(quotes)).toEqual(['mostly-dropped']);
  expect(quotes.notes.at(-1)).toMatch(/^Warning: Most of the file was dropped: 22 of 30/);
});

test('a low rate is compared with the market’s', async () => {
  const marketAt = (rate) => marketFrom({ prices: between(simulated.prices, '2021-01-01', '2021-06-30'), rate });
  const quotes = await readOptions(fixture('low_percent_rate.csv'));
  expect(quotes.notes.join()).toMatch(/0.05 is 5% a year/);
  const low = contractsFrom(quotes, { market: marketAt(0.02) });
  expect([low.rate, Math.round(low.contracts[0].forward), codes(low)]).toEqual([0.0005, 4210, ['wrong-unit']]);
  expect(contractsFrom(quotes, { market: marketAt(4.8) })).toMatchObject({ rate: 0.05, warnings: [] });
  const stated = await readOptions(fixture('low_percent_rate.csv'), { rateUnit: 'fraction' });
  expect(contractsFrom(stated, { market: marketAt(0.02) }).rate).toBe(0.05);
});

describe('days to expiry', () => {
  const put = { date: '2023-09-22', expiry: '2023-10-25', type: 'put', strike: 95, mid: 1, spot: 100 } as const;
  const marketOn = (dates) =>
    marketFrom({ prices: { dates, values: dates.map((_, t) => 100 + Math.sin(t)) }, rate: 2 });

  test('warn where New York’s calendar extends a market with other holidays', () => {
    const warned = (dates) => codes(contractsFrom([put], { market: marketOn(dates) }));
    expect(warned(weekdaysBetween('2023-01-02', put.date))).toEqual(['assumed-calendar']);
    expect(warned(weekdaysBetween('2023-01-02', put.expiry))).toEqual([]);
    expect(warned(tradingDays(2023, 2023).filter((date) => date <= put.date))).toEqual([]);
  });

  test('warn of an option on its last night', () => {
    const day = contractsFrom([{ ...put, expiry: '2023-09-25', settlement: 'AM' }], { rate: 0.02 });
    expect(codes(day)).toEqual(['last-night']);
  });
});

test('Cboe’s files of one contract each are a set of futures', async () => {
  const heading = 'Trade Date,Futures,Settle';
  const dir = folderOf();
  const folder = join(dir, 'vix_futures');
  mkdirSync(folder);
  writeFileSync(join(folder, 'VX_2023-01-18.csv'), `${textOf('VX_2023-01-18.csv')}2022-11-30,F,0,0,0,0,0,0,0,0,0\n`);
  writeFileSync(join(folder, 'CFE_K07_VX.csv'), `A disclaimer\n${heading}\n03/01/2007,K,141\n04/02/2007,K,14.5\n`);
  expect((await readFutures(findFile(dir, 'vix_futures'))).settlements).toEqual([
    { date: '2007-03-01', expiry: '2007-05-16', price: 14.1 },
    { date: '2007-04-02', expiry: '2007-05-16', price: 14.5 },
    { date: '2022-12-01', expiry: '2023-01-18', price: 23.82 },
  ]);
  expect(findFile(folder, 'vix_futures')).toBe(folder);
  // Good Friday and Juneteenth each bring an expiry forward.
  expect([vixExpiry(2022, 3), vixExpiry(2024, 6), vixExpiry(2023, 12)]).toEqual([
    '2022-03-15',
    '2024-06-18',
    '2023-12-20',
  ]);
});

test('a link over a whole sheet does not fill it', async () => {
  const rows = sheetRows([
    ['Date', 'Close'],
    ['2020-01-02', 100],
    ['2020-01-03', 101],
  ]);
  const link = '</sheetData><hyperlinks><hyperlink ref="A1:XFD1048576" location="A1"/></hyperlinks><sheetData>';
  expect((await read(workbook({ Prices: rows + link }))).values).toEqual([100, 101]);
});

test('the fixtures with no fault are read as they are', async () => {
  expect(ends(await readSeries(fixture('midday_market.csv')))).toEqual([30, 4400, 4459.23]);
});
