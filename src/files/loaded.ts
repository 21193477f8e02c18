// Whether the markets loaded so far are real or simulated, so that a finding can say so without being told.
import type { Market } from '../core/market/market';

/** `mixed` is simulated and real data in one notebook. */
export type DataKind = 'real' | 'simulated' | 'mixed';

let loaded: DataKind | undefined;

export function noteLoaded(market: Market): Market {
  const kind = market.simulated ? 'simulated' : 'real';
  loaded = loaded === undefined || loaded === kind ? kind : 'mixed';
  return market;
}

export const loadedData = (): DataKind | undefined => loaded;

/** For a kernel that goes on to another notebook. */
export function forgetLoaded(): void {
  loaded = undefined;
}
