import { checkKeys, InputError, oneOf } from '../core/input';
import { type Panel, STYLES } from './panel';
import { type Plot, plotOf } from './plot';
import { isSimulated, type Sourced } from './table';

export type { FigureSeries, Panel } from './panel';

export interface FigureOptions extends Partial<Panel> {
  /** Several charts in one figure, instead of `series`. They inherit its labels, levels and range. */
  panels?: readonly Panel[];
  /** Panels side by side. The default is 1. */
  columns?: number;
  /** Names its exported files, and lets a report refer to it as `@fig-NAME`. */
  name?: string;
  /** The market or the result behind the numbers, so that simulated data is labelled. */
  source?: Sourced;
}

export interface Figure {
  kind: 'figure';
  title: string;
  name?: string;
  simulated: boolean;
  /** The chart in plotly's own terms, which you may edit before `show`. */
  plot: Plot;
}

export const isFigure = (value: unknown): value is Figure => (value as Figure | undefined)?.kind === 'figure';

const PANEL_KEYS = ['title', 'xLabel', 'yLabel', 'series', 'levels', 'yRange'];

function checkPanel(panel: Panel): void {
  checkKeys('option of a panel', panel, PANEL_KEYS);
  if (!Array.isArray(panel.series)) {
    throw new InputError('A figure needs series, such as { series: [{ x: market.dates, y: market.prices }] }.');
  }
  for (const series of panel.series) {
    checkKeys('option of a series', series, ['x', 'y', 'name', 'style', 'band']);
    oneOf('style', series.style ?? 'line', STYLES);
    if (series.x?.length !== undefined && series.x.length === series.y?.length) continue;
    throw new InputError(
      `The series ${series.name ?? 'without a name'} has ${series.x?.length ?? 'no'} x and ${series.y?.length ?? 'no'} y values. Give one y for each x.`,
    );
  }
}

/**
 * Makes a chart of one or more panels, in colours that colour-blind readers can tell apart.
 * @example show(figure({ title: 'The VIX', series: [{ x: market.dates, y: market.indices.vix }], source: market }))
 */
export function figure(options: FigureOptions): Figure {
  checkKeys('option', options, [...PANEL_KEYS, 'panels', 'columns', 'name', 'source']);
  const { title = '', panels, columns = 1, name, source, ...common } = options;
  const complete = (panels ?? [{}]).map((panel) => ({ ...common, ...panel }) as Panel);
  if (complete.length === 0) throw new InputError('panels is empty. Give at least one panel.');
  complete.forEach(checkPanel);
  const simulated = isSimulated(source);
  return {
    kind: 'figure',
    title,
    name,
    simulated,
    plot: plotOf(complete, Math.min(columns, complete.length), simulated),
  };
}
