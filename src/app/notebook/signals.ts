import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export class Stopped extends Error {
  override name = 'Stopped';
  readonly exitCode: number;

  constructor(signal: (typeof SIGNALS)[number]) {
    super('Stopped.');
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** Runs `work` with a signal that aborts on Ctrl-C or a request to end, so that it can tidy up first. */
export async function stoppable<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const stop = (signal: (typeof SIGNALS)[number]): void => controller.abort(new Stopped(signal));
  for (const signal of SIGNALS) process.on(signal, stop);
  try {
    return await work(controller.signal);
  } catch (error) {
    throw controller.signal.reason ?? error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
  }
}
