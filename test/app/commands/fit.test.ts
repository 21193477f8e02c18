import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { options, run, usage } from '../../../src/app/commands/fit';
import { evaluate, fit } from '../../../src/core/estimate';
import { forecast, valueAtRisk } from '../../../src/core/forecast';
import { marketFrom } from '../../../src/core/market';
import { between, csvOf, scratchFolders, simulated } from '../../files/files';

const [prices, vix, vix3m] = [simulated.prices, simulated.vix, simulated.vix3m].map((series) =>
  between(series, '2015-01-01', '2018-12-31'),
);
const market = marketFrom({ prices, vix, vix3m });
const dir = scratchFolders()({
  'a.csv': csvOf(prices),
  'b.csv': csvOf(vix),
  'c.csv': csvOf(vix3m),
  'wide.csv': csvOf(vix, 'Date,Other,Mine', (date, value) => `${date},1,${value}`),
  'long.csv': csvOf(vix, 'id,Date,Close', (date, value) => `x,${date},1\ny,${date},${value}`),
  'returns.csv': market.returns.join('\n'),
  'in-percent.csv': market.returns.map((value) => 100 * value).join('\n'),
});

async function printed(line: string, ...more: string[]) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  await run(parseArgs({ args: [...line.split(' '), '--dir', dir, ...more], options }).values);
  const text = log.mock.calls.join('\n');
  log.mockClear();
  return text;
}
const json = async (line: string, ...more: string[]) => JSON.parse(await printed(`${line} --json`, ...more));

afterEach(() => {
  vi.restoreAllMocks();
  process.exitCode = undefined;
});

describe('garch-vix fit', () => {
  test('prints the files, the estimates and that it has no rate', async () => {
    const text = await printed('--prices a.csv --vix b.csv --model egarch');
    expect(text).toMatch(/vix +b.csv +Close/);
    expect(text).toContain(fit(market, { model: 'egarch' }).params.beta1?.toFixed(4));
    expect(text).toContain('the risk-free rate is 0');
  });

  test('gives what fit gives with the same options', async () => {
    const saved = await json(
      '--prices a.csv --vix b.csv --vix3m c.csv --from 2016-01-04 --calendar weekdays --model cgarch --data both --vix-weight 0.25 ' +
        '--measure mLRNVR --variance-path separate --maturities vix=22,vix3m --vix-scale log --vix-errors ar1 --days-per-year 365 ' +
        '--mean duan --start beta1=0.7,rho=0.98 --fixed lambda1=0.1 --fixed lambda2=-0.1 --bounds phi=:0.5,alpha1=0:inf ' +
        '--ordered-components false --max-iterations 300',
    );
    const { params } = fit(marketFrom({ prices, vix, vix3m, from: '2016-01-04', calendar: 'weekdays' }), {
      model: 'cgarch',
      vixWeight: 0.25,
      measure: 'mLRNVR',
      variancePath: 'separate',
      maturities: { vix: 22, vix3m: 63 },
      vixScale: 'log',
      vixErrors: 'ar1',
      daysPerYear: 365,
      start: { beta1: 0.7, rho: 0.98 },
      fixed: { lambda1: 0.1, lambda2: -0.1 },
      bounds: { phi: [null, 0.5], alpha1: [0, Infinity] },
      orderedComponents: false,
      maxIterations: 300,
    });
    expect(saved.params).toEqual(params);
    expect(saved.spec).toMatchObject({
      bounds: { phi: [null, 0.5], alpha1: [0, 'Infinity'] },
      orderedComponents: false,
    });
  });

  test('fits what was supplied', async () => {
    expect((await json('--prices a.csv --model garch')).spec.data).toBe('returns');
    expect((await json('--prices a.csv --vix3m c.csv --model garch')).spec.maturities).toEqual({ vix3m: 63 });
    expect((await json('--returns returns.csv --model garch')).params).toEqual(
      fit(market.returns, { model: 'garch' }).params,
    );
  });

  test.each([
    ['wide.csv', '--column vix:VALUE', '--column vix:Mine'],
    ['long.csv', '--where vix:HEADING=TEXT', '--where vix:id=y'],
  ])('names the flag that settles %s', async (file, advice, flag) => {
    const line = `--prices a.csv --vix ${file} --model garch`;
    await expect(printed(line)).rejects.toThrow(advice);
    expect((await json(`${line} ${flag}`)).params).toEqual(fit(market, { model: 'garch' }).params);
  });

  test('saves a fit, and applies it to newer data', async () => {
    const path = join(dir, 'fit.json');
    const { spec, params, initial } = await json(
      '--prices a.csv --vix b.csv --model tgarch --to 2016-12-30',
      '--save',
      path,
    );
    const { logLik, impliedVix } = evaluate(market, { ...spec, params, initial });
    const applied = await json('--prices a.csv --vix b.csv', '--load', path);
    expect((await json('--prices a.csv', '--load', path)).lastImpliedVix).toEqual(applied.lastImpliedVix);
    expect(applied).toMatchObject({ params, logLik, lastImpliedVix: { vix: impliedVix.vix?.at(-1) } });
    expect(await printed('--prices a.csv --vix b.csv', '--load', path)).toMatch(
      /up to 2016-12-30. They were not estimated again/,
    );
  });

  test('exits with 2 when the search stops short', async () => {
    const { converged } = await json('--prices a.csv --model garch --start beta1=0.5 --max-iterations 1');
    expect([converged, process.exitCode]).toEqual([false, 2]);
  });

  test.each([
    ['--prices a.csv', /model is required/],
    ['--prices a.csv --model egrach', /Did you mean 'egarch'/],
    ['--vix b.csv --model garch', /--vix needs --prices/],
    ['--prices a.csv --model garch --column vix:LOW', /add --vix/],
    ['--prices a.csv --model garch --vix-weight half', /--vix-weight needs a number/],
    ['--prices a.csv --model garch --start beta1', /NAME=VALUE/],
    ['--prices a.csv --model garch --bounds beta1=1', /LOWER:UPPER/],
    ['--prices a.csv --model garch --data .', /Name a data folder with --dir/],
    ['--returns returns.csv --model garch --from 2016-01-04', /cannot go with --from/],
    ['--prices a.csv --load fit.json --model garch', /leave out --model/],
  ])('refuses %s', async (line, message) => {
    await expect(printed(line)).rejects.toThrow(message);
  });

  test('describes every flag', () => {
    for (const flag of Object.keys(options)) expect(usage).toMatch(new RegExp(`--${flag}[ ,\\n]`));
  });
});

describe('garch-vix fit --risk', () => {
  const line = '--prices a.csv --model tgarch';
  const fitted = fit(market, { model: 'tgarch', data: 'returns' });
  const volatility = Math.sqrt(forecast(fitted)[0].variance);
  const percent = (value: number) => `${(100 * value).toFixed(2)}%`;

  test("prints tomorrow's volatility and value at risk, and only when asked", async () => {
    const text = await printed(`${line} --risk`);
    expect(text).toContain(`volatility is ${percent(volatility)}, or ${percent(volatility * Math.sqrt(252))} a year`);
    expect(text).toContain(`1-day 1% value at risk is ${percent(valueAtRisk(fitted).valueAtRisk)}`);
    expect(await json(line)).not.toHaveProperty('risk');
  });

  test('gives the same as JSON, also from a saved fit', async () => {
    const [flags, path] = ['--risk-level 0.05 --risk-days 3 --risk-shocks historical', join(dir, 'risk.json')];
    const wanted = { level: 0.05, days: 3, shocks: 'historical' } as const;
    const risk = { date: '2018-12-31', volatility, ...wanted, ...valueAtRisk(fitted, wanted) };
    expect((await json(`${line} ${flags}`, '--save', path)).risk).toEqual(risk);
    expect((await json(`--prices a.csv ${flags}`, '--load', path)).risk).toEqual(risk);
  });

  test('prints the same percentages for returns in percent', async () => {
    const [inFractions, inPercent] = [
      await printed('--returns returns.csv --model garch --mean constant --risk'),
      await printed('--returns in-percent.csv --model garch --mean constant --risk'),
    ].map((text) => text.slice(text.indexOf('The next day')));
    expect(inFractions).toContain('value at risk');
    expect(inPercent).toBe(inFractions);
  });

  test.each([
    ['--risk-level 99', /--risk-level is the probability.*give 0.01/],
    ['--risk-days 0', /--risk-days must be a whole number/],
    ['--risk-shocks past', /Unknown --risk-shocks/],
  ])('names the fault in %s', async (flags, message) => {
    await expect(printed(`${line} ${flags}`)).rejects.toThrow(message);
  });
});
