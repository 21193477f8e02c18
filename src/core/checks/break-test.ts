// The test of a break at a known date (Andrews and Fair 1988). Fits to separate days are independent in a long sample, so
//
//   W = (θ₂ − θ₁)' (V₁ + V₂)⁻¹ (θ₂ − θ₁)
//
// is chi-squared if the parameters did not change. A likelihood ratio would take every day as fresh evidence.
import { checkFit, type Fit } from '../estimate/fit';
import type { Spec } from '../estimate/spec';
import { type WithWarnings, withWarnings } from '../estimate/warnings';
import type { ErrorKind } from '../inference/covariance';
import { checkKeys, InputError, oneOf } from '../input';
import type { Values } from '../models/model';
import type { TestResult } from '../stats/diagnostics';
import { covarianceOf, type ErrorOptions, errorKindOf, type Lack, lackOf, waldStatistic } from './uncertainty';

export interface BreakOptions extends ErrorOptions {
  /** The parameters that may have changed. The default is all. */
  parameters?: readonly string[];
}

export interface ParameterChange {
  name: string;
  first: number;
  second: number;
  /** Of the change from the first to the second. A parameter that is left out of the test has none. */
  stdError?: number;
  leftOut?: Lack;
}

export interface BreakTest extends TestResult, WithWarnings {
  kind: 'break-test';
  errors: ErrorKind;
  changes: ParameterChange[];
  /** The dates of each fit's prices, if it has dates. */
  samples: ({ from: string; to: string } | undefined)[];
  spec: Spec;
  simulated: boolean;
}

/** The specs must agree in all but their bounds, which do not change what a parameter means. */
function checkSameModel(first: Spec, second: Spec): void {
  const keys = Object.keys({ ...first, ...second }) as (keyof Spec)[];
  const differing = keys.find((key) => key !== 'bounds' && JSON.stringify(first[key]) !== JSON.stringify(second[key]));
  if (!differing) return;
  throw new InputError(`The two fits differ in their ${differing}. Fit the second with the first's spec.`);
}

function checkSeparateDays(first: Fit, second: Fit): void {
  const [one, other] = [first.market, second.market];
  const shareDates = one && other && one.from < other.to && other.from < one.to;
  const areSameArray = !one && !other && first.returns.join() === second.returns.join();
  if (!shareDates && !areSameArray) return;
  throw new InputError(
    'The two fits share days, so they are not independent. Cut the market at one date with sliceMarket, and fit each part.',
  );
}

/**
 * Tests whether two fits of one model, to separate days, have the same parameters. A small p-value says that they
 * changed. Choose the date before you look at the estimates, since the test does not allow for a search among dates.
 * A parameter that is fixed, on a bound or unidentified in either fit is left out, and `changes` says so.
 * @param options `parameters` limits the test to some of them. `errors` is `'hac'` by default.
 * @example
 * const day = market.dates[Math.floor(market.dates.length / 2)];
 * const before = fit(sliceMarket(market, { to: day }), { model: 'garch' });
 * const after = fit(sliceMarket(market, { from: day }), { model: 'garch' });
 * show(breakTest(before, after));
 */
export function breakTest(first: Fit, second: Fit, options: BreakOptions = {}): BreakTest {
  const fits = [checkFit('breakTest', first), checkFit('breakTest', second)];
  checkKeys('option', options, ['errors', 'parameters']);
  const errors = errorKindOf(options);
  checkSameModel(first.spec, second.spec);
  checkSeparateDays(first, second);

  const all = Object.keys(first.params);
  const names = [options.parameters ?? all].flat().map((name) => oneOf('parameter', name, all));
  const lackIn = (name: string): Lack | undefined => lackOf(first, errors, name) ?? lackOf(second, errors, name);
  const tested = [...new Set(names)].filter((name) => !lackIn(name));
  if (tested.length === 0) {
    const reasons = names.map((name) => `${name} is ${lackIn(name)}`).join(', ');
    throw new InputError(
      `No parameter has a standard error in both fits: ${reasons}. Use longer samples, or fewer limits.`,
    );
  }

  const [before, after] = fits.map((each) => covarianceOf(each, errors, tested));
  const covariance = before.map((row, i) => row.map((entry, j) => entry + after[i][j]));
  const [earlier, later] = fits.map(({ params }) => params as Values);
  const gaps = tested.map((name) => later[name] - earlier[name]);
  const changes = names.map((name): ParameterChange => {
    const at = tested.indexOf(name);
    const precision = at < 0 ? { leftOut: lackIn(name) } : { stdError: Math.sqrt(covariance[at][at]) };
    return { name, first: earlier[name], second: later[name], ...precision };
  });
  const samples = fits.map(({ market }) => market && { from: market.from, to: market.to });
  const about = { errors, changes, samples, spec: first.spec, simulated: fits.some(({ market }) => market?.simulated) };
  return withWarnings({ kind: 'break-test' as const, ...waldStatistic(gaps, covariance), ...about }, ...fits);
}
