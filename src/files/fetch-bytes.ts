// One file over HTTP: patient with a server that is busy, and not with one that is silent.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { InputError } from '../core/input';
import { checkLimit } from './read/limits';

export interface Patience {
  /** The seconds that one attempt may take. */
  timeout: number;
  /** The seconds for which the server may send nothing. */
  silence: number;
  /** The seconds before the second attempt. Each later wait is twice as long. */
  backOff: number;
  /** If so, a time-out is not tried again. */
  hasOtherSource?: boolean;
}

/** The server says that it has no such file. Cboe's does so with a 403. */
export class NotThere extends InputError {}

const ATTEMPTS = 4;
const LONGEST_WAIT = 60;

/** Failures that another attempt may not meet. */
const PASSING = /^(?:ECONNRESET|EPIPE|EAI_AGAIN|UND_ERR_.*)$/;
const TIMED_OUT = /^(?:ETIMEDOUT|UND_ERR_CONNECT_TIMEOUT)$/;

interface Failure {
  reason: string;
  kind: 'passing' | 'timed out' | 'not there' | 'lasting';
  /** The seconds that the server asked us to wait. */
  retryAfter?: number;
}

function userAgent(): string {
  const { name, version } = JSON.parse(readFileSync(join(__dirname, '..', '..', 'package.json'), 'utf8'));
  return `${name}/${version} (Node.js ${process.versions.node})`;
}

async function bodyOf(response: Response, onPiece: () => void): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of (response.body ?? []) as unknown as AsyncIterable<Uint8Array>) {
    onPiece();
    size += piece.length;
    checkLimit('The download', 'fileBytes', size);
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

function refusalOf({ status, headers }: Response): Failure {
  const reason = `The server answered ${status}.`;
  if (status === 403 || status === 404) return { reason, kind: 'not there' };
  if (status !== 429 && status < 500) return { reason, kind: 'lasting' };
  const asked = headers.get('retry-after') ?? '';
  return { reason, kind: 'passing', retryAfter: Number(asked) || (Date.parse(asked) - Date.now()) / 1000 || 0 };
}

async function attempt(url: string, { timeout, silence }: Patience): Promise<Uint8Array | Failure> {
  const controller = new AbortController();
  const stopAfter = (seconds: number, reason: string): NodeJS.Timeout =>
    setTimeout(() => controller.abort(reason), 1000 * seconds);
  const deadline = stopAfter(timeout, `It timed out after ${timeout} s.`);
  const watch = stopAfter(silence, `It timed out after ${silence} s in which the server sent nothing.`);
  try {
    const response = await fetch(url, { signal: controller.signal, headers: { 'user-agent': userAgent() } });
    watch.refresh();
    if (response.status === 200) return await bodyOf(response, () => watch.refresh());
    await response.body?.cancel();
    return refusalOf(response);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (controller.signal.aborted) return { reason: controller.signal.reason, kind: 'timed out' };
    const { code = '', message } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    const reason = `The connection failed (${code || message}).`;
    if (TIMED_OUT.test(code)) return { reason, kind: 'timed out' };
    return { reason, kind: PASSING.test(code) ? 'passing' : 'lasting' };
  } finally {
    clearTimeout(deadline);
    clearTimeout(watch);
  }
}

/** Follows redirects. It tries again after a broken connection, a 429 or a 5xx, and once after a time-out. */
export async function fetchBytes(url: string, patience: Patience, say: (message: string) => void): Promise<Uint8Array> {
  let timeOutsLeft = patience.hasOtherSource ? 1 : 2;
  for (let tries = 1; ; tries++) {
    const outcome = await attempt(url, patience);
    if (outcome instanceof Uint8Array) return outcome;
    const { reason, kind, retryAfter = 0 } = outcome;
    if (kind === 'not there') throw new NotThere(reason);
    if (kind === 'timed out') timeOutsLeft--;
    if (kind === 'lasting' || timeOutsLeft === 0 || tries === ATTEMPTS) throw new InputError(reason);
    const wait = Math.max(patience.backOff * 2 ** (tries - 1), retryAfter);
    if (wait > LONGEST_WAIT) throw new InputError(`${reason} It asks for a wait of ${Math.ceil(wait)} s.`);
    say(`${reason} Trying again in ${Number(wait.toPrecision(2))} s.`);
    await pause(1000 * wait);
  }
}
