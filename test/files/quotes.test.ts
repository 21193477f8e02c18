import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readOptions } from '../../src';
import { isIsoDate } from '../../src/core/market/dates';
import { viewsOf } from '../../src/present/show';
import { scratchFolders } from './files';

const folderOf = scratchFolders();
const read = (content, options = {}, name = 'quotes.csv') =>
  readOptions(join(folderOf({ [name]: content }), name), options);
const lines = (...rows) => `${rows.join('\n')}\n`;

// Every number here is made up.
const both = { date: '2021-03-05', expiry: '2021-04-16', strike: 1200 };
const TRUTH = [
  { ...both, type: 'call', bid: 30.5, ask: 31.5, mid: 31 },
  { ...both, type: 'put', bid: 20.25, ask: 20.75, mid: 20.5 },
];
const cboe = (date) =>
  lines(
    '',
    'Some Index,Last: 1210.5,Change:  0.5',
    `"Date: ${date}",Bid: 1200,Ask: 1220,Size: 1*1,Volume: 0`,
    'Expiration Date,Calls,Last Sale,Bid,Ask,Strike,Puts,Last Sale,Bid,Ask',
    'Fri Apr 16 2021,SPXW210416C01200000,9,30.5,31.5,1200.00,SPXW210416P01200000,9,20.25,20.75',
  );
const HEAD = 'date,expiry,type,strike,bid,ask';
const PLAIN = lines(HEAD, '2021-03-05,2021-04-16,C,1200,30.5,31.5', '2021-03-05,2021-04-16,P,1200,20.25,20.75');
const METRICS = lines(
  'secid,date,exdate,cp_flag,strike_price,best_bid,best_offer,am_settlement,forward_price',
  '7,05MAR2021,16APR2021,C,1200000,30.5,31.5,0,1210.5',
  '7,05MAR2021,16APR2021,P,1200000,20.25,20.75,0,1210.5',
);
const YAHOO = lines(
  ',contractSymbol,lastTradeDate,strike,lastPrice,bid,ask',
  '0,ABC210416C01200000,2021-03-06 00:10:00+00:00,1200.0,9,30.5,31.5',
  '1,ABC210416P01200000,2021-03-05 15:02:11+00:00,1200.0,9,20.25,20.75',
);
const spot = { spot: 1210.5 };

describe('layouts', () => {
  test.each([
    ['Cboe', cboe('March 5, 2021 at 6:01 PM EST'), { ...spot, settlement: 'PM', root: 'SPXW' }],
    [
      'Cboe in 2019',
      lines(
        '^SPX (Some Index),1210.5,0.5',
        'Mar 05 2021 @ 18:01 ET,Bid,1200,Ask,1220,Size,1x1,Vol,',
        'Expiration Date,Calls,Bid,Ask,Strike,Puts,Bid,Ask',
        '04/16/2021,SPX210416C01200000,30.5,31.5,1200.000,SPX210416P01200000,20.25,20.75',
      ),
      { ...spot, settlement: 'AM', root: 'SPX' },
    ],
    [
      'Cboe before 2019',
      lines(
        'SPX (SOME INDEX),1210.5,+0.5,',
        'Mar 05 2021 @ 18:01 ET,',
        'Calls,Last Sale,Bid,Ask,Puts,Last Sale,Bid,Ask,',
        '21 Apr 1200.00 (SPX2116D1200-E),9,30.5,31.5,21 Apr 1200.00 (SPX2116P1200-E),9,20.25,20.75,',
      ),
      { ...spot, settlement: 'AM', root: 'SPX' },
    ],
    ['OptionMetrics', METRICS, { settlement: 'PM', forward: 1210.5 }],
    ['OptionMetrics with no forward', METRICS.replaceAll('1210.5', '-99.99'), { settlement: 'PM' }],
    [
      'OptionMetrics with strikes already divided',
      METRICS.replaceAll('1210.5', '').replaceAll('1200000', '1200'),
      { settlement: 'PM' },
    ],
    [
      'OptionsDX',
      lines(
        '[QUOTE_READTIME], [QUOTE_DATE], [UNDERLYING_LAST], [EXPIRE_DATE], [C_LAST], [C_BID], [C_ASK], [STRIKE], [P_BID], [P_ASK]',
        '2021-03-05 16:00, 2021-03-05, 1210.5, 2021-04-16, , 30.5, 31.5, 1200.0, 20.25, 20.75',
      ),
      spot,
    ],
    [
      'DataShop',
      lines(
        'underlying_symbol,quote_date,root,expiration,strike,option_type,close,bid_1545,ask_1545,bid_eod,ask_eod,underlying_bid_eod,underlying_ask_eod',
        '^SPX,2021-03-05,SPXW,2021-04-16,1200,C,9,1,2,30.5,31.5,1210,1211',
        '^SPX,2021-03-05,SPXW,2021-04-16,1200,P,9,1,2,20.25,20.75,1210,1211',
      ),
      { ...spot, settlement: 'PM', root: 'SPXW' },
    ],
    ["yfinance, with an evening's trade on the next day in UTC", YAHOO, { root: 'ABC' }],
    ['a plain table', PLAIN, {}],
    ['semicolons and decimal commas', PLAIN.replaceAll(',', ';').replaceAll('.', ','), {}],
    ['grouped thousands', PLAIN.replaceAll('1200', '"1,200.00"'), {}],
    ['days first', PLAIN.replaceAll('2021-03-05', '05/03/21').replaceAll('2021-04-16', '16/04/21'), {}],
    ["Excel's day numbers", PLAIN.replaceAll('2021-03-05', '44260').replaceAll('2021-04-16', '44302'), {}],
    [
      "R's row names",
      PLAIN.replaceAll(',', ' ').replace(/\n(?=.* ([CP]))/g, (_, side) => `\n"${side === 'C' ? 1 : 2}" `),
      {},
    ],
    ['a row of totals', `${PLAIN}Total,,,2400,50.75,52.25\n`, {}],
    [
      'puts to the left of calls',
      lines('date,expiry,Put Bid,Put Ask,strike,Call Bid,Call Ask', '2021-03-05,2021-04-16,20.25,20.75,1200,30.5,31.5'),
      {},
    ],
    ['yfinance in the time of India', YAHOO.replace('00:10:00+00:00', '05:40:00+05:30'), { root: 'ABC' }],
    ['a title and a footer', `My quotes\n\n${PLAIN}\nSource: made up\n`, {}],
    ['UTF-16', Buffer.from(`\ufeff${PLAIN.replaceAll('\n', '\r\n')}`, 'utf16le'), {}],
    ['gzip', gzipSync(PLAIN), {}],
  ])('%s', async (_, content, more) => {
    expect(await read(content)).toEqual(TRUTH.map((quote) => ({ ...quote, ...more })));
  });

  test.each('en-GB es de fr pt-BR pl cs hr fi hu ru el tr he ar-EG fa hi bn th vi zh ja ko'.split(' '))(
    "Cboe's date line in a browser set to %s",
    async (language) => {
      const parts = { year: 'numeric', month: 'long', day: 'numeric', hour: 'numeric', minute: 'numeric' } as const;
      const options = { ...parts, timeZoneName: 'short', timeZone: 'America/New_York' } as const;
      const written = new Date('2021-03-05T23:01Z').toLocaleString(language, options);
      expect((await read(cboe(written)))[0].date).toBe('2021-03-05');
    },
  );

  test('a table of mid prices has no bid or ask, and its rate becomes a fraction', async () => {
    const text = lines(
      'date,expiry,settle,type,strike,mid,forward,rate',
      '2021-03-05,2021-04-16,AM,P,1200,20.5,1211,2.5',
    );
    expect(await read(text)).toEqual([
      { ...both, type: 'put', mid: 20.5, settlement: 'AM', forward: 1211, rate: 0.025 },
    ]);
  });

  test('options settle what the file leaves open', async () => {
    const text = PLAIN.replace(HEAD, 'a,b,c,d,e,g');
    expect(await read(text, { columns: { date: 1, expiry: 'b', type: 'c', strike: 'd', bid: 'e', ask: 'g' } })).toEqual(
      TRUTH,
    );
    const undated = PLAIN.replace(/^[^,]*,/gm, '');
    expect(await read(undated, { date: '2021-03-05' })).toEqual(TRUTH);
    expect(await read(undated, {}, 'abc_20210305.csv')).toEqual(TRUTH);
    const two = `${METRICS}8,05MAR2021,16APR2021,C,50000,1,2,0,\n`;
    await expect(read(two)).rejects.toThrow(/line 4: .* both '7' and '8'. Pick one with the option where/);
    expect(await read(two, { where: { secid: 7 } })).toHaveLength(2);
  });

  test("joined copies of Cboe's table each keep their date and price", async () => {
    const quotes = await read(cboe('March 5, 2021') + cboe('March 4, 2021').replace('1210.5', '1190'));
    expect(quotes.map(({ date, spot }) => `${date} ${spot}`)).toEqual([
      ...['2021-03-04 1190', '2021-03-04 1190', '2021-03-05 1210.5', '2021-03-05 1210.5'],
    ]);
  });
});

describe('bad quotes', () => {
  test('are dropped and counted, and show says so', async () => {
    const bad = ['C,1300,0,0.05', 'C,1310,,0.05', 'C,1320,2,1', 'C,1200,30.5,31.5'];
    const rows = [...bad.map((row) => `2021-03-05,2021-04-16,${row}`), '2021-03-05,2021-03-04,C,1200,1,2'];
    const quotes = await read(PLAIN + lines(...rows));
    expect(quotes).toEqual(TRUTH);
    expect(quotes.dropped).toEqual({ zero: 2, crossed: 1, stale: 0, expired: 1, repeated: 1 });
    expect(viewsOf(quotes)).toMatchObject([
      { notes: ['Quotes dropped: 2 zero, 1 crossed, 1 expired, 1 repeated.', expect.stringMatching(/^Warning: Most/)] },
    ]);
  });

  test('an option that last traded on an earlier day is stale', async () => {
    const text = `${YAHOO}2,ABC210416P01100000,2021-03-02 15:00:00+00:00,1100.0,9,5,6\n`;
    expect((await read(text)).dropped.stale).toBe(1);
    expect(await read(text, { staleAfter: 3 })).toHaveLength(3);
  });

  test("OptionMetrics' last trade counts only if asked", async () => {
    const text = METRICS.replace('forward_price', 'last_date')
      .replace('1210.5', '05MAR2021')
      .replace('1210.5', '01MAR2021');
    expect(await read(text)).toHaveLength(2);
    expect(await read(text, { staleAfter: 0 })).toHaveLength(1);
  });

  test("of a day's snapshots the last is kept", async () => {
    const early = lines('2021-03-05 15:30,2021-04-16,C,1200,1,2', '2021-03-05 10:00,2021-04-16,C,1250,1,2');
    const quotes = await read(PLAIN.replaceAll('03-05', '03-05 16:00') + early);
    expect(quotes).toEqual(TRUTH);
    expect(quotes.dropped).toMatchObject({ repeated: 1, stale: 1 });
  });
});

describe('a panel longer than the first batch', () => {
  // Only its last day shows that days come first.
  const day = (date) => Array.from({ length: 4000 }, (_, at) => `${date},04/06/2021,P,${100 + at},1.25,1.75`);
  const panel = lines(HEAD, ...['01/03/2021', '02/03/2021', '15/03/2021'].flatMap(day)).replaceAll('\n', '\r\n');

  test('its dates are decided from the whole file, and can be picked', async () => {
    const datesOf = async (options) => [...new Set((await read(panel, options)).map(({ date }) => date))];
    expect(await read(panel)).toHaveLength(12_000);
    expect(await datesOf({ from: '2021-03-02' })).toEqual(['2021-03-02', '2021-03-15']);
    expect(await datesOf({ to: '2021-03-01' })).toEqual(['2021-03-01']);
    const picked = await read(panel, { dates: ['2021-03-15', '2021-03-16'] });
    expect([picked.length, picked[0].expiry, picked.notes]).toEqual([
      4000,
      '2021-06-04',
      ['Asked for, but not in the file: 2021-03-16.'],
    ]);
  });

  test('a fault far down is named by its line', async () => {
    await expect(read(`${panel}15/03/2021,04/06/2021,P,90,oops,2`)).rejects.toThrow(
      /line 12002: 'oops' is not a price/,
    );
  });
});

test.each([
  ['', {}, /the file is empty/],
  ['<html><body>Denied</body></html>', {}, /an HTML page/],
  [gzipSync(PLAIN).subarray(0, 40), {}, /damaged gzip/],
  [`${HEAD}\n`, {}, /has no quotes/],
  [PLAIN.replace('strike', 'x'), {}, /no column was found for the strike\. .* option columns/],
  [PLAIN.replace(/^[^,]*,/gm, ''), {}, /Give the day with the option date/],
  [PLAIN.replace(',P,', ',X,'), {}, /line 3: 'X' is not call or put/],
  [PLAIN.replace('P,1200', 'P,1,200'), {}, /line 3: the row has 7 fields/],
  [PLAIN.replace('2021-04-16,P', '2021-04-31,P'), {}, /line 3: '2021-04-31' is not a date/],
  [PLAIN.slice(0, -7), {}, /line 3: .* is not a price for the column ask/],
  [`${PLAIN}date,expiry,type,strike,ask,bid\n`, {}, /line 4: the headings change/],
  [PLAIN.replaceAll('2021-03-05', '03/05/2021').replaceAll('2021-04-16', '06/07/2021'), {}, /ambiguous dates/],
  [PLAIN.replace('30.5', '0').replace('20.25', '0'), {}, /no usable quote: 2 zero/],
  [PLAIN, { from: '2022-01-03' }, /no quotes on the days asked for. It has 2021-03-05/],
  [PLAIN, { dates: '2021-03-05' }, /dates must be a list/],
  [PLAIN, { date: '2021-03-05' }, /has dates of its own/],
  [YAHOO.replace('ABC210416C', 'ABC'), {}, /line 2: .* is not an option's symbol/],
  [YAHOO.replace('ABC210416P', 'XYZ210416P'), {}, /both 'ABC' and 'XYZ'/],
  [PLAIN, { form: '2021-03-05' }, /Did you mean 'from'/],
  [PLAIN, { columns: { strike: 'K' } }, /has no column 'K'/],
])('a refusal names the cause: %#', async (content, options, message) => {
  await expect(read(content, options)).rejects.toThrow(message);
});

test('however a file is damaged, it gives sound quotes or an InputError', async () => {
  const files = fc.constantFrom(PLAIN, METRICS, YAHOO, cboe('March 5, 2021'));
  const junk = fc.constantFrom('', ',', '\n', '"', '-', '0', '99999999', 'x', '\0', ';', '/', ' ', '1e999');
  const property = fc.asyncProperty(files, fc.nat(400), fc.nat(12), junk, async (text, start, length, put) => {
    const at = start % text.length;
    const quotes = await read(text.slice(0, at) + put + text.slice(at + length)).catch((error) => {
      expect(error.name, error.stack).toBe('InputError');
      return [];
    });
    for (const { date, expiry, strike, mid } of quotes)
      expect([isIsoDate(date), isIsoDate(expiry), strike > 0, mid > 0]).not.toContain(false);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
