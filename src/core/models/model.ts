import type { Dual, Duals } from './dual';

export type Values = Record<string, number>;

/** Stationarity is a strict inequality, so persistence is held at or below this. */
export const PERSISTENCE_CEILING = 1 - 1e-8;

export const NOT_NEGATIVE: readonly [number, number] = [0, Infinity];
export const UNBOUNDED: readonly [number, number] = [-Infinity, Infinity];

/** One day of the variance recursion. The same fields also carry derivatives with respect to them. */
export class Day {
  // Starting at NaN makes V8 store the fields as doubles from the first.
  /** The variance h, or ln h in a logarithmic model. */
  level = Number.NaN;
  /** The long-run component q. Models with one component leave it alone. */
  longRun = Number.NaN;
  /** sqrt(h) */
  volatility = Number.NaN;
  /** epsilon, the return less its mean. */
  shock = Number.NaN;
  /** 1 if the shock is not positive, else 0. Test this, not the shock: Hessians hold it still to stay off the kinks. */
  down = Number.NaN;
}

export interface Recursion {
  /** Replaces `level` and `longRun` with the next day's. */
  step(day: Day): void;
  /**
   * Differentiates `weights.level * next level + weights.longRun * next longRun`. It sets the derivatives with respect
   * to the day's fields in `slopes` (those left unset are 0), and adds those by the parameters, in order, to `gradient`.
   */
  differentiate(day: Day, weights: Day, slopes: Day, gradient: Float64Array): void;
}

/** The states from which expectations start, one entry a day or a simulated path. */
export interface States {
  level: Float64Array;
  longRun: Float64Array;
  volatility: Float64Array;
}

/**
 * The mean expected variance over each horizon: a sum of coefficients, which depend on the parameters alone, times
 * basis functions, which depend on the state alone.
 */
export interface Curve {
  /** One list a horizon. */
  coefficients: Dual[][];
  /** Writes the sum for every state. */
  combine(coefficients: number[], into: Float64Array): void;
  /** Adds `weights` times the sum's derivatives with respect to each state. */
  addStateSlopes(coefficients: number[], weights: Float64Array, byLevel: Float64Array, byLongRun: Float64Array): void;
  /** Each basis function, summed over the states with `weights`. */
  project(weights: Float64Array): number[];
}

/** How expected variance moves when the standardised shock is N(-lambda1, 1). With lambda1 = 0 it is physical. */
export interface Dynamics {
  /** None of these is negative when the process is stationary. */
  stationarity(): Dual[];
  persistence(): Dual;
  longRunVariance(): Dual;
  curve(horizons: readonly number[], states: States): Curve;
}

/** All that is particular to a variance model. */
export interface VarianceModel<Name extends string = string, Parameter extends string = string> {
  name: Name;
  equation: string;
  /** The default bounds. The parameters include `alpha0`, `alpha1` and `beta1`, on which the mLRNVR acts. */
  parameters: Record<Parameter, readonly [number, number]>;
  /** The recursion runs on ln h. */
  logarithmic?: boolean;
  /** The recursion has a long-run component. Gives the slack in the rule that keeps it the slower one. */
  ordering?(params: Duals): Dual;
  /** What the next variance has where the shock crosses zero, if it is not smooth there. */
  crease?(params: Values): 'kink' | 'cliff' | undefined;
  /** Why a search may have failed at these parameters, and what to do. It joins the not-converged warning. */
  trouble?(params: Values): string | undefined;
  recursion(params: Values): Recursion;
  dynamics(params: Duals): Dynamics;
  /** Where searches begin, the most typical first. `alpha0` comes from `intercept`. */
  starts: Values[];
  /** The `alpha0` that puts the long-run variance near `variance`. */
  intercept(params: Values, variance: number): number;
  /** A simpler model, and the parameters at which this one equals it under the LRNVR. */
  nests?: { model: string; embed(params: Values): Values };
}

/** Checks a model against the interface and keeps its name and parameters as literal types. */
export const defineModel = <Name extends string, Parameter extends string>(
  model: VarianceModel<Name, Parameter>,
): VarianceModel<Name, Parameter> => model;
