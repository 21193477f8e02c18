// Vuong's (1989) test between two models that are not nested, with the HAC error of Rivers and Vuong (2002). Each day
// has a difference of log-likelihoods, and the statistic is its mean over that mean's standard error.
import { checkFit, type Fit } from '../estimate/fit';
import { largerShare, type Spec, vixShare } from '../estimate/spec';
import { type WithWarnings, withWarnings } from '../estimate/warnings';
import { likelihoodRatio } from '../inference/likelihood-ratio';
import { checkKeys, InputError, oneOf } from '../input';
import type { IndexName, Warning } from '../market/market';
import { hacBandwidth } from '../stats/long-run';
import { meanTest } from '../stats/mean-test';

export interface VuongOptions {
  /** `'hac'`, the default, or `'robust'`, which takes the days to be independent. */
  errors?: 'hac' | 'robust';
}

export interface VuongTest extends WithWarnings {
  kind: 'vuong-test';
  /** Positive when the first fit is better. Beyond 1.96 in size it is significant at about 5%. */
  statistic: number;
  /** Two-sided. */
  pValue: number;
  /** The first fit's log-likelihood less the second's, and the standard error of that. */
  difference: number;
  stdError: number;
  errors: 'hac' | 'robust';
  specs: [Spec, Spec];
  simulated: boolean;
}

/** What two log-likelihoods must share to be compared, by the name under which a difference is reported. */
function dataOf({ spec, returns, market }: Fit): Record<string, unknown> {
  const maturities = (vixShare(spec) > 0 ? Object.keys(spec.maturities).sort() : []) as IndexName[];
  return {
    returns,
    'data or vixWeight': vixShare(spec),
    maturities,
    'values of the VIX': maturities.map((name) => market?.indices[name]),
    'vixScale or daysPerYear': maturities.length > 0 && [spec.vixScale, spec.daysPerYear],
  };
}

/** Each day's part of what the fit maximised, with the larger of the two weights set to 1. */
function dailyObjective({ spec, dailyLogLik }: Fit): number[] {
  const share = vixShare(spec);
  if (share === 0) return dailyLogLik.returns;
  const larger = largerShare(spec);
  return dailyLogLik.returns.map((returns, day) => ((1 - share) * returns + share * dailyLogLik.vix[day]) / larger);
}

function isNestedIn(smaller: Fit, larger: Fit): boolean {
  try {
    return likelihoodRatio(smaller, larger) !== undefined;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

const NESTED: Warning = {
  code: 'nested',
  message:
    'One of these models is a special case of the other, so the statistic is not normal. Use waldTest on the larger.',
};

/** Two searches that reach one maximum differ by less than this on every day. */
const SAME_LOG_LIK = 1e-4;

/**
 * Tests whether one of two fits to the same data is closer to the truth, where neither model is a special case of the
 * other. The statistic is positive when the first is better. It makes no charge for extra parameters.
 * @param options `errors` is `'hac'` by default.
 * @example vuongTest(fit(market, { model: 'egarch' }), fit(market, { model: 'cgarch' })).pValue
 */
export function vuongTest(first: Fit, second: Fit, options: VuongOptions = {}): VuongTest {
  const [one, other] = [first, second].map((each) => dataOf(checkFit('vuongTest', each)));
  checkKeys('option', options, ['errors']);
  const errors = oneOf('errors', options.errors ?? 'hac', ['hac', 'robust'] as const);
  const differing = Object.keys(one).find((key) => JSON.stringify(one[key]) !== JSON.stringify(other[key]));
  if (differing) {
    throw new InputError(
      `The two fits differ in their ${differing}. Fit both to the same data with the same objective.`,
    );
  }

  const rival = dailyObjective(second);
  const gaps = Float64Array.from(dailyObjective(first), (value, day) => value - rival[day]);
  const areSame = gaps.every((gap) => Math.abs(gap) < SAME_LOG_LIK);
  // A bandwidth of one day gives no weight to any autocovariance.
  const bandwidth = errors === 'hac' ? Math.max(1, hacBandwidth([gaps])) : 1;
  const test = meanTest(areSame ? gaps.fill(0) : gaps, bandwidth);
  const result: VuongTest = {
    kind: 'vuong-test',
    statistic: test.statistic,
    pValue: test.pValue,
    difference: test.mean * gaps.length,
    stdError: test.stdError * gaps.length,
    errors,
    specs: [first.spec, second.spec],
    simulated: first.market?.simulated ?? false,
  };
  const areNested = isNestedIn(first, second) || isNestedIn(second, first);
  return withWarnings(result, first, second, { warnings: areNested ? [NESTED] : [] });
}
