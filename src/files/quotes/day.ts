// One day's quotes as they are read, with the times that show which are repeated or stale.
import { dayNumber } from '../../core/market/dates';
import type { OptionQuote } from '../../core/market/quotes';
import { MINUTES_A_DAY } from '../read/clock';

/** Repeats are removed whenever the day has doubled and grown by this much, so that snapshots do not pile up. */
const TIDY_AFTER = 100_000;

/** A day or an hour with less than this share of the busiest one's quotes is trading after hours. */
const THIN = 1 / 4;

const LONG_WEEKEND = 4 * MINUTES_A_DAY;

/** Times are in minutes: since 1970 for the day of a last trade, and since midnight for a time stamp. */
export class QuoteDay {
  quotes: OptionQuote[] = [];
  times: number[] = [];
  latest = 0;
  /** How many quotes have the same option and time as another, but another price. */
  twins = 0;
  /** How many quotes have each time, also of those that were dropped. */
  private readonly counts = new Map<number, number>();
  private tidyAt = TIDY_AFTER;

  countTime(time: number): void {
    this.latest = Math.max(this.latest, time);
    if (time > 0) this.counts.set(time, (this.counts.get(time) ?? 0) + 1);
  }

  /** Returns how many repeats were removed to make room. */
  add(quote: OptionQuote, time: number): number {
    this.quotes.push(quote);
    this.times.push(time);
    return this.quotes.length >= this.tidyAt ? this.removeRepeats() : 0;
  }

  /** Keeps each option's latest quote, and returns how many went. Twins are both kept, since they may be two options. */
  removeRepeats(): number {
    const placesBySeries = new Map<string, Map<number, number>>();
    const quotes: OptionQuote[] = [];
    const times: number[] = [];
    this.twins = 0;
    for (const [at, quote] of this.quotes.entries()) {
      const series = quote.expiry + (quote.root ?? '') + (quote.settlement ?? '');
      const places = placesBySeries.get(series) ?? new Map<number, number>();
      placesBySeries.set(series, places);
      const option = quote.type === 'call' ? quote.strike : -quote.strike;
      let place = places.get(option) ?? quotes.length;
      if (times[place] > this.times[at]) continue;
      if (times[place] === this.times[at] && quotes[place].mid !== quote.mid) {
        place = quotes.length;
        this.twins++;
      }
      quotes[place] = quote;
      times[place] = this.times[at];
      places.set(option, place);
    }
    const removed = this.quotes.length - quotes.length;
    this.quotes = quotes;
    this.times = times;
    this.tidyAt = 2 * quotes.length + TIDY_AFTER;
    return removed;
  }

  /** The last day on which many options traded, up to `date`. A few trades overnight do not make the rest stale. */
  lastSession(date?: string): number {
    const end = date === undefined ? this.latest : Math.min(this.latest, MINUTES_A_DAY * dayNumber(date));
    return this.lastBusy(MINUTES_A_DAY, end - LONG_WEEKEND, end) ?? end;
  }

  /** The latest time stamp of the last hour that has many. */
  lastSnapshot(): number {
    return this.lastBusy(60, 0, this.latest) ?? 0;
  }

  /** The latest time from `start` to `end` that falls in a period, of `length` minutes, that is not thin. */
  private lastBusy(length: number, start: number, end: number): number | undefined {
    const times = [...this.counts].filter(([time]) => time >= start && time <= end).sort(([a], [b]) => a - b);
    const periodOf = (time: number): number => Math.floor(time / length);
    const byPeriod = new Map<number, number>();
    for (const [time, count] of times) byPeriod.set(periodOf(time), (byPeriod.get(periodOf(time)) ?? 0) + count);
    const busiest = Math.max(...byPeriod.values());
    return times.findLast(([time]) => (byPeriod.get(periodOf(time)) ?? 0) >= THIN * busiest)?.[0];
  }
}
