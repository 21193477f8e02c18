import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { type Content, Kernel } from '../../src/app/notebook/client';
import { plainEnv, scratch } from './support';

let kernel: Kernel;

async function run(code: string, onMessage?: (type: string) => void) {
  const messages: (Content & { type: string })[] = [];
  const reply = await kernel.request('execute_request', { code }, (type, content) => {
    messages.push({ type, ...content });
    onMessage?.(type);
  });
  // tslab drops the cells that arrive within 200 ms of a failure, as a front end's queue of cells does.
  if (reply.status === 'error') await new Promise((done) => setTimeout(done, 400));
  const printed = messages.map((message) => message.text ?? '').join('');
  return { reply, messages, printed, error: (reply.traceback as string[] | undefined)?.join('\n') };
}

/** Interrupts the cell once it has printed. */
const interrupted = (code: string) => run(code, (type) => type === 'stream' && kernel.interrupt());

beforeAll(async () => {
  kernel = new Kernel(scratch(), plainEnv);
  const { error } = await run(`import { fit, loadMarket, progress, show } from 'garch-vix';
    import { published } from 'garch-vix/replicate';
    const sample = { from: '2015-01-02', to: '2016-12-30' };
    const market = await loadMarket(sample);`);
  expect(error).toBeUndefined();
});
afterAll(() => kernel.close());

describe('a cell', () => {
  it('can be run twice', async () => {
    const cell = "const garch = fit(market, { model: 'garch' }); console.log(garch.converged)";
    expect([(await run(cell)).printed, (await run(cell)).printed]).toEqual(['true\n', 'true\n']);
  });

  it("uses earlier cells' names in shorthand properties and in destructuring", async () => {
    const { printed } = await run('const { from: first } = sample; console.log(first, Object.keys({ market, show }))');
    expect(printed).toBe("2015-01-02 [ 'market', 'show' ]\n");
  });

  it('keeps the meaning of code that awaits', async () => {
    await run('const twice = async (x: number) => 2 * (await x); class Box { #n = 3; n = this.#n }; await 0');
    const { printed } = await run(`async function* count() { yield 1; yield 2 }
      let total = 0;
      for await (const n of count()) total += await twice(n);
      try { await Promise.reject(new Error('no')) } catch { total += new Box().n }
      await twice(total)`);
    expect(printed).toBe('18\n');
  });

  it('shows a fit that is its last expression as a table', async () => {
    const { messages } = await run("fit(market, { model: 'garch' })");
    expect(messages).toMatchObject([{ type: 'display_data', metadata: { 'garch-vix': { kind: 'table' } } }]);
  });

  it('may send thousands of messages', async () => {
    const { printed } = await run('for (let line = 0; line < 3000; line++) console.log(line)');
    expect(printed.trim().split('\n')).toHaveLength(3000);
  });
});

describe('an error', () => {
  it('is a type error for a wrong option, before anything runs', async () => {
    const { error, printed } = await run("console.log('ran');\nfit(market, { model: 'garch', measur: 'LRNVR' })");
    expect(error).toMatch(/^TypeError: line 2: .*'measur'/s);
    expect(printed).toBe('');
  });

  it('is one sentence with no stack, sent as an error message', async () => {
    const { error, messages } = await run("await loadMarket({ dir: 'nowhere' })");
    expect(error).toMatch(/^InputError: The data folder nowhere does not exist[^\n]*$/);
    expect(messages).toMatchObject([{ type: 'error', ename: 'InputError' }]);
  });

  it('may be any value that was thrown', async () => {
    expect((await run("throw 'plain'")).error).toBe('Error: plain');
  });
});

describe('help', () => {
  it('completes option names', async () => {
    const code = "fit(market, { model: 'garch', matur";
    expect((await kernel.request('complete_request', { code, cursor_pos: code.length })).matches).toEqual([
      'maturities',
    ]);
  });

  it("shows a function's documentation", async () => {
    const { data } = await kernel.request('inspect_request', { code: 'loadMarket', cursor_pos: 4 });
    expect(JSON.stringify(data)).toContain('joins them by date');
  });
});

describe.skipIf(process.platform === 'win32')('an interrupt', () => {
  it.each([
    ['a loop', "console.log('go'); for (;;) {}"],
    ['a loop after an await', "await loadMarket(sample); console.log('go'); for (;;) {}"],
    ['a wait', "setTimeout(() => console.log('go')); await new Promise(() => {})"],
  ])('stops %s, and the names stay', async (_, cell) => {
    expect((await interrupted(cell)).error).toBe('Interrupted: The cell was stopped.');
    expect((await run('market.simulated')).printed).toBe('true\n');
  });

  it('leaves nothing of the cell running', async () => {
    await run('const state = { turns: 0 }; const pause = (ms: number) => new Promise((done) => setTimeout(done, ms))');
    await interrupted("setTimeout(() => console.log('go'), 5); for (;;) { await pause(50); state.turns++ }");
    expect((await run('const seen = state.turns; await pause(200); state.turns - seen')).printed).toBe('0\n');
  });

  it('stops work in a library at its next progress update', async () => {
    await run(`const job = { ended: false };
      async function work() {
        const advance = progress('Working');
        try { for (;;) { advance(1, 2); await pause(20) } } finally { job.ended = true }
      }`);
    await interrupted("setTimeout(() => console.log('go'), 5); await work()");
    expect((await run('await pause(300); job.ended')).printed).toBe('true\n');
  });
});

it('forgets every name when it is handed to the next notebook', async () => {
  await kernel.forget();
  expect((await run('market')).error).toContain("Cannot find name 'market'");
});
