import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { InputError, needs } from '../../src';
import { cli, code, prose, scratch, writeNotebook } from './support';

it('gives back whatever is there, zero included, and throws in a script for what is not', () => {
  for (const value of [0, '', true, [1], new Map([[1, 2]]), {}]) expect(needs(value)).toBe(value);
  for (const value of [undefined, null, false, [], new Map()]) {
    expect(() => needs(value, 'quotes')).toThrow(InputError);
  }
  expect(() => needs([], 'option quotes')).toThrow('This step needs option quotes.');
});

it('skips the cells that depend on missing data, says so once, and leaves their text out of the report', async () => {
  const folder = scratch();
  writeNotebook(
    join(folder, 'study.ipynb'),
    prose('# A study\n\nIts introduction.'),
    code("import { needs, show } from 'garch-vix';\nconst quotes: number[] = [];"),
    prose('## Prices\n\nText on the quotes.'),
    code("const kept = needs(await Promise.resolve(quotes), 'option quotes');\nshow('never ' + 'reached');"),
    code('function firstQuote() { return kept[0]; }'),
    prose('## Errors\n\nText on the errors.'),
    code('const error = firstQuote() - 1;'),
    code("show('error of ' + error.toFixed(1));"),
    prose('## Returns\n\nText on the returns.'),
    code("show('returns ' + 'ran');"),
    code('const kept = [5];'),
    code("show('declared again ' + firstQuote());"),
  );
  const { status, stderr } = await cli(['report', 'study.ipynb', '--hide-code'], folder);
  expect(status, stderr).toBe(0);
  const html = readFileSync(join(folder, 'report', 'report.html'), 'utf8');
  expect(html.match(/This part is skipped, since it needs option quotes\./g)).toHaveLength(1);
  for (const kept of ['Its introduction', 'Prices<', 'Text on the returns', 'returns ran', 'declared again 5']) {
    expect(html).toContain(kept);
  }
  for (const gone of ['Text on the quotes', 'never reached', 'Errors<', 'Text on the errors', 'error of']) {
    expect(html).not.toContain(gone);
  }
});
