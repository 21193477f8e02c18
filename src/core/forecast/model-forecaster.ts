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
  riskOutputsOf,
  VARIANCE,
} from './forecaster';
import { meanOf } from './means';
import { modelRisk } from './model-risk';
import { FORECASTING, Projector } from './projector';

const VIX_OUTPUTS: Output[] = (['none', 'full', 'fading'] as const).map((carry) => ({ target: 'vix', carry }));

/** A forecast this many times below or above the window's initial variance means that the filter has broken down. */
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

/**
 * The pricing error expected at each horizon, given today's. With the mean and the autocorrelations of the window,
 *   E[error in k days] = mean + autocorrelation(k) (today's error - mean).
 */
function fadingError(result: Fit, observed: number[], horizons: readonly number[]): (error: number) => number[] {
  const { spec, params, market } = result;
  // A fit to the returns alone has no implied VIX, so it is worked out from the estimates.
  const implied =
    result.impliedVix.vix ??
    (evaluate(market as Market, { ...spec, data: 'returns', maturities: ['vix'], params }).impliedVix.vix as number[]);
  const errors = observed.map((value, t) => value - implied[t]);
  const meanError = meanOf(errors);
  const autocorrelations = horizons.map((horizon) =>
    horizon < errors.length - 1 ? autocorrelation(errors, horizon) : 0,
  );
  return (error) => autocorrelations.map((correlation) => meanError + correlation * (error - meanError));
}

/** Throws if the variances that were forecast on `date` are implausibly far from the window's initial variance. */
function checkPlausible(variances: number[], { initial: { h }, warnings }: Fit, date: string): void {
  const isImplausible = variances.some((value) => value < h / PLAUSIBLE_FALL || value > h * PLAUSIBLE_RISE);
  if (!isImplausible) return;
  const failure = variances[0] < h ? 'collapses' : 'explodes';
  const cause = warnings[0]?.message ?? '';
  throw new InputError(`On ${date} the variance ${failure}, so there is no forecast. ${cause}`.trim());
}

/** A GARCH model in a backtest. Between refits its parameters stand still while its variance follows the returns. */
export function modelForecaster(market: Market, spec: Spec, design: Design): Forecaster {
  const { horizons, riskLevels } = design;
  const riskOutputs = riskOutputsOf(BOTH_SHOCKS, riskLevels);
  const hasImpliedVix = !processFor(spec).whyNoExpectation('risk-neutral');
  const vix = hasImpliedVix ? market.indices.vix : undefined;
  let start: Params | undefined;
  return {
    outputs: [VARIANCE, ...(vix ? VIX_OUTPUTS : [])],
    riskOutputs,
    train({ first, origin, end }) {
      const { result, search } = refitted(marketPart(market, first, origin + 1), spec, start);
      const { params, converged, warnings } = result;
      start = params;
      // The variance is filtered up to the next refit in one pass. Each day's value uses no later return, so this is no
      // look ahead. Positions in that pass count from the window's first day, so a day's position is day - first.
      const untilNextRefit = likelihoodAt(
        marketPart(market, first, end),
        { ...spec, data: 'returns' },
        params,
        result.initial,
      );
      const projector = new Projector(stateOfLikelihood(untilNextRefit, params, FORECASTING), {
        ...design,
        vixDays: vix && vixDaysOf(result),
      });
      const fading = vix && fadingError(result, vix.slice(first, origin + 1), horizons);
      const riskFrom =
        riskOutputs.length > 0 &&
        modelRisk(result, untilNextRefit, (position) => netRateOn(market, first + position), riskOutputs);
      return {
        params,
        search,
        ...withWarnings({}, result),
        ...(!converged && { status: 'not-converged', message: warnings[0].message }),
        ...(riskFrom && { riskOn: (day) => riskFrom(day - first) }),
        forecastOn(day): number[][] {
          const { variance, vix: outlook } = projector.from(day - first);
          checkPlausible(variance, result, market.dates[day]);
          if (!fading || !outlook) return [variance];
          const { today, ahead } = outlook;
          const error = vix[day] - today;
          const fadedErrors = fading(error);
          const withFullError = ahead.map((value) => value + error);
          const withFadingError = ahead.map((value, at) => value + fadedErrors[at]);
          // The rows are in the order of `outputs`.
          return [variance, ahead, withFullError, withFadingError];
        },
      };
    },
  };
}
