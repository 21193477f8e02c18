import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { evaluate } from '../../src/core/estimate';
import { marketFrom } from '../../src/core/market';
import { simulatedSeries } from '../../src/core/market/simulated';
import { numberCell, table, textCell } from '../../src/present/table';

// Danfo is bundled into dist/, so this tests the build.
const { toDataFrame } = createRequire(import.meta.url)('../../dist/present/data-frame.js');

const market = marketFrom({ ...simulatedSeries(), from: '2009-01-02', to: '2009-12-31' });
const garch = { alpha0: 2e-6, alpha1: 0.08, beta1: 0.9, lambda1: 0.1 };

describe('toDataFrame', () => {
  test('gives a market one row a return, with the indices that cover it, to the last digit', () => {
    const frame = toDataFrame(market);
    expect(frame.columns).toEqual(['date', 'price', 'return', 'rate', 'vix', 'vix6m', 'vix1y']);
    expect(frame.column('date').values).toEqual(market.dates);
    expect(frame.column('return').values).toEqual(market.returns);
    expect(frame.sortValues('vix').tail(1).column('vix').values).toEqual([Math.max(...(market.indices.vix ?? []))]);
  });

  test('writes CSV and JSON from a frame that was derived', () => {
    const sorted = toDataFrame(market).sortValues('return');
    const lines = sorted.toCSV().trim().split('\n');
    expect([lines.length, Number(lines[1].split(',')[2])]).toEqual([
      market.dates.length + 1,
      Math.min(...market.returns),
    ]);
    expect(sorted.head(1).toJSON()[0].return).toBe(Math.min(...market.returns));
    expect(sorted.column('date').head(2).toCSV()).toMatch(/^2009-\d\d-\d\d,2009/);
  });

  test('keeps text as text in CSV', () => {
    const frame = toDataFrame(table([{ 'Return, %': '=1+1', Note: 'a "b", c' }]));
    expect(frame.toCSV()).toBe(`"Return, %",Note\n'=1+1,"a ""b"", c"\n`);
  });

  test('puts the paths of a result beside its data', () => {
    const result = evaluate(market, { model: 'garch', params: garch });
    const frame = toDataFrame(result);
    expect(frame.column('variance').values).toEqual(result.variance);
    expect(frame.column('implied_vix').values).toEqual(result.impliedVix.vix);
    const plain = toDataFrame(evaluate(market.returns, { model: 'garch', params: garch }));
    expect(plain.columns).toEqual(['return', 'variance', 'residual', 'implied_vix']);
  });

  test('gives the numbers behind a table, and its headings as a column', () => {
    const rows = [
      { kind: 'heading', cells: [textCell('Panel A')] },
      { cells: [textCell('GARCH'), numberCell(1.23456, 1), numberCell(2, 0)] },
      { cells: [textCell('EGARCH'), numberCell(undefined, 1), numberCell(3, 0)] },
    ];
    const frame = toDataFrame({ ...table([]), columns: ['', 'RMSE', 'RMSE'], rows });
    expect(frame.columns).toEqual(['section', 'column 2', 'RMSE', 'RMSE 4']);
    expect(frame.values).toEqual([
      ['Panel A', 'GARCH', 1.23456, 2],
      ['Panel A', 'EGARCH', Number.NaN, 3],
    ]);
  });

  test('refuses anything else', () => {
    expect(() => toDataFrame(Promise.resolve(market))).toThrow(/Put await before/);
  });

  test('loads danfo only when called, and prints nothing', () => {
    const script = `
      const { toDataFrame } = require('./dist/present/data-frame');
      const loaded = () => Object.keys(require.cache).filter((file) => /danfo|tensorflow/.test(file)).length;
      const before = loaded();
      const frame = toDataFrame(require('./dist/present/table').table([{ a: 1.5 }]));
      console.log(before, loaded(), frame.mul(2).values[0][0]);`;
    const output = execFileSync(process.execPath, ['-e', script], { encoding: 'utf8' });
    expect(output).toBe('0 1 3\n');
  });
});

describe('the bundle', () => {
  test('carries the licences of what it holds', () => {
    const notices = readFileSync('dist/vendor/LICENSES.txt', 'utf8');
    for (const name of ['danfojs-node', '@tensorflow/tfjs-core', 'mathjs']) expect(notices).toContain(`\n${name} `);
  });

  test('has types that need no other package', () => {
    const files = readdirSync('dist/vendor', { recursive: true, encoding: 'utf8' }).filter((name) =>
      name.endsWith('.d.ts'),
    );
    const imported = files.flatMap((file) =>
      [...readFileSync(`dist/vendor/${file}`, 'utf8').matchAll(/^import .* from ["']([^.].*)["']/gm)].map(
        ([, name]) => name,
      ),
    );
    expect(new Set(imported)).toEqual(new Set(['stream']));
  });
});
