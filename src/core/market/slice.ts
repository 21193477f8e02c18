// The one way to cut a market to fewer days.

import { checkKeys, InputError } from '../input';
import { audit } from './audit';
import { checkedDate, countUpTo } from './dates';
import { unauditedMarket } from './join';
import { INDEX_NAMES, type IndexName, isMarket, type Market, type Series, type Warning } from './market';
import { isAboutWindow } from './window-cuts';

export interface SliceOptions {
  /** The first price's date. The first return is on the day after it. The default is the market's own. */
  from?: string;
  /** The last price's date. The default is the market's own. */
  to?: string;
}

/** A market keeps each daily series as a list with one entry a return, or as an object of such lists. */
const DAILY_LISTS = ['dates', 'prices', 'returns', 'rates', 'realised', 'dividendYields'];
const OBJECTS_OF_LISTS = ['indices', 'regressors'];

/**
 * The market from position `first` up to, but not including, `end`. It keeps only what an estimator reads, which makes
 * it quick enough for every window of a backtest.
 */
export function marketPart(market: Market, first: number, end: number): Market {
  const cut = (values: unknown): unknown => (values as unknown[]).slice(first, end);
  const parts = Object.entries(market).flatMap(([key, value]) => {
    if (value === undefined) return [];
    if (DAILY_LISTS.includes(key)) return [[key, cut(value)]];
    if (!OBJECTS_OF_LISTS.includes(key)) return [];
    return [[key, Object.fromEntries(Object.entries(value).map(([name, values]) => [name, cut(values)]))]];
  });
  return {
    ...market,
    ...Object.fromEntries(parts),
    from: market.dates[first - 1] ?? market.from,
    to: market.dates[end - 1],
    series: {},
    joins: {},
    warnings: [],
  };
}

/** The same days joined afresh from the whole series. Undefined if the market has lost those, or its days were edited. */
function joinedAgain({ series, calendar }: Market, part: Market): Market | undefined {
  if (!series?.prices) return undefined;
  const inputs = { ...(series as Market['series'] & { prices: Series }), from: part.from, to: part.to, calendar };
  const joined = unauditedMarket(inputs);
  return joined.dates.join() === part.dates.join() ? joined : undefined;
}

/** The positions of the first return after the price of `from`, and of the day after `to`. */
function positionsOf(market: Market, { from = market.from, to = market.to }: SliceOptions): [number, number] {
  const priceDates = [market.from, ...market.dates];
  // The return at position t starts from the price at position t, so this finds the first price on or after `from`.
  const pricesUpToFrom = countUpTo(priceDates, checkedDate('from', from));
  const hasPriceOnFrom = priceDates[pricesUpToFrom - 1] === from;
  const first = hasPriceOnFrom ? pricesUpToFrom - 1 : pricesUpToFrom;
  const end = countUpTo(market.dates, checkedDate('to', to));
  if (first < end) return [first, end];
  throw new InputError(
    `There is no return between ${from} and ${to}, since this market runs from ${market.from} to ${market.to}. ` +
      'Set from and to within its dates, with from first.',
  );
}

/**
 * The market that `loadMarket` would give for other dates, cut from this one. Anything that you have edited in it stays
 * edited. Two slices that share a date share no return, since `from` is the date of the first price.
 * @param options `from` and `to`, which default to the market's own.
 * @example const before = sliceMarket(market, { to: '2020-02-19' })
 */
export function sliceMarket(market: Market, options: SliceOptions = {}): Market {
  if (!isMarket(market)) throw new InputError('sliceMarket needs a market. Use await loadMarket(), or marketFrom.');
  checkKeys('option', options, ['from', 'to']);
  const part = marketPart(market, ...positionsOf(market, options));
  const joined = joinedAgain(market, part);
  // A maturity that did not cover the whole sample may cover these days.
  const regained = Object.entries(joined?.indices ?? {}).filter(
    ([name]) => market.joins[name as IndexName]?.unavailable,
  );
  const slice: Market = {
    ...part,
    indices: inOrderOfMaturity({ ...Object.fromEntries(regained), ...part.indices }),
    series: market.series,
    joins: joined?.joins ?? {},
  };
  slice.notes = market.notes?.filter((note) => !isAboutWindow(note));
  if (!slice.notes?.length) delete slice.notes;
  if (slice.realised && !slice.realised.some(Number.isFinite)) delete slice.realised;
  // A rate that drew no warning in the whole market is not doubted in a part of it.
  const isRateUnitKnown = !market.warnings.some(({ series }) => series === 'rate');
  const audited = joined ? audit(slice, options, isRateUnitKnown) : [];
  return { ...slice, warnings: [...audited, ...market.warnings.filter(isBeyondAudit)] };
}

/** Whether a warning is one that `audit` cannot find again, such as of a file that could not be read. A slice keeps it. */
const isBeyondAudit = ({ code, series }: Warning): boolean =>
  code === 'unreadable' || code === 'dividend-units' || series === 'realised';

const inOrderOfMaturity = (indices: Market['indices']): Market['indices'] =>
  Object.fromEntries(INDEX_NAMES.filter((name) => indices[name]).map((name) => [name, indices[name]]));
