import { expect, test } from 'vitest';
import { formatted } from '../../src/present/format';

test.each([
  [26887.804, 1, '26,887.8'],
  [-1234567, 0, '−1,234,567'],
  [0.123456, 6, '0.123456'],
  [-0.001, 2, '0.00'],
  [0.93104, 'auto', '0.9310'],
  [0.00055, 'auto', '0.00055'],
  [7.432e-7, 'auto', '7.43e-7'],
  [0, 'auto', '0.0000'],
  [Infinity, 2, '∞'],
  [Number.NaN, 2, 'n/a'],
  [0.04251, 'p', '0.0425'],
  [3.2e-7, 'p', '3e-7'],
  [0, 'p', '< 1e-12'],
])('%s in the format %s reads %s', (value, format, text) => {
  expect(formatted(value, format)).toBe(text);
});
