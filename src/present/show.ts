import { inspect } from 'node:util';
import { isResult, type Result } from '../core/estimate/evaluate';
import type { Starts } from '../core/estimate/many-starts';
import type { WithWarnings } from '../core/estimate/warnings';
import type { Profile } from '../core/inference/profile';
import type { Surface } from '../core/inference/surface';
import { InputError } from '../core/input';
import { isMarket } from '../core/market/market';
import { isQuotes } from '../core/market/quotes';
import { isGiven } from '../core/simulate/given';
import { backtestTables, isBacktest } from './backtest-tables';
import { checkViews } from './check-views';
import { diffusionSummary, isDiffusionResult } from './diffusion';
import { currentDisplay } from './display';
import { type Equations, equationsBundle, equationsOf, isEquations } from './equations';
import { type Explorer, isExplorer } from './explore';
import { explorerBundle, explorerText } from './explore/output';
import { type Figure, isFigure } from './figure';
import { type Finding, isFinding } from './finding';
import { resultsTable, resultTable } from './fit-table';
import { givenTable } from './given-table';
import { printable } from './html';
import { marketTable, sourcesOf } from './market-table';
import { isNotice, type Notice, notice } from './notice';
import {
  captionBundle,
  figureBundle,
  figureText,
  findingBundle,
  findingText,
  noticeBundle,
  tableBundle,
} from './outputs';
import { quotesTable } from './quotes-table';
import { profileFigure, startsTable, surfaceFigure } from './search-views';
import { isTable, type Table, table } from './table';
import { tableText } from './table-text';

type View = Table | Figure | Notice | Finding | Explorer | Equations;

const isView = (value: unknown): value is View =>
  isTable(value) || isFigure(value) || isNotice(value) || isFinding(value) || isExplorer(value);

/** Not a date, a map, a promise or the like, whose content is not in its keys. */
const isPlain = (value: unknown): value is object =>
  Array.isArray(value) || Object.prototype.toString.call(value) === '[object Object]';

const isFlat = (value: unknown): value is object =>
  (isPlain(value) || ArrayBuffer.isView(value)) && Object.values(value).every((entry) => Object(entry) !== entry);

/** A value without the doubts that it or its entries carry, and those as notices. */
function doubtsApart(value: object): [object, Notice[]] {
  const messages = new Set<string>();
  const bare = (each: unknown): unknown => {
    const { warnings } = Object(each) as WithWarnings;
    if (!Array.isArray(warnings) || isResult(each) || isMarket(each) || isDiffusionResult(each)) return each;
    for (const { code, message } of warnings) messages.add(`Warning (${code}): ${message}`);
    const { warnings: _, ...rest } = each as WithWarnings;
    return Array.isArray(each) ? [...each] : rest;
  };
  const outer = bare(value) as object;
  const inner = Array.isArray(outer) ? outer.map(bare) : outer;
  return [inner, [...messages].map(notice)];
}

/** Undefined for a value that can only be printed. */
function knownViews(value: unknown): View[] | undefined {
  if (isView(value)) return [value];
  if (isMarket(value)) return [{ ...marketTable(value), sources: sourcesOf(value) }];
  if (isQuotes(value)) return [quotesTable(value)];
  if (isResult(value)) return [resultTable(value)];
  if (isGiven(value)) return [givenTable(value)];
  if (isDiffusionResult(value)) return [diffusionSummary(value)];
  if (isBacktest(value)) return backtestTables(value);
  const checks = checkViews(value);
  if (checks) return checks;
  const equations = equationsOf(value);
  if (equations) return [equations];
  const [bare, doubts] = doubtsApart(value as object);
  if (doubts.length > 0) return [...doubts, ...viewsOf(bare)];
  const tagged = value as Profile | Surface | Starts | undefined;
  if (tagged?.kind === 'profile') return [profileFigure(tagged)];
  if (tagged?.kind === 'surface') return [surfaceFigure(tagged)];
  if (tagged?.kind === 'starts') return [startsTable(tagged)];
  if (!isPlain(value)) return undefined;

  const entries = Object.values(value);
  if (entries.length === 0) return [];
  if (entries.every(isResult))
    return [resultsTable(entries as Result[], Array.isArray(value) ? undefined : Object.keys(value))];
  if (Array.isArray(value) && entries.every(isView)) return entries;
  if (Array.isArray(value) && entries.every(isFlat)) return [table(entries)];
  if (Array.isArray(value) && entries.flat(2).some((entry) => !Array.isArray(entry) && isShowable(entry)))
    return entries.flatMap(viewsOf);
  return isFlat(value) && !('length' in value) ? [table([value])] : undefined;
}

/** Whether `show` has a better way to display a value than to print it. */
export const isShowable = (value: unknown): boolean => (knownViews(value) ?? []).length > 0;

/** The tables, figures and notices that display a value. */
export function viewsOf(value: unknown): View[] {
  if ([value].flat().some((entry) => entry instanceof Promise))
    throw new InputError('show was given a promise. Put await before the call that made it.');
  const text = (): string =>
    typeof value === 'object' ? inspect(value, { depth: 2, maxArrayLength: 20 }) : String(value);
  return knownViews(value) ?? [notice(text())];
}

function textOf(view: View): string {
  if (isExplorer(view)) return explorerText(view);
  if (isEquations(view)) return view.text;
  if (isFinding(view)) return findingText(view);
  return isTable(view) ? tableText(view) : isFigure(view) ? figureText(view) : printable(view.text);
}

/**
 * Displays a market, a fit, a table or a figure: set out in a notebook, and as text elsewhere. A list or an object of
 * fits is shown side by side.
 * @example show({ returns: fit(market, { model: 'garch', data: 'returns' }), joint: fit(market, { model: 'garch' }) })
 */
export function show(...values: unknown[]): void {
  const send = currentDisplay();
  for (const view of values.flatMap(viewsOf)) {
    if (!send) console.log(`${textOf(view)}\n`);
    else if (isTable(view)) send(tableBundle(view));
    else if (isExplorer(view)) send(explorerBundle(view));
    else if (isEquations(view)) send(equationsBundle(view));
    else if (isFinding(view)) send(findingBundle(view));
    else if (isNotice(view)) send(noticeBundle(view));
    else {
      if (view.title) send(captionBundle(view));
      send(figureBundle(view));
    }
  }
}
