import type { Data } from '../../core/estimate/sample';
import type { Failure, Message } from './worker';

/** The bundle of worker.ts, which scripts/bundle-explorer.mjs puts in. */
declare const WORKER_SOURCE: string;

const MILLISECONDS_BETWEEN_CHECKS = 2000;

/**
 * Gives a function that asks a worker of its own for fits. Of the requests that arrive while it is busy only the latest is
 * answered, so that a dragged slider builds no queue. The worker ends when `root` leaves the page.
 */
export function fitter<Request extends Message['request'], Reply extends Failure>(
  root: Element,
  data: Data,
  receive: (reply: Reply, request: Request, isLatest: boolean) => void,
): (request: Request) => void {
  let worker: Worker | undefined;
  let running: Request | undefined;
  let waiting: Request | undefined;

  const answered = (reply: Reply): void => {
    const request: Request | undefined = running;
    const next: Request | undefined = waiting;
    [running, waiting] = [undefined, undefined];
    if (next) ask(next);
    if (request) receive(reply, request, !next);
  };

  function started(): Worker {
    const address = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
    const fresh = new Worker(address);
    fresh.onmessage = ({ data: reply }: MessageEvent<Reply>) => answered(reply);
    fresh.onerror = () =>
      answered({ error: 'This page does not allow the fit to run. Run the call below in a cell.' } as Reply);
    const watch = setInterval(() => {
      // JupyterLab takes cells off the page as they scroll away, so a fit that is under way is let finish.
      if (root.isConnected || running) return;
      clearInterval(watch);
      fresh.terminate();
      URL.revokeObjectURL(address);
      worker = undefined;
    }, MILLISECONDS_BETWEEN_CHECKS);
    return fresh;
  }

  function ask(request: Request): void {
    if (running) {
      waiting = request;
      return;
    }
    const message: Message = worker ? { request } : { request, data };
    worker ??= started();
    running = request;
    worker.postMessage(message);
  }
  return ask;
}
