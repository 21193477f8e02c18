// Pictures and tables of the likelihood, and of the search across it.
import { type Fit, fittedLogLik, isFit } from '../core/estimate/fit';
import type { Starts } from '../core/estimate/many-starts';
import type { Profile } from '../core/inference/profile';
import type { Surface } from '../core/inference/surface';
import { InputError } from '../core/input';
import { chiSquareQuantile } from '../core/stats/distributions';
import { type Figure, figure } from './figure';
import { NOT_CONVERGED_MARK, NOT_CONVERGED_NOTE, parametersOf, specText } from './fit-table';
import { formatted } from './format';
import { type Table, table } from './table';
import { labelled, type Results, sourceOf } from './vix-figure';

/** How far the log-likelihood falls at the ends of a 95% interval. */
const CUT_OFF = chiSquareQuantile(0.95, 1) / 2;

export function profileFigure({ fit, parameter, values, logLik, converged, interval, warnings }: Profile): Figure {
  const top = fittedLogLik(fit);
  // Rounded, so that a flat profile is drawn flat and not as magnified noise.
  const y = logLik.map((value) => (value === null ? null : Number((value - top).toFixed(3))));
  const unsure = y.map((value, at) => (converged[at] ? null : value));
  const ends = interval.map((end) => (end === null ? 'open' : formatted(end, 'auto'))).join(' to ');
  const tested = interval.every((end) => end === null) ? 'No value here is rejected at 5%' : `95% interval: ${ends}`;
  const range = warnings ? 'It gives no interval to trust' : tested;
  return figure({
    title: `Profile likelihood of ${parameter}: ${specText(fit.spec)}. ${range}`,
    name: `profile-${parameter}-${fit.spec.model}-${fit.market?.from ?? 'returns'}`,
    xLabel: parameter,
    yLabel: 'Log-likelihood less the fit’s',
    levels: [-CUT_OFF],
    series: [
      { name: 'Profile', x: values, y, style: 'line-points' },
      ...(unsure.some((value) => value !== null)
        ? [{ name: 'Not converged', x: values, y: unsure, style: 'points' as const }]
        : []),
    ],
    source: fit,
  });
}

export function surfaceFigure({ fit, x, y, xValues, yValues, logLik, path }: Surface): Figure {
  const point = (name: string, { x: across, y: up }: Surface['path'][number]) =>
    ({ name, x: [across], y: [up], style: 'points' }) as const;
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
  // The fall from the top spans many orders of magnitude, so the contours are of its logarithm.
  const top = Math.max(fittedLogLik(fit), ...logLik.map((row) => Math.max(...row.map((value) => value ?? -Infinity))));
  const z = logLik.map((row) =>
    row.map((value) => (value === null ? null : Number(Math.log10(0.1 + top - value).toFixed(3)))),
  );
  const powers = [0, 1, 2, 3, 4];
  const { data, layout } = chart.plot;
  for (const marked of data.slice(1)) marked.marker = { ...(marked.marker as object), size: 11 };
  data.unshift({
    type: 'contour',
    x: xValues,
    y: yValues,
    z,
    colorscale: [
      [0, '#ffffff'],
      [1, '#8d99a6'],
    ],
    contours: { start: 0, end: 4, size: 0.5 },
    line: { color: '#66717c', width: 0.6 },
    hoverinfo: 'x+y',
    colorbar: {
      tickvals: powers,
      ticktext: powers.map((power) => `−${formatted(10 ** power, 0)}`),
      thickness: 12,
      len: 0.8,
      y: 0.56,
    },
  });
  layout.plot_bgcolor = '#fbe9dc';
  layout.margin = { ...(layout.margin as object), r: 100 };
  const title = `${chart.title}. Grey shows the fall from the top, and pink is infeasible`;
  return { ...chart, title, name: `surface-${fit.spec.model}-${x}-${y}` };
}

export function startsTable({ runs }: Starts): Table {
  const fits = runs.flatMap(({ fit }) => fit ?? []);
  const best = Math.max(...fits.map(fittedLogLik));
  const rows = runs.map(({ start, fit }) => ({
    Start: `${
      parametersOf(start)
        .map((name) => `${name} ${start[name]}`)
        .join(', ') || 'global search'
    }${fit?.converged === false ? ` ${NOT_CONVERGED_MARK}` : ''}`,
    ...fit?.params,
    'Log-lik.': fit ? fittedLogLik(fit) : 'refused',
    'Below best': fit && best - fittedLogLik(fit),
    Iterations: fit?.iterations,
  }));
  const digits = Object.fromEntries(parametersOf(fits[0]?.params ?? {}).map((name) => [name, 'auto' as const]));
  return table(rows, {
    title: `Where each start ends${fits[0] ? `: ${specText(fits[0].spec)}` : ''}`,
    digits: { ...digits, 'Log-lik.': 2, 'Below best': 2 },
    notes: [
      ...(fits.some(({ converged }) => !converged) ? [NOT_CONVERGED_NOTE] : []),
      ...runs.flatMap(({ error }, at) => (error ? [`Row ${at + 1}: ${error}`] : [])),
    ],
    source: fits[0],
  });
}

/**
 * Draws the log-likelihood along each fit's search, as its distance below the best end, on a logarithmic scale.
 * @example show(traceFigure({ near: first, far: second }))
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
      y: path.map((value) => Math.max(best - value, 0.01)),
      style: 'line-points',
    })),
    source: sourceOf(entries),
  });
  Object.assign(chart.plot.layout.yaxis as object, { type: 'log', dtick: 1, exponentformat: 'none' });
  return chart;
}
