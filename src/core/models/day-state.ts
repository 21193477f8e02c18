import { apply, divide, multiply, type Node, substitute, type Term, variable } from '../numerics/compiler/graph';
import type { DayTerms, Mean } from './means';
import { E, H, type Model, Z } from './model';

/** What a day needs to know of its process. `states` are their names. */
interface OfProcess {
  model: Model;
  mean: Mean;
  states: string[];
}

/** One day's variance, as a function of the states that are stored. */
export class DayState implements DayTerms {
  readonly model: Model;
  readonly volatility: Node;
  readonly variance: Node;
  readonly lastReturn: Node;

  /** In a logarithmic model the first of `states` stands for ln h. */
  constructor(
    private readonly process: OfProcess,
    readonly states: Node[],
  ) {
    this.model = process.model;
    const { logarithmic } = this.model;
    this.volatility = logarithmic ? apply('exp', multiply(0.5, states[0])) : apply('sqrt', states[0]);
    this.variance = logarithmic ? multiply(this.volatility, this.volatility) : states[0];
    this.lastReturn = states[this.model.states.length];
  }

  /** How far the change of measure moves the standardised shock down (Duan 1995). */
  get priceOfRisk(): Node {
    return this.process.mean.priceOfRisk(this);
  }

  /** The log return, in excess of the rate if the mean is Duan's, less its physical mean. */
  shockOf(logReturn: Term): Node {
    return this.process.mean.shock(logReturn, this);
  }

  /** Takes an expression in h, e, z and the other states, and puts in this day's states and the given `e` and `z`. */
  at(node: Node, e: Node, z = divide(e, this.volatility)): Node {
    const names = this.process.states;
    return substitute(node, [
      ...this.states.map((state, at) => [variable(names[at]), at === 0 ? this.variance : state] as const),
      [apply('sqrt', H), this.volatility],
      [apply('log', H), this.model.logarithmic ? this.states[0] : apply('log', this.variance)],
      [E, e],
      [Z, z],
    ]);
  }
}
