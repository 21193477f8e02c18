// Pictures and tables of the likelihood, and of the search across it.
import { type Fit, fittedLogLik, isFit } from '../core/estimate/fit';
import type { Starts } from '../core/estimate/many-starts';
import type { Profile } from '../core/inference/profile';
import type { Surface } from '../core/inference/surface';
import { InputError } from '../core/input';
import { chiSquareQuantile } from '../core/stats/distributions';
import { type Figure, type FigureSeries, figure } from './figure';
import { NOT_CONVERGED_MARK, NOT_CONVERGED_NOTE, parametersOf, specText } from './fit-table';
import { formatted } from './format';
import { type Table, table } from './table';
import { labelled, type Results, sourceOf } from './vix-figure';

/** How far the log-likelihood falls at the ends of a 95% interval. */
const CUT_OFF = chiSquareQuantile(0.95, 1) / 2;

/** Log-likelihoods are rounded for drawing, so that a flat profile is drawn flat and not as magnified noise. */
const rounded = (value: number): number => Number(value.toFixed(3));

function intervalText({ interval, warnings }: Profile): string {
  if (warnings) return 'It gives no interval to trust';
  if (interval.every((end) => end === null)) return 'No value here is rejected at 5%';
  const ends = interval.map((end) => (end === null ? 'open' : formatted(end, 'auto')));
  return `95% interval: ${ends.join(' to ')}`;
}

/** A profile likelihood, with a dotted line at the level that bounds the 95% interval. */
export function profileFigure(profile: Profile): Figure {
  const { fit, parameter, values, logLik, converged } = profile;
  const maximum = fittedLogLik(fit);
  const heights = logLik.map((value) => (value === null ? null : rounded(value - maximum)));
  const series: FigureSeries[] = [{ name: 'Profile', x: values, y: heights, style: 'line-points' }];
  const unconverged = heights.map((height, at) => (converged[at] ? null : height));
  if (unconverged.some((height) => height !== null)) {
    series.push({ name: 'Not converged', x: values, y: unconverged, style: 'points' });
  }
  return figure({
    title: `Profile likelihood of ${parameter}: ${specText(fit.spec)}. ${intervalText(profile)}`,
    name: `profile-${parameter}-${fit.spec.model}-${fit.market?.from ?? 'returns'}`,
    xLabel: parameter,
    yLabel: 'Log-likelihood less the fit’s',
    levels: [-CUT_OFF],
    series,
    source: fit,
  });
}

/** The contours show falls from the maximum of 1 to 10,000 points, with two lines to each power of ten. */
const POWERS_OF_TEN = [0, 1, 2, 3, 4];
const CONTOURS = { start: 0, end: 4, size: 0.5 };

/** This is added to every fall, so that the maximum itself has a logarithm. */
const LEAST_FALL = 0.1;

const INFEASIBLE_COLOUR = '#fbe9dc';
const END_MARKER_SIZE = 11;
const COLOUR_BAR_MARGIN = 100;

/** The fall from the maximum spans many orders of magnitude, so the contours are of its logarithm. */
function contourTrace({ fit, xValues, yValues, logLik }: Surface): Record<string, unknown> {
  const maximum = logLik.flat().reduce<number>((most, value) => Math.max(most, value ?? -Infinity), fittedLogLik(fit));
  const logFall = (value: number | null): number | null =>
    value === null ? null : rounded(Math.log10(LEAST_FALL + maximum - value));
  return {
    type: 'contour',
    x: xValues,
    y: yValues,
    z: logLik.map((row) => row.map(logFall)),
    colorscale: [
      [0, '#ffffff'],
      [1, '#8d99a6'],
    ],
    contours: { ...CONTOURS },
    line: { color: '#66717c', width: 0.6 },
    hoverinfo: 'x+y',
    colorbar: {
      tickvals: [...POWERS_OF_TEN],
      ticktext: POWERS_OF_TEN.map((power) => `−${formatted(10 ** power, 0)}`),
      thickness: 12,
      len: 0.8,
      y: 0.56,
    },
  };
}

/** The log-likelihood over two parameters as contours, with the path of the search on top. */
export function surfaceFigure(surface: Surface): Figure {
  const { fit, x, y, path } = surface;
  const point = (name: string, step: Surface['path'][number]): FigureSeries => ({
    name,
    x: [step.x],
    y: [step.y],
    style: 'points',
  });
  const chart = figure({
    title: `Log-likelihood over ${x} and ${y}, the others held at their estimates: ${specText(fit.spec)}`,
    xLabel: x,
    yLabel: y,
    series: [
      { name: 'Search', x: path.map((step) => step.x), y: path.map((step) => step.y), style: 'line-points' },
      point('Start', path[0]),
      point(fit.converged ? 'Maximum' : 'End, not converged', path[path.length - 1]),
    ],
    source: fit,
  });
  const { data, layout } = chart.plot;
  const [_search, ...ends] = data;
  for (const end of ends) end.marker = { ...(end.marker as object), size: END_MARKER_SIZE };
  data.unshift(contourTrace(surface));
  // The contours have holes where the parameters are infeasible, and the background shows through them.
  layout.plot_bgcolor = INFEASIBLE_COLOUR;
  layout.margin = { ...(layout.margin as object), r: COLOUR_BAR_MARGIN };
  const title = `${chart.title}. Grey shows the fall from the top, and pink is infeasible`;
  return { ...chart, title, name: `surface-${fit.spec.model}-${x}-${y}` };
}

function startLabel({ start, fit }: Starts['runs'][number]): string {
  const values = parametersOf(start).map((name) => `${name} ${start[name]}`);
  const label = values.join(', ') || 'global search';
  return fit?.converged === false ? `${label} ${NOT_CONVERGED_MARK}` : label;
}

/** A row for each start, with the estimates that it leads to and their distance below the best. */
export function startsTable({ runs }: Starts): Table {
  const fits = runs.flatMap(({ fit }) => fit ?? []);
  const best = Math.max(...fits.map(fittedLogLik));
  const rows = runs.map(({ start, fit }) => ({
    Start: startLabel({ start, fit }),
    ...fit?.params,
    'Log-lik.': fit ? fittedLogLik(fit) : 'refused',
    'Below best': fit && best - fittedLogLik(fit),
    Iterations: fit?.iterations,
  }));
  const digits = Object.fromEntries(parametersOf(fits[0]?.params ?? {}).map((name) => [name, 'auto' as const]));
  const notes = runs.flatMap(({ error }, at) => (error ? [`Row ${at + 1}: ${error}`] : []));
  if (fits.some(({ converged }) => !converged)) notes.unshift(NOT_CONVERGED_NOTE);
  return table(rows, {
    title: fits[0] ? `Where each start ends: ${specText(fits[0].spec)}` : 'Where each start ends',
    digits: { ...digits, 'Log-lik.': 2, 'Below best': 2 },
    notes,
    source: fits[0],
  });
}

/** A logarithmic scale cannot show a distance of zero, so smaller distances are drawn at this one. */
const LEAST_DISTANCE = 0.01;

/**
 * Draws the log-likelihood along each fit's search, as its distance below the best end, on a logarithmic scale.
 * @example
 * const near = fit(market, { model: 'garch', start: { beta1: 0.9 } });
 * const far = fit(market, { model: 'garch', start: { beta1: 0.3 } });
 * show(traceFigure({ near, far }));
 */
export function traceFigure(fits: Results<Fit>): Figure {
  const entries = labelled(fits);
  if (!entries.every(([, each]) => isFit(each)))
    throw new InputError('traceFigure needs fits: evaluate makes no search.');
  // A joint fit's objective is a weighted mean of its two log-likelihoods.
  const paths = entries.map(([, each]) =>
    each.trace.map(({ objective }) => (objective * fittedLogLik(each)) / each.objective),
  );
  const best = Math.max(...paths.flat());
  const chart = figure({
    title: 'The log-likelihood along the search',
    name: 'search-trace',
    xLabel: 'Iteration',
    yLabel: 'Below the best (0.01 or less at the foot)',
    series: paths.map((path, at) => ({
      name: entries[at][0],
      x: path.map((_, iteration) => iteration),
      y: path.map((value) => Math.max(best - value, LEAST_DISTANCE)),
      style: 'line-points',
    })),
    source: sourceOf(entries),
  });
  Object.assign(chart.plot.layout.yaxis as object, { type: 'log', dtick: 1, exponentformat: 'none' });
  return chart;
}
