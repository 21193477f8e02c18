// A process is made of five components: the variance equations, the mean, the shocks, the measure and the VIX's errors.
// Each declares its own parameters in this form, so that the estimator needs to know none of them by name.
import type { Model, Values } from './model';

/** What a parameter's scale and limits may depend on. */
export interface Setting {
  model: Model;
  /** The sample variance of the returns. */
  variance: number;
  /** The scales of the parameters that come before this one and, for its limits and its start, its own. */
  scales: Values;
}

/** A number, or a rule that gives it. */
export type Rule<Given = Setting> = number | ((given: Given) => number);

export const applyRule = <Given>(rule: Rule<Given>, given: Given): number =>
  typeof rule === 'number' ? rule : rule(given);

/** What a parameter does, where the search or the likelihood needs to know. */
export type Role =
  /** The price of risk, which moves both the mean return and the risk-neutral shock. */
  | 'premium'
  /** The mean return's intercept. */
  | 'intercept'
  /** It moves the risk-neutral beta away from the physical one. */
  | 'beta-shift'
  /** The autocorrelation of the VIX's errors. */
  | 'error-correlation';

export interface Parameter {
  name: string;
  /** Where searches begin. */
  start: Rule<Setting & { meanReturn: number }>;
  /** A large change in the parameter. The search moves in units of this. The default is 1. */
  scale?: Rule;
  /** The lowest and the highest value of a fit, which the option `bounds` can only narrow. */
  limits?: [lower: Rule, upper: Rule];
  /** At or below this the formulas mean nothing, so even `evaluate` refuses it. */
  mustExceed?: number;
  /**
   * The value at which the component equals the simpler one that it nests. Give one for every parameter that it adds,
   * even for one that has no effect there. Infinity, or none, means that the simpler component is only a limit.
   */
  nestsAt?: number;
  role?: Role;
}

/** One value of an option such as `shocks`. */
export interface Component {
  parameters: Parameter[];
  /** The value of the same option that is a special case of this one. */
  nests?: string;
}
