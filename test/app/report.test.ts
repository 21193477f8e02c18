import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { csvOf, simulated } from '../files/files';
import { CLI, cli, code, prose, scratch, start, WAIT, write, writeNotebook } from './support';

const STUDY = [
  prose('# My study'),
  code(`import { configure, figure, fit, loadMarket, show } from 'garch-vix';
    const settings = configure({ sample: { from: '2015-01-02', to: '2016-12-30' }, seed: 1 });`),
  code(`const market = await loadMarket(settings.sample);
    show(market, fit(market, { model: 'garch', data: 'returns' }));
    show(figure({ title: 'Prices', series: [{ x: market.dates, y: market.prices }], source: market }));`),
];

const textOf = (...path: string[]) => readFileSync(join(...path), 'utf8');

describe("a report of the user's own notebook", () => {
  const folder = scratch();
  let first: Awaited<ReturnType<typeof cli>>;
  beforeAll(async () => {
    writeNotebook(join(folder, 'study.ipynb'), ...STUDY);
    first = await cli(['report', '--from', '2015-06-01', '--set', 'seed=7'], folder);
  });

  it('says in the terminal and at the top that the data is simulated', () => {
    expect(first).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining('SIMULATED') });
    expect(textOf(folder, 'report', 'report.html')).toMatch(/<header>.*SIMULATED.*<\/header>/s);
  });

  it('takes settings from the command line, and opens and ends with them', () => {
    const html = textOf(folder, 'report', 'report.html');
    expect(html).toContain('from prices of 2015-06-01 to 2016-12-30');
    expect(html).toMatch(/<header>.*sample\.from = 2015-06-01; seed = 7.*<\/header>/s);
    expect(html.slice(html.indexOf('id="made-with"'))).toMatch(/tslab 1\.0\.22.*seed = 7/s);
  });

  it('writes each table and figure in two formats', () => {
    expect(readdirSync(join(folder, 'report', 'figures'))).toEqual(['study-prices.png', 'study-prices.svg']);
    expect(readdirSync(join(folder, 'report', 'tables')).map((file) => file.slice(-3))).toEqual(
      'csv tex csv tex'.split(' '),
    );
  });

  it('leaves the notebook as it was, and the last report whole when a cell fails', async () => {
    expect(JSON.parse(textOf(folder, 'study.ipynb')).cells).toEqual(STUDY);
    const before = textOf(folder, 'report', 'report.html');
    writeNotebook(join(folder, 'more', 'bad.ipynb'), prose('Text'), code('1'), code("throw new Error('No luck.')"));
    const { status, stderr } = await cli(['report', 'more'], folder);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^bad failed in cell 3 \(code cell 2\):.*Error: No luck\.\n {2}at line 1: [^\n]*\n$/s);
    expect(textOf(folder, 'report', 'report.html')).toBe(before);
  });

  it('says so when moving one end of the window passes the other', async () => {
    expect((await cli(['report', '--from', '2020-01-02'], folder)).stderr).toMatch(/must be before.*give --to too/s);
  });

  it("runs on the user's own files, and gives their hashes but not their folder", async () => {
    const rows = Array.from({ length: 1100 }, (_, day) => new Date(Date.UTC(2014, 6, 1 + day)))
      .filter((date) => date.getUTCDay() % 6 !== 0)
      .map((date, at) => `${date.toISOString().slice(0, 10)},${100 + Math.sin(at * at)}`);
    write(join(folder, 'mine.csv'), `Date,Close\n${rows.join('\n')}\n`);
    const { status, stdout, stderr } = await cli(['report', '--prices', 'mine.csv', '--out', 'own'], folder);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(stdout).not.toContain('SIMULATED');
    expect(textOf(folder, 'own', 'report.html')).toMatch(/mine\.csv<br><code>[0-9a-f]{64}</);
    expect(textOf(folder, 'own', 'report.html')).toContain('from prices of 2014-07-01 to 2017-07-04');
    expect(textOf(folder, 'own', 'report.html')).not.toContain(folder);
  });
});

it('runs a built-in notebook on a folder with one maturity, and names the files that it lacks', async () => {
  const folder = scratch();
  for (const [name, series] of Object.entries({ spx: simulated.prices, dtb3: simulated.rate, vix: simulated.vix }))
    write(join(folder, 'few', `${name}.csv`), csvOf(series));
  const { status, stdout } = await cli(['report', '03', '--data', 'few'], folder);
  expect(status).toBe(0);
  expect(stdout).toContain('lacks vix9d.csv, vix3m.csv, vix6m.csv, vix1y.csv');
  expect(textOf(folder, 'report', 'report.html')).toContain('needs the VIX at more than one maturity');
});

describe('what is refused before anything runs', () => {
  const folder = scratch();
  writeNotebook(join(folder, 'own', 'study.ipynb'), ...STUDY);
  write(join(folder, 'broken.ipynb'), '{"cells": [');
  write(join(folder, 'partial', 'spx.csv'), '');

  it.each([
    ['repot', "Did you mean 'report'?"],
    ['report --dta x', "Did you mean '--data'?"],
    ['report --data', 'argument missing'],
    ['report gone.ipynb', 'There is no notebook gone.ipynb'],
    ['report broken.ipynb', 'its JSON is broken'],
    ['report own --data nowhere', 'The data folder nowhere does not exist'],
    ['report --data partial', 'it lacks dtb3.csv, vix.csv, and has spx.csv'],
    ['report own --out broken.ipynb/x', 'is not a folder'],
    ['report own --set sede=1', 'no notebook has the setting sede'],
    ['report own --from 2015-13-45', '--from must be a date'],
    ['report own --set seed', '--set takes name=value'],
    ['report 02 --set start.beta1=0.9', "Unknown model 'beta1'"],
    ['report own --vix broken.ipynb', '--vix needs --prices'],
    ['report own --realised broken.ipynb', '--realised needs --prices'],
    ['report own --prices gone.csv', 'There is no file gone.csv'],
    ['report own --no-execute --to 2020-01-02', '--to needs a run'],
    ['report own --hide-code --show-code', 'are opposites'],
    ['report own --jobs two', "--jobs must be a whole number from 1 to 64, but is 'two'"],
    ['report own --chromium ./gone', 'There is no program ./gone'],
  ])('%s', async (line, message) => {
    const { status, stdout, stderr } = await cli(line.split(' '), folder);
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(existsSync(join(folder, 'report'))).toBe(false);
  });
});

describe.skipIf(process.platform === 'win32')('no kernel outlives its runner', () => {
  function isRunning(pid: number) {
    // Where nothing reaps orphans, one that has ended stays listed as a zombie.
    try {
      return process.kill(pid, 0) && !(process.platform === 'linux' && /\) Z /.test(textOf(`/proc/${pid}/stat`)));
    } catch {
      return false;
    }
  }

  it.each([
    ['SIGINT', 130],
    ['SIGKILL', null],
  ] as const)('on %s', async (signal, status) => {
    const folder = scratch();
    const cell = "require('node:fs').writeFileSync('pid', String(process.pid)); for (;;) {}";
    writeNotebook(join(folder, 'endless.ipynb'), code(cell));
    const runner = start(process.execPath, [CLI, 'report'], folder);
    await vi.waitFor(() => expect(textOf(folder, 'pid')).not.toBe(''), WAIT);
    runner.child.kill(signal);
    expect((await runner.ended).status).toBe(status);
    await vi.waitFor(() => expect(isRunning(Number(textOf(folder, 'pid')))).toBe(false), WAIT);
    expect(existsSync(join(folder, 'report'))).toBe(false);
  });

  it('that is killed before the kernel has started', async () => {
    const program = `const { Kernel } = require(${JSON.stringify(join(CLI, '../app/notebook/client.js'))});
      require('node:fs').writeSync(1, String(new Kernel('.').child.pid));
      process.kill(process.pid, 'SIGKILL');`;
    const pid = Number((await start(process.execPath, ['-e', program], scratch()).ended).stdout);
    expect(pid).toBeGreaterThan(0);
    await vi.waitFor(() => expect(isRunning(pid)).toBe(false), WAIT);
  });

  it('on a time-out', async () => {
    const folder = scratch();
    writeNotebook(join(folder, 'endless.ipynb'), code('for (;;) {}'));
    const { status, stderr } = await cli(['report', '--timeout', '0.5'], folder);
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining('endless was stopped in code') });
  });

  it('and a kernel that dies is a failure of its cell', async () => {
    const folder = scratch();
    writeNotebook(join(folder, 'quits.ipynb'), code('process.exit(3)'));
    expect((await cli(['report'], folder)).stderr).toMatch(/quits failed in cell 1.*The kernel ended \(exit code 3\)/s);
  });
});
