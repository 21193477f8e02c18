// What a report keeps of the user's work, which outputs it calls out of date, and which runs it reuses.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { table } from '../../dist';
import { committedForm, tableDifferences } from '../../dist/app/notebook/committed';
import { readNotebook } from '../../dist/app/notebook/ipynb';
import { hashOfCode, outputMarker } from '../../dist/app/notebook/mark';
import { staleWarning } from '../../dist/app/notebook/stale';
import { stampedAsRun } from '../../dist/app/notebook/stamps';
import { NOTEBOOK_FOLDER, notebooksIn } from '../../dist/app/package';
import { csvOf, simulated } from '../files/files';
import { cell, header, report, tagged, words } from './report-support';
import { cli, code, notebookOf, prose, scratch, write, writeNotebook } from './support';

const shown = (source, title = source) => cell(source, table([{ a: 1 }], { title }));
const counted = (...cells) => notebookOf(...cells.map((each, at) => ({ ...each, execution_count: at + 1 })));
const shipped = () =>
  committedForm(
    stampedAsRun(counted(shown('one'), code('two'), shown('three'), tagged('teaching', shown('four', 'Exercise')))),
  );
const warningOf = (notebook, name = 'n') => staleWarning({ name, path: '', notebook });

/** As a front end does that writes no stamps. */
function runElsewhere(notebook, at, count, time) {
  const { source, outputs } = notebook.cells[at];
  const ran = { code: hashOfCode(source), at: time };
  const marked = outputs.map((output) => ({
    ...output,
    metadata: { 'garch-vix': { ...output.metadata['garch-vix'], ran } },
  }));
  Object.assign(notebook.cells[at], { execution_count: count, outputs: marked });
}

describe('outputs that are out of date', () => {
  it('are none in the built-in notebooks', () => {
    const all = notebooksIn(NOTEBOOK_FOLDER).map((path) => warningOf(readNotebook(path), basename(path, '.ipynb')));
    expect(all.filter(Boolean)).toEqual([]);
  });

  it('are those of an edited cell and those below it, and the report names them', () => {
    const notebook = shipped();
    notebook.cells[1].source = 'two, edited';
    const warning =
      'n is out of date: the code of cell 2 was changed after it ran, and the outputs of cells 3 and 4 are older than a cell above.';
    expect(warningOf(notebook)).toBe(warning);
    expect(header(report({ n: notebook }))).toContain(warning);
    expect(words(report({ n: notebook }))).toMatch(
      /Out of date: what follows is older than a cell above it \(cell 3\)\. Table 2/,
    );
  });

  it('follow a cell that was removed', () => {
    const notebook = shipped();
    notebook.cells.splice(1, 1);
    expect(warningOf(notebook)).toContain('cells 2 and 3 are older');
  });

  it('are none when another front end steps through unedited cells, in any order', () => {
    const notebook = shipped();
    for (const [time, at] of [0, 1, 2, 0].entries()) {
      runElsewhere(notebook, at, time + 1, time);
      expect(warningOf(notebook)).toBe('');
    }
  });

  it('are found after another front end runs one edited cell, and are gone once it has run them all', () => {
    const notebook = shipped();
    notebook.cells[0].source = 'one, edited';
    runElsewhere(notebook, 0, 1, 10);
    expect(warningOf(notebook)).toBe('n is out of date: the outputs of cells 3 and 4 are older than a cell above.');
    for (const at of [1, 2, 3]) runElsewhere(notebook, at, at + 1, 10 + at);
    expect(warningOf(notebook)).toBe('');
    notebook.cells[3].source = 'four, edited';
    expect(warningOf(notebook)).toContain('the code of cell 4');
  });

  it('go by the execution counts where nothing else is known', () => {
    const notebook = counted(code('one'), shown('two'));
    expect(warningOf(notebook)).toBe('');
    notebook.cells[0].execution_count = 3;
    expect(warningOf(notebook)).toContain('cell 2 are older');
  });

  it('can be told in any front end, since the kernel marks its outputs', () => {
    const [output] = shown('one').outputs;
    expect(outputMarker({ code: 'one' })(output).metadata['garch-vix'].ran.code).toBe(hashOfCode('one'));
    expect(outputMarker({ code: 'one', for_report: true })(output)).toBe(output);
  });

  it('are named in the terminal, with a saved error', async () => {
    const [folder, notebook] = [scratch(), shipped()];
    notebook.cells[2].source = 'three, edited';
    notebook.cells[0].outputs.push({ output_type: 'error', ename: 'Error', evalue: 'No luck.', traceback: [] });
    write(join(folder, 'n.ipynb'), JSON.stringify(notebook));
    const { status, stderr } = await cli(['report', '--no-execute'], folder);
    expect(status).toBe(0);
    expect(stderr).toMatch(
      /error in cell 1\. Error: No luck\.\n.*code of cell 3.*\nTo run them again, drop --no-execute/,
    );
  });
});

describe('a teaching cell', () => {
  it('is left out until the user changes it, or asks for all outputs', () => {
    const notebook = shipped();
    expect(report({ n: notebook })).not.toContain('Exercise');
    expect(report({ n: notebook }, { allOutputs: true })).toContain('Exercise');
    notebook.cells[3].source = 'four, with my start';
    expect(report({ n: notebook })).toContain('Exercise');
    expect(tableDifferences(notebook, notebook)).toEqual(['cell 4 was edited since']);
  });

  it('that was changed is kept in a notebook of an earlier release too', () => {
    const kept = (source) =>
      report({ '00-start-here': [tagged('teaching', shown(source, 'Exercise'))] }).includes('Exercise');
    expect([kept('show(market);'), kept('show(mine);')]).toEqual([false, true]);
  });
});

describe('a second export', () => {
  const folder = scratch();
  const env = { GARCH_VIX_CACHE: join(folder, '.cache') };
  const load = code(`import { configure, loadMarket, show } from 'garch-vix';
    configure({ seed: 1 });
    show(await loadMarket({ files: { prices: 'mine.csv' } }));`);
  const reuses = async (...args) => {
    const { status, stdout, stderr } = await cli(['report', ...args], folder, env);
    expect(status, stderr).toBe(0);
    return stdout.includes('reused  study');
  };
  const page = () => readFileSync(join(folder, 'report', 'report.html'), 'utf8');
  const prices = (days) =>
    csvOf({ dates: simulated.prices.dates.slice(0, days), values: simulated.prices.values.slice(0, days) });

  it('reuses a run, with the text as it now is, until the data or a setting changes', async () => {
    write(join(folder, 'mine.csv'), prices(300));
    writeNotebook(join(folder, 'study.ipynb'), prose('First words'), load);
    expect(await reuses()).toBe(false);
    writeNotebook(join(folder, 'study.ipynb'), prose('Other words'), load);
    expect(await reuses()).toBe(true);
    expect(page()).toMatch(/299 daily returns.*Other words.*from an earlier run/s);
    expect(await reuses('--fresh')).toBe(false);
    expect(await reuses('--set', 'seed=2')).toBe(false);
    write(join(folder, 'mine.csv'), prices(400));
    expect(await reuses()).toBe(false);
    expect(page()).toContain('399 daily returns');
  });

  it.each([
    "import { EOL } from 'node:os'; EOL",
    'Math.random()',
    "import { fit, loadMarket, saveFit } from 'garch-vix'; saveFit(fit(await loadMarket(), { model: 'garch', data: 'returns' }), 'fit.json')",
  ])('keeps no run of %s', async (source) => {
    const runs = join(env.GARCH_VIX_CACHE, 'runs');
    rmSync(runs, { recursive: true, force: true });
    write(join(runs, '.keep'), '');
    writeNotebook(join(folder, 'study.ipynb'), code(source));
    await reuses();
    expect(readdirSync(runs)).toEqual(['.keep']);
  });
});

it('a built-in notebook gives the same results without its type checks', async () => {
  const folder = scratch();
  const notebook = notebookOf(
    code(
      "import { show, table, type Table } from 'garch-vix'; const { size } = await Promise.resolve(new Set([1, 2]));",
    ),
    code(
      'function rows(): Partial<Table>[] { return [{ size } as object]; }\nconst made: Table = table(rows(), { title: "T" });',
    ),
    code('const wrong: string = size; show(made);'),
  );
  write(join(folder, 'n.ipynb'), JSON.stringify(committedForm(notebook)));
  expect(await cli(['report', '--fresh'], folder, { GARCH_VIX_CACHE: folder })).toMatchObject({ status: 0 });
  expect(readFileSync(join(folder, 'report', 'tables', 'n-t.csv'), 'utf8')).toMatch(/size\s+2/);
  write(join(folder, 'n.ipynb'), JSON.stringify(notebook));
  expect((await cli(['report', '--fresh'], folder)).stderr).toContain("not assignable to type 'string'");
});

it('a report never replaces a file that it did not write, or one that was changed since', async () => {
  const folder = scratch();
  writeNotebook(join(folder, 'n.ipynb'), shown('one'));
  const exportTo = (out) => cli(['report', '--no-execute', '--out', out], folder);
  for (const file of ['theirs/report.html', 'tabled/tables/n-one.tex']) {
    write(join(folder, file), 'Mine');
    expect(await exportTo(file.split('/')[0])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('did not write it'),
    });
    expect(readFileSync(join(folder, file), 'utf8')).toBe('Mine');
  }
  write(join(folder, 'old', 'report.html'), 'An earlier release wrote this.');
  write(join(folder, 'old', '.garch-vix-report.json'), '{"version":1,"files":["report.html"]}');
  expect((await exportTo('old')).status).toBe(0);
  write(join(folder, 'old', 'tables', 'n-one.tex'), 'Edited');
  expect((await exportTo('old')).stderr).toContain('has been changed since');
});
