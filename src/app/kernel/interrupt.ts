// Node can break into code only while vm is running it, which a cell no longer is once it has awaited something.
// So a cell that awaits is compiled to a generator, and each stretch between two awaits is run through vm.
import { Script } from 'node:vm';
import { transpile, ts } from './compiler';
import { interruptCheck } from './errors';
import type { Compiled } from './lines';

const shared = globalThis as { garchVixAwaiter?: unknown; garchVixStretch?: () => unknown };
const stretch = new Script('garchVixStretch()');

function breakable<Value>(work: () => Value): Value {
  shared.garchVixStretch = work;
  return stretch.runInThisContext({ breakOnSigint: true, displayErrors: false });
}

// Stands in for the compiler's __awaiter, and has its signature.
shared.garchVixAwaiter = async (self: unknown, inputs: [] | undefined, _: unknown, body: () => Generator) => {
  const check = interruptCheck();
  const steps = body.apply(self, inputs ?? []);
  let step = steps.next();
  while (!step.done) {
    const [outcome] = await Promise.allSettled([step.value]);
    check();
    step = breakable(() => (outcome.status === 'fulfilled' ? steps.next(outcome.value) : steps.throw(outcome.reason)));
  }
  return step.value;
};

/** The compiled code of a cell that awaits, made so that an interrupt stops it anywhere. */
export function interruptible(script: Compiled): Compiled {
  // No line is added above the code, so its source maps hold.
  const wrapped = { ...script, code: `return (async () => { ${script.code}\n})();` };
  const { code, maps } = transpile(wrapped, ts.ScriptTarget.ES2016);
  return { code: `return (function () { ${code}\n}).call({ __awaiter: garchVixAwaiter });`, maps };
}
