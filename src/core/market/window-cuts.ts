// The notes that say which series decided the dates of a window that the user left open.
import { countUpTo } from './dates';
import { basename } from './file-names';
import { INDEX_NAMES, type Market, type SeriesName } from './market';

/** Publishers update their files on different days, so losing this many days of prices needs no note. */
const USUAL_LAG = 3;

// A market's notes are plain text, so these words both write the two notes and recognise them.
const START_OPENING = 'The prices go back to';
const END_OPENING = 'The prices run to';
const LIMITS = 'which limits the window';

/**
 * Whether a note is from `windowStartNote` or `windowEndNote`, which do not hold for a slice of the market. The opening
 * is tested too, since other notes quote the user's file names and headings, which could say anything.
 */
export const isAboutWindow = (note: string): boolean =>
  [START_OPENING, END_OPENING].some((opening) => note.startsWith(opening)) && note.includes(LIMITS);

/** A series' first and last dates, with the name of its file if it has one. */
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
export function windowEndNote(market: Market): string | undefined {
  const prices = market.series.prices?.dates ?? [];
  const [limiting] = extentsOf(market).sort((a, b) => a.last.localeCompare(b.last));
  const daysLost = prices.length - countUpTo(prices, market.to);
  if (!limiting || daysLost <= USUAL_LAG) return undefined;
  const cure = limiting.last === market.series.rate?.dates.at(-1) ? 'update it, or give a constant rate' : 'update it';
  return `${END_OPENING} ${prices.at(-1)}, but ${limiting.name} ends on ${limiting.last}, ${LIMITS}. To use the later days, ${cure}.`;
}

/** Names the series that begins the window after the prices begin, if one does. */
export function windowStartNote(market: Market): string | undefined {
  const prices = market.series.prices?.dates ?? [];
  const [limiting] = extentsOf(market).sort((a, b) => b.first.localeCompare(a.first));
  const daysLost = countUpTo(prices, market.from) - 1;
  if (!limiting || daysLost <= USUAL_LAG) return undefined;
  return `${START_OPENING} ${prices[0]}, but ${limiting.name} begins on ${limiting.first}, ${LIMITS}.`;
}
