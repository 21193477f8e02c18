// The browser's worker, which fits so that the page never waits. scripts/bundle-explorer.mjs bundles it.
import { fit } from '../../core/estimate/fit';
import type { Data } from '../../core/estimate/sample';
import { loader } from '../../core/numerics/compiler/generate';
import { tableHtml } from '../table-html';
import { optionsOf } from './call';
import { type Change, setupAfter } from './change';
import { type Frame, frameOf, type View } from './frame';
import { cellAt } from './map-fits';
import { type Axes, axesFor, type GridPoint, type MapCell } from './map-grid';
import { type Setup, shortestStart } from './setup';

export interface FrameRequest {
  setup: Setup;
  view: View;
  /** Asks for new sliders first: after a change of list, or at the best maximum. */
  change?: Change | 'best';
  /** Counts the times that the sliders have been replaced, so that the page can tell a reply that is out of date. */
  generation: number;
}

export interface MapRequest {
  setup: Setup;
  axes: Axes;
  points: GridPoint[];
  key: string;
}

export interface Message {
  /** Sent with a worker's first request. */
  data?: Data;
  request: FrameRequest | MapRequest;
}

export interface Failure {
  error?: string;
}

export interface FrameReply extends Failure {
  /** The new sliders, if they were asked for and there are such. */
  setup?: Setup;
  frame?: Frame & { html: string };
}

export interface MapReply extends Failure {
  cells?: MapCell[];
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

function frameFor({ setup: given, view, change }: FrameRequest): FrameReply {
  const reply: FrameReply = {};
  try {
    if (change === 'best') reply.setup = { ...given, values: shortestStart(data, given), held: [] };
    else if (change) reply.setup = setupAfter(data, change);
    const setup = reply.setup ?? given;
    const axes = view.axes && axesFor(setup, view.axes);
    const frame = frameOf(data, setup, fit(data, optionsOf(setup)), { ...view, axes });
    reply.frame = { ...frame, html: tableHtml(frame.table) };
  } catch (error) {
    reply.error = (error as Error).message;
  }
  return reply;
}

const cellsFor = ({ setup, axes, points }: MapRequest): MapReply => ({
  cells: points.map((point) => cellAt(data, setup, axes, point)),
});

addEventListener('message', ({ data: { data: sent, request } }: MessageEvent<Message>) => {
  data = sent ?? data;
  postMessage('points' in request ? cellsFor(request) : frameFor(request));
});
