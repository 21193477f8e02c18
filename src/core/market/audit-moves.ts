// Moves that no market makes: splits, single wrong values, and changes of unit.
import { median } from 'simple-statistics';
import { andMore, logChanges, maturitiesOf, typicalSize, type Values } from './audit-measures';
import type { IndexName, Market, SeriesName, Warning } from './market';

/** Says where a return stands: 'on 2020-01-31' or 'at position 17'. */
export type Place = (at: number) => string;

/** As a log return. The crash of 1987 was -0.23, and a split of three for two is -0.41. */
const LARGEST_CRASH = 0.27;

/** A return is an outlier beyond this many "typical days", which are robust standard deviations (`typicalSize`). */
export const OUTLIER = 10;

/** In a panic prices do fall and recover, but then some day of the ten on either side is at least a third as wild. */
const NEIGHBOURS = 10;
const TIMES_THE_NEIGHBOURS = 3;

/** The largest move of the days around `t` and the day after it, those two left out. */
function wildestAround(moves: Values, t: number): number {
  let wildest = 0;
  for (let at = Math.max(0, t - NEIGHBOURS); at < Math.min(moves.length, t + 2 + NEIGHBOURS); at++) {
    if (at !== t && at !== t + 1) wildest = Math.max(wildest, Math.abs(moves[at]));
  }
  return wildest;
}

/** Whether three quarters of the return of day `t` are undone the next day, as they are when one price is wrong. */
const isUndone = (returns: Values, t: number): boolean =>
  Math.abs(returns[t] + returns[t + 1]) < Math.abs(returns[t]) / 4;

/**
 * Moves too large for a market. `typical` is the returns' `typicalSize`, and `unit` is 1 for fractions and 100 for
 * percent. `adjusted` is the heading of the file's adjusted prices, if it has such a column.
 */
export function splits(returns: Values, typical: number, unit: number, place: Place, adjusted?: string): Warning[] {
  const limit = Math.max(LARGEST_CRASH * unit, OUTLIER * typical);
  const days: number[] = [];
  for (let t = 0; t < returns.length; t++) {
    if (Math.abs(returns[t]) <= limit) continue;
    days.push(t);
    // The way back is part of the same fault.
    if (isUndone(returns, t)) t++;
  }
  if (days.length === 0) return [];

  const [first] = days;
  const factor = Math.exp(returns[first] / unit);
  const isPrintable = factor > 1e-6 && factor < 1e6;
  const move = isPrintable
    ? `The price jumps by a factor of ${factor.toPrecision(3)}`
    : `The return is ${returns[first]}`;
  const cure = adjusted
    ? `The file also has adjusted prices: choose them with column: '${adjusted}' (--column "prices:${adjusted}").`
    : 'Use adjusted prices, or correct that row.';
  const cause = isUndone(returns, first)
    ? ' and is back the next day, like a typing error or one price in another unit. Correct that row.'
    : `, like a split or a typing error. ${cure}`;
  return [{ code: 'split', message: `${move} ${place(first)}${andMore(days.length)}${cause}` }];
}

/** An outlier among calm days that is undone the next day. */
export function reversals(returns: Values, typical: number, place: Place): Warning[] {
  const days: number[] = [];
  for (let t = 0; t < returns.length - 1; t++) {
    const size = Math.abs(returns[t]);
    if (size <= OUTLIER * typical || !isUndone(returns, t)) continue;
    if (size > TIMES_THE_NEIGHBOURS * wildestAround(returns, t)) days.push(t);
  }
  if (days.length === 0) return [];
  const times = Math.round(Math.abs(returns[days[0]]) / typical);
  const message = `The return ${place(days[0])}${andMore(days.length)} is ${times} times a typical day's and is undone the next day, like one wrong price. Check that row.`;
  return [{ code: 'spike', message }];
}

/** Where there is a VIX, `spikes` has better evidence of one wrong price than the returns alone give. */
export function priceJumps({ returns, dates, indices, series }: Market): Warning[] {
  const typical = typicalSize(returns);
  const place: Place = (at) => `on ${dates[at]}`;
  const found = splits(returns, typical, 1, place, series.prices?.source?.adjusted);
  const hasVix = Object.keys(indices).length > 0;
  return found.length > 0 || hasVix ? found : reversals(returns, typical, place);
}

interface Moves {
  name: SeriesName;
  values: number[];
  /** Each day's log change, in typical days. */
  sizes: number[];
}

function movesOf(name: SeriesName, values: number[]): Moves {
  const changes = logChanges(values);
  const typical = typicalSize(changes);
  return { name, values, sizes: changes.map((change) => change / typical) };
}

/** In typical days. Two maturities move together more closely than the VIX and the prices do, so less shows a fault. */
const SPIKE_AMONG_MATURITIES = 6;
const SPIKE_OTHERWISE = 8;

/** A move is not shared if it is this many times that of every other series. */
const TIMES_THE_OTHERS = 4;

function spikesOf({ name, values, sizes }: Moves, others: Moves[], dates: string[]): Warning[] {
  const isAmongMaturities = name !== 'prices' && others[0].name !== 'prices';
  const least = isAmongMaturities ? SPIKE_AMONG_MATURITIES : SPIKE_OTHERWISE;
  const isSpike = (t: number): boolean => {
    const turnsBack = sizes[t] * sizes[t + 1] < 0;
    const size = Math.min(Math.abs(sizes[t]), Math.abs(sizes[t + 1]));
    if (!(turnsBack && size > least && size < Infinity)) return false;
    if (name === 'prices' && size < TIMES_THE_NEIGHBOURS * wildestAround(sizes, t)) return false;
    return others.every((other) => size > TIMES_THE_OTHERS * Math.abs(other.sizes[t]));
  };
  const days = [...sizes.keys()].filter(isSpike);
  if (days.length === 0) return [];
  const [t] = days;
  const message = `${name} spikes from ${values[t - 1]} to ${values[t]} on ${dates[t]} and is back at ${values[t + 1]} the next day, with nothing like it in the other series${andMore(days.length)}. Check that row.`;
  return [{ code: 'spike', message, series: name }];
}

/** A one-day move, undone the next day, that the VIX's other maturities do not share, or with none of those the prices. */
export function spikes(market: Market): Warning[] {
  const maturities = maturitiesOf(market).map(([name, values]) => movesOf(name, values));
  if (maturities.length === 0) return [];
  const prices = movesOf('prices', market.prices);
  return [prices, ...maturities].flatMap((moves) => {
    const others = maturities.filter((other) => other !== moves);
    return spikesOf(moves, others.length > 0 ? others : [prices], market.dates);
  });
}

/** The largest true factor is the nine-day VIX's 3.2, on 2018-02-05. */
const LARGEST_VIX_FACTOR = 5;

/** A VIX whose unit changes part of the way in: the day and the next are both far from the day before. */
export function vixJumps({ dates }: Market, name: IndexName, values: number[]): Warning[] {
  const isFar = (factor: number): boolean => factor > LARGEST_VIX_FACTOR || factor < 1 / LARGEST_VIX_FACTOR;
  const isStep = (value: number, t: number): boolean => {
    if (t < 2 || !isFar(value / values[t - 1])) return false;
    const staysThere = isFar((values[t + 1] ?? value) / values[t - 1]);
    // The way back from a single wrong value is no step.
    const isNewLevel = isFar(value / values[t - 2]);
    return staysThere && isNewLevel;
  };
  const t = values.findIndex(isStep);
  if (t < 0) return [];
  const message = `${name} jumps from ${values[t - 1]} to ${values[t]} on ${dates[t]} and stays there, as if its unit changed. Give all of it in index points.`;
  return [{ code: 'wrong-unit', message }];
}

/** In points. The bill rate's largest daily move since 1954 is under 1.4. */
const LARGEST_RATE_MOVE = 3;

export function rateJumps({ rates, dates }: Market): Warning[] {
  // Where rates are high, they also move by more.
  const limit = Math.max(LARGEST_RATE_MOVE, median(rates.map(Math.abs)) / 2);
  const t = rates.findIndex((rate, at) => Math.abs(rate - rates[at - 1]) > limit);
  if (t < 0) return [];
  const message = `The rate jumps from ${rates[t - 1]} to ${rates[t]} on ${dates[t]}. Check that row: a code such as -99 for a missing day must be left empty.`;
  return [{ code: 'spike', message }];
}
