// What a notebook's user waits for, from the request to the kernel's answer, and what a figure adds to the file.
import { setTimeout as sleep } from 'node:timers/promises';
import { Kernel } from '../dist/app/notebook/client.js';

const FIRST = `import { fit, loadMarket, show, vixFigure } from 'garch-vix';
const market = await loadMarket({ from: '2011-01-04', to: '2023-12-29' });`;

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

/** Sent as a front end sends it. Gives the milliseconds until it is done and until its last output, and that output. */
async function run(kernel, code) {
  const began = performance.now();
  const timing = {};
  const reply = await kernel.request('execute_request', { code, allow_stdin: true }, (_, { data }) => {
    if (data) Object.assign(timing, { last: performance.now() - began, data });
  });
  if (reply.status !== 'ok') throw new Error(reply.traceback.join('\n'));
  return Object.assign(timing, { done: performance.now() - began });
}

async function withKernel(work) {
  const began = performance.now();
  const kernel = new Kernel(process.cwd());
  try {
    await kernel.request('kernel_info_request', {});
    return await work(kernel, performance.now() - began);
  } finally {
    await kernel.close();
  }
}

const rows = {};
const note = (what, ms) => {
  rows[what] = [...(rows[what] ?? []), ms];
};
let stored;
for (let round = 0; round < 3; round++) {
  await withKernel(async (kernel, ready) => {
    note('a new kernel is ready', ready);
    note('start and first cell, run at once', ready + (await run(kernel, FIRST)).done);
  });
  await withKernel(async (kernel) => {
    await sleep(5000);
    note('first cell, run 5 s after the start', (await run(kernel, FIRST)).done);
    await run(kernel, "const garch = fit(market, { model: 'garch' });");
    for (let turn = 0; turn < 4; turn++) {
      note('a cell with a table', (await run(kernel, 'show(garch)')).done);
      const figure = await run(kernel, 'show(vixFigure(garch))');
      while (!figure.data['image/png']) await sleep(5);
      note(turn === 0 ? 'the first cell with a figure' : 'a cell with a figure', figure.done);
      if (turn > 0) note('its picture', figure.last);
      stored = figure.data;
    }
  });
}

const table = median(rows['a cell with a table']);
const line = (ms) => ({ ms: Math.round(ms), 'times a table': Number((ms / table).toFixed(1)) });
console.table(Object.fromEntries(Object.entries(rows).map(([what, times]) => [what, line(median(times))])));
const sizes = Object.entries(stored).map(([type, form]) => [
  type,
  { kB: Math.round(JSON.stringify(form).length / 1000) },
]);
console.table(Object.fromEntries(sizes));
