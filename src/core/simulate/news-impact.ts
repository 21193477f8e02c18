// The news impact curve of Engle and Ng (1993): tomorrow's variance as a function of today's shock, on an average day.
import type { Spec } from '../estimate/spec';
import type { Unit } from '../estimate/unit';
import { type WithWarnings, withWarnings } from '../estimate/warnings';
import { checkKeys, positive, wholeNumber } from '../input';
import type { States } from '../models/dynamics';
import { dot, total } from '../numerics/columns';
import { Ensemble } from './ensemble';
import type { PricingModel } from './given';
import { type ModelState, modelStateOf } from './model-state';

export interface NewsImpactOptions {
  /** The largest shock, in standard deviations. The default is 4. */
  reach?: number;
  /** How many shocks to try. The default is 81. */
  points?: number;
  /** Today's variance. The default is the model's mean over the sample. To compare models, give them all one value. */
  variance?: number;
}

export interface NewsImpact extends WithWarnings {
  kind: 'news-impact';
  /** Today's return less its mean, in the unit of the returns. */
  shock: number[];
  /** Tomorrow's variance after each shock. */
  variance: number[];
  /** Today's variance. */
  today: number;
  spec: Spec;
  unit: Unit;
  simulated: boolean;
}

const DEFAULT_REACH = 4;
const DEFAULT_POINTS = 81;
const MOST_POINTS = 10_001;

/** A day with this variance, on which every other state is at its mean over the sample. */
function averageDay({ process, histories: [history] }: ModelState, variance: number): States {
  const first = process.model.logarithmic ? Math.log(variance) : variance;
  const others = history.states.slice(1).map((column) => total(column) / column.length);
  return {
    states: [first, ...others].map((state) => Float64Array.of(state)),
    volatility: Float64Array.of(Math.sqrt(variance)),
  };
}

/**
 * How today's shock moves tomorrow's variance. A curve that is steeper on the left says that a fall raises the variance
 * more than a rise does. `show` draws one, or several in a list or an object.
 * @param options `reach` in standard deviations (4), `points` (81), and today's `variance`.
 * @example show(newsImpact(fit(market, { model: 'egarch' }), { reach: 3 }))
 */
export function newsImpact(model: PricingModel, options: NewsImpactOptions = {}): NewsImpact {
  checkKeys('option', options, ['reach', 'points', 'variance']);
  const reach = positive('reach', options.reach ?? DEFAULT_REACH);
  const points = wholeNumber('points', options.points ?? DEFAULT_POINTS, 2, MOST_POINTS);
  const state = modelStateOf(model, { measure: 'physical', anyUnit: true });
  const { volatility } = state.histories[0];
  const today = positive('variance', options.variance ?? dot(volatility, volatility) / volatility.length);

  // Each path takes one step, with its own shock from an even grid between -reach and reach.
  const draws = Float64Array.from({ length: points }, (_, at) => reach * ((2 * at) / (points - 1) - 1));
  const ensemble = new Ensemble(state, points).startAt(0, [averageDay(state, today)]);
  ensemble.advance(draws);
  ensemble.checkFinite();
  const impact: NewsImpact = {
    kind: 'news-impact',
    shock: Array.from(draws, (draw) => draw * Math.sqrt(today)),
    variance: Array.from(ensemble.now[0].volatility, (tomorrow) => tomorrow ** 2),
    today,
    spec: state.spec,
    unit: state.unit,
    simulated: state.simulated,
  };
  return withWarnings(impact, state);
}
