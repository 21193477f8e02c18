// Runs plotly in happy-dom, which lays nothing out, so the size of text is estimated.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { runInContext } from 'node:vm';
import type { Element, Window } from 'happy-dom';
import { Random } from '../../core/stats/random';
import type { Plot } from '../plot';

interface Plotly {
  newPlot(holder: Element, plot: Plot): Promise<unknown>;
  purge(holder: Element): void;
  Snapshot: { toSVG(holder: Element, format: string): string };
}

type Box = Record<'left' | 'right' | 'top' | 'bottom', number>;

/** Widths in DejaVu Sans, as shares of the font size. */
function letterWidth(letter: string): number {
  if (/[ijlI.,:;' ]/.test(letter)) return 0.3;
  if (/[frt()-]/.test(letter)) return 0.39;
  if (/[mwMW%−]/.test(letter)) return 0.9;
  return /[A-Z&]/.test(letter) ? 0.69 : 0.62;
}

function textBox(text: Element): Box {
  const size = Number(/font-size:\s*([\d.]+)/.exec(text.getAttribute('style') ?? '')?.[1] ?? 12);
  const weight = text.innerHTML.includes('bold') ? 1.12 : 1;
  const width = [...text.textContent].reduce((sum, letter) => sum + letterWidth(letter), 0) * size * weight;
  const share = { middle: 0.5, end: 1 }[text.getAttribute('text-anchor') ?? ''] ?? 0;
  const left = Number(text.getAttribute('x')) - share * width;
  const baseline = Number(text.getAttribute('y'));
  return { left, right: left + width, top: baseline - 0.93 * size, bottom: baseline + 0.24 * size };
}

/** The box around the text in an element, moved by its translations. Without those, axis labels are clipped. */
function boxOf(element: Element): Box | undefined {
  const boxes =
    element.localName === 'text'
      ? [textBox(element)]
      : Array.from(element.children).flatMap((child) => boxOf(child) ?? []);
  if (boxes.length === 0) return undefined;
  const [, across = 0, down = 0] = /translate\(([^,)]+),([^)]+)\)/.exec(element.getAttribute('transform') ?? '') ?? [];
  return {
    left: Math.min(...boxes.map(({ left }) => left)) + Number(across),
    right: Math.max(...boxes.map(({ right }) => right)) + Number(across),
    top: Math.min(...boxes.map(({ top }) => top)) + Number(down),
    bottom: Math.max(...boxes.map(({ bottom }) => bottom)) + Number(down),
  };
}

function measure(this: Element): Box & Record<'x' | 'y' | 'width' | 'height', number> {
  const box = boxOf(this) ?? { left: 0, right: 0, top: 0, bottom: 0 };
  return { ...box, x: box.left, y: box.top, width: box.right - box.left, height: box.bottom - box.top };
}

/** In a context each use of a global is a slow lookup, and plotly uses these for every point. So it gets them as locals. */
const BUILT_INS =
  'Array,ArrayBuffer,Boolean,DataView,Date,Infinity,Math,NaN,Number,Object,RegExp,String,isFinite,isNaN,parseFloat,parseInt';

async function openPage(): Promise<Window & { Plotly: Plotly }> {
  const { Window } = await import('happy-dom');
  const page = new Window();
  Object.assign(page.Element.prototype, { getBoundingClientRect: measure });
  Object.assign(page.SVGGraphicsElement.prototype, { getBBox: measure });
  const source = readFileSync(require.resolve('plotly.js-cartesian-dist-min'), 'utf8');
  runInContext(`((${BUILT_INS}) => {${source}\n})(${BUILT_INS})`, page);
  return page as Window & { Plotly: Plotly };
}

let opened: ReturnType<typeof openPage> | undefined;

export async function svgOf(plot: Plot): Promise<string> {
  opened ??= openPage();
  const { document, Plotly, JSON: pageJson, Math: pageMath } = await opened;
  const json = JSON.stringify({ ...plot, config: { staticPlot: true } });
  // plotly draws its ids at random. Seeded by the chart, they repeat from run to run and differ from chart to chart.
  const random = new Random(createHash('sha256').update(json).digest().readUInt32BE());
  pageMath.random = () => random.uniform();
  const holder = document.createElement('div');
  document.body.append(holder);
  try {
    // plotly accepts only objects that were made in its own realm.
    await Plotly.newPlot(holder, pageJson.parse(json));
    return Plotly.Snapshot.toSVG(holder, 'svg');
  } finally {
    Plotly.purge(holder);
    holder.remove();
  }
}
