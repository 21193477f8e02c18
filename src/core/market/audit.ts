// Checks for the faults that real downloads have. Each threshold lies beyond anything in clean index data since 1990.
import { median, sampleStandardDeviation } from 'simple-statistics';
import { rateUnit, shiftedWeeks, wrongSeries } from './audit-identity';
import { andMore, longestRun, reversals, splits, typicalSize } from './audit-returns';
import { countUpTo, daysBetween, weekdayOf } from './dates';
import type { IndexName, Market, SeriesName, Warning } from './market';

export { auditReturns } from './audit-returns';

const logChanges = (values: number[]): number[] => values.map((value, t) => Math.log(value / (values[t - 1] ?? value)));

/** The correlation of `moves` from `from` up to `to` with the `shocks` of `lag` days before; 0 on too few days. */
function laggedCorrelation(moves: number[], shocks: number[], from: number, to: number, lag: number): number {
  const [start, end] = [Math.max(from, lag), Math.min(to, shocks.length + lag)];
  const count = end - start;
  let [x, y, xx, yy, xy] = [0, 0, 0, 0, 0];
  for (let t = start; t < end; t++) {
    x += moves[t];
    y += shocks[t - lag];
    xx += moves[t] * moves[t];
    yy += shocks[t - lag] * shocks[t - lag];
    xy += moves[t] * shocks[t - lag];
  }
  return count < 20 ? 0 : (count * xy - x * y) / Math.sqrt((count * xx - x * x) * (count * yy - y * y)) || 0;
}

const indicesOf = (market: Market): [IndexName, number[]][] =>
  Object.entries(market.indices) as [IndexName, number[]][];

function repeatedValues(market: Market, name: SeriesName): Warning[] {
  const { dates, values } = market.series[name] ?? { dates: [], values: [] };
  const { start, length } = longestRun(values, countUpTo(dates, market.from), countUpTo(dates, market.to));
  if (length < 5) return [];
  const message = `${name} repeats the value ${values[start]} on ${length} days, from ${dates[start]} to ${dates[start + length - 1]}. That looks like filler: leave those days out of the window.`;
  return [{ code: 'repeated-values', message }];
}

/** Friday's close again on Saturday and Sunday adds two zero returns a week. */
function paddedWeekends({ dates, returns }: Market): Warning[] {
  const flat = dates.filter((date, t) => returns[t] === 0 && weekdayOf(date) % 6 === 0);
  if (flat.length < Math.max(2, dates.length / 10)) return [];
  const message = `prices repeats the last close on ${flat.length} Saturdays and Sundays, the first being ${flat[0]}. That looks like filler: delete those rows.`;
  return [{ code: 'repeated-values', message }];
}

/** A one-day move, undone the next day, that neither the other maturities nor the prices share. */
function spikes(market: Market): Warning[] {
  const movesOf = (name: SeriesName, values: number[]): { name: SeriesName; values: number[]; sizes: number[] } => {
    const changes = logChanges(values);
    const typical = typicalSize(changes);
    return { name, values, sizes: changes.map((change) => change / typical) };
  };
  const prices = movesOf('prices', market.prices);
  const indices = indicesOf(market).map(([name, values]) => movesOf(name, values));
  return (indices.length > 0 ? [prices, ...indices] : []).flatMap(({ name, values, sizes }) => {
    const others = indices.filter((other) => other.name !== name);
    // Maturities move together more closely than an index and the prices do.
    const least = name !== 'prices' && others.length > 0 ? 6 : 8;
    const isSpike = (t: number): boolean => {
      const size = sizes[t] * sizes[t + 1] < 0 ? Math.min(Math.abs(sizes[t]), Math.abs(sizes[t + 1])) : 0;
      if (!(size > least && size < Infinity)) return false;
      // In a panic prices do fall and recover like this, but then the days around are wild too.
      const around = [...sizes.slice(Math.max(0, t - 10), t), ...sizes.slice(t + 2, t + 12)];
      if (name === 'prices' && around.some((other) => size < 3 * Math.abs(other))) return false;
      return (others.length > 0 ? others : [prices]).every((other) => size > 4 * Math.abs(other.sizes[t]));
    };
    const days = sizes.map((_, t) => t).filter(isSpike);
    if (days.length === 0) return [];
    const [t] = days;
    const message = `${name} spikes from ${values[t - 1]} to ${values[t]} on ${market.dates[t]} and is back at ${values[t + 1]} the next day, with nothing like it in the other series${andMore(days.length)}. Check that row.`;
    return [{ code: 'spike', message, series: name }];
  });
}

/** An index whose unit changes part of the way in. The nine-day index rose 3.2 times on 2018-02-05. */
function indexJumps({ dates }: Market, name: IndexName, values: number[]): Warning[] {
  const ratio = (t: number, days: number): number => values[Math.min(t + days, values.length - 1)] / values[t - 1];
  const isFar = (factor: number): boolean => factor > 5 || factor < 1 / 5;
  const t = values.findIndex(
    (value, at) => at > 1 && isFar(ratio(at, 0)) && isFar(ratio(at, 1)) && isFar(value / values[at - 2]),
  );
  if (t < 0) return [];
  const message = `${name} jumps from ${values[t - 1]} to ${values[t]} on ${dates[t]} and stays there, as if its unit changed. Give all of it in index points.`;
  return [{ code: 'wrong-unit', message }];
}

/** Where there is an index, `spikes` has better evidence of one wrong price than the returns alone give. */
function priceJumps({ returns, dates, indices, series }: Market): Warning[] {
  const [typical, place] = [typicalSize(returns), (at: number): string => `on ${dates[at]}`];
  const found = splits(returns, typical, 1, place, series.prices?.source?.adjusted);
  return found.length > 0 || Object.keys(indices).length > 0 ? found : reversals(returns, typical, place);
}

/** An index moves against the same day's return. Stretches are checked too, since a series can slip part of the way in. */
function misalignment({ returns, dates }: Market, name: IndexName, values: number[]): Warning[] {
  // Signed square roots keep one wild day from making a correlation.
  const tamed = (changes: number[]): number[] =>
    changes.map((change) => Math.sign(change) * Math.sqrt(Math.abs(change)));
  const [moves, shocks] = [tamed(logChanges(values)), tamed(returns)];
  const correlation = (from: number, to: number, lag: number): number =>
    laggedCorrelation(moves, shocks, from, to, lag);
  const lags = Array.from({ length: 30 }, (_, at) => [at + 1, -at - 1]).flat();
  // Stretches are counted back from the last day, and overlap by half.
  const stretches = (days: number): number[][] =>
    Array.from({ length: Math.floor((2 * dates.length) / days) - 1 }, (_, at) => dates.length - (at * days) / 2)
      .map((end) => [end - days, end])
      .reverse();
  for (const [from, to] of [[0, dates.length], ...stretches(126), ...stretches(252)]) {
    const sameDay = correlation(from, to, 0);
    const significant = 4.5 / Math.sqrt(to - from);
    // A second correlation cannot be much stronger than one of -0.5, and most stretches of real data have that.
    if (sameDay < -0.5) continue;
    const best = lags
      .map((lag) => ({ lag, value: correlation(from, to, lag) }))
      .reduce((a, b) => (b.value < a.value ? b : a));
    if (-best.value < Math.max(Math.abs(sameDay), significant)) continue;
    const shift = `${Math.abs(best.lag)} day${Math.abs(best.lag) > 1 ? 's' : ''} ${best.lag > 0 ? 'late' : 'early'}`;
    const message = `${name} looks ${shift} between ${dates[from]} and ${dates[to - 1]}: its changes correlate ${best.value.toFixed(2)} with the shifted returns and ${sameDay.toFixed(2)} with the same day's. Check that its dates are aligned with the prices'.`;
    return [{ code: 'misaligned', message }];
  }
  return [];
}

function indexUnit({ returns }: Market, name: IndexName, values: number[]): Warning[] {
  if (returns.length < 20) return [];
  // One wrong price must not make a sound index look too low.
  const limit = 10 * typicalSize(returns);
  const realised =
    100 * Math.sqrt(252) * sampleStandardDeviation(returns.map((value) => (Math.abs(value) > limit ? 0 : value)));
  const level = median(values);
  if (!(realised > 0) || (level > realised / 5 && level < realised * 8)) return [];
  const message = `${name} is typically ${level.toPrecision(3)} while the prices' volatility is ${realised.toPrecision(3)}% a year, so its unit looks wrong. Give it in index points, such as 20 for 20%.`;
  return [{ code: 'wrong-unit', message }];
}

/** A rate hardly moves with the day's return, where a volatility index moves against it and a price with it. */
function rateFollowsMarket({ rates, returns }: Market): Warning[] {
  const changes = rates.map((rate, t) => rate - (rates[t - 1] ?? rate));
  const correlation = laggedCorrelation(changes, returns, 1, returns.length, 0);
  if (returns.length < 50 || (correlation > -0.6 && correlation < 0.9)) return [];
  const message = `The rate's changes correlate ${correlation.toFixed(2)} with the returns, as those of ${correlation < 0 ? 'a volatility index' : 'a price'} do. Check its file and column.`;
  return [{ code: 'wrong-series', message }];
}

/** The bill rate's largest daily move since 1954 is under 1.4 points. */
function rateJumps({ rates, dates }: Market): Warning[] {
  const limit = Math.max(3, median(rates.map(Math.abs)) / 2);
  const t = rates.findIndex((rate, at) => Math.abs(rate - rates[at - 1]) > limit);
  if (t < 0) return [];
  const message = `The rate jumps from ${rates[t - 1]} to ${rates[t]} on ${dates[t]}. Check that row: a code such as -99 for a missing day must be left empty.`;
  return [{ code: 'spike', message }];
}

/** An index that rises and falls with the prices is another price, read from the wrong column or file. */
function copiesPrices({ returns }: Market, name: IndexName, values: number[]): Warning[] {
  if (laggedCorrelation(logChanges(values), returns, 1, returns.length, 0) < 0.9) return [];
  const message = `${name} moves just as the prices do, so one of the two is the wrong series. Check their files and columns.`;
  return [{ code: 'wrong-series', message }];
}

function frequency(market: Market, name: SeriesName): Warning[] {
  const all = market.series[name]?.dates ?? [];
  const dates = all.slice(Math.max(0, countUpTo(all, market.from) - 1), countUpTo(all, market.to));
  const gaps = dates.slice(1).map((date, at) => daysBetween(dates[at], date));
  if (gaps.length > 2 && median(gaps) > 2) {
    const message = `${name} is not daily: its rows are typically ${median(gaps)} days apart. The models take one step a trading day, so use daily data.`;
    return [{ code: 'not-daily', message }];
  }
  // China's new year closes its exchanges for up to 12 days.
  const hole = name === 'prices' ? gaps.findIndex((gap, at) => gap > 14 && dates[at] >= market.from) : -1;
  if (hole < 0) return [];
  const message = `prices has nothing between ${dates[hole]} and ${dates[hole + 1]}, so that return is not daily. Fill the gap, or leave it out of the window.`;
  return [{ code: 'not-daily', message }];
}

function shortWindow(market: Market, { from = market.from, to = market.to }): Warning[] {
  if (daysBetween(from, market.from) <= 14 && daysBetween(market.to, to) <= 14) return [];
  const message = `The window asked for is ${from} to ${to}, but the prices fill only ${market.from} to ${market.to} of it.`;
  return [{ code: 'short-window', message }];
}

/** `rateIsSettled` says that the rate's unit was stated, so that its size is no cause for doubt. */
export function audit(market: Market, asked: { from?: string; to?: string }, rateIsSettled = false): Warning[] {
  const indices = indicesOf(market);
  const quoted: SeriesName[] = ['prices', ...indices.map(([name]) => name)];
  const about = (series: SeriesName, ...found: Warning[][]): Warning[] =>
    found.flat().map((warning) => ({ ...warning, series }));
  // Where the cause is known, its symptoms are not reported as faults of their own.
  const shifted = shiftedWeeks(market);
  const wrongRate = [...wrongSeries(market, 'rate'), ...rateFollowsMarket(market)].slice(0, 1);
  const rateFaults = (): Warning[] => [...(rateIsSettled ? [] : rateUnit(market)), ...rateJumps(market)];
  const jumps = priceJumps(market);
  return [
    ...shifted,
    ...quoted.flatMap((name) => about(name, wrongSeries(market, name))),
    ...about('prices', shortWindow(market, asked), jumps, paddedWeekends(market)),
    ...about('rate', wrongRate.length > 0 ? wrongRate : rateFaults()),
    ...quoted.flatMap((name) => about(name, frequency(market, name), repeatedValues(market, name))),
    ...spikes(market).filter(({ series }) => series !== 'prices' || jumps.length === 0),
    ...indices.flatMap(([name, values]) =>
      about(
        name,
        shifted.length > 0 ? [] : misalignment(market, name, values),
        indexUnit(market, name, values),
        indexJumps(market, name, values),
        copiesPrices(market, name, values),
      ),
    ),
  ];
}
