// The series that a market may carry for a model's equations: named regressors, and the dividend yield for Duan's mean.
import { finite, InputError } from '../input';
import { countUpTo, daysBetween } from './dates';
import type { Market, Series, Warning } from './market';

export interface OtherSeries {
  /** Daily series by name, for the equations of `defineModel` to read. They are joined by date, and never filled. */
  regressors?: Record<string, Series>;
  /** In percent a year: a constant, or a series, each of whose values holds until the next. */
  dividendYield?: Series | number;
}

/** A yield is carried forward for at most a year and a month, so that an annual series will do. */
const LONGEST_CARRY_DAYS = 397;

/** A yield that is never above this looks like a fraction. */
const LARGEST_FRACTION = 0.15;

/** A yield above this cannot be in percent a year. */
const LARGEST_YIELD = 50;

/** The series' value on each of the market's days, and NaN on a day that it lacks. */
function joinedByDate(name: string, { dates, values }: Series, market: Market): number[] {
  const byDate = new Map(dates.map((date, at) => [date, values[at]]));
  const column = market.dates.map((date) => byDate.get(date) ?? Number.NaN);
  if (column.some(Number.isFinite)) return column;
  throw new InputError(
    `The regressor ${name} runs from ${dates[0]} to ${dates.at(-1)}, and has no value on any day of the market, ` +
      `${market.from} to ${market.to}. Set from and to within its dates.`,
  );
}

/** The last yield on or before each of the market's days. */
function yieldsOn(days: string[], given: Series | number): number[] {
  if (typeof given === 'number') return new Array<number>(days.length).fill(finite('dividendYield', given));
  return days.map((day) => {
    const latest = countUpTo(given.dates, day) - 1;
    if (latest >= 0 && daysBetween(given.dates[latest], day) <= LONGEST_CARRY_DAYS) return given.values[latest];
    throw new InputError(
      `dividendYield runs from ${given.dates[0]} to ${given.dates.at(-1)}, and has no value in the year up to ${day}. ` +
        'Set from and to within its dates, or give a constant.',
    );
  });
}

function yieldWarnings(yields: number[]): Warning[] {
  const largest = yields.reduce((most, each) => Math.max(most, Math.abs(each)), 0);
  if (largest > LARGEST_YIELD) {
    throw new InputError(`dividendYield reaches ${largest}. Give it in percent a year, such as 1.8 for 1.8%.`);
  }
  if (largest === 0 || largest > LARGEST_FRACTION) return [];
  const message = `dividendYield is at most ${largest}, and was taken for percent a year. If it is a fraction, multiply it by 100.`;
  return [{ code: 'dividend-units', message }];
}

/** The series must have passed `checkSeries`. */
export function withOtherSeries(market: Market, { regressors = {}, dividendYield }: OtherSeries): Market {
  const joined = { ...market };
  for (const [name, series] of Object.entries(regressors)) {
    joined.regressors = { ...joined.regressors, [name]: joinedByDate(name, series, market) };
  }
  if (dividendYield !== undefined) {
    joined.dividendYields = yieldsOn(market.dates, dividendYield);
    joined.warnings = [...market.warnings, ...yieldWarnings(joined.dividendYields)];
  }
  for (const [name, given] of Object.entries({ ...regressors, dividendYield })) {
    if (typeof given !== 'object' || !given.source) continue;
    const { path, column, sha256 } = given.source;
    const file = path.split(/[\\/]/).at(-1) as string;
    joined.otherSources = [...(joined.otherSources ?? []), { series: name, file, column, sha256 }];
  }
  return joined;
}
