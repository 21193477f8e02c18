// Takes a calibrated model to a later day.
import { regressorColumns } from '../estimate/regressors';
import { excessReturns } from '../estimate/sample';
import { withWarnings } from '../estimate/warnings';
import { checkKeys, InputError } from '../input';
import { checkedDate, countUpTo } from '../market/dates';
import { type IndexLevels, levelsOn } from '../market/levels';
import { type IndexName, isMarket, type Market } from '../market/market';
import { regressorInputOf } from '../models/regressor-inputs';
import { totalVariances } from '../simulate/anchor';
import { Ensemble } from '../simulate/ensemble';
import type { GivenModel } from '../simulate/given';
import { type ModelState, modelStateOf, namedStates } from '../simulate/model-state';

export interface CarryOptions {
  /** The day to take it to. The default is the market's last. */
  to?: string;
  /** Whether the model's VIX moves in proportion to the market's, at each maturity. The default is true. */
  indices?: boolean;
}

/** The new anchor. At each maturity it is the model's earlier VIX, times the market's later VIX over its earlier one. */
function movedLevels(state: ModelState, later: IndexLevels): IndexLevels | undefined {
  const { vixDays, spec, marketLevels: earlier = {} } = state;
  const names = (Object.keys(later) as IndexName[]).filter((name) => earlier[name]);
  if (names.length === 0) return undefined;
  const totals = totalVariances(state, state.today, Math.max(...names.map((name) => vixDays[name])));
  const levels: IndexLevels = {};
  for (const name of names) {
    const days = vixDays[name];
    const modelVix = state.anchor?.[name] ?? 100 * Math.sqrt((spec.daysPerYear * totals[days]) / days);
    levels[name] = (modelVix * (later[name] as number)) / (earlier[name] as number);
  }
  return levels;
}

/** The market's returns after the model's `date`, up to and including `to`. The position `end` is one past the last. */
function returnsBetween(date: string, market: Market, to: string | undefined): [first: number, end: number] {
  if (to !== undefined && (checkedDate('to', to) < date || to > market.to)) {
    throw new InputError(`to is ${to}. Give a day from the model's, ${date}, to the market's last, ${market.to}.`);
  }
  const first = countUpTo(market.dates, date);
  if (date !== (market.dates[first - 1] ?? market.from)) {
    throw new InputError(
      `The model stands at ${date}, which is no day of this market (${market.from} to ${market.to}). ` +
        'Load one that runs from that day or earlier to the day you want.',
    );
  }
  return [first, countUpTo(market.dates, to ?? market.to)];
}

/**
 * Takes a calibrated model to a later day. The returns since move its states, and its VIX moves in proportion to the
 * market's. Its parameters and shocks stay as they are.
 * @param options `to` is the day, and `indices: false` leaves the market's VIX out of it.
 * @example
 * const earlier = fit(sliceMarket(market, { to: '2015-06-03' }), { model: 'agarch' });
 * const contracts = [85, 90, 95, 100, 105, 110].map((strike, at) => {
 *   return { type: 'put', strike, days: 63, price: [0.45, 0.95, 1.9, 3.7, 6.6, 10.4][at] };
 * });
 * const calibrated = calibrate(earlier, { spot: 100, rate: 0.02, contracts });
 * carryForward(calibrated, market, { to: '2015-06-10' });
 */
export function carryForward(model: GivenModel, market: Market, options: CarryOptions = {}): GivenModel {
  checkKeys('option', options, ['to', 'indices']);
  if (!model?.date) {
    throw new InputError(
      'carryForward needs a result of calibrate, from a fit to a market with dates. Take a fit on with evaluate.',
    );
  }
  if (!isMarket(market)) throw new InputError('The second argument must be a market. Use loadMarket or marketFrom.');
  const [first, end] = returnsBetween(model.date, market, options.to);

  // The states are updated by simulating one path whose draws reproduce the market's returns.
  // That keeps the variance above its floor, as it was in the calibration.
  const state = modelStateOf(model);
  const ensemble = new Ensemble(state, 1).startAt(state.today);
  const excess = excessReturns(market);
  const regressors = regressorColumns(market, state.process.model).columns.map(regressorInputOf);
  for (let day = first; day < end; day++) {
    for (const [at, { value, expectedShare }] of ensemble.regressors.entries()) {
      value.fill(regressors[at].value[day]);
      expectedShare.fill(regressors[at].expectedShare[day]);
    }
    const [volatility] = ensemble.now[0].volatility;
    // This solves: excess return = -h / 2 + sqrt(h) draw.
    const draw = excess[day] / volatility + volatility / 2;
    ensemble.advance(Float64Array.of(draw));
  }
  ensemble.checkFinite();

  const marketLevels = levelsOn(market, end - 1);
  const anchor = options.indices === false ? undefined : movedLevels(state, marketLevels);
  const { kind, spec, params, historicalShocks } = model;
  const carried: GivenModel = {
    kind,
    spec,
    params,
    state: namedStates(state, ensemble.now[0], 0),
    date: market.dates[end - 1] ?? market.from,
    marketLevels,
    ...((state.simulated || market.simulated) && { simulated: true }),
    ...(anchor && { anchor }),
    ...(historicalShocks && { historicalShocks }),
  };
  return withWarnings(carried, state);
}
