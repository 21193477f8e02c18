// A chart as SVG and PNG, with no browser. A worker draws it, so that a caller may either wait or go on.
import { once } from 'node:events';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { Plot } from '../plot';

export interface Picture {
  svg: string;
  /** Base64. */
  png: string;
}

export interface Request {
  plot: Plot;
  port: MessagePort;
  /** Set to 1 once the reply is on the port. */
  done: Int32Array;
}

export type Reply = Picture | { error: string };

const PATIENCE_MILLISECONDS = 120_000;

let worker: Worker | undefined;

/** Each request has its own channel, so that an interrupted one cannot answer the next. */
function ask(plot: Plot): { port: MessagePort; done: Int32Array } {
  worker ??= new Worker(require.resolve('./worker.js'), { execArgv: [] });
  worker.unref();
  const { port1, port2 } = new MessageChannel();
  const request: Request = { plot, port: port2, done: new Int32Array(new SharedArrayBuffer(4)) };
  worker.postMessage(request, [port2]);
  return { port: port1, done: request.done };
}

function pictureIn(port: MessagePort, reply: Reply = { error: 'it took more than two minutes' }): Picture {
  port.close();
  if ('error' in reply) throw new Error(`The figure could not be drawn: ${reply.error}`);
  return reply;
}

export function pictureOf(plot: Plot): Picture {
  const { port, done } = ask(plot);
  Atomics.wait(done, 0, 0, PATIENCE_MILLISECONDS);
  return pictureIn(port, receiveMessageOnPort(port)?.message);
}

/** As `pictureOf`, while this thread goes on. */
export async function pictureLater(plot: Plot): Promise<Picture> {
  const { port } = ask(plot);
  // A reply that came while this thread was busy for longer than the time limit is still on the port.
  const [reply] = await once(port, 'message', { signal: AbortSignal.timeout(PATIENCE_MILLISECONDS) }).catch(() => [
    receiveMessageOnPort(port)?.message,
  ]);
  return pictureIn(port, reply);
}
