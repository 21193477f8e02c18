import { expect, it } from 'vitest';
import { finding } from '../../src/present/finding';

it('a finding curls its possessives, and leaves a quotation as typed', () => {
  expect(finding("GARCH's fit to 'returns' beats the papers' best.").text).toBe(
    "GARCH’s fit to 'returns' beats the papers’ best.",
  );
});
