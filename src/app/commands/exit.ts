import { adviceFor } from '../../files/system-errors';

const EXPECTED = ['InputError', 'RunError', 'Stopped'];

/** Ends a command that failed, with a sentence. Only a fault of our own gets a stack. */
export function exitWith(error: Error & { code?: string; syscall?: string; exitCode?: number }): void {
  const expected = EXPECTED.includes(error.name) || error.syscall || String(error.code).startsWith('ERR_PARSE_ARGS');
  const advice = error.syscall && adviceFor(error.code);
  const sentence = advice ? `${error.message}\n${advice}` : error.message;
  console.error(expected && !process.env.GARCH_VIX_DEBUG ? sentence : error);
  process.exitCode = error.exitCode ?? 1;
}
