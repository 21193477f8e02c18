// Runs notebooks side by side.
import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import { METADATA_KEY } from '../../present/bundle';
import { isBuiltIn } from '../package';
import { Kernel } from './client';
import { executeNotebook, RunError, type Step } from './execute';
import type { Notebook } from './ipynb';
import type { Job, NamedNotebook, RunOptions } from './job';
import { keepRun, reusedRun } from './reuse';
import { isUnedited, stampedAsRun } from './stamps';
import { terminalProgress } from './terminal';
import type { FileUse } from './watch-files';

/** The built-in notebooks that take longest, longest first. One that started last would leave the other cores idle. */
const SLOWEST = ['09', '10', '11', '06', '12', '08', '14', '07', '15', '03'];

function longestFirst(jobs: Job[]): Job[] {
  // The user's own notebooks keep their order, since one may read what another wrote.
  if (!jobs.every(({ path, notebook }) => isBuiltIn(path) || isUnedited(notebook))) return [...jobs];
  const rank = ({ name }: Job): number => SLOWEST.toReversed().indexOf(name.slice(0, 2));
  return jobs.toSorted((one, other) => rank(other) - rank(one));
}

/** A notebook records the data files that it read, for the report's list of them. */
function finished({ name, path }: Job, ran: Notebook, uses: FileUse[]): NamedNotebook {
  const files = uses
    .filter(({ isRead, state }) => isRead && !/^E[A-Z]+$/.test(state))
    .map(({ path, state }) => ({ file: basename(path), sha256: /^\w{64}$/.test(state) ? state : '' }));
  const metadata = { ...ran.metadata, [METADATA_KEY]: { ...ran.metadata?.[METADATA_KEY], files } };
  return { name, path, notebook: stampedAsRun({ ...ran, metadata }) };
}

/** Gives the notebooks with fresh outputs, in the order given. The first failure stops the rest. */
export async function runNotebooks(jobs: Job[], options: RunOptions): Promise<NamedNotebook[]> {
  const terminal = terminalProgress(jobs.length);
  const queue = longestFirst(jobs);
  const results = new Map<Job, NamedNotebook>();
  const kernels = new Set<Kernel>();
  let failure: unknown;
  const stop = (reason: unknown): void => {
    failure ??= reason;
    queue.length = 0;
    for (const kernel of kernels) kernel.close();
  };
  options.signal?.throwIfAborted();
  options.signal?.addEventListener('abort', () => stop(options.signal?.reason));

  /** The next notebook that must run. Its files are looked at only now, since an earlier notebook may write them. */
  const next = (): Job | undefined => {
    for (let job = queue.shift(); job; job = queue.shift()) {
      const kept = options.reuse ? reusedRun(job, options) : undefined;
      if (!kept) return job;
      results.set(job, { ...finished(job, kept.notebook, kept.uses), isReused: true });
      terminal.onReused(job.name);
    }
    return undefined;
  };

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
    try {
      const ran = await executeNotebook(kernel, job.name, job.notebook, onStep);
      const files = await kernel.forget();
      if (options.isForExport) keepRun(job, options, ran, files);
      results.set(job, finished(job, ran, files.uses));
    } finally {
      clearTimeout(timer);
    }
    terminal.onDone(job.name, (performance.now() - started) / 1000);
  };

  const skipsTypes = (job: Job): boolean => options.isForExport === true && isUnedited(job.notebook);
  const isOurs = (job: Job): boolean => isBuiltIn(job.path) || isUnedited(job.notebook);
  // A kernel takes seconds to start and to warm up, so one built-in notebook hands it on to the next, cleared.
  const sharesKernel = (job: Job, following: Job): boolean =>
    isOurs(job) && isOurs(following) && job.cwd === following.cwd && skipsTypes(job) === skipsTypes(following);

  const lane = async (): Promise<void> => {
    let job = next();
    while (job) {
      const first: Job = job;
      const kernel = new Kernel(first.cwd, {
        ...process.env,
        GARCH_VIX_DATA: options.data,
        GARCH_VIX_SETTINGS: options.settings,
        GARCH_VIX_SKIP_TYPES: skipsTypes(first) ? '1' : undefined,
      });
      kernels.add(kernel);
      do {
        await run(job, kernel).catch(stop);
        job = next();
      } while (job && sharesKernel(first, job));
      await kernel.close();
      kernels.delete(kernel);
      if (failure !== undefined) return;
    }
  };
  await Promise.all(Array.from({ length: options.lanes ?? Math.min(availableParallelism(), 4) }, lane));
  terminal.clear();
  if (failure !== undefined) throw failure;
  return jobs.map((job) => results.get(job) as NamedNotebook);
}
