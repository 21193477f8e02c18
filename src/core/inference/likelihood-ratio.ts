// The likelihood-ratio test of a fit against a larger one that nests it.
import { likelihoodOf } from '../estimate/evaluate';
import { checkFit, type Fit, fittedLogLik } from '../estimate/fit';
import { Likelihood } from '../estimate/likelihood';
import { atLimitFor, embedded, withNestingValues } from '../estimate/nesting';
import { ParameterSpace } from '../estimate/space';
import { isLogLikelihood, parameterNames, processFor, type Spec, vixShare } from '../estimate/spec';
import { type WithWarnings, withWarnings } from '../estimate/warnings';
import { InputError } from '../input';
import type { IndexName } from '../market/market';
import { chiSquareTest, type TestResult } from '../stats/diagnostics';

/** Two searches that reach one maximum agree to within this. */
const ROUNDING = 1e-3;

/** All that decides which likelihood a fit maximised, by the name under which a difference is reported. */
function objectiveOf({ spec, returns, market, initial }: Fit): Record<string, unknown> {
  const indices = (vixShare(spec) > 0 ? Object.keys(spec.maturities).sort() : []) as IndexName[];
  // Duan's mean is fitted to returns in excess of the rate, and the other means to the returns themselves.
  const { isExcess } = processFor(spec).mean;
  return {
    returns,
    mean: isExcess,
    'initial variance': isExcess && initial.h.toPrecision(10),
    rates: isExcess && market?.rates,
    'dividend yields': isExcess && market?.dividendYields,
    'data or vixWeight': vixShare(spec),
    maturities: indices.map((name) => [name, spec.maturities[name]]),
    'index values': indices.map((name) => market?.indices[name]),
    'vixScale or daysPerYear': indices.length > 0 && [spec.vixScale, spec.daysPerYear],
  };
}

function checkSameObjective(restricted: Fit, unrestricted: Fit): void {
  const [first, second] = [restricted, unrestricted].map(objectiveOf);
  const differing = Object.keys(first).find((key) => JSON.stringify(first[key]) !== JSON.stringify(second[key]));
  if (differing) {
    throw new InputError(
      `The two fits differ in their ${differing}. Fit both to the same data with the same objective.`,
    );
  }
  if (!isLogLikelihood(restricted.spec)) {
    throw new InputError(
      `With vixWeight ${vixShare(restricted.spec)} the objective is not a log-likelihood. Use 0, 0.5 or 1 for this test.`,
    );
  }
}

const notNested = (reason: string): InputError =>
  new InputError(`The fits are not nested: ${reason}. Put the restricted fit first, or compare aic and bic.`);

/** Only the built-in models say which others they nest. */
const cannotTell = (smaller: Spec, larger: Spec): InputError =>
  new InputError(
    `There is no way to tell whether ${smaller.model} is a special case of ${larger.model}, since a model of your own ` +
      `does not say how it relates to others. If it is one, fit ${larger.model} again with fixed holding the parameters ` +
      'at the values that make it so, and test that fit against the free one.',
  );

const freeCount = (spec: Spec): number => parameterNames(spec).length - Object.keys(spec.fixed).length;

/** Refuses a restricted fit that is not a special case of the unrestricted one. */
function checkNested(restricted: Fit, unrestricted: Fit): void {
  const smaller = restricted.spec;
  const larger = atLimitFor(smaller, unrestricted.spec);
  const params = embedded(withNestingValues(restricted.params, larger), smaller, larger);
  if (!params && (smaller.definition || larger.definition)) throw cannotTell(smaller, larger);
  if (!params) throw notNested(`${smaller.model} is not a special case of ${larger.model}`);

  // A space needs a variance only to scale the parameters, and the first day's is near enough to the sample's.
  const space = new ParameterSpace(larger, restricted.initial.h);
  const excluded = space.names.find((name) => {
    const [lower, upper] = name in space.fixed ? [space.fixed[name], space.fixed[name]] : space.boundsOf(name);
    return params[name] < lower || params[name] > upper;
  });
  if (excluded) throw notNested(`the second does not allow the first's ${excluded}`);

  // The proof of nesting is that the larger model gives the same likelihood there. The models' names are not enough: GARCH
  // is a special case of CGARCH under the LRNVR, but not under the mLRNVR.
  const { sample } = likelihoodOf(restricted);
  const { regressors } = likelihoodOf(unrestricted).sample;
  const logLik = new Likelihood({ ...sample, regressors }, larger).at(space.names.map((name) => params[name]));
  if (!(Math.abs(logLik - fittedLogLik(restricted)) < ROUNDING)) {
    throw notNested("the second cannot reproduce the first's measure, variance path, shocks or errors");
  }
  if (freeCount(smaller) >= freeCount(unrestricted.spec)) {
    throw notNested('the second has no more free parameters than the first');
  }
}

/**
 * Tests a fit against a larger one that nests it: twice the gain in log-likelihood, against a chi-square distribution.
 * The result has `statistic`, `degreesOfFreedom` and `pValue`.
 *
 * Both fits must be to the same data. For a model of your own, make the restricted fit with `fixed`. The p-value is far
 * too small if the VIX's errors are autocorrelated and the fits take them as `'iid'`.
 * @example likelihoodRatio(fit(market, { model: 'garch' }), fit(market, { model: 'tgarch' })).pValue
 */
export function likelihoodRatio(restricted: Fit, unrestricted: Fit): TestResult & WithWarnings {
  for (const given of [restricted, unrestricted]) checkFit('likelihoodRatio', given);
  checkSameObjective(restricted, unrestricted);
  checkNested(restricted, unrestricted);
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
