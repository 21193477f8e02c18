// How expected variance moves, in the form that the affine and the log-linear models share.
//
// The VIX on day t is the root of the mean variance that is expected over its horizon. That mean is written as
//   sum over j of  coefficient_j(parameters, horizon) x function_j(states on day t),
// so the costly part, the coefficients, is computed once for all days.
import { type Dual, type Program, program } from '../numerics/compiler/generate';
import { type Node, sumOfProducts, type Term, variable, variables } from '../numerics/compiler/graph';

/** Stationarity is a strict inequality, so persistence is held at or below this. */
export const PERSISTENCE_CEILING = 1 - 1e-8;

/** The states from which expectations start, with one entry a day or a simulated path. */
export interface States {
  /** A column for each state. The first holds h, or ln h in a logarithmic model. */
  states: Float64Array[];
  /** sqrt(h) */
  volatility: Float64Array;
  /** The states' derivatives, by state and then by parameter, if they are known. One that is always 0 is undefined. */
  tangents?: (Float64Array | undefined)[][];
}

export const VOLATILITY = variable('#volatility');

/** The functions of the states, of which the expected variance over any horizon is a weighted sum. */
export class Basis {
  /** The states that the functions read, which are the first of the process's. */
  readonly states: Node[];
  /** A value of the first state, about which the functions may be expanded. */
  readonly centre = variable('#centre');
  readonly functions: Node[];
  private readonly weightedSum: Program;

  /**
   * A weighted sum's derivative by a state is again a weighted sum of the same functions. `byState` takes the weights of
   * the sum, and gives those of its derivative by each state.
   */
  constructor(
    stateCount: number,
    functionsOf: (states: Node[], centre: Node) => Node[],
    readonly byState: (coefficients: Node[]) => Term[][],
  ) {
    this.states = variables('state', stateCount);
    this.functions = functionsOf(this.states, this.centre);
    const coefficients = variables('coefficient', this.functions.length);
    this.weightedSum = program(() => ({
      scalars: [this.centre, ...coefficients],
      reads: [...this.states, VOLATILITY].map((node, column) => [node, column] as const),
      writes: [[sumOfProducts(coefficients, this.functions), stateCount + 1]],
    }));
  }

  /** The weighted sum at each entry of the states. */
  combine(centre: number, coefficients: Dual[], { states, volatility }: States): Float64Array {
    const sums = new Float64Array(volatility.length);
    const columns = [...states.slice(0, this.states.length), volatility, sums];
    this.weightedSum([centre, ...coefficients.map(({ value }) => value)], columns, sums.length);
    return sums;
  }
}

/** The term structure of expected variance: a list of coefficients for each horizon. */
export interface Curve {
  basis: Basis;
  centre: number;
  coefficients: Dual[][];
}

/** How the expected variance moves under one measure, at given parameters. */
export interface Dynamics {
  /** None of these is negative when the process is stationary. */
  stationarity(): Dual[];
  /** The share of a shock to expected variance that is left a day later, in the long run. */
  persistence(): number;
  /** The unconditional variance. `states` are any day's, and matter only if one is constant, as a variance target is. */
  longRunVariance(states?: readonly number[]): number;
  curve(horizons: readonly number[], from: States): Curve;
  /** The largest relative error that a numerical integral behind these figures may have. */
  integrationError(states?: readonly number[]): number;
}

/** `historicalShocks`, which are standardised, take the place of the model's distribution. */
export type DynamicsAt = (values: readonly number[], historicalShocks?: Float64Array) => Dynamics;

/** The mean daily variance that is expected over each horizon, from each entry of the states. */
export function expectedVariance(dynamics: Dynamics, horizons: readonly number[], from: States): Float64Array[] {
  const { basis, centre, coefficients } = dynamics.curve(horizons, from);
  return coefficients.map((each) => basis.combine(centre, each, from));
}
