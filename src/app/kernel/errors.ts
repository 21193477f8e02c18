// A failing cell's error, as a sentence.
import { format } from 'node:util';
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

const failure = (ename: string, evalue: string, more: string[] = []): Failure => ({
  ename,
  evalue,
  traceback: [...`${ename}: ${evalue}`.split('\n'), ...more],
});

/** What a cell threw. The stack is shown only when GARCH_VIX_DEBUG is set. */
export function thrownFailure(thrown: unknown): Failure {
  const error = isInterrupt(thrown) ? new Interrupted() : (thrown as Partial<Error> | undefined);
  if (typeof error?.message !== 'string') return failure('Error', format(thrown));
  const stack = process.env.GARCH_VIX_DEBUG ? (error.stack ?? '').split('\n').slice(1) : [];
  return failure(error.name ?? 'Error', error.message.split('\nRequire stack:')[0], stack);
}

/** What tslab logs for a failing cell: one thrown value, or one entry for each of the compiler's complaints. */
export function loggedFailure(entries: unknown[][]): Failure {
  if (entries[0]?.length === 1) return thrownFailure(entries[0][0]);
  const lines = entries.map(([, file, line, column, message], at) => {
    const explainsLast = at > 0 && entries[at - 1][2] === line && entries[at - 1][3] === column;
    return explainsLast ? `  ${message}` : `${file}line ${line}: ${message}`;
  });
  return failure('TypeError', lines.join('\n'));
}
