// What the two kinds of model with a closed-form VIX have in common.
import { type Dual, type Program, program } from '../numerics/compiler/generate';
import { type Node, sumOfProducts, type Term, variable, variables } from '../numerics/compiler/graph';

/** Stationarity is a strict inequality, so persistence is held at or below this. */
export const PERSISTENCE_CEILING = 1 - 1e-8;

/** The states from which expectations start, with one entry a day or a simulated path. */
export interface States {
  /** A column for each of the model's states. The first holds h, or ln h in a logarithmic model. */
  states: Float64Array[];
  /** sqrt(h) */
  volatility: Float64Array;
}

export const VOLATILITY = variable('#volatility');

/** Functions of the states, of which the expected variance over any horizon is a weighted sum. */
export class Basis {
  readonly states: Node[];
  /** A state about which the functions may be expanded. */
  readonly centre = variable('#centre');
  readonly functions: Node[];
  private readonly sum: Program;

  /** `byState` gives the coefficients, in the same functions, of a sum's derivative by each state. */
  constructor(
    count: number,
    functionsOf: (states: Node[], centre: Node) => Node[],
    readonly byState: (coefficients: Node[]) => Term[][],
  ) {
    this.states = variables('state', count);
    this.functions = functionsOf(this.states, this.centre);
    const coefficients = variables('coefficient', this.functions.length);
    this.sum = program(() => ({
      scalars: [this.centre, ...coefficients],
      reads: [...this.states, VOLATILITY].map((node, at) => [node, at] as const),
      writes: [[sumOfProducts(coefficients, this.functions), count + 1]],
    }));
  }

  combine(centre: number, coefficients: Dual[], { states, volatility }: States): Float64Array {
    const sums = new Float64Array(volatility.length);
    this.sum([centre, ...coefficients.map(({ value }) => value)], [...states, volatility, sums], sums.length);
    return sums;
  }
}

/** The mean expected variance over each horizon. The coefficients, one list a horizon, depend on the parameters alone. */
export interface Curve {
  basis: Basis;
  centre: number;
  coefficients: Dual[][];
}

/** How the expected variance moves under one measure, at given parameters. */
export interface Dynamics {
  /** None of these is negative when the process is stationary. */
  stationarity(): Dual[];
  persistence(): number;
  longRunVariance(): number;
  curve(horizons: readonly number[], from: States): Curve;
}

/** A `sample` of standardised shocks takes the place of the model's distribution. */
export type DynamicsAt = (values: readonly number[], sample?: Float64Array) => Dynamics;

/** The mean daily variance that is expected over each horizon, from each state. */
export function expectedVariance(dynamics: Dynamics, horizons: readonly number[], from: States): Float64Array[] {
  const { basis, centre, coefficients } = dynamics.curve(horizons, from);
  return coefficients.map((each) => basis.combine(centre, each, from));
}
