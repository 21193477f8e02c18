// Wald's test of restrictions g(θ) = 0. With G the slopes of g and V the covariance of the estimates,
//
//   W = g' (G V G')⁻¹ g
//
// is chi-squared, with a degree of freedom for each restriction.
import { checkFit, type Fit } from '../estimate/fit';
import type { Spec } from '../estimate/spec';
import { type WithWarnings, withWarnings } from '../estimate/warnings';
import type { ErrorKind } from '../inference/covariance';
import { checkKeys, InputError } from '../input';
import type { Values } from '../models/model';
import { type Dual, differentiable } from '../numerics/compiler/generate';
import { dependsOn, variable } from '../numerics/compiler/graph';
import { parseRelation } from '../numerics/compiler/parse';
import { inner, times } from '../numerics/vectors';
import type { TestResult } from '../stats/diagnostics';
import { covarianceOf, type ErrorOptions, errorKindOf, lackOf, waldStatistic } from './uncertainty';

export interface WaldTest extends TestResult, WithWarnings {
  kind: 'wald-test';
  errors: ErrorKind;
  /** For each restriction, its left side less its right at the estimates, and the standard error of that. */
  restrictions: { text: string; gap: number; stdError: number }[];
  spec: Spec;
  simulated: boolean;
}

/**
 * A constraint can hold a restriction still, as stationarity may hold alpha1 + beta1. That shows as a standard error below
 * this share of what it would be if the estimates were uncorrelated.
 */
const HELD_SHARE = 1e-4;

const CURES = {
  'on a bound': 'There the test is not chi-squared. Widen the bound, or compare the fit with one in which it is fixed.',
  unidentified: 'Hold one of the parameters in the fit’s warning with fixed, and fit again.',
  'without a standard error': "Try another start, or errors: 'opg'.",
};

/** The restriction's left side less its right, and the slope of that by each parameter in `estimated`. */
function gapOf(fit: Fit, kind: ErrorKind, text: string, estimated: string[]): Dual {
  const names = Object.keys(fit.params);
  const { difference } = parseRelation(text, names, ['=', '==']);
  const used = names.filter((name) => dependsOn(difference, [variable(name)]));
  for (const name of used) {
    const lack = lackOf(fit, kind, name);
    if (lack && lack !== 'fixed') throw new InputError(`${text} cannot be tested: ${name} is ${lack}. ${CURES[lack]}`);
  }
  if (!used.some((name) => estimated.includes(name))) {
    throw new InputError(
      `${text} cannot be tested: it names no estimated parameter. Remove its parameters from fixed.`,
    );
  }
  const [{ value, slope }] = differentiable([difference], names.map(variable))(Object.values(fit.params as Values));
  if (![value, ...slope].every(Number.isFinite)) {
    throw new InputError(`${text} cannot be computed at the estimates. Check for a division by zero, a log or a root.`);
  }
  return { value, slope: estimated.map((name) => slope[names.indexOf(name)]) };
}

/**
 * Tests restrictions on a fit's parameters, together, with no second fit. They are written as equations are, and need
 * not be linear. A small p-value speaks against them.
 * @param options `errors` is the kind of covariance, and is `'hac'` by default.
 * @example waldTest(fit(market, { model: 'egarch' }), ['alpha1 = 0', 'kappa = 0.1']).pValue
 */
export function waldTest(fit: Fit, restrictions: string | readonly string[], options: ErrorOptions = {}): WaldTest {
  checkFit('waldTest', fit);
  checkKeys('option', options, ['errors']);
  const errors = errorKindOf(options);
  const texts = [restrictions].flat();
  if (texts.length === 0 || texts.some((text) => typeof text !== 'string')) {
    throw new InputError("waldTest needs restrictions as text, such as ['alpha1 = 0', 'alpha1 + beta1 = 0.99'].");
  }

  const estimated = Object.keys(fit.params).filter((name) => !lackOf(fit, errors, name));
  const covariance = covarianceOf(fit, errors, estimated);
  const gaps = texts.map((text) => gapOf(fit, errors, text, estimated));
  // G V G'
  const gapCovariance = gaps.map((one) => gaps.map((other) => inner(one.slope, times(covariance, other.slope))));
  for (const [at, { slope }] of gaps.entries()) {
    const varianceIfUncorrelated = slope.reduce((sum, each, i) => sum + each ** 2 * covariance[i][i], 0);
    if (gapCovariance[at][at] > HELD_SHARE ** 2 * varianceIfUncorrelated) continue;
    throw new InputError(
      `${texts[at]} cannot be tested: the fit lies on a limit that holds it still. See its warnings.`,
    );
  }

  const values = gaps.map(({ value }) => value);
  const test = waldStatistic(values, gapCovariance);
  if (test.degreesOfFreedom < texts.length) {
    throw new InputError(
      'One of these restrictions follows from the others, or from a limit that the fit is on. Drop it.',
    );
  }
  const each = texts.map((text, at) => ({ text, gap: values[at], stdError: Math.sqrt(gapCovariance[at][at]) }));
  const about = { errors, restrictions: each, spec: fit.spec, simulated: fit.market?.simulated ?? false };
  return withWarnings({ kind: 'wald-test' as const, ...test, ...about }, fit);
}
