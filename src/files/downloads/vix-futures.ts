// Cboe publishes a file for each VIX future. Those of the monthly contracts are joined into one table.
import { InputError } from '../../core/input';
import { vixExpiry } from '../../core/market/exchange-calendar';
import { NotThere } from '../fetch-bytes';
import { MONTH_CODES, parseFutures, type Settlement } from '../futures';

export const FUTURES_URL = 'https://cdn.cboe.com/data/us/futures/market_statistics/historical_data/VX/';
const ARCHIVE_URL = 'https://cdn.cboe.com/resources/futures/archive/volume-and-price/';

const FIRST_CONTRACT = { year: 2004, month: 5 };

/** Later contracts are looked for at the new address first, and earlier ones in the archive. */
const LAST_ARCHIVED_YEAR = 2013;

/** Cboe lists nine months ahead. */
const MONTHS_AHEAD = 9;

/** Few enough to be polite. */
const AT_ONCE = 4;

interface Contract {
  expiry: string;
  urls: string[];
}

function contracts(): Contract[] {
  const now = new Date();
  const first = 12 * FIRST_CONTRACT.year + FIRST_CONTRACT.month - 1;
  const last = 12 * now.getUTCFullYear() + now.getUTCMonth() + MONTHS_AHEAD;
  return Array.from({ length: last - first + 1 }, (_, at) => {
    const year = Math.floor((first + at) / 12);
    const month = ((first + at) % 12) + 1;
    const expiry = vixExpiry(year, month);
    const current = `${FUTURES_URL}VX_${expiry}.csv`;
    const archived = `${ARCHIVE_URL}CFE_${MONTH_CODES[month - 1]}${String(year).slice(2)}_VX.csv`;
    return { expiry, urls: year > LAST_ARCHIVED_YEAR ? [current] : [archived, current] };
  });
}

type Fetch = (url: string) => Promise<Uint8Array>;

/** Undefined for a month that had no contract. */
async function settlementsOf({ urls }: Contract, get: Fetch): Promise<Settlement[] | undefined> {
  for (const url of urls) {
    try {
      return await parseFutures(url.slice(url.lastIndexOf('/') + 1), await get(url));
    } catch (error) {
      if (!(error instanceof NotThere)) throw error;
    }
  }
  return undefined;
}

/** The table as CSV. `earlier` holds the rows of the last download, which are kept if Cboe no longer has them. */
export async function futuresCsv(
  get: Fetch,
  earlier: Settlement[],
  say: (message: string) => void,
): Promise<Uint8Array> {
  const all = contracts();
  say(`asking for ${all.length} contracts.`);
  const rows = new Map(earlier.map(({ date, expiry, price }) => [`${date},${expiry}`, price]));
  const absent: string[] = [];
  for (let at = 0; at < all.length; at += AT_ONCE) {
    const batch = all.slice(at, at + AT_ONCE);
    const found = await Promise.all(batch.map((contract) => settlementsOf(contract, get)));
    for (const { date, expiry, price } of found.flatMap((each) => each ?? [])) rows.set(`${date},${expiry}`, price);
    absent.push(...batch.filter((_, place) => !found[place]).map(({ expiry }) => expiry.slice(0, 7)));
  }
  if (absent.length === all.length) throw new InputError('The server has none of the contracts.');
  if (absent.length > 0)
    say(
      `Cboe has no file for ${absent.length} of the months: ${absent.slice(0, 12).join(', ')}${absent.length > 12 ? ', …' : '.'}`,
    );
  const lines = [...rows].map(([key, price]) => `${key},${price}\n`).sort();
  return Buffer.from(`date,expiry,settle\n${lines.join('')}`);
}
