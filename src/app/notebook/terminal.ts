// What the terminal shows while notebooks run, and what it asks.
import { createInterface } from 'node:readline/promises';
import { printable } from '../../present/html';
import type { Step } from './execute';
import { Stopped } from './signals';

export interface Display {
  onStep(name: string, step: Step): void;
  onDone(name: string, seconds: number): void;
  onReused(name: string): void;
  clear(): void;
}

const describe = ([name, { cell, cells, progress }]: [string, Step]): string =>
  `${name} ${cell}/${cells}${progress ? ` ${Math.floor((100 * progress.done) / (progress.total || 1))}%` : ''}`;

/** A terminal gets one line that is kept up to date; a log gets a line as each notebook starts. */
export function terminalProgress(total: number, stream: NodeJS.WriteStream = process.stdout): Display {
  const running = new Map<string, Step>();
  let done = 0;
  const status = (text: string): void => {
    if (stream.isTTY) stream.write(`\r\x1b[K${printable(text).slice(0, (stream.columns || 80) - 1)}`);
  };
  return {
    onStep(name, step) {
      if (!stream.isTTY && !running.has(name)) stream.write(`  running ${name}\n`);
      running.set(name, step);
      status(`  running ${[...running].map(describe).join(', ')}`);
    },
    onDone(name, seconds) {
      running.delete(name);
      status('');
      stream.write(`  done    ${name} in ${seconds.toFixed(1)} s (${++done} of ${total})\n`);
    },
    onReused(name) {
      status('');
      stream.write(`  reused  ${name}, which has not changed (${++done} of ${total})\n`);
    },
    clear: () => status(''),
  };
}

export const hasUser = (): boolean => Boolean(process.stdin.isTTY && process.stdout.isTTY && !process.env.CI);

async function ask(question: string): Promise<string> {
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  return new Promise<string>((resolve, reject) => {
    terminal.on('close', () => reject(new Stopped('SIGINT')));
    terminal.question(question).then(resolve, reject);
  }).finally(() => terminal.close());
}

/** False where there is no one to ask. */
export const confirms = async (question: string): Promise<boolean> =>
  hasUser() && /^y(?:es)?$/i.test((await ask(`${question} [y/N] `)).trim());
