import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { compare } from '../../src/papers/compare';
import { published } from '../../src/papers/published';
import { scorecard } from '../../src/papers/scorecard';
import { agrees } from '../../src/papers/tolerances';
import { cellAt } from '../support/outputs';

const number = (value, rounding = 0) => ({ value, rounding, text: String(value) });
const market = {
  from: '2020-01-02',
  to: '2020-01-06',
  returns: [0.1, 0.1],
  indices: { vix: [20, 20] },
  simulated: false,
};
const printed = {
  paper: 'A paper',
  table: 'Table 1',
  sample: { from: market.from, to: market.to, logReturn: 0.2, meanVix: 20 },
  rows: { first: { a: { ...number(1), stdError: number(0.1) }, b: number(2), c: number(3) }, second: { a: number(5) } },
};
const columns = { a: { kind: 'estimate' }, b: { kind: 'estimate' }, c: { kind: 'estimate' } };
const row = { key: 'first', values: { a: 1.05, b: 4, c: 9 }, errors: { Hessian: { a: 0.11 } } };
const comparison = { printed, title: 'Estimates', market, columns, rows: [row] };

describe('a printed number', () => {
  test('is explained only by a cause that gives it back', () => {
    const table = compare({
      ...comparison,
      rows: [{ ...row, causes: [{ reason: 'A slip.', values: { b: 2, c: 8 } }] }],
    });
    expect(['a', 'b', 'c'].map((column) => cellAt(table, 'printed', column).verdict)).toEqual([
      'reproduced',
      'explained',
      'unexplained',
    ]);
    expect(table.notes).toContain('(a) A slip.');
  });

  test('that no row took up counts as unexplained', () => {
    expect(compare(comparison).score).toMatchObject({ reproduced: 2, explained: 0, unexplained: 3 });
  });

  test('has a standard error that the estimate’s cause does not explain', () => {
    const wrong = { ...row, errors: { Hessian: { a: 0.5 } }, causes: [{ reason: 'A slip.', covers: ['a'] }] };
    expect(cellAt(compare({ ...comparison, rows: [wrong] }), 'printed s.e.', 'a').verdict).toBe('unexplained');
  });

  test('that agrees costs no search for a cause', () => {
    const cause = vi.fn();
    compare({ ...comparison, rows: [{ key: 'second', values: { a: 5 }, causes: [cause] }] });
    expect(cause).not.toHaveBeenCalled();
  });
});

test.each([
  ['simulated data', { simulated: true }],
  ['other dates', { to: '2020-01-07' }],
  ['another asset', { returns: [0.1, 0.2] }],
  ['another index', { indices: { vix: [24, 24] } }],
])('nothing is compared or scored on %s', (_, change) => {
  const table = compare({ ...comparison, market: { ...market, ...change } });
  expect(table.score).toBeUndefined();
  expect(table.rows.some(({ kind }) => kind === 'printed')).toBe(false);
  expect(table.notes[0]).toContain('left out');
});

test.each([
  ['estimate', 1.009, 1, true],
  ['estimate', 1.011, 1, false],
  ['logLik', 26174, 26166, false],
  ['logLik', 26173, 26166, true],
  ['indexPoints', 0.14, 0.1, true],
  ['indexPoints', 0.16, 0.1, false],
  ['pValue', 0.051, 0.0425, false],
  ['pValue', 0.9, 0.1, true],
  ['moment', Number.NaN, 1, false],
])('as %s, %s against a printed %s agrees: %s', (kind, ours, value, expected) => {
  expect(agrees(kind, ours, number(value))).toBe(expected);
});

test('a printed number keeps its digits and its standard error', () => {
  const { alpha0, total } = published('overduin-2024', 'Table 2').rows['GARCH, returns'];
  expect(alpha0).toMatchObject({ value: 7.1075e-7, text: '7.1075e-7', stdError: { value: 1.79e-7 } });
  expect(alpha0.rounding / 5e-12).toBeCloseTo(1);
  expect(total).toEqual({ value: 36653, rounding: 0.5, text: '36,653' });
});

test.each(readdirSync('data/published'))('every table of %s holds numbers and names its sample', (file) => {
  for (const table of Object.keys(JSON.parse(readFileSync(`data/published/${file}`, 'utf8')).tables)) {
    const { sample, rows } = published(file.replace('.json', ''), table);
    expect(sample.from < sample.to).toBe(true);
    expect(
      Object.values(rows)
        .flatMap(Object.values)
        .every(({ value }) => Number.isFinite(value)),
    ).toBe(true);
  }
});

test('the scorecard adds its rows up', () => {
  const score = { paper: 'A paper', table: 'Table 1', reproduced: 5, explained: 2, unexplained: 1 };
  expect(scorecard([score, score]).rows[2].cells.map(({ text }) => text)).toEqual(['Total', '', '10', '4', '2']);
});
