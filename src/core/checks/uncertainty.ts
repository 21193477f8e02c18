// What the checks need of a fit's covariance matrix.
import type { Fit } from '../estimate/fit';
import { ERROR_KINDS, type ErrorKind } from '../inference/covariance';
import { oneOf } from '../input';
import { eigenpairs, inner } from '../numerics/vectors';
import { chiSquareTest, type TestResult } from '../stats/diagnostics';

export interface ErrorOptions {
  /** The kind of covariance. The default is `'hac'`, the only one that allows for lasting errors in the VIX. */
  errors?: ErrorKind;
}

export const errorKindOf = ({ errors = 'hac' }: ErrorOptions): ErrorKind => oneOf('errors', errors, ERROR_KINDS);

/** Why a parameter has no standard error. */
export type Lack = 'fixed' | 'on a bound' | 'unidentified' | 'without a standard error';

/** Whether a warning with this code names the parameter. A fit records the reasons only in its warnings' text. */
function isNamedIn({ warnings }: Fit, code: string, name: string): boolean {
  const words = (message: string): string[] => message.split(/[^\p{L}\p{N}_]/u);
  return warnings.some((warning) => warning.code === code && words(warning.message).includes(name));
}

/** Why a parameter lacks a standard error of this kind. Undefined if it has one. */
export function lackOf(fit: Fit, kind: ErrorKind, name: string): Lack | undefined {
  if (fit.stdErrors[kind][name] !== undefined) return undefined;
  if (name in fit.spec.fixed) return 'fixed';
  if (isNamedIn(fit, 'unidentified', name)) return 'unidentified';
  // A parameter that is free to move has at least an outer-product error.
  const isHeld = !(name in fit.stdErrors.opg) && fit.warnings.some(({ code }) => code === 'at-bound');
  return isHeld || isNamedIn(fit, 'at-bound', name) ? 'on a bound' : 'without a standard error';
}

/** The rows and columns of these parameters, each of which must have a standard error. */
export const covarianceOf = (fit: Fit, kind: ErrorKind, names: string[]): number[][] =>
  names.map((row) => names.map((column) => fit.covariance[kind][row]?.[column] as number));

/** A combination of standardised estimates with less variance than this cannot move at all. */
const NO_VARIANCE = 1e-9;

/**
 * The standard deviations, and the principal components of the correlation matrix that have any variance. There are fewer
 * components than rows where a constraint holds the estimates, as on the limit of stationarity. Correlations are used
 * because the parameters differ in size by many orders of magnitude.
 */
function principalAxes(covariance: number[][]): { deviations: number[]; axes: { value: number; vector: number[] }[] } {
  const deviations = covariance.map((row, at) => Math.sqrt(row[at]));
  // An estimate with no variance gives 0 / 0, which is taken as no correlation.
  const correlations = covariance.map((row, i) => row.map((entry, j) => entry / (deviations[i] * deviations[j]) || 0));
  return { deviations, axes: eigenpairs(correlations).filter(({ value }) => value > NO_VARIANCE) };
}

/** Steps whose sum, with standard normal weights, has this covariance. */
export function independentSteps(covariance: number[][]): number[][] {
  const { deviations, axes } = principalAxes(covariance);
  return axes.map(({ value, vector }) => vector.map((entry, at) => Math.sqrt(value) * entry * deviations[at]));
}

/**
 * Wald's statistic g' V⁻¹ g, where the gaps g are zero under the null hypothesis and have the covariance V. A singular V
 * gets a generalised inverse, and the degrees of freedom are its rank.
 */
export function waldStatistic(gaps: number[], covariance: number[][]): TestResult {
  const { deviations, axes } = principalAxes(covariance);
  const standardised = gaps.map((gap, at) => (deviations[at] > 0 ? gap / deviations[at] : 0));
  const statistic = axes.reduce((sum, { value, vector }) => sum + inner(vector, standardised) ** 2 / value, 0);
  return chiSquareTest(statistic, axes.length);
}
