// Runs cells with tslab's compiler and executor, so that a cell which fails changes nothing that it declares.
import type { CompletionInfo, Converter, IsCompleteResult } from 'tslab/dist/converter';
import type { Bundle } from '../../present/bundle';
import { currentDisplay } from '../../present/display';
import { isSkipped, type Skipped } from '../../present/needs';
import { adaptCompiler, lastEmitted, transpile } from './compiler';
import { withinString } from './completion';
import { compilerFailure, type Failure, isInterrupt, noteInterrupt, thrownFailure } from './errors';
import { helpAt } from './help';
import { interruptible } from './interrupt';
import { placesOf, traceable } from './lines';
import { markSkipped, showSkipped } from './skipped';

export interface Cells {
  /** `count` is the cell's execution count. `onValue` is given the value of its last expression, if it has one. */
  run(source: string, count?: number, onValue?: (value: unknown) => void): Promise<Outcome>;
  complete(source: string, cursor: number): CompletionInfo;
  help(source: string, cursor: number): string;
  isComplete(source: string): IsCompleteResult;
  interrupt(): void;
  forget(): void;
  /** Does ahead of time what makes a first cell slow: reading the library and its types, and a first check. */
  warmUp(): void;
}

interface Outcome {
  value?: unknown;
  failure?: Failure;
}

/** What is learnt of a cell while it is compiled and run. */
interface Attempt {
  count?: number;
  declared: string[];
  valueName?: string;
  failure?: Failure;
  /** Set if the cell stopped for lack of data. */
  skipped?: Skipped;
  /** The types of all names, this cell's included. */
  declarations?: string;
}

const TYPICAL_CELL = `import { fit, loadMarket } from 'garch-vix';
import * as replicate from 'garch-vix/replicate';
const result = fit(await loadMarket(), { model: 'garch' });`;

export function createCells(): Cells {
  adaptCompiler();
  // Only now may tslab be loaded.
  const { createConverter, isCompleteCode } = require('tslab/dist/converter') as typeof import('tslab/dist/converter');
  const { createExecutor } = require('tslab/dist/executor') as typeof import('tslab/dist/executor');
  // For cells that import tslab's own `display`.
  require('tslab/dist/jupyter').lastWriteDisplayData = (
    { transient, ...bundle }: Bundle & { transient: { display_id?: string } },
    update: boolean,
  ) => currentDisplay()?.(bundle, transient.display_id, update);
  // An error from deep in the library must still reach back to the cell's line.
  Error.stackTraceLimit = 100;

  const converter = createConverter();
  let attempt: Attempt = { declared: [] };
  const convert: Converter['convert'] = (declarations, source) => {
    if (attempt.skipped) return { diagnostics: [], declOutput: attempt.declarations };
    const cell = converter.convert(declarations, source);
    attempt.declarations = cell.declOutput;
    if (cell.diagnostics.length > 0) attempt.failure = compilerFailure(cell.diagnostics, declarations.trim() === '');
    if (!cell.output) return cell;
    const { module, declared } = lastEmitted();
    Object.assign(attempt, { declared, valueName: cell.lastExpressionVar });
    const script = transpile(module);
    const output = traceable(cell.hasToplevelAwait ? interruptible(script) : script, source, attempt.count);
    return { ...cell, output, lastExpressionVar: undefined };
  };
  const fail = (thrown: unknown): void => {
    if (isSkipped(thrown)) {
      attempt.skipped = thrown;
      return;
    }
    if (isInterrupt(thrown)) noteInterrupt();
    attempt.failure ??= thrownFailure(thrown, isInterrupt(thrown) ? [] : placesOf(thrown));
  };
  // The executor logs a thrown value alone, and a complaint of the compiler's as a format with its parts.
  const error = (...entry: unknown[]): void =>
    entry.length === 1 ? fail(entry[0]) : void (attempt.failure ?? console.error(...entry));
  const converters = { node: { ...converter, convert }, browser: converter, close: converter.close };
  const executor = createExecutor(process.cwd(), converters, { log: () => {}, error });
  // In place of the executor's own `exports`, a proxy, through which a loop reads a name 25 times more slowly.
  const names: Record<string, unknown> = Object.create(null);
  Object.assign((globalThis as unknown as { __tslab__: object }).__tslab__, { exports: names });
  const setNames = (values: Map<string, unknown>): void => {
    // Deleted first, since an import is a getter, which a later cell could not declare again.
    for (const name of Object.keys(names)) delete names[name];
    for (const [name, value] of values) names[name] = value;
  };

  /** Later cells must still compile, so a second pass, which runs nothing, gives them this cell's types. */
  const skip = async (reason: Skipped): Promise<Outcome> => {
    await executor.execute('');
    for (const name of attempt.declared) markSkipped(names, name);
    showSkipped(reason);
    return {};
  };

  const run: Cells['run'] = async (source, count, onValue) => {
    attempt = { count, declared: [] };
    const before = new Map(Object.entries(names));
    await executor.execute(source).catch((thrown) => {
      attempt.failure = thrownFailure(thrown);
    });
    if (attempt.skipped) return skip(attempt.skipped);
    const { declared, valueName = '', failure } = attempt;
    const kept = Object.keys(names).filter((name) => !failure || !declared.includes(name));
    const after = new Map(kept.map((name) => [name, names[name]]));
    const value = after.get(valueName);
    after.delete(valueName);
    // The compiler forgets a failed cell's declarations, so their values go too.
    for (const name of failure ? declared : []) {
      if (before.has(name)) after.set(name, before.get(name));
    }
    setNames(after);
    try {
      if (!failure && value !== undefined) onValue?.(value);
    } catch (thrown) {
      return { failure: thrownFailure(thrown) };
    }
    return { value, failure };
  };

  return {
    run,
    complete: (source, cursor) => withinString(executor.complete(source, cursor), source, cursor),
    help: (source, cursor) => helpAt(executor.inspect, source, cursor),
    isComplete: isCompleteCode,
    interrupt: executor.interrupt,
    forget() {
      executor.reset();
      // A plain delete would throw at `__esModule`, which cannot be deleted.
      for (const name of Object.getOwnPropertyNames(names)) Reflect.deleteProperty(names, name);
    },
    warmUp() {
      converter.convert('', TYPICAL_CELL);
      require('../../index');
    },
  };
}
