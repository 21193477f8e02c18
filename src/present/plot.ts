// Panels and series in plotly's terms.
import type { FigureSeries, Panel } from './panel';
import { scriptsHtml, withSymbols } from './symbols';

type Json = Record<string, unknown>;

export interface Plot {
  data: Json[];
  layout: Json & { width: number; height: number };
  config: Json;
}

/** By default plotly has a button that uploads the chart, data and all, and a logo that links to its site. */
export const PLOT_CONFIG = { displaylogo: false, showSendToCloud: false };

export const FIGURE_WIDTH = 760;

/** Okabe and Ito's palette, without its yellow, which is lost on white. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#8c8c8c'];

const MARGIN = { l: 70, r: 18 };
const COLUMN_GAP = 80;

/** plotly reads tags in its labels, and MathJax dollar signs. */
export const plotText = (text: string): string => text.replace(/[&<>$]/g, (sign) => `&#${sign.charCodeAt(0)};`);

const labelText = (text: string): string =>
  withSymbols(text, plotText, (symbol) => symbol.letter + scriptsHtml(symbol));

/** Six digits are more than a chart can show, and halve the size of a report. */
const rounded = (values: ArrayLike<number | string | null>): (number | string | null)[] =>
  Array.from(values, (value) => {
    if (typeof value === 'string') return plotText(value);
    return Number.isFinite(value) ? Number((value as number).toPrecision(6)) : null;
  });

function tracesOf({ name, x, y, style = 'line', band }: FigureSeries, colour: string, common: Json): Json[] {
  const dense = x.length > 400;
  const shape =
    style === 'bars'
      ? { type: 'bar', marker: { color: colour } }
      : {
          type: 'scatter',
          mode: style === 'points' ? 'markers' : style === 'line-points' ? 'lines+markers' : 'lines',
          line: { color: colour, width: dense ? 0.9 : 1.8, dash: style === 'dashed' ? 'dash' : 'solid' },
          marker: { color: colour, size: dense ? 3 : 5 },
        };
  const main = { ...shape, ...common, name: labelText(name ?? ''), x: rounded(x), y: rounded(y) };
  if (!band) return [main];
  const edge = { ...common, type: 'scatter', mode: 'lines', line: { width: 0 }, showlegend: false, hoverinfo: 'skip' };
  // A filled area would run across a gap, so each unbroken stretch is an outline of its own.
  const whole = (at: number): boolean => Number.isFinite(band.lower[at]) && Number.isFinite(band.upper[at]);
  const stretches: number[][] = [];
  for (let at = 0; at < x.length; at++) {
    if (whole(at) && !whole(at - 1)) stretches.push([]);
    if (whole(at)) stretches[stretches.length - 1].push(at);
  }
  const areas = stretches.map((stretch) => ({
    ...edge,
    x: rounded([...stretch, ...stretch.toReversed()].map((at) => x[at])),
    y: rounded([...stretch.map((at) => band.lower[at]), ...stretch.toReversed().map((at) => band.upper[at])]),
    fill: 'toself',
    fillcolor: `${colour}30`,
  }));
  return [...areas, main];
}

const axis = (anchor: string, domain: number[]): Json => ({
  anchor,
  domain,
  showline: true,
  linecolor: '#555',
  ticks: 'outside',
  ticklen: 4,
  gridcolor: '#ececec',
  zeroline: false,
  exponentformat: 'e',
  minexponent: 6,
});

/** plotly would put a dotted level on the very edge of the range, where it passes for an axis. */
const rangeOf = ({ yRange, levels }: Panel): Json =>
  yRange ? { range: yRange } : levels ? { autorangeoptions: { include: levels.map((level) => 1.15 * level) } } : {};

/** Labels are annotations at fixed distances, since plotly places axis titles well only where it can measure text. */
function labelsOf({ title, xLabel, yLabel }: Panel, [left, right]: number[], [bottom, top]: number[]): Json[] {
  const label = (text: string, place: Json): Json => ({
    text,
    xref: 'paper',
    yref: 'paper',
    showarrow: false,
    ...place,
  });
  const [centre, middle] = [(left + right) / 2, (bottom + top) / 2];
  return [
    title && label(`<b>${labelText(title)}</b>`, { x: left, y: top, xanchor: 'left', yanchor: 'bottom' }),
    xLabel && label(labelText(xLabel), { x: centre, y: bottom, xanchor: 'center', yanchor: 'top', yshift: -23 }),
    yLabel &&
      label(labelText(yLabel), {
        x: left,
        y: middle,
        xanchor: 'center',
        yanchor: 'middle',
        xshift: -58,
        textangle: -90,
      }),
  ].filter((each): each is Json => Boolean(each));
}

/** The names that the legend shows, in the order of their colours. A lone name needs no legend. */
const namesOf = (panels: Panel[]): string[] => [
  ...new Set(panels.flatMap(({ series }) => series.flatMap(({ name }) => (name ? [name] : [])))),
];

export function plotOf(panels: Panel[], columns: number, simulated: boolean): Plot {
  const names = namesOf(panels);
  const rows = Math.ceil(panels.length / columns);
  const above = panels.some(({ title }) => title) ? 26 : 10;
  const below = panels.some(({ xLabel }) => xLabel) ? 50 : 30;
  const rowHeight = above + (rows === 1 ? 230 : rows === 2 ? 185 : 145) + below;
  const innerWidth = FIGURE_WIDTH - MARGIN.l - MARGIN.r;
  const panelWidth = (innerWidth - COLUMN_GAP * (columns - 1)) / columns;
  const legendRows =
    names.length < 2 ? 0 : Math.ceil(names.reduce((sum, name) => sum + 7 * name.length + 50, 0) / innerWidth);
  const top = 6 + 22 * legendRows;
  const bottom = simulated ? 22 : 4;

  const data: Json[] = [];
  const axes: Json = {};
  const annotations: Json[] = [];
  const shapes: Json[] = [];
  const listed = new Set<string | undefined>([undefined]);
  for (const [at, panel] of panels.entries()) {
    const suffix = at === 0 ? '' : at + 1;
    const [xaxis, yaxis] = [`x${suffix}`, `y${suffix}`];
    const left = (at % columns) * (panelWidth + COLUMN_GAP);
    const floor = (rows - 1 - Math.floor(at / columns)) * rowHeight;
    const across = [left, left + panelWidth].map((pixels) => Math.min(1, pixels / innerWidth));
    const up = [floor + below, floor + rowHeight - above].map((pixels) => pixels / (rows * rowHeight));
    axes[`xaxis${suffix}`] = { ...axis(yaxis, across), showgrid: false };
    axes[`yaxis${suffix}`] = { ...axis(xaxis, up), ...rangeOf(panel) };
    annotations.push(...labelsOf(panel, across, up));
    for (const level of panel.levels ?? []) {
      const line = { color: '#444', width: 1, dash: 'dot' };
      shapes.push({ type: 'line', xref: `${xaxis} domain`, yref: yaxis, x0: 0, x1: 1, y0: level, y1: level, line });
    }
    for (const [order, series] of panel.series.entries()) {
      const position = series.name ? names.indexOf(series.name) : names.length + order;
      // Beside a legend, a lone series without a name is grey, so that it is not taken for one of the named.
      const isAside = !series.name && names.length > 1 && panel.series.length === 1;
      const colour = isAside ? '#555555' : COLOURS[position % COLOURS.length];
      const legend = { showlegend: !listed.has(series.name), legendgroup: plotText(series.name ?? '') };
      data.push(...tracesOf(series, colour, { xaxis, yaxis, ...legend }));
      listed.add(series.name);
    }
  }
  if (simulated) {
    const place = { xref: 'paper', yref: 'paper', x: 1, y: 0, xanchor: 'right', yanchor: 'top', showarrow: false };
    annotations.push({ ...place, text: '<b>Simulated data</b>', font: { color: '#c2410c' } });
  }
  return {
    data,
    layout: {
      ...axes,
      width: FIGURE_WIDTH,
      height: top + rows * rowHeight + bottom,
      margin: { ...MARGIN, t: top, b: bottom, autoexpand: false },
      font: { family: 'DejaVu Sans, Verdana, sans-serif', size: 11.5, color: '#222' },
      paper_bgcolor: '#fff',
      plot_bgcolor: '#fff',
      showlegend: legendRows > 0,
      legend: { orientation: 'h', x: 0, y: 1, yanchor: 'bottom', tracegroupgap: 0 },
      annotations,
      shapes,
    },
    config: { ...PLOT_CONFIG },
  };
}
