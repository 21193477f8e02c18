// A failing cell's error, as a sentence.
import { format } from 'node:util';
import type { Diagnostic } from 'tslab/dist/converter';
import type { ErrorOutput } from '../notebook/ipynb';

export type Failure = Omit<ErrorOutput, 'output_type'>;

export class Interrupted extends Error {
  override name = 'Interrupted';
  override message = 'The cell was stopped.';
}

export const isInterrupt = (error: unknown): boolean =>
  error instanceof Interrupted ||
  (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED' ||
  (error as Error | undefined)?.message === 'Interrupted asynchronously';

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

const failure = (ename: string, evalue: string, more: string[] = []): Failure => ({
  ename,
  evalue,
  traceback: [...`${ename}: ${evalue}`.split('\n'), ...more],
});

/** What a cell threw, and the `places` where. The whole stack is shown only when GARCH_VIX_DEBUG is set. */
export function thrownFailure(thrown: unknown, places: string[] = []): Failure {
  const error = isInterrupt(thrown) ? new Interrupted() : (thrown as Partial<Error> | undefined);
  if (typeof error?.message !== 'string') return failure('Error', format(thrown), places);
  const stack = process.env.GARCH_VIX_DEBUG
    ? (error.stack ?? '').split('\n').filter((line) => /^ +at /.test(line))
    : [];
  return failure(error.name ?? 'Error', error.message.split('\nRequire stack:')[0], [...places, ...stack]);
}

const UNKNOWN_NAME = /^(?:Cannot find name|No value exists in scope for the shorthand property) ('[^']+')/;

/** The compiler numbers its complaints about syntax below this. */
const FIRST_TYPE_ERROR = 2000;

/** The lines that would import those of `names` which this package exports. */
function importLines(names: string[]): string[] {
  const library = require('../../index');
  const others = names.filter((name) => !Object.hasOwn(library, name));
  const imported = {
    'garch-vix': names.filter((name) => !others.includes(name)),
    'garch-vix/replicate': others.filter((name) => Object.hasOwn(require('../../replicate'), name)),
  };
  return Object.entries(imported)
    .filter(([, found]) => found.length > 0)
    .map(([entry, found]) => `  import { ${found.join(', ')} } from '${entry}';`);
}

/** Names that nothing has declared, told once. The compiler's other complaints mostly follow from them. */
function unknownNames(unknown: Diagnostic[], isFirstCell: boolean): Failure {
  const names = [...new Set(unknown.map(({ messageText }) => UNKNOWN_NAME.exec(messageText)?.[1] ?? ''))];
  const guess = !isFirstCell && names.length === 1 && /Did you mean '[^']+'\?/.exec(unknown[0].messageText)?.[0];
  const list = new Intl.ListFormat('en-GB').format(names);
  const imports = importLines(names.map((name) => name.slice(1, -1)));
  const runAbove = guess ? `${guess} If not, run the cells above first.` : 'Run the cells above first.';
  const cure = imports.length > 0 ? ['Run the cells above first, or add:', ...imports].join('\n') : runAbove;
  const problem = `Cannot find ${names.length > 1 ? 'names' : 'name'} ${list}.`;
  return failure('ReferenceError', `line ${unknown[0].start.line + 1}: ${problem} ${cure}`);
}

const NAME_FOR_OPTIONS = /(?:'"[^']*"'|'string').* (?:in common with|parameter of) type 'LoadOptions'/;
const FILES_HINT = "To read a file, name it in files, as in loadMarket({ files: { prices: 'prices.csv' } }).";

/** Why a cell did not compile. `isFirstCell` says that no cell has declared anything yet. */
export function compilerFailure(all: Diagnostic[], isFirstCell: boolean): Failure {
  const unknown = all.filter(({ fileName, messageText }) => !fileName && UNKNOWN_NAME.test(messageText));
  const syntax = all.filter(({ code }) => code < FIRST_TYPE_ERROR);
  if (unknown.length > 0 && syntax.length === 0) return unknownNames(unknown, isFirstCell);
  const lines = (syntax.length > 0 ? syntax : all).map(({ fileName, start, messageText }, at, told) => {
    const explainsLast = at > 0 && told[at - 1].start.offset === start.offset;
    return explainsLast
      ? `  ${messageText}`
      : `${fileName ? `${fileName} ` : ''}line ${start.line + 1}: ${messageText}`;
  });
  if (lines.some((line) => NAME_FOR_OPTIONS.test(line))) lines.push(FILES_HINT);
  return failure(syntax.length > 0 ? 'SyntaxError' : 'TypeError', lines.join('\n'));
}
