// Whether a plain array of returns is in percent. A market's returns are always fractions.
import type { Warning } from '../market/market';

export type Unit = 'fraction' | 'percent';

/** A typical daily move between these two could be a cryptocurrency's in fractions, or a calm bond's in percent. */
const SURELY_FRACTION = 0.1;
const SURELY_PERCENT = 0.25;

/** A typical move above this is taken for percent. */
const PROBABLY_PERCENT = 0.2;

/** sqrt(pi / 2) times the mean absolute return. It estimates the standard deviation, but one bad day hardly moves it. */
function typicalMove(returns: Float64Array): number {
  let sum = 0;
  for (let t = 0; t < returns.length; t++) sum += Math.abs(returns[t]);
  return (Math.sqrt(Math.PI / 2) * sum) / returns.length;
}

export function unitOf(returns: Float64Array): { unit: Unit; warnings: Warning[] } {
  const move = typicalMove(returns);
  const unit = move > PROBABLY_PERCENT ? 'percent' : 'fraction';
  if (move < SURELY_FRACTION || move > SURELY_PERCENT) return { unit, warnings: [] };
  const message =
    `A typical return here is ${move.toPrecision(2)}, which could be percent or a fraction, and was taken for ` +
    `${unit === 'percent' ? 'percent' : 'a fraction'}. Settle it with unit: 'percent' or unit: 'fraction'.`;
  return { unit, warnings: [{ code: 'units', message }] };
}
