// What the system can do to a run. Windows is imitated by its name and its error codes.
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { Kernel } from '../../src/app/notebook/client';
import { findChromium } from '../../src/app/report/pdf';
import { publish } from '../../src/app/report/publish';
import { replaceFile } from '../../src/files/replace-file';
import { cli, code, scratch, writeNotebook } from './support';

const faults = vi.hoisted(() => ({ rename: (_to: string) => {}, write: (_content: unknown) => {} }));
vi.mock('node:fs', async (original) => {
  const fs = await original<typeof import('node:fs')>();
  const renameSync = (from, to) => {
    faults.rename(to);
    fs.renameSync(from, to);
  };
  const writeFileSync = (path, content, options) => {
    faults.write(content);
    fs.writeFileSync(path, content, options);
  };
  return { ...fs, renameSync, writeFileSync };
});
const fail = (code) => {
  throw Object.assign(new Error(code), { code });
};
const { platform } = process;
const runOn = (value) => Object.defineProperty(process, 'platform', { value });
afterEach(() => {
  runOn(platform);
  faults.rename = faults.write = () => {};
  vi.unstubAllEnvs();
});

const reportOf = (text) => new Map(['figures/a.svg', 'tables/a.csv', 'report.html'].map((path) => [path, text]));
const contentsOf = (folder) =>
  (readdirSync(folder, { recursive: true }) as string[])
    .sort()
    .map((path) => [path, statSync(join(folder, path)).isFile() && readFileSync(join(folder, path), 'utf8')]);

function published() {
  const folder = scratch();
  publish(folder, reportOf('old'));
  return { folder, before: contentsOf(folder) };
}

test('a full disk is named, and leaves the last report whole', () => {
  const { folder, before } = published();
  faults.write = (content) => content === 'new' && fail('ENOSPC');
  expect(() => publish(folder, reportOf('new'))).toThrow(
    `The report in ${folder} cannot be written (ENOSPC). The disk is full`,
  );
  expect(contentsOf(folder)).toEqual(before);
});

test('a file named figures is named, and left alone', () => {
  const folder = scratch();
  writeFileSync(join(folder, 'figures'), 'mine');
  expect(() => publish(folder, reportOf('new'))).toThrow(/needs a folder .*figures, but that is a file/);
  expect(contentsOf(folder)).toEqual([['figures', 'mine']]);
});

test('on Windows a file that is held for a moment is waited for', () => {
  const { folder } = published();
  let refusals = 2;
  faults.rename = (to) => to.endsWith('a.csv') && refusals-- > 0 && fail('EPERM');
  runOn('win32');
  publish(folder, reportOf('new'));
  expect(readFileSync(join(folder, 'tables/a.csv'), 'utf8')).toBe('new');
});

test('on Windows a file that stays open leaves the last report whole', () => {
  const { folder, before } = published();
  faults.rename = (to) => to.endsWith('a.csv') && fail('EBUSY');
  runOn('win32');
  expect(() => publish(folder, reportOf('new'))).toThrow(/a\.csv cannot be written .* such as Excel/);
  expect(contentsOf(folder)).toEqual(before);
});

test('what a killed process had staged goes with the next write, and what a live one has stays', () => {
  const folder = scratch();
  const staging = JSON.stringify(join(__dirname, '../../dist/files/staging.js'));
  spawnSync(process.execPath, ['-e', `require(${staging}).stagingFolder('.'); process.kill(process.pid, 'SIGKILL')`], {
    cwd: folder,
  });
  expect(readdirSync(folder)).toHaveLength(1);
  const live = `.garch-vix-${process.pid}-0123abcd.part`;
  for (const name of [live, 'mine.part']) writeFileSync(join(folder, name), '');
  replaceFile(join(folder, 'fit.json'), '{}');
  expect(readdirSync(folder).sort()).toEqual([live, 'fit.json', 'mine.part']);
});

test('a cell that runs out of memory is named, with the cure and no native stack', async () => {
  const folder = scratch();
  writeNotebook(join(folder, 'a.ipynb'), code('const all = []; for (;;) all.push(new Array(1e6).fill(0.5));'));
  const { status, stderr } = await cli(['report'], folder, { NODE_OPTIONS: '--max-old-space-size=400' });
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/a failed in cell 1 .*ran out of memory.*max-old-space-size/s),
  ]);
  expect(stderr).not.toMatch(/0x[0-9a-f]{5}/);
});

test('a cell that prints 100 MB makes a small report that says so', async () => {
  const folder = scratch();
  const cell = "for (let line = 0; line < 1e4; line++) console.log('x'.repeat(1e4));\n'y'.repeat(1e8)";
  writeNotebook(join(folder, 'a.ipynb'), code(cell));
  expect(await cli(['report', '--all-outputs'], folder)).toMatchObject({ status: 0 });
  const html = readFileSync(join(folder, 'report/report.html'), 'utf8');
  expect([html.length < 5e6, html.includes('the rest is left out')]).toEqual([true, true]);
});

test('on Windows an interrupt stops a cell that awaits, and keeps the variables', async () => {
  const kernel = new Kernel(scratch(), process.env, () => {});
  const printed = [];
  try {
    await kernel.request('execute_request', { code: 'const kept = 7;' });
    const waiting = "console.log('waiting'); await new Promise(() => {});";
    const reply = await kernel.request('execute_request', { code: waiting }, (type) => {
      runOn('win32');
      if (type === 'stream') kernel.interrupt();
    });
    expect(reply.status).toBe('error');
    await kernel.request('execute_request', { code: 'console.log(kept)' }, (_, { text }) => text && printed.push(text));
    expect(printed).toEqual(['7\n']);
  } finally {
    await kernel.close();
  }
});

test.each([
  ['LOCALAPPDATA', 'Google/Chrome/Application/chrome.exe'],
  ['HOME', 'Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge'],
])('a browser under %s is found', (variable, path) => {
  const folder = scratch();
  const browser = join(folder, path);
  mkdirSync(dirname(browser), { recursive: true });
  writeFileSync(browser, '');
  chmodSync(browser, 0o755);
  vi.stubEnv('PATH', '').stubEnv(variable, folder);
  expect(findChromium('')).toBe(browser);
});
