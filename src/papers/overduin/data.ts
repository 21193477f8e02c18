// The thesis's data, built from public functions. None of this is a default of the library.

import { InputError } from '../../core/input';
import { countUpTo, daysBetween } from '../../core/market/dates';
import { marketFrom } from '../../core/market/join';
import { INDEX_NAMES, type Market, type Series } from '../../core/market/market';
import { readSeries } from '../../files/read';
import { type Figure, figure } from '../../present/figure';
import { isPaperSample, published } from '../published';

/** The row on which the file's low is a spike, which the thesis replaces with the day before. */
const SPIKE_DATE = '2017-07-03';

const priceDates = (market: Market): string[] => [market.from, ...market.dates];

/** The file's rows from the first day on, holiday rows included, one for each price. */
function rowsFrom(market: Market, { dates, values }: Series): Series {
  const first = countUpTo(dates, market.from) - 1;
  const end = first + market.dates.length + 1;
  return { dates: dates.slice(first, end), values: values.slice(first, end) };
}

async function dailyLow(close: Series): Promise<Series> {
  try {
    const { dates, values } = await readSeries(close.source?.path ?? '', { column: 'LOW' });
    return { dates, values: values.map((value, at) => (dates[at] === SPIKE_DATE ? values[at - 1] : value)) };
  } catch (error) {
    // A file with closes alone cannot give the thesis's series, and the comparison then shows the difference.
    if (error instanceof InputError) return close;
    throw error;
  }
}

/**
 * The market as the thesis has it: the one-month VIX joined by row number, and the daily low of the one-year VIX.
 * Any other sample than the thesis's comes back unchanged.
 * @example const thesisData = await thesisMarket(market)
 */
export async function thesisMarket(market: Market): Promise<Market> {
  const { prices, vix, vix1y } = market.series;
  if (!prices || !vix || !isPaperSample(market, published('overduin-2024', 'Table 1').sample)) return market;
  const { values } = rowsFrom(market, vix);
  const byRow = { dates: priceDates(market).slice(0, values.length), values };
  const low = vix1y && { vix1y: await dailyLow(vix1y) };
  return marketFrom({ ...market.series, prices, vix: byRow, ...low, from: market.from, to: market.to });
}

/**
 * Draws how late each value of the one-month VIX arrives when its file is joined to the prices by row number, as in the
 * thesis. Each row that the file has for a holiday delays all later values by one day.
 * @example show(latenessFigure(market))
 */
export function latenessFigure(market: Market): Figure {
  const days = priceDates(market);
  const { dates } = rowsFrom(market, market.series.vix as Series);
  const late = dates.map((date, row) => {
    if (daysBetween(date, days[row]) === 0) return 0;
    const rightRow = countUpTo(days, date) - 1;
    return row - rightRow;
  });
  return figure({
    title: 'How late the one-month VIX runs when it is joined by row number',
    name: 'overduin-2024-row-join',
    yLabel: 'Trading days late',
    series: [{ x: days.slice(0, late.length), y: late }],
    source: market,
  });
}

/**
 * The daily values behind each row of the thesis's Table 1. Returns are simple and in percent. The rate and each maturity
 * of the VIX include the day of the first price, so they are one value longer.
 * @example const { returns, vix } = thesisSeries(await thesisMarket(market))
 */
export function thesisSeries(market: Market): Record<string, number[]> {
  const withFirstDay = (series: Series | undefined, values: number[]): number[] => {
    const first = series?.values[countUpTo(series.dates, market.from) - 1];
    return first === undefined ? values : [first, ...values];
  };
  const series: Record<string, number[]> = { returns: market.returns.map((value) => 100 * Math.expm1(value)) };
  // A constant rate has no moments to describe.
  const rateVaries = market.rates.some((rate) => rate !== market.rates[0]);
  if (rateVaries) series.rate = withFirstDay(market.series.rate, market.rates);
  for (const name of INDEX_NAMES) {
    const values = market.indices[name];
    if (values) series[name] = withFirstDay(market.series[name], values);
  }
  return series;
}
