import { likelihoodOf, type Result, valuesOf } from '../estimate/evaluate';
import type { Likelihood } from '../estimate/likelihood';
import { InputError, oneOf } from '../input';
import { checkedDate, countUpTo } from '../market/dates';
import type { States } from '../models/dynamics';
import type { Values } from '../models/model';
import type { Process, Side } from '../models/process';

/** A variance is never let below this share of the first day's. */
const FLOOR_SHARE = 1e-6;

/** A model at given parameters, under one measure, with the states from which its paths can start. */
export interface Simulator {
  process: Process;
  side: Side;
  params: Values;
  values: number[];
  /** The lowest variance allowed. */
  floor: number;
  /** The states at each day's close, of the path that drives the returns and perhaps of a separate one for the VIX. */
  histories: States[];
}

/** `likelihood` stands at `params`. `withVix` has physical paths carry the VIX's own variance path, if it has one. */
export function simulatorAt(
  { process, path, pricingPath }: Likelihood,
  params: Values,
  side: Side,
  withVix = false,
): Simulator {
  const paths = new Set([side === 'physical' ? path : pricingPath, ...(withVix ? [pricingPath] : [])]);
  const floor = FLOOR_SHARE * path.volatility[0] ** 2;
  return {
    process,
    side,
    params,
    values: valuesOf(process, params),
    floor,
    histories: [...paths].map(({ ahead }) => ahead),
  };
}

export function simulatorOf(result: Result, measure: Side = 'risk-neutral'): Simulator {
  const side = oneOf('measure', measure, ['risk-neutral', 'physical'] as const);
  const likelihood = likelihoodOf(result);
  if (likelihood.sample.unit === 'percent') {
    throw new InputError(
      'These returns look like percent, and prices need fractions. Divide them by 100 and fit again.',
    );
  }
  return simulatorAt(likelihood, result.params, side);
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
