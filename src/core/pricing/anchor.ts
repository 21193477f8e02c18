// Makes a model agree with the day's term structure of indices, by a factor on each day's return variance. The variance
// equation runs on unscaled, so the factors follow without a search: they are the slope of the market's total variance
// against the model's, on a curve through the indices.
import { checkKeys, InputError, positive, quoted } from '../input';
import { countUpTo } from '../market/dates';
import { INDEX_NAMES, type IndexName, type Market, type Warning } from '../market/market';
import { yearOf, yearOfDays } from '../market/year';
import { expectedVariance } from '../models/dynamics';
import { dot } from '../numerics/columns';
import { stratifiedShocks } from './draws';
import { Ensemble, type Scale } from './ensemble';
import { type IndexLevels, isGiven, type PricingModel } from './given';
import { risingSpline } from './interpolation';
import { closeAt, distributionOf, dynamicsOf, marketOf, type Simulator, simulatorOf } from './simulator';

export interface AnchorOptions {
  /**
   * Scales the variance so that the model gives these index levels, such as `{ vix: 18.2, vix3m: 19.5 }`. `true` takes
   * every index that has a value on the day, even one that does not cover the whole sample.
   */
  anchor?: boolean | IndexLevels;
}

export interface Anchoring {
  scale: Scale;
  /** Of an index that could not be matched. */
  warnings: Warning[];
}

/** For a model whose expected variance has no closed form. They leave an error of about 0.3% in a month's index. */
const PILOT_PATHS = 20_000;

// Both were chosen on the VIX futures of 2007-2010. A thinly traded long index can imply next to no forward variance,
// and a factor halfway between a step and a spline did better than either.
const [LEAST_FACTOR, SMOOTHNESS] = [0.2, 0.5];

/** The steps that an index looks ahead. */
export function indexDays(model: PricingModel, name: IndexName): number {
  const { maturities, daysPerYear } = model.spec;
  return maturities[name] ?? (isGiven(model) ? yearOfDays(daysPerYear) : yearOf(model.market)).indexDays[name];
}

/** The indices that have a value on the market's day at `position`. */
export function levelsOn({ dates, indices, series }: Market, position: number): IndexLevels {
  const levels: IndexLevels = {};
  for (const name of INDEX_NAMES) {
    const own = series?.[name];
    const at = own ? countUpTo(own.dates, dates[position]) - 1 : -1;
    const level = indices[name]?.[position] ?? (own?.dates[at] === dates[position] ? own.values[at] : undefined);
    if (level && level > 0) levels[name] = level;
  }
  return levels;
}

/** The variance that the risk-neutral model expects in all, unscaled, over 0, 1, ... `days` days. */
export function totalVariances(simulator: Simulator, position: number, days: number): number[] {
  const { process, sample, params, histories } = simulator;
  const dynamics = dynamicsOf(simulator);
  if (dynamics) {
    const horizons = Array.from({ length: days }, (_, at) => at + 1);
    const means = expectedVariance(dynamics, horizons, closeAt(histories[0], position));
    return [0, ...means.map(([mean], at) => mean * horizons[at])];
  }
  if (!sample && process.model.logarithmic && process.structure.shocks !== 'normal') {
    throw new InputError(
      "Under t shocks this model's expected variance is infinite, so no scale gives an index. Use shocks: 'historical'.",
    );
  }
  const ensemble = new Ensemble(simulator, PILOT_PATHS).startAt(position);
  const totals = [0];
  for (const draws of stratifiedShocks(distributionOf(simulator).quantile(params), days, PILOT_PATHS, 1)) {
    totals.push(totals[totals.length - 1] + dot(ensemble.now[0].volatility, ensemble.now[0].volatility) / PILOT_PATHS);
    ensemble.advance(draws);
  }
  return totals;
}

function levelsFor(model: PricingModel, position: number, anchor: true | IndexLevels): IndexLevels {
  if (anchor !== true) {
    if (typeof anchor !== 'object' || anchor === null)
      throw new InputError(`anchor is ${quoted(anchor)}. Give true, or index levels such as { vix: 18.2 }.`);
    checkKeys('index in anchor', anchor, INDEX_NAMES);
  }
  const market = marketOf(model);
  const own = isGiven(model) ? model.marketLevels : market && levelsOn(market, position);
  const entries = Object.entries((anchor === true ? own : anchor) ?? {}).filter(([, level]) => level !== undefined);
  if (entries.length === 0) {
    const day = market ? ` on ${market.dates[position]}` : '';
    throw new InputError(`There is no index${day} to anchor to. Give its level, as in anchor: { vix: 18.2 }.`);
  }
  for (const [name, level] of entries) {
    if (positive(`anchor.${name}`, level) < 2)
      throw new InputError(`anchor.${name} is ${level}, which looks like a fraction. Give index points, such as 18.2.`);
  }
  return Object.fromEntries(entries);
}

export function anchoringOf(
  model: PricingModel,
  simulator: Simulator,
  position: number,
  { anchor = isGiven(model) ? model.anchor : undefined }: AnchorOptions,
): Anchoring {
  if (anchor === undefined || anchor === false) return { scale: [], warnings: [] };
  const levels = levelsFor(model, position, anchor);
  const names = (Object.keys(levels) as IndexName[]).sort((a, b) => indexDays(model, a) - indexDays(model, b));
  const pricing = simulator.side === 'physical' ? { ...simulatorOf(model), sample: simulator.sample } : simulator;
  const totals = totalVariances(pricing, position, indexDays(model, names[names.length - 1]));
  if (!totals.every((total, day) => day === 0 || (total > totals[day - 1] && total < Infinity)))
    throw new InputError("The model's expected variance is not a positive number on every day. Check its parameters.");

  const isUsersOwn = anchor !== true && !(isGiven(model) && anchor === model.anchor);
  const knots = [{ days: 0, total: 0, factor: 0 }];
  const warnings: Warning[] = [];
  for (const name of names) {
    const [days, before] = [indexDays(model, name), knots[knots.length - 1]];
    if (days === before.days) continue;
    const total = (days * (levels[name] as number) ** 2) / (1e4 * model.spec.daysPerYear);
    const factor = (total - before.total) / (totals[days] - totals[before.days]);
    if (isUsersOwn && !(factor > 0 && factor < Infinity))
      throw new InputError(
        `${name} at ${levels[name]} leaves no variance for the days beyond the shorter index. Correct it, or leave it out.`,
      );
    if (isUsersOwn || before.days === 0 || factor >= LEAST_FACTOR) knots.push({ days, total, factor });
    else {
      knots.push({
        days,
        total: before.total + LEAST_FACTOR * (totals[days] - totals[before.days]),
        factor: LEAST_FACTOR,
      });
      const message = `${name} at ${levels[name]} leaves under a fifth of the model's variance for the days beyond the shorter index. The anchor stops at a fifth, so it does not match ${name}. To match it, give the levels yourself.`;
      warnings.push({ code: 'anchor', message });
    }
  }
  const theirs = risingSpline(
    knots.map(({ days }) => totals[days]),
    knots.map(({ total }) => total),
    SMOOTHNESS,
  );
  const scale = totals
    .slice(1, knots[knots.length - 1].days + 1)
    .map((total, day) => (theirs(total) - theirs(totals[day])) / (total - totals[day]));
  return { scale: [...scale, knots[knots.length - 1].factor], warnings };
}
