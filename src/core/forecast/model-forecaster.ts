import { evaluate, likelihoodAt } from '../estimate/evaluate';
import { type Fit, fit } from '../estimate/fit';
import { type Params, processFor, type Spec } from '../estimate/spec';
import { withWarnings } from '../estimate/warnings';
import { InputError } from '../input';
import { type Market, netRateOn } from '../market/market';
import { marketPart } from '../market/slice';
import { stateOfLikelihood } from '../simulate/model-state';
import { autocorrelation } from '../stats/moments';
import { vixDaysOf } from './forecast';
import {
  BOTH_SHOCKS,
  type Design,
  type Forecaster,
  type Output,
  type Refit,
  riskOutputs,
  VARIANCE,
} from './forecaster';
import { meanOf } from './means';
import { modelRisk } from './model-risk';
import { FORECASTING, Projector } from './projector';

const VIX_OUTPUTS: Output[] = (['none', 'full', 'fading'] as const).map((carry) => ({ target: 'vix', carry }));

/** A forecast this many times below or above the window's variance comes from a broken filter, not from the market. */
const PLAUSIBLE_FALL = 100;
const PLAUSIBLE_RISE = 2000;

/** The fit, or undefined if the start is infeasible or has no likelihood in this window. */
function warmFit(sample: Market, spec: Spec, start: Params): Fit | undefined {
  try {
    return fit(sample, { ...spec, start });
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Searches locally from the last window's estimates, and globally if there are none or that search fails. */
export function refitted(sample: Market, spec: Spec, start?: Params): { result: Fit; search: Refit['search'] } {
  const warm = start && warmFit(sample, spec, start);
  if (warm?.converged) return { result: warm, search: 'warm' };
  const global = fit(sample, spec);
  return warm && warm.objective > global.objective
    ? { result: warm, search: 'warm' }
    : { result: global, search: 'global' };
}

/** The pricing error expected at each horizon, given today's: it returns to its mean as it did within the window. */
function fadingError(result: Fit, observed: number[], horizons: readonly number[]): (error: number) => number[] {
  const { spec, params, market } = result;
  const implied =
    result.impliedVix.vix ??
    (evaluate(market as Market, { ...spec, data: 'returns', maturities: ['vix'], params }).impliedVix.vix as number[]);
  const errors = observed.map((value, t) => value - implied[t]);
  const centre = meanOf(errors);
  const shares = horizons.map((horizon) => (horizon < errors.length - 1 ? autocorrelation(errors, horizon) : 0));
  return (error) => shares.map((share) => centre + share * (error - centre));
}

/** A GARCH model in a backtest. Between refits its parameters stand still while its variance follows the returns. */
export function modelForecaster(market: Market, spec: Spec, design: Design): Forecaster {
  const { horizons, riskLevels } = design;
  const risks = riskOutputs(BOTH_SHOCKS, riskLevels);
  const vix = processFor(spec).whyNoExpectation('risk-neutral') ? undefined : market.indices.vix;
  let start: Params | undefined;
  return {
    outputs: [VARIANCE, ...(vix ? VIX_OUTPUTS : [])],
    risks,
    train({ first, origin, end }) {
      const { result, search } = refitted(marketPart(market, first, origin + 1), spec, start);
      const { params, converged, warnings } = result;
      start = params;
      // The filter looks only backwards, so running it to the next refit shows no day anything later.
      const onwards = likelihoodAt(
        marketPart(market, first, end),
        { ...spec, data: 'returns' },
        params,
        result.initial,
      );
      const projector = new Projector(stateOfLikelihood(onwards, params, FORECASTING), {
        ...design,
        vixDays: vix && vixDaysOf(result),
      });
      const fading = vix && fadingError(result, vix.slice(first, origin + 1), horizons);
      const riskFrom =
        risks.length > 0 && modelRisk(result, onwards, (position) => netRateOn(market, first + position), risks);
      return {
        params,
        search,
        ...withWarnings({}, result),
        ...(!converged && { status: 'not-converged', message: warnings[0].message }),
        ...(riskFrom && { riskOn: (day) => riskFrom(day - first) }),
        forecastOn(day): number[][] {
          const { variance, vix: outlook } = projector.from(day - first);
          const { h } = result.initial;
          if (variance.some((value) => value < h / PLAUSIBLE_FALL || value > h * PLAUSIBLE_RISE)) {
            throw new InputError(
              `On ${market.dates[day]} the variance ${variance[0] < h ? 'collapses' : 'explodes'}, so there is no forecast. ${warnings[0]?.message ?? ''}`.trim(),
            );
          }
          if (!fading || !outlook) return [variance];
          const { today, ahead } = outlook;
          const error = vix[day] - today;
          const faded = fading(error);
          return [variance, ahead, ahead.map((value) => value + error), ahead.map((value, at) => value + faded[at])];
        },
      };
    },
  };
}
