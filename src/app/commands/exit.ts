const EXPECTED = ['InputError', 'RunError', 'Stopped'];

/** Ends a command that failed, with a sentence. Only a fault of our own gets a stack. */
export function exitWith(error: Error & { code?: string; syscall?: string; exitCode?: number }): void {
  const expected = EXPECTED.includes(error.name) || error.syscall || String(error.code).startsWith('ERR_PARSE_ARGS');
  console.error(expected && !process.env.GARCH_VIX_DEBUG ? error.message : error);
  process.exitCode = error.exitCode ?? 1;
}
