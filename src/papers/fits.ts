import type { Fit } from '../core/estimate/fit';
import { InputError } from '../core/input';
import type { Market } from '../core/market/market';

/** Fits by the name of their row. */
export type Fits = Record<string, Fit>;

export function marketOf(fits: Fits): Market {
  const market = Object.values(fits)[0]?.market;
  if (market) return market;
  throw new InputError("Expected at least one fit to a market, by its row's name, as in { 'GARCH, both': garch }.");
}

export const fitsWhere = (fits: Fits, wanted: (fit: Fit) => boolean): Fits =>
  Object.fromEntries(Object.entries(fits).filter(([, fit]) => wanted(fit)));
