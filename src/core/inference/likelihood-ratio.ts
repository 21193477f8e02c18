import { likelihoodOf } from '../estimate/evaluate';
import { checkFit, type Fit, fittedLogLik } from '../estimate/fit';
import { Likelihood } from '../estimate/likelihood';
import { ParameterSpace } from '../estimate/space';
import { modelOf, parameterNames, type Spec, vixShare } from '../estimate/spec';
import { type WithWarnings, withWarnings } from '../estimate/warnings';
import { InputError } from '../input';
import type { IndexName } from '../market/market';
import { modelNamed } from '../models';
import type { Model, Values } from '../models/model';
import { chiSquareTest, type TestResult } from '../stats/diagnostics';

/** Two searches that reach one maximum agree to within this. */
const ROUNDING = 1e-3;

/** All that decides which likelihood a fit maximised, by the name under which a difference is reported. */
function objectiveOf({ spec, returns, market, initial }: Fit): Record<string, unknown> {
  const indices = (vixShare(spec) > 0 ? Object.keys(spec.maturities).sort() : []) as IndexName[];
  return {
    returns,
    mean: spec.mean,
    'initial variance': spec.mean === 'duan' && initial.h.toPrecision(10),
    rates: spec.mean === 'duan' && market?.rates,
    'data or vixWeight': vixShare(spec),
    maturities: indices.map((name) => [name, spec.maturities[name]]),
    'index values': indices.map((name) => market?.indices[name]),
    'vixScale or daysPerYear': indices.length > 0 && [spec.vixScale, spec.daysPerYear],
  };
}

/** The parameters at which the model `larger` equals the model `smaller` at `params`, if there are any. */
function embedded(params: Values, smaller: Model, larger: Model): Values | undefined {
  if (smaller === larger) return params;
  const { nests } = larger;
  const inner = nests && embedded(params, smaller, modelNamed(nests.model));
  return inner && nests.embed(inner);
}

/** Why the restricted fit is not a special case of the spec, if it is not. */
function whyNotNested(restricted: Fit, larger: Spec): string | undefined {
  const { spec: small, params } = restricted;
  // The normal is the t at an infinite nu.
  const large = small.shocks === 'normal' ? { ...larger, shocks: small.shocks } : larger;
  const point = embedded({ lambda2: 0, vixRho: 0, xi: 1, ...params }, modelOf(small), modelOf(large));
  if (!point) return `${small.model} is not a special case of ${large.model}`;
  const space = new ParameterSpace(large, restricted.initial.h);
  const excluded = space.names.find((name) => {
    const [lower, upper] = name in space.fixed ? [space.fixed[name], space.fixed[name]] : space.boundsOf(name);
    return point[name] < lower || point[name] > upper;
  });
  if (excluded) return `the second does not allow the first's ${excluded}`;
  // The proof is that the larger model gives the same likelihood there. CGARCH holds GARCH under the LRNVR only.
  const likelihood = new Likelihood(likelihoodOf(restricted).sample, large);
  const gap = likelihood.at(space.names.map((name) => point[name])) - fittedLogLik(restricted);
  if (!(Math.abs(gap) < ROUNDING))
    return "the second cannot reproduce the first's measure, variance path, shocks or errors";
  const freeCount = (spec: Spec): number => parameterNames(spec).length - Object.keys(spec.fixed).length;
  return freeCount(small) < freeCount(larger) ? undefined : 'the second has no more free parameters than the first';
}

/**
 * Tests a fit against a larger one that nests it: twice the gain in log-likelihood, against a chi-square. The p-value
 * is far too small if the VIX errors are autocorrelated and the fits take them as `'iid'`.
 * @example likelihoodRatio(fit(market, { model: 'garch' }), fit(market, { model: 'tgarch' })).pValue
 */
export function likelihoodRatio(restricted: Fit, unrestricted: Fit): TestResult & WithWarnings {
  const [first, second] = [restricted, unrestricted].map((given) => objectiveOf(checkFit('likelihoodRatio', given)));
  const differing = Object.keys(first).find((key) => JSON.stringify(first[key]) !== JSON.stringify(second[key]));
  if (differing) {
    throw new InputError(
      `The two fits differ in their ${differing}. Fit both to the same data with the same objective.`,
    );
  }
  const share = vixShare(restricted.spec);
  if (![0, 0.5, 1].includes(share)) {
    throw new InputError(
      `With vixWeight ${share} the objective is not a log-likelihood. Use 0, 0.5 or 1 for this test.`,
    );
  }
  const reason = whyNotNested(restricted, unrestricted.spec);
  if (reason) {
    throw new InputError(`The fits are not nested: ${reason}. Put the restricted fit first, or compare aic and bic.`);
  }
  const gain = fittedLogLik(unrestricted) - fittedLogLik(restricted);
  if (gain < -ROUNDING) {
    throw new InputError(
      `The unrestricted fit is ${(-gain).toPrecision(3)} below the restricted one, so it is not at its maximum. ` +
        "Fit it again from the restricted fit's params, or with no start.",
    );
  }
  const degrees = unrestricted.degreesOfFreedom - restricted.degreesOfFreedom;
  // Unidentified parameters add nothing, and leave nothing to test.
  if (degrees < 1 && gain < ROUNDING)
    return withWarnings({ statistic: 0, degreesOfFreedom: 0, pValue: 1 }, restricted, unrestricted);
  return withWarnings(chiSquareTest(2 * Math.max(0, gain), Math.max(1, degrees)), restricted, unrestricted);
}
