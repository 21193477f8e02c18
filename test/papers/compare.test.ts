import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { compare } from '../../src/papers/compare';
import { published } from '../../src/papers/published';
import { scorecard, scorecardMarkdown } from '../../src/papers/scorecard';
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
const row = { key: 'first', values: { a: 1.04, b: 4, c: 9 }, errors: { a: 0.3 }, comparedErrors: { a: 0.105 } };
const comparison = { printed, title: 'Estimates', market, columns, rows: [row] };

describe('a printed number', () => {
  const verdictsWith = (changes, given = printed) => {
    const table = compare({ ...comparison, printed: given, rows: [{ ...row, ...changes }] });
    return ['a', 'b', 'c'].map((column) => cellAt(table, 'printed', column).verdict);
  };

  test('is reproduced to its digits, close or neither', () => {
    expect(verdictsWith({ values: { a: 1.04, b: 2, c: 3.1 } })).toEqual(['close', 'reproduced', 'unexplained']);
  });

  test('is explained by a cause that gives back its row, and not by one that hits it by chance', () => {
    const causes = (c) => [{ reason: 'A slip.', values: { b: 2, c } }];
    expect(verdictsWith({ causes: causes(3) })).toEqual(['close', 'explained', 'explained']);
    expect(verdictsWith({ causes: causes(8) })).toEqual(['close', 'unexplained', 'unexplained']);
    expect(compare({ ...comparison, rows: [{ ...row, causes: causes(3) }] }).notes).toContain('(a) Explained. A slip.');
  });

  test('that the data do not determine is no test, even where it agrees', () => {
    const untestable = [{ reason: 'A bound.', covers: ['b'] }];
    expect(verdictsWith({ values: { a: 1, b: 2, c: 3 }, untestable })[1]).toBe('untestable');
  });

  test('that is a p-value of zero is no test, unless ours is not zero', () => {
    const zero = { ...printed, rows: { first: { a: number(0, 5e-5) } } };
    const verdict = (a) =>
      compare({
        ...comparison,
        printed: zero,
        columns: { a: { kind: 'pValue' } },
        rows: [{ key: 'first', values: { a } }],
      }).rows[1].cells[1].verdict;
    expect([verdict(1e-9), verdict(0.01)]).toEqual(['untestable', 'unexplained']);
  });

  test('is counted apart from its standard error', () => {
    const { values, errors } = compare(comparison).score.tallies;
    expect([values.close, values.unexplained, errors.close, errors.unexplained]).toEqual([1, 3, 1, 0]);
  });

  test('that no row took up counts as unexplained', () => {
    expect(compare(comparison).score).toMatchObject({ reproduced: 2, explained: 0, unexplained: 3 });
  });

  test('has a standard error that the estimate’s cause does not explain', () => {
    const wrong = { ...row, comparedErrors: { a: 0.5 }, causes: [{ reason: 'A slip.', covers: ['a'] }] };
    expect(cellAt(compare({ ...comparison, rows: [wrong] }).standardErrors, 'printed', 'a').verdict).toBe(
      'unexplained',
    );
  });

  test('stands under our estimate and its robust error, and its own error goes in a second table', () => {
    const table = compare(comparison);
    const column = ({ rows }) => rows.map(({ cells }) => cells[1].text);
    expect(column(table)).toEqual(['1.0400', '(0.3000)', '1']);
    expect(column(table.standardErrors)).toEqual(['0.1050', '0.1']);
    expect(table.standardErrors.columns).toEqual(['', 'a']);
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
  expect(table.title).toMatch(/^After A paper, Table 1\. Estimates: .+ market, 2020-01-02 to 2020-01-0[67]$/);
});

test.each([
  ['logLik', 26169, 26166, false],
  ['logLik', 26168, 26166, true],
  ['indexPoints', 0.115, 0.1, true],
  ['indexPoints', 0.13, 0.1, false],
  ['pValue', 0.045, 0.0425, true],
  ['pValue', 0.9, 0.1, false],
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

test('an estimate must be within half of the smaller standard error', () => {
  expect([0.05, 0.01].map((ours) => agrees('estimate', 0.98, number(0.99), 0.3, ours))).toEqual([true, false]);
});

const texts = ({ rows }) => rows.map(({ cells }) => cells.map(({ text }) => text).join('|'));

test('the scorecard adds its rows up, with the standard errors apart', () => {
  const { score } = compare(comparison);
  const card = scorecard([score, score]);
  expect(card.columns.at(-1)).toBe('Unexplained');
  expect(texts(card).filter((line) => line.startsWith('Total'))).toEqual(['Total||0|2|0|0|0|6', 'Total||0|2|0|0|0|0']);
  expect(scorecardMarkdown([score], () => 'there')).toContain('| A paper | [Table 1](there) | 0 | 1 | 0 | 0 | 0 | 3 |');
});

test('a score that version 0.1 saved is shown, and none of it as to the digit', () => {
  const card = scorecard([{ paper: 'A paper', table: 'Table 1', reproduced: 5, explained: 2, unexplained: 1 }]);
  expect(texts(card).at(-1)).toBe('Total||0|5|2|0|0|1');
  expect(card.notes.at(-1)).toContain('version 0.1');
});
