import { parentPort } from 'node:worker_threads';
import type { Plot } from '../plot';
import type { Picture, Reply, Request } from './index';

/** Pixels of the PNG to one of the layout, enough for print. */
const SCALE = 1.5;

async function draw(plot: Plot): Promise<Picture> {
  // Loaded here so that a failure to load reaches the waiting thread as a reply.
  const { svgOf } = await import('./svg.js');
  const { Resvg } = await import('@resvg/resvg-js');
  const svg = await svgOf(plot);
  const fontFiles = ['DejaVuSans', 'DejaVuSans-Bold'].map((name) =>
    require.resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`),
  );
  const font = { fontFiles, loadSystemFonts: false, defaultFontFamily: 'DejaVu Sans' };
  const image = new Resvg(svg, { font, fitTo: { mode: 'zoom', value: SCALE }, background: '#fff' }).render();
  return { svg, png: image.asPng().toString('base64') };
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
