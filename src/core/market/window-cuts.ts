// Which series decided the dates of a window that the user left open.
import { countUpTo } from './dates';
import { basename } from './file-names';
import { INDEX_NAMES, type Market, type SeriesName } from './market';

/** Publishers update their files on different days, so a few days of prices are always lost. */
const USUAL_LAG = 3;

const LIMITS = 'which limits the window';

/** Whether a market's note is one of the two below, which do not hold for a slice of it. */
export const isAboutWindow = (note: string): boolean => note.includes(LIMITS);

interface Extent {
  name: string;
  first: string;
  last: string;
}

/** The series that a window must lie within: the rate, and the VIX or else the other maturities. */
function extentsOf({ series }: Market): Extent[] {
  const names: SeriesName[] = ['rate', ...(series.vix ? (['vix'] as const) : INDEX_NAMES)];
  return names.flatMap((name) => {
    const { dates, source } = series[name] ?? {};
    return dates
      ? [{ name: source ? basename(source.path) : name, first: dates[0], last: dates[dates.length - 1] }]
      : [];
  });
}

/** Names the series that ends the window before the prices end, if one does. */
export function lateCut(market: Market): string | undefined {
  const prices = market.series.prices?.dates ?? [];
  const [shortest] = extentsOf(market).sort((a, b) => a.last.localeCompare(b.last));
  if (!shortest || prices.length - countUpTo(prices, market.to) <= USUAL_LAG) return undefined;
  const cure = shortest.last === market.series.rate?.dates.at(-1) ? 'update it, or give a constant rate' : 'update it';
  return `The prices run to ${prices.at(-1)}, but ${shortest.name} ends on ${shortest.last}, ${LIMITS}. To use the later days, ${cure}.`;
}

/** Names the series that begins the window after the prices begin, if one does. */
export function earlyCut(market: Market): string | undefined {
  const prices = market.series.prices?.dates ?? [];
  const [shortest] = extentsOf(market).sort((a, b) => b.first.localeCompare(a.first));
  if (!shortest || countUpTo(prices, market.from) - 1 <= USUAL_LAG) return undefined;
  return `The prices go back to ${prices[0]}, but ${shortest.name} begins on ${shortest.first}, ${LIMITS}.`;
}
