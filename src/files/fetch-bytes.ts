// One file over HTTP, patiently.
import { setTimeout as pause } from 'node:timers/promises';
import { InputError } from '../core/input';
import { checkLimit } from './read/limits';

export interface Patience {
  /** The seconds that one attempt may take. */
  timeout: number;
  /** The seconds before the second attempt. Each later wait is twice as long. */
  backOff: number;
}

const ATTEMPTS = 4;
const LONGEST_WAIT = 60;

/** Failures that another attempt may not meet. */
const PASSING = /^(?:ECONNRESET|ETIMEDOUT|EPIPE|EAI_AGAIN|UND_ERR_.*)$/;

interface Failure {
  reason: string;
  passing: boolean;
  /** The seconds that the server asked us to wait. */
  retryAfter?: number;
}

async function bodyOf(response: Response): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of (response.body ?? []) as unknown as AsyncIterable<Uint8Array>) {
    size += piece.length;
    checkLimit('The download', 'fileBytes', size);
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

async function attempt(url: string, timeout: number): Promise<Uint8Array | Failure> {
  const signal = AbortSignal.timeout(Math.ceil(1000 * timeout));
  try {
    const response = await fetch(url, { signal });
    const { status, headers } = response;
    if (status === 200) return await bodyOf(response);
    await response.body?.cancel();
    const asked = headers.get('retry-after') ?? '';
    const retryAfter = Number(asked) || (Date.parse(asked) - Date.now()) / 1000 || 0;
    return { reason: `The server answered ${status}.`, passing: status === 429 || status >= 500, retryAfter };
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (signal.aborted) return { reason: `It timed out after ${timeout} s.`, passing: true };
    const cause = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    return {
      reason: `The connection failed (${cause.code ?? cause.message}).`,
      passing: PASSING.test(cause.code ?? ''),
    };
  }
}

/** Follows redirects, and tries again after a time-out, a broken connection, a 429 or a 5xx. */
export async function fetchBytes(
  url: string,
  { timeout, backOff }: Patience,
  say: (message: string) => void,
): Promise<Uint8Array> {
  for (let tries = 1; ; tries++) {
    const outcome = await attempt(url, timeout);
    if (outcome instanceof Uint8Array) return outcome;
    const wait = Math.max(backOff * 2 ** (tries - 1), outcome.retryAfter ?? 0);
    if (!outcome.passing || tries === ATTEMPTS) throw new InputError(outcome.reason);
    if (wait > LONGEST_WAIT) throw new InputError(`${outcome.reason} It asks for a wait of ${Math.ceil(wait)} s.`);
    say(`${outcome.reason} Trying again in ${Number(wait.toPrecision(2))} s.`);
    await pause(1000 * wait);
  }
}
