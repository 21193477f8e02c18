// garch-vix lab, with a stand-in for npm so that nothing is downloaded.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { frontEndFolder } from '../../../src/app/lab/front-end';
import { PACKAGE_ROOT } from '../../../src/app/package';
import { startPublishers } from '../../files/publishers';
import { CLI, scratch, start, WAIT, write, writeNotebook } from '../support';
import { addressOf, caller, connect, fakeFrontEnd, isRunning } from './support';

/** It "installs" by swapping the build script for one that copies a ready front end. It waits while HOLD exists. */
const NPM = `const fs = require('node:fs');
if (process.env.FAIL) throw new Error('no way to the registry');
const parent = process.ppid;
const timer = setInterval(() => {
  if (process.ppid !== parent) process.exit();
  if (fs.existsSync(process.env.HOLD)) return;
  fs.writeFileSync('build.mjs', "import fs from 'node:fs'; fs.cpSync(process.env.READY, 'out', { recursive: true });");
  clearInterval(timer);
}, 20);`;

const { mirror } = await startPublishers();

function user() {
  const home = scratch();
  const [cache, hold] = [join(home, 'cache'), join(home, 'hold')];
  writeNotebook(join(home, 'study', '00-start-here.ipynb'));
  const env = {
    PATH: '',
    GARCH_VIX_CACHE: cache,
    JUPYTER_DATA_DIR: join(home, 'jupyter'),
    npm_execpath: write(join(home, 'npm-cli.js'), NPM),
    READY: fakeFrontEnd(join(home, 'ready')),
    HOLD: hold,
  };
  const lab = (args = ['--no-browser'], more = {}) => {
    const port = args.some((flag) => flag.startsWith('--port')) ? [] : ['--port=0'];
    const running = start(process.execPath, [CLI, 'lab', 'study', ...port, ...args], home, { ...env, ...more });
    onTestFinished(async () => void (running.child.kill() && (await running.ended)));
    return running;
  };
  return { home, cache, hold, lab, built: [basename(frontEndFolder(cache))] };
}

const installing = ({ said }) => vi.waitUntil(() => said.stdout.includes('installing'), WAIT);
const program = (path: string, script: string) => {
  chmodSync(write(path, `#!/bin/sh\n${script}`), 0o755);
  return path;
};

it('builds once with no Jupyter, opens the browser on notebook 00, and with --builtin passes over Jupyter', async () => {
  const { home, lab } = user();
  const opened = join(home, 'opened');
  const first = lab([], { BROWSER: program(join(home, 'browser'), `echo "$1" > "${opened}"`) });
  const address = await addressOf(first);
  expect(address.pathname).toBe('/lab/tree/00-start-here.ipynb');
  expect(first.said.stdout).toMatch(/SIMULATED.*Setting up JupyterLab/s);
  const given = await vi.waitUntil(() => existsSync(opened) && readFileSync(opened, 'utf8').trim(), WAIT);
  expect(given).not.toContain(address.searchParams.get('token'));
  expect(await (await fetch(given as string)).text()).toContain('"treePath":"00-start-here.ipynb"');

  program(join(home, 'bin', 'jupyter-lab'), 'echo theirs');
  expect((await lab([], { PATH: join(home, 'bin') }).ended).stdout).toContain('theirs');
  const second = lab(['--builtin', '--no-browser'], { PATH: join(home, 'bin') });
  await addressOf(second);
  expect(second.said.stdout).not.toContain('Setting up');
  expect((await lab([`--port=${address.port}`]).ended).stderr).toContain('is in use');
});

it('gets over a first build that failed, was stopped or was killed', async () => {
  const { cache, hold, lab, built } = user();
  expect(await lab(undefined, { FAIL: '1' }).ended).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/no way to the registry.*run this again/s),
  });
  write(hold, '');
  for (const [signal, left] of [
    ['SIGINT', 0],
    ['SIGKILL', 1],
  ] as const) {
    const stopped = lab();
    await installing(stopped);
    stopped.child.kill(signal);
    await stopped.ended;
    expect(readdirSync(cache)).toHaveLength(left);
  }
  rmSync(hold);
  await addressOf(lab());
  expect(readdirSync(cache)).toEqual(built);
  rmSync(join(cache, built[0], 'static'), { recursive: true });
  await addressOf(lab());
  expect(existsSync(join(cache, built[0], 'static', 'lab.js'))).toBe(true);
});

it('lets two first builds run at once', async () => {
  const { cache, hold, lab, built } = user();
  write(hold, '');
  const both = [lab(), lab()];
  await Promise.all(both.map(installing));
  rmSync(hold);
  await Promise.all(both.map((each) => addressOf(each)));
  expect(readdirSync(cache)).toEqual(built);
});

it('downloads when asked to, and gives the kernel what came', async () => {
  const { lab } = user();
  const { origin, searchParams } = await addressOf(lab(['--no-browser', '--download'], { GARCH_VIX_MIRROR: mirror }));
  const token = searchParams.get('token') as string;
  const { id } = (await caller(origin, token)('POST', '/api/kernels')).json;
  const { run } = await connect({ origin, token }, id);
  const cell = "import { loadMarket } from 'garch-vix'; const m = await loadMarket(); console.log(m.simulated, m.to)";
  expect((await run(cell)).printed).toBe('false 2019-12-31');
});

it('gives the kernel its data, and leaves none behind on Ctrl-C, even a busy one', async () => {
  const { home, lab } = user();
  write(join(home, 'market', 'spx.csv'), '');
  const running = lab(['--no-browser', '--data=market']);
  const { origin, searchParams } = await addressOf(running);
  const token = searchParams.get('token') as string;
  const { id } = (await caller(origin, token)('POST', '/api/kernels')).json;
  const { run, send } = await connect({ origin, token }, id);
  expect((await run('console.log(process.env.GARCH_VIX_DATA)')).printed).toBe(join(home, 'market'));
  const pid = Number(await vi.waitUntil(send('console.log(String(process.pid)); for (;;) {}').printed, WAIT));
  expect(isRunning(pid)).toBe(true);
  running.child.kill('SIGINT');
  expect((await running.ended).status).toBe(0);
  expect(isRunning(pid)).toBe(false);
});

it('still starts the kernel from the path that version 0.1.0 registered', async () => {
  const home = scratch();
  const ports = { shell_port: 0, iopub_port: 0, control_port: 0, stdin_port: 0, hb_port: 0 };
  const file = write(
    join(home, 'connection.json'),
    JSON.stringify({ transport: 'tcp', ip: '127.0.0.1', key: 'k', ...ports }),
  );
  const kernel = fork(join(PACKAGE_ROOT, 'dist', 'notebook', 'kernel', 'main.js'), [file], { execArgv: [] });
  onTestFinished(() => void kernel.kill('SIGKILL'));
  expect((await once(kernel, 'message'))[0].shell).toContain('127.0.0.1');
});
