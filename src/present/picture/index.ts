// A chart as SVG and PNG, with no browser. plotly draws asynchronously and show() must not, so a worker draws and we wait.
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

export function pictureOf(plot: Plot): Picture {
  worker ??= new Worker(require.resolve('./worker.js'), { execArgv: [] });
  worker.unref();
  // Each request has its own channel, so that an interrupted one cannot answer the next.
  const { port1, port2 } = new MessageChannel();
  const request: Request = { plot, port: port2, done: new Int32Array(new SharedArrayBuffer(4)) };
  worker.postMessage(request, [port2]);
  Atomics.wait(request.done, 0, 0, PATIENCE_MILLISECONDS);
  const reply: Reply = receiveMessageOnPort(port1)?.message ?? { error: 'it took more than two minutes' };
  port1.close();
  if ('error' in reply) throw new Error(`The figure could not be drawn: ${reply.error}`);
  return reply;
}
