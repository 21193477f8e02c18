import { likelihoodOf, type Result } from '../estimate/evaluate';
import { InputError, oneOf } from '../input';
import { checkedDate, countUpTo } from '../market/dates';
import { constants, type Side, under, valuesOf } from '../models/measure';
import type { Dynamics, Recursion, States } from '../models/model';

/** A variance is never let below this share of the sample's. */
const FLOOR_SHARE = 1e-6;

/**
 * A fitted model under one measure. With z standard normal, the log return above the rate is
 * mu + premium sqrt(h) - convexity h + sqrt(h) z, and the variance responds to the shock sqrt(h) (z - shift).
 */
export interface Process {
  side: Side;
  recursion: Recursion;
  dynamics: Dynamics;
  logarithmic: boolean;
  mu: number;
  premium: number;
  convexity: number;
  shift: number;
  /** The lowest `level` allowed. */
  floor: number;
  /** The state at each day's close: the variance of the day after. */
  states: States;
}

export function processOf(result: Result, measure: Side = 'risk-neutral'): Process {
  const side = oneOf('measure', measure, ['risk-neutral', 'physical'] as const);
  const { model, path, pricingPath, sample } = likelihoodOf(result);
  if (sample.unit === 'percent') {
    throw new InputError(
      'These returns look like percent, and prices need fractions. Divide them by 100 and fit again.',
    );
  }
  const params = under(side, constants(result.params), result.spec.variancePath);
  const shared = {
    side,
    dynamics: model.dynamics(params),
    logarithmic: path.logarithmic,
    floor: path.logarithmic ? -Infinity : FLOOR_SHARE * sample.variance,
  };
  if (side === 'physical') {
    // The filter's own recursion, so that the paths carry on the process that the returns were fitted with.
    const { recursion, mu, lambda, convexity, ahead } = path;
    return { ...shared, recursion, mu, premium: lambda, convexity, shift: 0, states: ahead };
  }
  const values = valuesOf(params);
  const recursion = model.recursion(values);
  return { ...shared, recursion, mu: 0, premium: 0, convexity: 0.5, shift: values.lambda1, states: pricingPath.ahead };
}

/** The position of the last close on or before `date`; with no date, of the sample's last day. */
export function positionOf({ market, returns }: Result, date?: string): number {
  if (date === undefined) return returns.length - 1;
  if (!market) throw new InputError('A fit to a plain array has no dates. Leave them out to start from its last day.');
  const { dates, to } = market;
  if (checkedDate('A starting date', date) < dates[0] || date > to) {
    throw new InputError(
      `${date} is outside the sample, ${dates[0]} to ${to}. Choose a date in it, or widen the market.`,
    );
  }
  return countUpTo(dates, date) - 1;
}

/** What the rate adds to each day's log return. The default rate is the bill rate at that position. */
export function dailyRate(result: Result, side: Side, position: number, rate?: number, year?: number): number {
  if (side === 'physical' && result.spec.mean === 'constant') {
    if (rate === undefined) return 0;
    throw new InputError(
      "With mean: 'constant', mu is the whole physical drift, so a rate has no part. Leave rate out.",
    );
  }
  return (rate ?? (result.market?.rates[position] ?? 0) / 100) / (year ?? result.spec.daysPerYear);
}
