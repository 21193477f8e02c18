import { expect, test } from 'vitest';
import { contradictionsOf, contradictionsTable } from '../../src/papers/contradictions';

const against = (paper, rule) => contradictionsOf(paper).filter((each) => each.rule.includes(rule));
const lastNumbers = (found) => found.map(({ evidence }) => evidence.split(' ').at(-1));
const rows = (found) => found.map(({ places }) => places[0].row);

test('six of Zhang and Zhang’s columns break their own stationarity rule', () => {
  const persistences = lastNumbers(against('zhang-zhang-2020', 'persistence'));
  expect(persistences).toEqual(['1.0094', '1.0009', '1.0019', '1.0038', '1.0205', '1.0183']);
});

test('their AR(1) columns gain 55 to 372 points from an insignificant coefficient', () => {
  const gains = lastNumbers(against('zhang-zhang-2020', 'One more')).map(Number);
  expect([gains.length, Math.min(...gains), Math.max(...gains)]).toEqual([7, 55, 372]);
});

test('their Table 5 rules out the printed VIX likelihoods of GARCH on returns and of TGARCH under the mLRNVR', () => {
  const found = against('zhang-zhang-2020', 'likelihood');
  expect(rows(found).map((row) => row.split(',')[0])).toEqual(['GARCH', 'TGARCH', 'TGARCH']);
  expect(found.slice(1).map(({ evidence }) => /to ([\d,]+\d)/.exec(evidence)[1])).toEqual(['33,725', '33,616']);
});

test('two of their mean squares are not the sum of their parts', () => {
  expect(rows(against('zhang-zhang-2020', 'MSE'))).toEqual(['GARCH, returns', 'GARCH, both, mLRNVR']);
});

test('rounding alone is no contradiction', () => {
  expect(rows(against('overduin-2024', 'total'))).toEqual(['EGARCH, returns']);
  expect(against('overduin-2024', 'MSE')).toEqual([]);
  expect(contradictionsTable('hao-zhang-2009')).toMatchObject({ rows: [], notes: ['No check fails.'] });
});
