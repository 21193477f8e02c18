// Lays out a figure's panels, with their axes, labels and legend, in plotly's terms. All lengths are in pixels.
import type { Panel } from './panel';
import { type Json, labelText, plotText, tracesOf } from './traces';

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
const INNER_WIDTH = FIGURE_WIDTH - MARGIN.l - MARGIN.r;
const COLUMN_GAP = 80;

/** The height of a panel's plotting area in a figure of one row, of two rows, and of more. */
const PANEL_HEIGHTS = [230, 185, 145];
const SPACE_ABOVE_PANEL = { withTitle: 26, without: 10 };
const SPACE_BELOW_PANEL = { withLabel: 50, without: 30 };
const SPACE_BELOW_FIGURE = { withLabel: 22, without: 4 };

/** How far an axis's label stands from the axis. */
const LABEL_DISTANCE = { x: 23, y: 58 };

/** The legend's size is estimated, since text cannot be measured outside a browser. */
const LEGEND = { characterWidth: 7, keyWidth: 50, rowHeight: 22, spaceAbove: 6 };

const GREY = '#555555';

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

/** plotly would put a dotted level on the very edge of the range, where it would look like an axis. */
const ROOM_FOR_LEVELS = 1.15;

function rangeOf({ yRange, levels }: Panel): Json {
  if (yRange) return { range: yRange };
  if (!levels) return {};
  return { autorangeoptions: { include: levels.map((level) => ROOM_FOR_LEVELS * level) } };
}

/** Where a panel lies, as shares of the figure: from left to right, and from bottom to top. */
interface Domain {
  across: number[];
  up: number[];
}

/** Places the panels in rows of equal height, and gives the height of them all. */
function panelGrid(panels: Panel[], columns: number): { domains: Domain[]; height: number } {
  const rows = Math.ceil(panels.length / columns);
  const above = panels.some(({ title }) => title) ? SPACE_ABOVE_PANEL.withTitle : SPACE_ABOVE_PANEL.without;
  const below = panels.some(({ xLabel }) => xLabel) ? SPACE_BELOW_PANEL.withLabel : SPACE_BELOW_PANEL.without;
  const panelHeight = PANEL_HEIGHTS[rows - 1] ?? PANEL_HEIGHTS[PANEL_HEIGHTS.length - 1];
  const panelWidth = (INNER_WIDTH - COLUMN_GAP * (columns - 1)) / columns;
  const rowHeight = above + panelHeight + below;
  const height = rows * rowHeight;
  const domains = panels.map((_, at) => {
    const left = (at % columns) * (panelWidth + COLUMN_GAP);
    const rowsBeneath = rows - 1 - Math.floor(at / columns);
    const floor = rowsBeneath * rowHeight;
    return {
      across: [left, left + panelWidth].map((pixels) => Math.min(1, pixels / INNER_WIDTH)),
      up: [floor + below, floor + rowHeight - above].map((pixels) => pixels / height),
    };
  });
  return { domains, height };
}

const annotation = (text: string, place: Json): Json => ({
  text,
  xref: 'paper',
  yref: 'paper',
  showarrow: false,
  ...place,
});

/** Labels are annotations at fixed distances, since plotly places axis titles well only where it can measure text. */
function labelsOf({ title, xLabel, yLabel }: Panel, { across, up }: Domain): Json[] {
  const [left, right] = across;
  const [bottom, top] = up;
  const labels: Json[] = [];
  if (title) {
    const place = { x: left, y: top, xanchor: 'left', yanchor: 'bottom' };
    labels.push(annotation(`<b>${labelText(title)}</b>`, place));
  }
  if (xLabel) {
    const place = { x: (left + right) / 2, y: bottom, xanchor: 'center', yanchor: 'top' };
    labels.push(annotation(labelText(xLabel), { ...place, yshift: -LABEL_DISTANCE.x }));
  }
  if (yLabel) {
    const place = { x: left, y: (bottom + top) / 2, xanchor: 'center', yanchor: 'middle' };
    labels.push(annotation(labelText(yLabel), { ...place, xshift: -LABEL_DISTANCE.y, textangle: -90 }));
  }
  return labels;
}

function simulatedLabel(): Json {
  const place = { xref: 'paper', yref: 'paper', x: 1, y: 0, xanchor: 'right', yanchor: 'top', showarrow: false };
  return { ...place, text: '<b>Simulated data</b>', font: { color: '#c2410c' } };
}

function dottedLevel(level: number, xaxis: string, yaxis: string): Json {
  const line = { color: '#444', width: 1, dash: 'dot' };
  return { type: 'line', xref: `${xaxis} domain`, yref: yaxis, x0: 0, x1: 1, y0: level, y1: level, line };
}

/** The names that the legend shows, in the order of their colours. */
function namesOf(panels: Panel[]): string[] {
  const everySeries = panels.flatMap(({ series }) => series);
  return [...new Set(everySeries.flatMap(({ name }) => (name ? [name] : [])))];
}

/** A lone name needs no legend. */
function legendRowsFor(names: string[]): number {
  if (names.length < 2) return 0;
  const width = names.reduce((sum, name) => sum + LEGEND.characterWidth * name.length + LEGEND.keyWidth, 0);
  return Math.ceil(width / INNER_WIDTH);
}

/** The colour of a panel's series. Those without a name take the colours that follow the named ones. */
function colourOf({ series }: Panel, order: number, names: string[]): string {
  const { name } = series[order];
  // Beside a legend, a lone series without a name is grey, so that it is not taken for one of the named.
  if (!name && names.length > 1 && series.length === 1) return GREY;
  const position = name ? names.indexOf(name) : names.length + order;
  return COLOURS[position % COLOURS.length];
}

/** The whole chart, with its panels in this many columns. */
export function plotOf(panels: Panel[], columns: number, simulated: boolean): Plot {
  const names = namesOf(panels);
  const grid = panelGrid(panels, columns);
  const data: Json[] = [];
  const axes: Json = {};
  const annotations: Json[] = [];
  const shapes: Json[] = [];
  const inLegend = new Set<string | undefined>();
  for (const [at, panel] of panels.entries()) {
    // plotly calls the first panel's axes x and y, the second's x2 and y2, and so on.
    const suffix = at === 0 ? '' : at + 1;
    const xaxis = `x${suffix}`;
    const yaxis = `y${suffix}`;
    const domain = grid.domains[at];
    axes[`xaxis${suffix}`] = { ...axis(yaxis, domain.across), showgrid: false };
    axes[`yaxis${suffix}`] = { ...axis(xaxis, domain.up), ...rangeOf(panel) };
    annotations.push(...labelsOf(panel, domain));
    for (const level of panel.levels ?? []) shapes.push(dottedLevel(level, xaxis, yaxis));
    for (const [order, series] of panel.series.entries()) {
      const showlegend = series.name !== undefined && !inLegend.has(series.name);
      const common = { xaxis, yaxis, showlegend, legendgroup: plotText(series.name ?? '') };
      data.push(...tracesOf(series, colourOf(panel, order, names), common));
      inLegend.add(series.name);
    }
  }
  if (simulated) annotations.push(simulatedLabel());

  const legendRows = legendRowsFor(names);
  const top = LEGEND.spaceAbove + LEGEND.rowHeight * legendRows;
  const bottom = simulated ? SPACE_BELOW_FIGURE.withLabel : SPACE_BELOW_FIGURE.without;
  return {
    data,
    layout: {
      ...axes,
      width: FIGURE_WIDTH,
      height: top + grid.height + bottom,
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
