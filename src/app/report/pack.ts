// What makes a report live: the charts' and the sliders' data and scripts, each held once and compressed.
import { deflateRawSync } from 'node:zlib';
import { interquartileRange } from 'simple-statistics';
import type { Plot } from '../../present/plot';

/** A list at least this long is stored once, however many charts draw it. */
const SHARED_LENGTH = 32;

/** The page's side. It gives each empty script element its JSON, and then runs the scripts that read them. */
const UNPACK = `(async () => {
  const packed = Uint8Array.from(atob(document.getElementById('gv-packed').textContent), (sign) => sign.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream('deflate-raw'));
  const { lists, values, scripts } = await new Response(stream).json();
  const whole = (_, value) => {
    if (value?.sharedList !== undefined) return lists[value.sharedList];
    if (!value?.stepDecimals) return value;
    let level = 0;
    return lists[value.steps.sharedList].map((step) => (step === null ? null : (level += step) / 10 ** value.stepDecimals));
  };
  for (const holder of document.querySelectorAll('script[data-packed]')) {
    holder.textContent = JSON.stringify(values[holder.dataset.packed], whole);
  }
  for (const text of scripts) document.body.append(Object.assign(document.createElement('script'), { text }));
})()`;

/** A series this long is drawn with several points to a pixel. */
const DENSE_LENGTH = 500;

/**
 * A long series as whole steps from day to day, which compress to a third. It keeps two decimals, or as many more as
 * put 300 steps between its quartiles.
 */
function inSteps(values: unknown): unknown {
  if (!Array.isArray(values) || !values.every((value) => value === null || typeof value === 'number')) return values;
  const numbers = values.filter((value) => value !== null);
  const spread = numbers.length < DENSE_LENGTH ? 0 : interquartileRange(numbers);
  const stepDecimals = Math.max(2, Math.ceil(Math.log10(300 / spread)));
  if (!numbers.every((value) => Math.abs(value) * 10 ** stepDecimals < 1e12) || stepDecimals > 20) return values;
  let level = 0;
  const steps = values.map((value) => {
    if (value === null) return null;
    const step = Math.round(value * 10 ** stepDecimals) - level;
    level += step;
    return step;
  });
  return { stepDecimals, steps };
}

/** For a `Pack` to hold. On a logarithmic axis the smallest values matter, so nothing is rounded. */
export function lightPlot(plot: Plot): object {
  if (JSON.stringify(plot.layout ?? {}).includes('"type":"log"')) return plot;
  return { ...plot, data: plot.data?.map((trace) => ({ ...trace, y: inSteps(trace.y) })) };
}

export class Pack {
  private readonly lists = new Map<string, number>();
  private readonly values: string[] = [];
  private readonly scripts = new Set<string>();

  /** Gives a script element that will hold `value` as JSON once the page is open. */
  holder(value: unknown, attributes = ''): string {
    const shared = (_: string, part: unknown): unknown => {
      if (!Array.isArray(part) || part.length < SHARED_LENGTH || part.some((entry) => Object(entry) === entry))
        return part;
      const text = JSON.stringify(part);
      if (!this.lists.has(text)) this.lists.set(text, this.lists.size);
      return { sharedList: this.lists.get(text) };
    };
    const at = this.values.push(JSON.stringify(value, shared)) - 1;
    return `<script type="application/json" data-packed="${at}"${attributes}></script>`;
  }

  /** Runs a script once, after those that came before it. */
  run(script: string): void {
    this.scripts.add(script);
  }

  html(): string {
    if (this.values.length === 0) return '';
    const json = `{"lists":[${[...this.lists.keys()]}],"values":[${this.values}],"scripts":${JSON.stringify([...this.scripts])}}`;
    const packed = deflateRawSync(json).toString('base64');
    return `<script type="application/octet-stream" id="gv-packed">${packed}</script>\n<script>${UNPACK}</script>`;
  }
}
