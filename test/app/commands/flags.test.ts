import { expect, test } from 'vitest';
import { options } from '../../../src/app/commands/fit';
import { modelOptions } from '../../../src/app/commands/fit-model';
import { checkFlags } from '../../../src/app/commands/flags';

const check = (line) => () => checkFlags(line.split(' '), options);

test('a flag with two values is refused, unless it takes a list', () => {
  expect(check('--prices a.csv --prices=b.csv')).toThrow("--prices is given twice, as 'a.csv' and 'b.csv'");
  expect(check('--risk-level 0.01 --risk-level 0.05')).toThrow(/given twice/);
  expect(() => modelOptions({ model: ['garch', 'egarch'] })).toThrow(/--model is given twice/);
  expect(check('--json --json --start beta1=0.9 --start alpha1=0.05')).not.toThrow();
});

test('only a near match is suggested for an unknown flag', () => {
  expect(check('--price a.csv')).toThrow(/Did you mean '--prices'/);
  expect(check('--latex')).toThrow(/^Unknown option '--latex'\. (?!Did you)/);
});
