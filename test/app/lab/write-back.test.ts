import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { writeBack } from '../../../src/app/lab/write-back';

const before = { model: 'garch', start: { alpha1: 0.05, beta1: 0.8 } };
const moved = { model: 'garch', start: { alpha1: 0.05, beta1: 0.9 } };
const held = { model: 'garch', start: { alpha1: 0.05 }, fixed: { beta1: 0.8 } };

/** The call to change stands between « and ». */
function written(marked: string, after: object, { ordinal = 0, from = before as object } = {}) {
  const [head, call, tail] = marked.split(/[«»]/);
  const edit = { source: head + call + tail, original: call, current: call, ordinal, before: from, after };
  const { offset, text } = writeBack(edit as never);
  expect(offset).toBe(head.length);
  return head + text + tail;
}

describe('writing the sliders back', () => {
  it('changes one number, and keeps comments, expressions and other options', () => {
    const cell = (beta1) => `// Try it.
const sliders = «explore(recent, {
  model: 'garch', // the simplest
  /* Mine. */
  start: {
    alpha1: 1 / 20,
    beta1: ${beta1}, // slow
  },
  maturities: ['vix'],
})»;
show(sliders);`;
    expect(written(cell(0.8), moved)).toBe(cell(0.9).replace(/[«»]/g, ''));
  });

  it.each([
    ["«explore(m, { model: 'garch' })»", "explore(m, { model: 'garch', start: { alpha1: 0.05, beta1: 0.9 } })"],
    ['«explore(m)»', "explore(m, { model: 'garch', start: { alpha1: 0.05, beta1: 0.9 } })"],
    ['show(«explore(m, options)»);', 'show(explore(m, { ...options, start: { alpha1: 0.05, beta1: 0.9 } }));'],
    ['«gv.explore(m, { model, start })»', 'gv.explore(m, { model, start: { alpha1: 0.05, beta1: 0.9 } })'],
    ['«explore(m, { start: s, ...rest })»', 'explore(m, { ...rest, start: { alpha1: 0.05, beta1: 0.9 } })'],
    ['«explore(m, { start: { ...s } } as const)»', 'explore(m, { start: { alpha1: 0.05, beta1: 0.9 } } as const)'],
    [
      "show(«explore(market, { model: 'garch', start: settings.start.garch })»);",
      "show(explore(market, { model: 'garch', start: { alpha1: 0.05, beta1: 0.9 } }));",
    ],
    [
      "if (x) {\n  show(«explore(await load(), { model: 'garch', mean: 'duan' })»);\n}",
      "if (x) {\n  show(explore(await load(), {\n    model: 'garch',\n    mean: 'duan',\n    start: { alpha1: 0.05, beta1: 0.9 },\n  }));\n}",
    ],
  ])('into %j', (cell, expected) => expect(written(cell, moved)).toBe(expected));

  it('finds the second of two equal calls, and none in a string or a comment', () => {
    const head = "// explore(m, o)\nconst s = 'explore(m, o)';\nshow(explore(m, o), ";
    expect(written(`${head}«explore(m, o)»);`, { ...before, map: ['a', 'b'] }, { ordinal: 1 })).toBe(
      `${head}explore(m, { ...o, map: ['a', 'b'] }));`,
    );
  });

  it('fixes a parameter, and frees one that a spread may have fixed', () => {
    expect(written('«explore(m, { start: { beta1: 0.8 } })»', held)).toBe(
      'explore(m, { start: { alpha1: 0.05 }, fixed: { beta1: 0.8 } })',
    );
    expect(written('«explore(m, { fixed: f })»', moved, { from: held })).not.toContain('fixed');
    expect(written('«explore(m, o)»', moved, { from: held })).toContain('fixed: {}');
  });

  it('gives the original back when nothing differs from it', () => {
    const [original, current] = ['explore(m,  o)', 'explore(m, { ...o, start: {} })'];
    expect(writeBack({ source: current, original, current, ordinal: 0, before, after: before }).text).toBe(original);
  });

  it('refuses a cell that has been edited, or that does not parse', () => {
    const edit = { original: 'explore(m, o)', current: 'explore(m, o)', ordinal: 0, before, after: moved };
    expect(() => writeBack({ ...edit, source: 'explore(m, p)' })).toThrow('edited since it ran');
    expect(() => writeBack({ ...edit, source: 'explore(m, o); f(' })).toThrow('syntax error');
  });

  it('gives the wanted options and keeps every comment, wherever comments stand', () => {
    const tokens = fc.constantFrom(
      "explore ( m , { model : 'garch' , start : { alpha1 : 0.05 , beta1 : 0.8 , } , note : '//x' } )",
      "explore ( m , { start : base . start , ... base , 'note' : `//x` , } , )",
      'explore ( m , { ... base , start : { ... base . start , beta1 : 0.8 } , map : undefined } )',
      'explore ( m , base )',
    );
    const gaps = fc.array(fc.constantFrom(' ', ' ', '\n', ' /* #, } */ ', ' // #\n', '\n/** # */\n'), {
      minLength: 40,
      maxLength: 40,
    });
    const wanted = fc.constantFrom(moved, held, { model: 'egarch', start: { kappa: -1e-7 }, map: ['a', 'b'] });
    const property = fc.property(tokens, gaps, wanted, (text, between, after) => {
      const call = text.split(' ').reduce((all, token, at) => all + between[at].replace('#', `c${at}`) + token);
      const result = written(`«${call}»`, after);
      const options = new Function('explore', 'm', 'base', `return ${result}`)((_, given) => given, 0, {
        ...before,
        note: '//x',
      });
      expect(options).toEqual({ ...after, note: '//x' });
      expect(result.match(/c\d+/g)?.sort()).toEqual(call.match(/c\d+/g)?.sort());
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
