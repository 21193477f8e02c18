// One series in plotly's terms, which calls each line, set of bars or shaded area a trace.
import type { FigureSeries } from './panel';
import { scriptsHtml, withSymbols } from './symbols';

export type Json = Record<string, unknown>;

/** Escapes text for plotly, which reads tags in its labels, and for MathJax, which reads dollar signs. */
export const plotText = (text: string): string => text.replace(/[&<>$]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** A label, with the names of parameters set as symbols. */
export const labelText = (text: string): string =>
  withSymbols(text, plotText, (symbol) => symbol.letter + scriptsHtml(symbol));

/** Six digits are more than a chart can show, and halve the size of a report. */
const DIGITS = 6;

function rounded(values: ArrayLike<number | string | null>): (number | string | null)[] {
  return Array.from(values, (value) => {
    if (typeof value === 'string') return plotText(value);
    return Number.isFinite(value) ? Number((value as number).toPrecision(DIGITS)) : null;
  });
}

/** A series of more points than this is drawn with the fine pen, so that its points stay apart. */
const MOST_BOLD_POINTS = 400;
const BOLD_PEN = { lineWidth: 1.8, markerSize: 5 };
const FINE_PEN = { lineWidth: 0.9, markerSize: 3 };

const MODES = { line: 'lines', dashed: 'lines', points: 'markers', 'line-points': 'lines+markers' };

/** Two hexadecimal digits after a colour give its opacity, here 19%. */
const BAND_OPACITY = '30';

function appearanceOf({ x, style = 'line' }: FigureSeries, colour: string): Json {
  if (style === 'bars') return { type: 'bar', marker: { color: colour } };
  const pen = x.length > MOST_BOLD_POINTS ? FINE_PEN : BOLD_PEN;
  return {
    type: 'scatter',
    mode: MODES[style] ?? MODES.line,
    line: { color: colour, width: pen.lineWidth, dash: style === 'dashed' ? 'dash' : 'solid' },
    marker: { color: colour, size: pen.markerSize },
  };
}

type Band = NonNullable<FigureSeries['band']>;

/** The runs of positions at which a band has both of its edges. */
function unbrokenStretches({ lower, upper }: Band, length: number): number[][] {
  const hasEdges = (at: number): boolean => Number.isFinite(lower[at]) && Number.isFinite(upper[at]);
  const stretches: number[][] = [];
  for (let at = 0; at < length; at++) {
    if (!hasEdges(at)) continue;
    if (!hasEdges(at - 1)) stretches.push([]);
    stretches[stretches.length - 1].push(at);
  }
  return stretches;
}

/** A filled area would run across a gap, so each unbroken stretch of a band is an outline of its own. */
function bandTraces(x: FigureSeries['x'], band: Band, colour: string, common: Json): Json[] {
  return unbrokenStretches(band, x.length).map((forwards) => {
    // The outline runs forwards along the lower edge, and back along the upper.
    const backwards = forwards.toReversed();
    const lowerEdge = forwards.map((at) => band.lower[at]);
    const upperEdge = backwards.map((at) => band.upper[at]);
    return {
      ...common,
      type: 'scatter',
      mode: 'lines',
      line: { width: 0 },
      showlegend: false,
      hoverinfo: 'skip',
      x: rounded([...forwards, ...backwards].map((at) => x[at])),
      y: rounded([...lowerEdge, ...upperEdge]),
      fill: 'toself',
      fillcolor: colour + BAND_OPACITY,
    };
  });
}

/** A series' band, if it has one, and then its line or bars. `common` names their axes and their place in the legend. */
export function tracesOf(series: FigureSeries, colour: string, common: Json): Json[] {
  const { name, x, y, band } = series;
  const main = {
    ...appearanceOf(series, colour),
    ...common,
    name: labelText(name ?? ''),
    x: rounded(x),
    y: rounded(y),
  };
  return band ? [...bandTraces(x, band, colour, common), main] : [main];
}
