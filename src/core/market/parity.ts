// Put-call parity, C - P = discount * (F - K): it gives the forward F, and shows the unit of the prices.
import { median } from 'simple-statistics';
import { InputError } from '../input';
import type { Warning } from './market';
import type { OptionQuote } from './quotes';

/** A call and a put of one strike and expiry. `gap` is C - P. */
export interface Pair {
  strike: number;
  gap: number;
}

/** The forward is read from this many strikes, those nearest the money. */
const PARITY_STRIKES = 10;

/** Stale prices bend the slope of parity, but not by this factor. */
const UNIT_FACTOR = 5;

/** The pairs among the quotes of one expiry, in the order of the calls. */
export function pairsOf(quotes: readonly OptionQuote[]): Pair[] {
  const puts = new Map(quotes.filter(({ type }) => type === 'put').map(({ strike, mid }) => [strike, mid]));
  return quotes
    .filter(({ type, strike }) => type === 'call' && puts.has(strike))
    .map(({ strike, mid }) => ({ strike, gap: mid - (puts.get(strike) as number) }));
}

/** F = K + (C - P) / discount, where call and put are closest in price. The median ignores a few stale quotes. */
export function parityForward(pairs: Pair[], discount: number): number {
  const nearest = pairs.toSorted((a, b) => Math.abs(a.gap) - Math.abs(b.gap)).slice(0, PARITY_STRIKES);
  return median(nearest.map(({ strike, gap }) => strike + gap / discount));
}

/**
 * How much C - P falls as the strike rises by 1. Each strike in the lower half of the list is compared with its match
 * in the upper half, since a slope between neighbouring strikes would be mostly noise.
 */
function slopesOf(pairs: Pair[]): number[] {
  const half = Math.ceil(pairs.length / 2);
  return pairs
    .slice(half)
    .map((high, at) => (pairs[at].gap - high.gap) / (high.strike - pairs[at].strike))
    .filter(Number.isFinite);
}

const isNearOne = (ratio: number): boolean => ratio > 1 / UNIT_FACTOR && ratio < UNIT_FACTOR;

/**
 * The slope of parity is about 1 if prices and strikes share a unit, and 1 / F if the prices are in units of the
 * underlying, which is refused. Each expiry's pairs are sorted by strike.
 */
export function checkPriceUnit(expiries: Pair[][]): Warning[] {
  const slopes = expiries.flatMap(slopesOf);
  if (slopes.length === 0) return [];
  const slope = median(slopes);
  if (isNearOne(slope)) return [];
  if (isNearOne(slope * median(expiries.flat().map(({ strike }) => strike)))) {
    throw new InputError(
      'Put-call parity shows that the prices are in coins, or units of the underlying, and the strikes in a currency. ' +
        'Multiply the prices by the underlying’s price, or give the file a column spot.',
    );
  }
  const message = `A call less a put should fall by about 1 as the strike rises by 1, but here it falls by ${slope.toPrecision(2)}. Check that prices and strikes are in one unit, and that calls and puts are not swapped.`;
  return [{ code: 'wrong-unit', message }];
}
