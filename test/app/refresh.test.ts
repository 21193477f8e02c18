import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { refresh } from '../../dist/app/notebook/refresh';
import { languageInfo } from '../../dist/app/package';
import { code, prose, scratch, write, writeNotebook } from './support';

const root = scratch();
const data = scratch();
const path = join(root, 'notebooks', '01-study.ipynb');
const doc = join(root, 'docs', 'replication.md');
const IMPORTS = "import { figure, progress, show, table } from 'garch-vix';";
const textOf = (file: string) => readFileSync(file, 'utf8');

beforeAll(() => {
  vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  for (const name of ['spx', 'dtb3', 'vix9d', 'vix', 'vix3m', 'vix6m', 'vix1y']) write(join(data, `${name}.csv`), '');
  write(doc, 'Before\n<!-- scorecard -->\nold\n<!-- /scorecard -->\nAfter\n');
});

describe('refresh', () => {
  it('commits tables, pictures and the scorecard, and no series', async () => {
    writeNotebook(
      path,
      prose('# Study\n## The errors'),
      code(`${IMPORTS} const series = [1e3 + 0.123, 2e3]; console.log(series); progress('Working')(1, 2);
        const score = { paper: 'A', table: 'Table 1', reproduced: 3, explained: 0, unexplained: 1 };
        show({ ...table([{ RMSE: 3 + 0.21 }], { title: 'Errors', digits: 2 }), score });
        show(figure({ name: 'line', series: [{ x: [1, 2], y: series }] }));`),
    );
    await refresh(root, [], { data });
    expect(textOf(path)).toContain('"image/png"');
    expect(JSON.parse(textOf(path)).metadata.language_info).toEqual(languageInfo());
    expect(textOf(path)).not.toMatch(/1000\.12|plotly|<svg|<progress/);
    expect(readdirSync(join(root, 'figures'))).toEqual(['line.png']);
    expect(textOf(doc)).toMatch(/^Before\n.*\[Table 1\]\(\.\.\/notebooks\/01-study\.ipynb#The-errors\).*After\n$/s);
  });

  it('checks without writing, and names the table that differs', async () => {
    await refresh(root, [], { data, check: true });
    write(path, textOf(path).replace('3 + 0.21', '3 + 0.22'));
    const before = textOf(path);
    await expect(refresh(root, [], { data, check: true })).rejects.toThrow(
      /01-study: table 1, "Errors", differs:\s+committed: 3\.21\s+fresh: +3\.22/,
    );
    expect(textOf(path)).toBe(before);
  });

  it.each([
    ['simulated data', 'table([{ a: 1 }], { source: { simulated: true } })', /shows simulated data/],
    ['a local path', 'table([{ a: process.cwd() }])', /names the local folder/],
  ])('refuses to commit %s', async (_, shown, message) => {
    const before = textOf(writeNotebook(path, code(`${IMPORTS} show(${shown})`)));
    await expect(refresh(root, [], { data })).rejects.toThrow(message);
    expect(textOf(path)).toBe(before);
  });
});
