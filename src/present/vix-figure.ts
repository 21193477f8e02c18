import { isResult, type Result } from '../core/estimate/evaluate';
import { checkKeys, InputError } from '../core/input';
import type { IndexName } from '../core/market/market';
import { type Figure, figure, type Panel } from './figure';
import { failed, specText } from './fit-table';
import { isSimulated, type Sourced } from './table';

export interface VixFigureOptions {
  /** The caption of the figure. */
  title?: string;
  /** The file name of the exported picture. */
  name?: string;
  /** The maturity to draw. The default is the one-month VIX if the result has it, and otherwise its first. */
  index?: IndexName;
  /** Adds the ratio of the model's VIX to the market's. The default is true. */
  ratio?: boolean;
}

/** One result, several, or several by label. */
export type Results<Kind extends Result = Result> = Kind | readonly Kind[] | Record<string, Kind>;

/** Each result with its label: the one given, or else its specification. A fit that did not converge says so. */
export function labelled<Kind extends Result>(results: Results<Kind>): [string, Kind][] {
  const list = isResult(results) ? [results] : Object.values(results ?? {});
  if (list.length === 0 || !list.every(isResult))
    throw new InputError('Expected one or more results of fit or evaluate.');
  const named = !isResult(results) && !Array.isArray(results);
  const labels = named ? Object.keys(results) : list.map(({ spec }) => specText(spec));
  return list.map((result, at) => [`${labels[at]}${failed(result) ? ' (not converged)' : ''}`, result as Kind]);
}

/** One simulated result is enough to label the whole figure. */
export const sourceOf = (entries: [string, Result][]): Sourced => ({
  simulated: entries.some(([, result]) => isSimulated(result)),
});

function panelsOf(label: string, { market, impliedVix }: Result, { index, ratio = true }: VixFigureOptions): Panel[] {
  const name = index ?? (impliedVix.vix ? 'vix' : (Object.keys(impliedVix)[0] as IndexName));
  const implied = impliedVix[name];
  const observed = market?.indices[name];
  if (!market || !implied) {
    throw new InputError(`${label} has no implied ${name ?? 'vix'}. Fit it to a market, with that name in maturities.`);
  }
  const x = market.dates;
  const model = { name: 'Model', x, y: implied };
  const lines = observed ? [{ name: 'Market', x, y: observed }, model] : [model];
  const level = { title: label, yLabel: `${name.toUpperCase()}, points`, series: lines };
  if (!ratio || !observed) return [level];
  const y = implied.map((value, at) => value / observed[at]);
  return [level, { yLabel: 'Model / market', levels: [1], series: [{ x, y }] }];
}

/**
 * Draws each result's implied VIX over the market's, and their ratio.
 * @example
 * const garch = fit(market, { model: 'garch' });
 * const egarch = fit(market, { model: 'egarch' });
 * show(vixFigure({ GARCH: garch, EGARCH: egarch }));
 */
export function vixFigure(results: Results, options: VixFigureOptions = {}): Figure {
  checkKeys('option', options, ['title', 'name', 'index', 'ratio']);
  const entries = labelled(results);
  const panels = entries.flatMap(([label, result]) => panelsOf(label, result, options));
  const { title = 'The model’s VIX and the market’s', name } = options;
  return figure({ title, name, panels, columns: panels.length > 2 ? 2 : 1, source: sourceOf(entries) });
}
