// The browser's worker, which fits so that the page never waits. scripts/bundle-explorer.mjs bundles it.
import type { FitOptions } from '../../core/estimate/fit';
import type { Data } from '../../core/estimate/sample';
import { loader } from '../../core/models/compiler/generate';
import { tableHtml } from '../table-html';
import { applicable, callOf, type Frame, frameOf, type Setup, setupOf } from './frame';

export interface Request {
  /** Sent with a worker's first request. */
  data?: Data;
  /** The controls as they stand, or the options for a new set of them. */
  wanted: Setup | FitOptions;
  width: number;
}

export interface Reply {
  /** The new controls, if options were sent. */
  setup?: Setup;
  call?: string;
  frame?: Frame & { html: string };
  error?: string;
}

declare function importScripts(address: string): void;

// The report's content policy allows no eval, so a model's generated loops are loaded as script text.
loader.load = (source) => {
  const address = URL.createObjectURL(new Blob([`self.generated=${source}`], { type: 'text/javascript' }));
  importScripts(address);
  URL.revokeObjectURL(address);
  return (self as unknown as { generated: ReturnType<typeof loader.load> }).generated;
};

let data: Data;

function replyTo({ wanted, width }: Request): Reply {
  const reply: Reply = {};
  try {
    if (!('ranges' in wanted)) reply.setup = setupOf(data, applicable(wanted));
    const setup = reply.setup ?? (wanted as Setup);
    reply.call = callOf(data, setup);
    const frame = frameOf(data, setup, width);
    reply.frame = { ...frame, html: tableHtml(frame.table) };
  } catch (error) {
    reply.error = (error as Error).message;
  }
  return reply;
}

addEventListener('message', ({ data: request }: MessageEvent<Request>) => {
  data = request.data ?? data;
  postMessage(replyTo(request));
});
