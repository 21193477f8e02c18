// Realised variance beside a market's returns. It is optional, so a fault leaves it out with a warning.
import { standardDeviation, sumSimple } from 'simple-statistics';
import { InputError } from '../input';
import { regress } from '../stats/regression';
import { countUpTo } from './dates';
import type { Market, Series, Warning } from './market';
import { yearOf } from './year';

/** The evidence for the unit is the means over blocks of so many days, and at least so many blocks. */
const BLOCK_DAYS = 10;
const LEAST_BLOCKS = 12;

/** In logarithms, squared returns move one for one with a variance and two for one with a volatility. */
const VOLATILITY_SLOPE = 1.5;

/** A series that explains less of the squared returns' movement than this belongs to other days or another market. */
const LEAST_R_SQUARED = 0.25;

/** Trading hours hold from a fifth to all of a day's variance. The range is narrower than any two units are apart. */
const LEAST_SHARE = 0.15;
const MOST_SHARE = 3;

/** From day to day the log of a realised variance moves by 0.4 to 0.9, and that of a squared one-month index by under 0.25. */
const LEAST_DAILY_CHANGE = 0.3;

/** The series' positive values and the squared log returns, on all the days that have both. */
function besideReturns({ dates, values }: Series, prices: Series): { given: number[]; squares: number[] } {
  const given: number[] = [];
  const squares: number[] = [];
  for (const [at, date] of dates.entries()) {
    const t = countUpTo(prices.dates, date) - 1;
    const square = Math.log(prices.values[t] / prices.values[t - 1]) ** 2;
    if (prices.dates[t] !== date || !(values[at] > 0) || !Number.isFinite(square)) continue;
    given.push(values[at]);
    squares.push(square);
  }
  return { given, squares };
}

/**
 * The power that makes the series a variance: 1 if it is one, and 2 if it is a volatility. Size cannot tell them apart,
 * since both are near 1 in percent a day. So the squared returns are regressed on the series, in logs of block sums.
 */
function powerOf(given: number[], squares: number[]): number {
  const logSum = (values: number[], block: number): number =>
    Math.log(sumSimple(values.slice(block * BLOCK_DAYS, (block + 1) * BLOCK_DAYS)));
  const blocks = Array.from({ length: Math.floor(given.length / BLOCK_DAYS) }, (_, block) => ({
    x: logSum(given, block),
    y: logSum(squares, block),
  })).filter(({ x, y }) => Number.isFinite(x) && Number.isFinite(y));
  if (blocks.length < LEAST_BLOCKS) {
    throw new InputError(
      `It has ${given.length} positive values on days with a return, and its unit cannot be told from fewer than ${BLOCK_DAYS * LEAST_BLOCKS}. Give a longer series of daily variances, not their logarithms.`,
    );
  }
  const outcome = blocks.map(({ y }) => y);
  const { coefficients, rSquared } = regress(outcome, [blocks.map(({ x }) => x)]);
  const slope = coefficients[1];
  if (rSquared >= LEAST_R_SQUARED && slope > 0) return slope > VOLATILITY_SLOPE ? 2 : 1;
  throw new InputError('It does not rise and fall with the squared returns. Check its market, column and dates.');
}

const isUsualShare = (share: number): boolean => share > LEAST_SHARE && share < MOST_SHARE;

/** The series as daily variances of returns in fractions, and what it was if not that. */
function inDailyVariance(series: Series, market: Market): { series: Series; unit?: string } {
  const { given, squares } = besideReturns(series, market.series.prices as Series);
  const likelyPower = powerOf(given, squares);
  // No volatility is as small as a daily variance in fractions, whatever the slope of a calm year says.
  const power = isUsualShare(sumSimple(given) / sumSimple(squares)) ? 1 : likelyPower;
  const ratio = sumSimple(given.map((value) => value ** power)) / sumSimple(squares);
  const { daysPerYear } = yearOf(market);
  const units: [factor: number, words: string][] = [
    [1, 'a day, in fractions'],
    [daysPerYear, 'a year, in fractions'],
    [1e4, 'a day, in percent'],
    [1e4 * daysPerYear, 'a year, in percent'],
  ];
  const [factor, words] = units.find(([each]) => isUsualShare(ratio / each)) ?? [];
  if (!factor) {
    throw new InputError(
      `As a variance it is ${ratio.toPrecision(2)} times the squared returns, which fits no usual unit. Give the daily variance of returns in fractions.`,
    );
  }
  if (factor === 1 && power === 1) return { series };
  const values = Array.from(series.values, (value) => (value > 0 ? value ** power / factor : 0));
  const converted = Object.defineProperty({ dates: series.dates, values }, 'source', { value: series.source });
  return { series: converted, unit: `a ${power === 1 ? 'variance' : 'volatility'} ${words}` };
}

/** An implied volatility or a moving average has the size and the swings of a realised variance, but not its noise. */
function smoothnessWarnings({ values }: Series): Warning[] {
  const logs = Array.from(values)
    .filter((value) => value > 0)
    .map(Math.log);
  if (standardDeviation(logs.slice(1).map((value, at) => value - logs[at])) >= LEAST_DAILY_CHANGE) return [];
  const message =
    'The realised variance changes too little from day to day to measure single days, so scores against it may mislead. ' +
    'It may be an implied volatility or a moving average: check its file and column.';
  return [{ code: 'wrong-series', message, series: 'realised' }];
}

export const withoutRealised = (market: Market, reason: string): Market => ({
  ...market,
  warnings: [
    ...market.warnings,
    { code: 'unreadable', message: `The realised variance is left out. ${reason}`, series: 'realised' },
  ],
});

/** A missing day is NaN, and is never filled: a forecast must not be scored against a copy of the day before. */
export function withRealised(market: Market, given: Series): Market {
  try {
    const { series, unit } = inDailyVariance(given, market);
    const byDate = new Map(series.dates.map((date, at) => [date, series.values[at]]));
    const realised = market.dates.map((date) => byDate.get(date) ?? 0).map((value) => (value > 0 ? value : Number.NaN));
    return {
      ...market,
      series: { ...market.series, realised: series },
      warnings: [...market.warnings, ...smoothnessWarnings(series)],
      ...(realised.some(Number.isFinite) && { realised }),
      ...(unit && { notes: [...(market.notes ?? []), `The realised variance was read as ${unit}.`] }),
    };
  } catch (error) {
    if (error instanceof InputError) return withoutRealised(market, error.message);
    throw error;
  }
}
