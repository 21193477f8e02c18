// Node can break into code only while vm is running it, which a cell no longer is once it has awaited something.
// So a cell that awaits is compiled to a generator, and each stretch between two awaits is run through vm.
import { Script } from 'node:vm';
import { ts } from './compiler';
import { Interrupted } from './errors';

const shared = globalThis as { garchVixAwaiter?: unknown; garchVixStretch?: () => unknown };
const stretch = new Script('garchVixStretch()');

let interrupts = 0;

/** Abandons all work that was begun before now. */
export function noteInterrupt(): void {
  interrupts++;
}

/** Gives a function that throws if an interrupt has come since this call. */
export function interruptCheck(): () => void {
  const before = interrupts;
  return () => {
    if (interrupts !== before) throw new Interrupted();
  };
}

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
export function interruptible(code: string): string {
  const { outputText } = ts.transpileModule(`return (async () => {\n${code}\n})();`, {
    fileName: 'cell.js',
    compilerOptions: { target: ts.ScriptTarget.ES2016, useDefineForClassFields: true },
  });
  return `return (function () {\n${outputText}\n}).call({ __awaiter: garchVixAwaiter });`;
}
