import { Worker } from 'node:worker_threads';

// It runs in a thread of its own, since the main one may be deep in a fit. Windows keeps a dead parent's id.
const WATCH = `
  const { workerData: parent } = require('node:worker_threads');
  const gone = () => {
    try {
      process.kill(parent, 0);
    } catch (error) {
      if (error.code === 'ESRCH') return true;
    }
    return process.ppid !== parent;
  };
  setInterval(() => gone() && process.kill(process.pid, 'SIGKILL'), 250);
`;

/** Ends this process once the one that started it has gone, even if that was killed outright. */
export function endWithParent(parent: number): void {
  new Worker(WATCH, { eval: true, workerData: parent }).unref();
}
