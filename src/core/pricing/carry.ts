import { excessReturns } from '../estimate/sample';
import { withWarnings } from '../estimate/warnings';
import { checkKeys, InputError } from '../input';
import { checkedDate, countUpTo } from '../market/dates';
import { marketBetween } from '../market/join';
import { type IndexName, isMarket, type Market } from '../market/market';
import { indexDays, levelsOn, totalVariances } from './anchor';
import { Ensemble } from './ensemble';
import { type GivenModel, type IndexLevels, isGiven } from './given';
import { simulatorOf, stateAt } from './simulator';

export interface CarryOptions {
  /** The day to take it to. The default is the market's last. */
  to?: string;
  /** Whether each of the model's indices moves in proportion to the market's. The default is true. */
  indices?: boolean;
}

/** The model's own indices on its day, each moved as the market's has moved since. */
function movedLevels(model: GivenModel, later: IndexLevels): IndexLevels | undefined {
  const earlier = model.marketLevels ?? {};
  const names = (Object.keys(later) as IndexName[]).filter((name) => earlier[name]);
  if (names.length === 0) return undefined;
  const totals = totalVariances(simulatorOf(model), 0, Math.max(...names.map((name) => indexDays(model, name))));
  return Object.fromEntries(
    names.map((name) => {
      const days = indexDays(model, name);
      const own = model.anchor?.[name] ?? 100 * Math.sqrt((model.spec.daysPerYear * totals[days]) / days);
      return [name, (own * (later[name] as number)) / (earlier[name] as number)];
    }),
  );
}

/**
 * Takes a calibrated model to a later day. The returns since move its states, and its indices move in
 * proportion to the market's. Its parameters and shocks stay as they are.
 * @example priceOptions(carryForward(calibrated, market, { to: '2015-06-10' }), { spot, rate, contracts })
 */
export function carryForward(model: GivenModel, whole: Market, options: CarryOptions = {}): GivenModel {
  checkKeys('option', options, ['to', 'indices']);
  if (!isGiven(model) || !model.date)
    throw new InputError(
      'carryForward needs a result of calibrate, from a fit to a market with dates. Take a fit on with evaluate.',
    );
  if (!isMarket(whole)) throw new InputError('The second argument must be a market. Use loadMarket or marketFrom.');
  const { to = whole.to } = options;
  if (options.to !== undefined && (checkedDate('to', to) < model.date || to > whole.to))
    throw new InputError(`to is ${to}. Give a day from the model's, ${model.date}, to the market's last, ${whole.to}.`);
  const market = to === whole.to ? whole : marketBetween(whole, whole.from, to);
  const { kind, spec, params, date, historicalShocks } = model;
  const first = countUpTo(market.dates, date);
  if (date !== (market.dates[first - 1] ?? market.from)) {
    throw new InputError(
      `The model stands at ${date}, which is no day of this market (${market.from} to ${market.to}). Load one that runs from that day or earlier to the day you want.`,
    );
  }
  // The simulator's own step, under the draws that the returns imply, keeps the variance above its floor.
  const simulator = simulatorOf(model);
  const ensemble = new Ensemble(simulator, 1).startAt(0);
  for (const excess of excessReturns(market).subarray(first)) {
    const [volatility] = ensemble.now[0].volatility;
    ensemble.advance(Float64Array.of(excess / volatility + volatility / 2));
  }
  ensemble.checkFinite();
  const marketLevels = levelsOn(market, market.dates.length - 1);
  const anchor = options.indices === false ? undefined : movedLevels(model, marketLevels);
  const state = stateAt({ ...simulator, histories: ensemble.now }, 0);
  return withWarnings(
    {
      kind,
      spec,
      params,
      state,
      date: market.to,
      marketLevels,
      ...((model.simulated || market.simulated) && { simulated: true }),
      ...(anchor && { anchor }),
      ...(historicalShocks && { historicalShocks }),
    },
    model,
  );
}
