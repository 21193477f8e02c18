import { parentPort } from 'node:worker_threads';
import type { Plot } from '../plot';
import type { Picture, Reply, Request } from './index';
import { pngOf } from './png';

async function draw(plot: Plot): Promise<Picture> {
  // Loaded here so that a failure to load reaches the waiting thread as a reply.
  const { svgOf } = await import('./svg.js');
  const svg = await svgOf(plot);
  return { svg, png: pngOf(svg) };
}

async function answer({ plot, port, done }: Request): Promise<void> {
  const reply: Reply = await draw(plot).catch((error: Error) => ({ error: error.message }));
  port.postMessage(reply);
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
}

// One at a time, since they share a page and its random numbers.
let queue = Promise.resolve();
parentPort?.on('message', (request: Request) => {
  queue = queue.then(() => answer(request));
});
