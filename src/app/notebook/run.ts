// Runs notebooks side by side.
import { availableParallelism } from 'node:os';
import { isBuiltIn } from '../package';
import { Kernel } from './client';
import { executeNotebook, RunError, type Step } from './execute';
import type { Notebook } from './ipynb';
import { terminalProgress } from './terminal';

export interface NamedNotebook {
  /** The file's name without its folder and extension. */
  name: string;
  path: string;
  notebook: Notebook;
}

export interface Job extends NamedNotebook {
  cwd: string;
}

export interface RunOptions {
  /** The values of GARCH_VIX_DATA and GARCH_VIX_SETTINGS in the kernels. */
  data?: string;
  settings?: string;
  /** How many notebooks run at once. */
  lanes?: number;
  /** Seconds that each notebook may take. */
  timeout?: number;
  signal?: AbortSignal;
}

/** Gives the notebooks with fresh outputs, in the order given. The first failure stops the rest. */
export async function runNotebooks(jobs: Job[], options: RunOptions): Promise<NamedNotebook[]> {
  const env = { ...process.env, GARCH_VIX_DATA: options.data, GARCH_VIX_SETTINGS: options.settings };
  const terminal = terminalProgress(jobs.length);
  const queue = [...jobs];
  const results = new Map<Job, Notebook>();
  const kernels = new Set<Kernel>();
  let failure: unknown;
  const stop = (reason: unknown): void => {
    failure ??= reason;
    queue.length = 0;
    for (const kernel of kernels) kernel.close();
  };
  options.signal?.throwIfAborted();
  options.signal?.addEventListener('abort', () => stop(options.signal?.reason));

  const run = async (job: Job, kernel: Kernel): Promise<void> => {
    const started = performance.now();
    let cell = 1;
    const late = (): void =>
      stop(new RunError(`${job.name} was stopped in code cell ${cell} after ${options.timeout} s. Raise --timeout.`));
    const timer = options.timeout === undefined ? undefined : setTimeout(late, options.timeout * 1000);
    const onStep = (step: Step): void => {
      cell = step.cell;
      terminal.onStep(job.name, step);
    };
    results.set(job, await executeNotebook(kernel, job.name, job.notebook, onStep).finally(() => clearTimeout(timer)));
    terminal.onDone(job.name, (performance.now() - started) / 1000);
  };

  // A kernel takes seconds to start and to warm up, so one built-in notebook hands it on to the next, cleared.
  const lane = async (): Promise<void> => {
    for (let job = queue.shift(); job; job = queue.shift()) {
      const kernel = new Kernel(job.cwd, env);
      kernels.add(kernel);
      try {
        await run(job, kernel);
        while (isBuiltIn(job.path) && queue[0] && isBuiltIn(queue[0].path)) {
          job = queue.shift() as Job;
          await kernel.forget();
          await run(job, kernel);
        }
      } catch (error) {
        stop(error);
      }
      await kernel.close();
      kernels.delete(kernel);
    }
  };
  await Promise.all(Array.from({ length: options.lanes ?? Math.min(availableParallelism(), 4) }, lane));
  terminal.clear();
  if (failure !== undefined) throw failure;
  return jobs.map((job) => ({ name: job.name, path: job.path, notebook: results.get(job) as Notebook }));
}
