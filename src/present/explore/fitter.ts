import type { Data } from '../../core/estimate/sample';
import type { Reply, Request } from './worker';

/** The bundle of worker.ts, which scripts/bundle-explorer.mjs puts in. */
declare const WORKER_SOURCE: string;

const MILLISECONDS_BETWEEN_CHECKS = 2000;

/**
 * Gives a function that asks a worker for a frame. Of the requests that arrive while it is busy only the latest is
 * answered, so that a dragged slider builds no queue. The worker ends when `root` leaves the page.
 */
export function fitter(root: Element, data: Data, receive: (reply: Reply, isLatest: boolean) => void) {
  let worker: Worker | undefined;
  let busy = false;
  let waiting: Request | undefined;

  const answered = (reply: Reply): void => {
    const next = waiting;
    [busy, waiting] = [false, undefined];
    if (next) ask(next);
    receive(reply, !next);
  };

  function started(): Worker {
    const address = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
    const fresh = new Worker(address);
    fresh.onmessage = ({ data: reply }: MessageEvent<Reply>) => answered(reply);
    fresh.onerror = () => answered({ error: 'This page does not allow the fit to run. Run the call below in a cell.' });
    const watch = setInterval(() => {
      if (root.isConnected) return;
      clearInterval(watch);
      fresh.terminate();
      URL.revokeObjectURL(address);
      [worker, busy, waiting] = [undefined, false, undefined];
    }, MILLISECONDS_BETWEEN_CHECKS);
    return fresh;
  }

  function ask(request: Request): void {
    if (busy) {
      waiting = request;
      return;
    }
    const message = worker ? request : { ...request, data };
    worker ??= started();
    busy = true;
    worker.postMessage(message);
  }
  return ask;
}
