// What the two kinds of model with a closed-form VIX have in common.
import type { Dual } from './compiler/generate';

/** Stationarity is a strict inequality, so persistence is held at or below this. */
export const PERSISTENCE_CEILING = 1 - 1e-8;

/** The states from which expectations start, with one entry a day or a simulated path. */
export interface States {
  /** A column for each of the model's states. The first holds h, or ln h in a logarithmic model. */
  states: Float64Array[];
  /** sqrt(h) */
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
  /** Adds `weights` times the sum's derivative by each state to `byState`, and gives each basis function's weighted total. */
  differentiate(coefficients: number[], weights: Float64Array, byState: Float64Array[]): number[];
}

/** How the expected variance moves under one measure, at given parameters. */
export interface Dynamics {
  /** None of these is negative when the process is stationary. */
  stationarity(): Dual[];
  persistence(): number;
  longRunVariance(): number;
  curve(horizons: readonly number[], from: States): Curve;
}

export type DynamicsAt = (values: readonly number[]) => Dynamics;

/** The mean daily variance that is expected over each horizon, from each state. */
export function expectedVariance(dynamics: Dynamics, horizons: readonly number[], from: States): Float64Array[] {
  const curve = dynamics.curve(horizons, from);
  return curve.coefficients.map((coefficients) => {
    const expected = new Float64Array(from.volatility.length);
    curve.combine(
      coefficients.map(({ value }) => value),
      expected,
    );
    return expected;
  });
}
