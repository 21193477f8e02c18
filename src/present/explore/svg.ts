// The explorer's two charts as plain SVG. They are redrawn on every move of a slider, for which plotly is too slow.
import { formatted } from '../format';
import { escapeHtml } from '../html';
import { roundAbove } from './ranges';

export interface Line {
  name: string;
  colour: string;
  values: readonly number[];
  /** Marks each value with a dot. */
  dotted?: boolean;
}

export interface Chart {
  title: string;
  lines: Line[];
  height: number;
  /** Values beyond these run off the chart. */
  range: [number, number];
  /** Labels by position in the values, and by value. */
  xTicks: [number, string][];
  yTicks: [number, string][];
}

const MARGIN = { left: 60, right: 14, top: 26, bottom: 24 };

/** About `count` round numbers from zero to `most`. */
export function roundTicks(most: number, count: number, leastStep = 0): [number, string][] {
  const step = Math.max(leastStep, roundAbove(most / count));
  const decimals = Math.max(0, -Math.floor(Math.log10(step)));
  return Array.from({ length: Math.floor(most / step) + 1 }, (_, at) => [at * step, formatted(at * step, decimals)]);
}

/** The first days of at most `count` years, or of months in a short sample. */
export function dateTicks(dates: readonly string[], count: number): [number, string][] {
  const firsts = (length: number): [number, string][] =>
    dates.flatMap((date, at): [number, string][] =>
      at > 0 && date.slice(0, length) !== dates[at - 1].slice(0, length) ? [[at, date.slice(0, length)]] : [],
    );
  const ticks = firsts(4).length >= 3 ? firsts(4) : firsts(7);
  return ticks.filter((_, at) => at % Math.ceil(ticks.length / count) === 0);
}

const label = (x: number, y: number, text: string, more = ''): string =>
  `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${more}>${escapeHtml(text)}</text>`;

function chartSvg({ title, lines, height, range: [low, high], xTicks, yTicks }: Chart, width: number): string {
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const last = Math.max(1, ...lines.map(({ values }) => values.length - 1));
  const xOf = (at: number): number => MARGIN.left + ((right - MARGIN.left) * at) / last;
  const yOf = (value: number): number =>
    bottom - (bottom - MARGIN.top) * Math.min(1, Math.max(0, (value - low) / (high - low) || 0));
  const drawn = lines.map(({ colour, values, dotted }) => {
    const points = values.map((value, at) => `${Math.round(10 * xOf(at)) / 10},${Math.round(10 * yOf(value)) / 10}`);
    const stroke = `fill="none" stroke="${colour}" stroke-linecap="round" stroke-linejoin="round"`;
    const dots = dotted ? `<path d="M${points.join('h0M')}h0" ${stroke} stroke-width="5"/>` : '';
    return `<polyline points="${points.join(' ')}" ${stroke} stroke-width="${dotted ? 1.5 : 0.9}"/>${dots}`;
  });
  const legend = lines.map(({ name, colour }) => `<tspan dx="12" fill="${colour}">${escapeHtml(name)}</tspan>`);
  return [
    `<text x="4" y="14" font-weight="bold">${escapeHtml(title)}${lines.length > 1 ? legend.join('') : ''}</text>`,
    ...yTicks.map(
      ([value, text]) =>
        `<path d="M${MARGIN.left},${yOf(value).toFixed(1)}H${right}" stroke="#888" stroke-opacity=".3"/>` +
        label(MARGIN.left - 6, yOf(value) + 4, text, 'text-anchor="end"'),
    ),
    ...xTicks.map(([at, text]) => label(xOf(at), bottom + 16, text, 'text-anchor="middle"')),
    ...drawn,
  ].join('');
}

/** The charts one above the other. The text takes the page's colour, so that it suits any theme. */
export function chartsSvg(charts: Chart[], width: number): string {
  let top = 0;
  const groups = charts.map((chart) => {
    top += chart.height;
    return `<g transform="translate(0,${top - chart.height})">${chartSvg(chart, width)}</g>`;
  });
  const described = escapeHtml(charts.map(({ title }) => title).join('. '));
  const size = `width="${width}" height="${top}" viewBox="0 0 ${width} ${top}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} role="img" aria-label="${described}" font-size="12" fill="currentColor">${groups.join('')}</svg>`;
}
