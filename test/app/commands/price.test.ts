import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { parse } from 'papaparse';
import { afterEach, expect, test, vi } from 'vitest';
import {
  blackScholes,
  contractsFrom,
  fit,
  marketFrom,
  priceOptions,
  readOptions,
  refitYearly,
  saveFit,
} from '../../../src';
import { options, run } from '../../../src/app/commands/price';
import { countUpTo } from '../../../src/core/market/dates';
import { between, csvOf, scratchFolders, simulated } from '../../files/files';

const [prices, vix] = [simulated.prices, simulated.vix].map((series) => between(series, '2015-01-01', '2018-12-31'));
const upTo = (to: string) => marketFrom({ prices, vix, rate: 2, to });

/** Black-Scholes quotes on a smile that falls with the strike. */
function rowsOn(date: string, root = 'ABC') {
  const at = countUpTo(prices.dates, date) - 1;
  const spot = prices.values[at];
  return [15, 40].flatMap((days) =>
    [0.96, 0.98, 0.99, 1.01, 1.02, 1.03].flatMap((share) =>
      (['call', 'put'] as const).map((type) => {
        const strike = Math.round(share * spot);
        const mid = blackScholes({ type, strike, days, spot, rate: 0.02, volatility: 0.2 - (share - 1) / 2 });
        return [date, prices.dates[at + days], type, strike, mid - 0.01, mid + 0.01, root].join();
      }),
    ),
  );
}
const fileOf = (...rows: string[]) => ['date,expiry,type,strike,bid,ask,root', ...rows].join('\n');
const DAYS = ['2017-06-07', '2017-09-06', '2018-03-07'];
const [first, ...others] = rowsOn(DAYS[0]);
const dir = scratchFolders()({
  'a.csv': csvOf(prices),
  'later.csv': csvOf(
    prices,
    'Date,Close',
    (date, value) => `${date},${date > DAYS[1] ? value * (1 + Math.sin(value) / 50) : value}`,
  ),
  'b.csv': csvOf(vix),
  'day.csv': fileOf(first, ...others, '2017-06-07,2017-07-21,put,5,0,0.05,ABC'),
  'panel.csv': fileOf(...DAYS.flatMap((date) => rowsOn(date)), '2021-03-03,2021-04-16,put,100,1,2,ABC'),
  'formula.csv': fileOf(first, others[0].replace('ABC', '"=SUM(1,2)"')),
  'open.csv': fileOf('07/06/2017,07/07/2017,put,100,1,2,ABC').replace('strike', 'X'),
});

async function price(file: string, line = '', market = '--prices a.csv --vix b.csv --rate 2') {
  let out = '';
  vi.spyOn(process.stdout, 'write').mockImplementation((text, done) => {
    out += text;
    done();
    return true;
  });
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  const args = [...`${market} --paths 2000 ${line}`.trim().split(' '), ...(market ? ['--dir', dir] : [])];
  try {
    await run(parseArgs({ args, options }).values, [join(dir, file)]);
    return {
      out,
      rows: parse(out.trim(), { header: true, dynamicTyping: true }).data,
      said: log.mock.calls.join('\n'),
    };
  } finally {
    vi.restoreAllMocks();
  }
}

afterEach(() => {
  vi.unstubAllEnvs();
  process.exitCode = undefined;
});

test('the defaults are the library’s steps, and the summary is of the rows', async () => {
  const { rows, said } = await price('day.csv');
  const market = upTo(DAYS[0]);
  const day = contractsFrom(await readOptions(join(dir, 'day.csv')), { market, side: 'both' });
  const model = refitYearly(market, (past) => fit(past, { model: 'cngarch', data: 'returns' }))(DAYS[0]);
  const wanted = priceOptions(model, { ...day, shocks: 'historical', anchor: true, paths: 2000 });
  expect(rows).toHaveLength(24);
  for (const [at, row] of rows.entries()) {
    expect(row.price / wanted[at].price).toBeCloseTo(1, 5);
    expect(row.delta).toBeCloseTo(wanted[at].delta, 5);
    expect(row.error).toBeCloseTo(row.price - row.mid, 3);
    expect(row.market_iv).toBeCloseTo(0.2 - (row.strike / row.spot - 1) / 2, 2);
  }
  const scored = rows.filter(({ type, strike, forward }) => (type === 'put') === strike < forward);
  const rmse = 100 * Math.sqrt(scored.reduce((sum, row) => sum + (row.model_iv - row.market_iv) ** 2, 0) / 12);
  expect(said).toMatch(
    new RegExp(`^Priced 24 quotes of 1 day .*, anchored.* RMSE ${rmse.toFixed(2)} .* on 12 .*Dropped: 1 zero.$`),
  );
});

test('no price of a panel rests on a later day, and a day outside the market is skipped', async () => {
  const { rows, said } = await price('panel.csv', '--model garch');
  const changed = (await price('panel.csv', '--model garch', '--prices later.csv --vix b.csv --rate 2')).rows;
  expect(rows).toHaveLength(72);
  expect(changed.slice(0, 48)).toEqual(rows.slice(0, 48));
  expect(changed[48].price).not.toBe(rows[48].price);
  expect(said).toMatch(/Days not priced: 1. The market ends on 2018-12-31/);
  // The second year has a fit of its own.
  expect((await price('panel.csv', '--model garch --from 2018-01-01 --to 2018-12-31')).rows).toEqual(rows.slice(48));
});

test('calibration comes closer, and with no index there is no anchor', async () => {
  const rmseOf = ({ said }) => Number(/RMSE ([\d.]+)/.exec(said)?.[1]);
  const plain = await price('day.csv', '--model agarch', '--prices a.csv');
  expect(plain.said).toMatch(/risk-free rate is 0.*not anchored/s);
  expect(rmseOf(await price('day.csv', '--model agarch --calibrate', '--prices a.csv'))).toBeLessThan(
    rmseOf(plain) / 2,
  );
});

test('a saved fit is used as it is, with a warning if it has seen later days', async () => {
  const [own, late] = ['own.json', 'late.json'].map((name) => join(dir, name));
  saveFit(fit(upTo('2016-12-31'), { model: 'garch', data: 'returns' }), own);
  saveFit(fit(upTo(DAYS[2]), { model: 'garch' }), late);
  expect((await price('day.csv', `--load ${own}`)).out).toBe((await price('day.csv', '--model garch')).out);
  expect((await price('day.csv', `--load ${late}`)).said).toMatch(/not out of sample/);
});

test('text stays text, and --out replaces only an earlier output', async () => {
  const out = join(dir, 'out.csv');
  for (const seed of [1, 2])
    expect((await price('formula.csv', `--model garch --seed ${seed} --out ${out}`)).out).toBe('');
  expect(readFileSync(out, 'utf8')).toContain(`,"'=SUM(1,2)",`);
  await expect(price('day.csv', `--out ${join(dir, 'day.csv')}`)).rejects.toThrow(/left alone/);
});

test.skipIf(existsSync('data/spx.csv'))('prices from the simulated market say so in every row', async () => {
  vi.stubEnv('GARCH_VIX_DATA', '');
  const { rows, said } = await price('day.csv', '--model garch', '');
  expect(said).toMatch(/SIMULATED/);
  expect(rows.filter(({ note }) => note.startsWith('simulated market'))).toHaveLength(24);
});

test.each([
  ['open.csv', '', /that is --columns FIELD=HEADING/],
  ['open.csv', '--columns strike=X', /that is --date-order quotes:VALUE/],
  [
    'open.csv',
    '--columns strike=X --date-order quotes:dmy --fit-from 2017-01-03',
    /fewer than 250 returns up to 2017-06-07/,
  ],
  ['panel.csv', '--dates 2021-03-03', /The market ends on 2018-12-31/],
  ['panel.csv', '--spot 100', /--spot is one day's price/],
  ['day.csv', '--shocks historic', /Did you mean 'historical'/],
  ['day.csv', '--anchor --no-anchor', /not both/],
  ['day.csv', '--load fit.json --model garch', /leave out --model/],
])('%s with "%s" is refused with the cure', async (file, line, message) => {
  await expect(price(file, line)).rejects.toThrow(message);
});
