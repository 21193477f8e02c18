import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { type Content, Kernel } from '../../src/app/notebook/client';
import { plainEnv, scratch, WAIT, write } from './support';

const folder = scratch();
let kernel: Kernel;

async function run(code: string, onMessage?: (type: string) => void, options: object = {}) {
  const all: (Content & { type: string })[] = [];
  const reply = await kernel.request('execute_request', { code, ...options }, (type, content) => {
    all.push({ type, ...content });
    onMessage?.(type);
  });
  const messages = all.filter(({ type }) => type !== 'execute_input');
  const printed = messages
    .map(({ type, text, data }) => (type === 'execute_result' ? `${data['text/plain']}\n` : (text ?? '')))
    .join('');
  return { reply, all, messages, printed, error: (reply.traceback as string[] | undefined)?.join('\n') };
}

/** Interrupts the cell once it has printed. */
const interrupted = (code: string) => run(code, (type) => type === 'stream' && kernel.interrupt());

beforeAll(async () => {
  kernel = new Kernel(folder, plainEnv);
  const { error } =
    await run(`import { figure, fit, fitFromStarts, loadMarket, profileLikelihood, progress, show } from 'garch-vix';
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

  it.each([
    ['garch', ['table']],
    ['({ garch, again: garch })', ['table']],
    ['garch.params', ['table']],
    ['[{ Model: "GARCH", RMSE: 3.2 }]', ['table']],
    ['[market, garch]', ['table', 'table']],
    ["fitFromStarts(market, { model: 'garch' }, [{ beta1: 0.8 }])", ['table']],
    ["profileLikelihood(garch, 'beta1')", ['caption', 'figure']],
  ])('shows %s when it is the last expression', async (cell, kinds) => {
    const shown = (await run(cell)).messages.filter(({ type }) => type !== 'update_display_data');
    expect(shown.map(({ metadata }) => metadata['garch-vix'].kind).filter((kind) => kind !== 'progress')).toEqual(
      kinds,
    );
    expect(shown.at(-1).type).toBe(kinds.includes('figure') ? 'display_data' : 'execute_result');
  });

  it.each([
    ['[1, 2]', '[ 1, 2 ]\n'],
    ['new Map([[1, 2]])', 'Map(1) { 1 => 2 }\n'],
    ['[]', '[]\n'],
    ['[new Date(0)]', '[ 1970-01-01T00:00:00.000Z ]\n'],
    ['const ring: unknown[] = []; ring.push(ring); ring', '<ref *1> [ [Circular *1] ]\n'],
    ['Array(1001).fill({ a: 1 })', expect.stringContaining('901 more items')],
    ['null', 'null\n'],
    ['({ a: { b: 1 } })', '{ a: { b: 1 } }\n'],
    ['undefined', ''],
    ['1; const quiet = 2', ''],
    ['interface Quiet {}', ''],
    ['', ''],
  ])('prints the value of `%s` as text', async (cell, text) => {
    expect(await run(cell)).toMatchObject({ printed: text, reply: { status: 'ok' } });
  });

  it("imports a TypeScript file beside it, and tslab's display", async () => {
    write(`${folder}/helper.ts`, 'const factor = 3; export const triple = (x: number) => factor * x;');
    const { messages } = await run(`import { triple } from './helper'; import { display } from 'tslab';
      display.html('<b>' + triple(2) + '</b>')`);
    expect(messages).toMatchObject([{ type: 'display_data', data: { 'text/html': '<b>6</b>' } }]);
  });

  it('may send thousands of messages', async () => {
    const { printed } = await run('for (let line = 0; line < 3000; line++) console.log(line)');
    expect(printed.trim().split('\n')).toHaveLength(3000);
  });
});

describe('a name', () => {
  it.each([
    ['throws', "const kept = fit(market, { model: 'egarch', start: { beta1: 5 } }).converged, fresh = 1"],
    ['throws after an await', "const kept = 'new', fresh = 1; await 0; throw new Error('no')"],
    ['makes it a function', "function kept() {} class fresh {} throw new Error('no')"],
    ['imports a file that throws', "import { kept, fresh } from './broken'; [kept, fresh]"],
    ['does not compile', "const kept: number = 'new', fresh = 1"],
  ])('keeps its value and its type when a re-run %s', async (_, cell) => {
    write(`${folder}/broken.ts`, "export const kept = 1, fresh = 2; throw new Error('no');");
    await run('const kept = 1.5');
    expect((await run(cell)).reply.status).toBe('error');
    expect((await run('kept.toFixed(2)')).printed).toBe('1.50\n');
    expect((await run('fresh')).error).toContain("Cannot find name 'fresh'");
  });

  it('is seen with its new value by a function from the cell that first declared it', async () => {
    await run(`const rate = 1, { days } = { days: 10 }; let calls = 0;
      function scale() { return 1 }
      class Unit { size = 1 }
      function total() { calls++; return [rate, days, scale(), new Unit().size, { rate }.rate, { scale }.scale()].join() }`);
    await run('const rate = 2, days = 20; function scale() { return 3 } class Unit { size = 4 } calls = 100');
    expect((await run("total() + ' ' + calls")).printed).toBe('2,20,3,4,2,3 101\n');
  });

  it('may be imported, declared again and imported again', async () => {
    const cells = ["import { sep } from 'node:path/posix'", 'const sep = 5', "import { sep } from 'node:path/win32'"];
    const seen = [];
    for (const cell of cells) seen.push(await run(cell).then(async () => (await run('sep')).printed));
    expect(seen).toEqual(['/\n', '5\n', '\\\n']);
  });

  it('keeps the meaning of declarations within a cell', async () => {
    const { printed, error } = await run(`const early = later(3), twiceEarly = 2 * early;
      function later(n: number): number { return n < 2 ? 1 : n * later(n - 1) }
      const [one, two = one + 1, ...others] = new Set([1]), { x: renamed, ...left } = { x: 7, y: 8 };
      let [up, down] = [1, 2], unset; [up, down] = [down, up];
      class Single { static only = new Single(); n = 5 }
      enum Side { Call, Put }
      const shadow = (early: number) => { function later() { return early } return later() };
      console.log(twiceEarly, two, others, renamed, left, up, unset, Single.only.n, Side.Put, shadow(9), shadow.name)`);
    expect(error).toBeUndefined();
    expect(printed).toBe('12 2 [] 7 { y: 8 } 2 undefined 5 1 9 shadow\n');
  });
});

describe('an error', () => {
  it.each([
    [
      'in a statement of several lines',
      "type T = 1;\n\nshow(\n  market,\n  fit(market, { model: 'garch', start: { beta1: 5 } }),\n)",
      5,
    ],
    ['after an await', "await 0;\n// a comment\nconst parsed =\n  JSON.parse('{')", 4],
    ['from a promise, in a loop', "for (const dir of ['nowhere']) {\n  await 0;\n  await loadMarket({ dir });\n}", 3],
    ['of null', 'const nothing: any = null;\nnothing.length', 2],
  ])('gives its line %s', async (_, cell, line) => {
    const { reply } = await run(cell);
    expect(reply.traceback.at(-1)).toBe(`  at line ${line}: ${cell.split('\n')[line - 1].trim()}`);
  });

  it("gives its line in an earlier cell's function too", async () => {
    const { reply } = await run("function refuse() {\n  throw new RangeError('no');\n}");
    expect((await run('1;\nrefuse()')).reply.traceback).toEqual([
      'RangeError: no',
      `  at line 2 of cell [${reply.execution_count}]: throw new RangeError('no');`,
      '  at line 2: refuse()',
    ]);
  });

  it('says once to run the cells above', async () => {
    expect((await run('const a = estimate(prices);\nestimate({ prices }, horizon)')).error).toBe(
      "ReferenceError: line 1: Cannot find names 'estimate', 'prices' and 'horizon'. Run the cells above first.",
    );
    expect((await run('markett')).error).toContain("Did you mean 'market'?");
  });

  it('gives the import of a name that the library has', async () => {
    expect((await run('explore(market); evaluate')).error).toContain("import { explore, evaluate } from 'garch-vix';");
  });

  it('leads from the name of a file to the option files', async () => {
    expect((await run("await loadMarket('prices.csv')")).error).toContain("{ files: { prices: 'prices.csv' } }");
  });

  it('is a syntax error for a cell that does not parse', async () => {
    expect((await run('1;\nfit(market, {')).error).toMatch(/^SyntaxError: line 2: '}' expected/);
  });

  it('is a type error for a wrong option, before anything runs', async () => {
    const { error, printed } = await run("console.log('ran');\nfit(market, { model: 'garch', measur: 'LRNVR' })");
    expect(error).toMatch(/^TypeError: line 2: .*'measur'/s);
    expect(printed).toBe('');
  });

  it('is one sentence with no stack, sent as an error message', async () => {
    const { error, messages } = await run("await loadMarket({ dir: 'nowhere' })");
    expect(error).toMatch(/^InputError: The data folder nowhere does not exist[^\n]*\n {2}at line 1: [^\n]*$/);
    expect(messages).toMatchObject([{ type: 'error', ename: 'InputError' }]);
  });

  it('may be any value that was thrown', async () => {
    expect((await run("throw 'plain'")).error).toBe("Error: plain\n  at line 1: throw 'plain'");
  });
});

describe('help', () => {
  it('completes option names', async () => {
    const code = "fit(market, { model: 'garch', matur";
    expect((await kernel.request('complete_request', { code, cursor_pos: code.length })).matches).toEqual([
      'maturities',
    ]);
  });

  it.each([
    ["fit(market, { model: 'eg|' })", "fit(market, { model: 'egarch' })"],
    ["fit(market, { model: 'eg| })", "fit(market, { model: 'egarch })"],
    ['fit(market, { model: "hn|garch" })', 'fit(market, { model: "hngarch" })'],
  ])('completes the string in %s', async (text, completed) => {
    const code = text.replace('|', '');
    const reply = await kernel.request('complete_request', { code, cursor_pos: text.indexOf('|') });
    const { matches, cursor_start, cursor_end } = reply;
    expect(matches.map((match) => code.slice(0, cursor_start) + match + code.slice(cursor_end))).toEqual([completed]);
  });

  it("shows a function's documentation", async () => {
    const { data } = await kernel.request('inspect_request', { code: 'loadMarket', cursor_pos: 4 });
    expect(JSON.stringify(data)).toContain('joins them by date');
  });

  it.each([
    ['loadMarket(|', true],
    ['loadMarket(|)', true],
    ['loadMarket(sample|)', true],
    ["show(await loadMarket({ from: '2015-|01-02' }))", true],
    ['loadMarket({\n  to: String(1), |', true],
    ["'😀😀'; loadMarket(|)", true],
    ['show(loadMarket(), |)', false],
    ['loadMarket() |', false],
  ])('in %j is of loadMarket: %s', async (text, expected) => {
    const cursor_pos = [...text].indexOf('|');
    const { data } = await kernel.request('inspect_request', { code: text.replace('|', ''), cursor_pos });
    expect(JSON.stringify(data).includes('joins them by date')).toBe(expected);
  });
});

describe("Jupyter's messages", () => {
  it('announce the input, and number the result', async () => {
    const { all, reply } = await run('6 * 7');
    const { execution_count } = reply;
    expect(all).toMatchObject([
      { type: 'execute_input', code: '6 * 7', execution_count },
      { type: 'execute_result', data: { 'text/plain': '42' }, execution_count },
    ]);
  });

  it('keep a silent cell out of the outputs, the count and the history', async () => {
    const before = (await run('0')).reply.execution_count;
    const options = { silent: true, user_expressions: { good: 'hushed + 1', bad: 'absent' } };
    const { all, reply } = await run("const hushed = 1; console.log('a'); show(market); 2", undefined, options);
    expect(all).toEqual([]);
    expect(reply).toMatchObject({
      execution_count: before,
      user_expressions: { good: { data: { 'text/plain': '2' } }, bad: { status: 'error' } },
    });
    const { history } = await kernel.request('history_request', { hist_access_type: 'tail', n: 1 });
    expect(history).toEqual([[1, before, '0']]);
  });

  it('give the history by range and by pattern', async () => {
    const start = (await run('(1 + 1)')).reply.execution_count as number;
    await run('(1 + 1)');
    const ask = async (query: Content) => (await kernel.request('history_request', query)).history;
    expect(await ask({ hist_access_type: 'range', session: 0, start, stop: start + 1, output: true })).toEqual([
      [1, start, ['(1 + 1)', null]],
    ]);
    expect(await ask({ hist_access_type: 'search', pattern: '(? +*', unique: true })).toEqual([
      [1, start + 1, '(1 + 1)'],
    ]);
  });

  it.each([
    [true, 'aborted'],
    [false, 'ok'],
  ])('with stop_on_error %s leave a waiting cell %s, and run the next', async (stop_on_error, status) => {
    const [, waiting] = await Promise.all([run("throw new Error('no')", undefined, { stop_on_error }), run('1')]);
    expect(waiting.reply.status).toBe(status);
    expect((await run('2')).printed).toBe('2\n');
  });

  it('run a cell that is sent the moment an error is heard', async () => {
    let next: ReturnType<typeof run>;
    await run("throw new Error('no')", (type) => {
      if (type === 'error') next = run('3');
    });
    expect((await next).printed).toBe('3\n');
  });

  it('close a comm that is opened', async () => {
    const heard = new Promise((resolve) => {
      const open = { comm_id: 'one', target_name: 'jupyter.widget.control', data: {} };
      kernel.request('comm_open', open, (...message) => resolve(message)).catch(() => {});
    });
    expect(await heard).toEqual(['comm_close', { comm_id: 'one', data: {} }]);
  });
});

describe('printing', () => {
  it('merges many lines into few messages, before the result', async () => {
    const cell = 'for (let line = 0; line < 6500; line++) (line % 2 ? console.error : console.log)(line); 42';
    const { messages } = await run(cell);
    const lines = messages.filter(({ name }) => name === 'stdout').map(({ text }) => text);
    expect(lines.join('')).toBe(Array.from({ length: 3250 }, (_, at) => `${2 * at}\n`).join(''));
    expect(messages.length).toBeLessThan(3000);
    expect(messages.at(-1).type).toBe('execute_result');
  });

  it('keeps the order of a few lines and displays', async () => {
    const { messages } = await run(
      "console.log('a'); console.error('b'); console.log('c'); show(market); console.log('d')",
    );
    expect(messages.map(({ text }) => text)).toEqual(['a\n', 'b\n', 'c\n', undefined, 'd\n']);
  });
});

describe('a call of explore', () => {
  it("knows its place in the cell, and the user's name for the data", async () => {
    await run("import { explore as sliders } from 'garch-vix'; const recent = market;");
    const { printed } = await run(`const [one] = [1].map(() => sliders(market));
      const two = sliders(recent, { model: 'garch' } as const);
      const explore = (...all: unknown[]) => all.length;
      console.log(JSON.stringify([one.stored.site?.repeats, two.stored.site, two.call.slice(0, 11), explore(1)]))`);
    const site = { text: "sliders(recent, { model: 'garch' } as const)", ordinal: 1, data: 'recent', repeats: false };
    expect(JSON.parse(printed)).toEqual([true, site, 'fit(recent,', 1]);
  });
});

describe('a figure', () => {
  const cell = 'show(figure({ series: [{ x: [1, 2], y: [3, 4.56789] }] }))';

  it('comes first as a live chart, then with its picture, and holds its data once', async () => {
    const [first, second] = (await run(cell)).messages;
    expect(Object.keys(first.data)).toEqual(['text/plain', 'text/html']);
    expect(second).toMatchObject({ type: 'update_display_data', transient: first.transient });
    expect(Object.keys(second.data)).toEqual(['text/plain', 'image/png', 'text/html']);
    for (const { data } of [first, second]) expect(JSON.stringify(data).split('4.56789')).toHaveLength(2);
  });

  it('does not keep a user waiting for the picture', async () => {
    const heard: string[] = [];
    await run(cell, (type) => heard.push(type), { allow_stdin: true });
    heard.push('done');
    await vi.waitFor(
      () => expect(heard).toEqual(['execute_input', 'display_data', 'done', 'update_display_data']),
      WAIT,
    );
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

  it.each(['', 'await 0;'])('keeps the earlier value of a name that the cell declares again %s', async (first) => {
    await run('const estimate = 1');
    await interrupted(`${first} const estimate = (() => { console.log('go'); for (;;) {} })()`);
    expect((await run('estimate')).printed).toBe('1\n');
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
