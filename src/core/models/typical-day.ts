// What a model's equations say on a typical day: the size of each parameter, which is the intercept, and how smooth they are.
import { derivative } from '../numerics/compiler/derivative';
import { program } from '../numerics/compiler/generate';
import {
  add,
  apply,
  divide,
  multiply,
  type Node,
  power,
  substitute,
  subtract,
  type Term,
  variable,
} from '../numerics/compiler/graph';
import { indicatorsOf } from './filter';
import { Z } from './model';
import { DayState, type Process } from './process';

/** Four shocks with the normal's E|z| and E[z^2], so that their mean is exact for the usual equations. */
const SHOCKS = [1, -1].flatMap((sign) =>
  [1, -1].map((side) => sign * (Math.sqrt(2 / Math.PI) + side * Math.sqrt(1 - 2 / Math.PI))),
);

const VARIANCE = variable('#variance');

export type Smoothness = 'smooth' | 'kink' | 'jump';

export interface TypicalDay {
  /** The parameter that is simply added to tomorrow's variance, if there is one. */
  intercept?: string;
  /** How far to move the intercept so that the variance stays where it is, on average. */
  interceptChange(values: readonly number[], variance: number): number;
  /** For each parameter, the change that would move tomorrow's variance by about its own size. */
  sizes(values: readonly number[], variance: number): number[];
  /** What tomorrow's variance does where an indicator switches. */
  smoothness(values: readonly number[], variance: number): Smoothness;
}

/** Every state is at `variance`. */
export function typicalDay(process: Process): TypicalDay {
  const { model, parameters } = process;
  const today = new DayState(
    process,
    model.states.map((_, at) => (at === 0 && model.logarithmic ? apply('log', VARIANCE) : VARIANCE)),
  );
  const inShock = (node: Node): Node => today.at(node, multiply(today.volatility, Z), Z);
  const at = (node: Node, z: Term): Node => substitute(node, [[Z, z]]);
  const averaged = (node: Node): Node => multiply(1 / SHOCKS.length, add(...SHOCKS.map((z) => at(node, z))));
  const relative = (node: Node): Node => (model.logarithmic ? node : divide(node, VARIANCE));
  const evaluator = (finals: () => Node[]) => {
    const run = program(() => ({ scalars: [...parameters, VARIANCE], finals: finals() }));
    return (values: readonly number[], variance: number): number[] => run([...values, variance]);
  };
  const next = inShock(model.next[0]);
  const intercept = parameters.find((parameter) => derivative(next, parameter).value === 1)?.name;
  const shortfall = evaluator(() => [subtract(today.states[0], averaged(next))]);

  // The two sides of each switch are compared at the shock where a straight line puts it. If it is curved they differ.
  const gaps = evaluator(() =>
    indicatorsOf(process, model.next).flatMap((indicator) => {
      const input = inShock(indicator.inputs[0]);
      const shock = divide(multiply(-1, at(input, 0)), at(derivative(input, Z), 0));
      const gap = (node: Node): Node =>
        relative(inShock(subtract(substitute(node, [[indicator, 1]]), substitute(node, [[indicator, 0]]))));
      const total = (nodes: Node[]): Node => add(...nodes.map((node) => power(at(node, shock), 2)));
      return [total(model.next.map(gap)), total(model.next.map((node) => derivative(gap(node), Z)))];
    }),
  );
  return {
    intercept,
    interceptChange: (values, variance) => shortfall(values, variance)[0],
    sizes: evaluator(() =>
      parameters.map((parameter) => power(averaged(power(relative(derivative(next, parameter)), 2)), -0.5)),
    ),
    smoothness(values, variance): Smoothness {
      const found = gaps(values, variance).map((gap) => !(gap < 1e-24));
      return found.some((isGap, position) => isGap && position % 2 === 0)
        ? 'jump'
        : found.includes(true)
          ? 'kink'
          : 'smooth';
    },
  };
}
