// What a model's equations say on a typical day, when every state equals the sample variance: how large each parameter
// is, which one is the intercept, and whether the likelihood is smooth. The search learns all this from the equations,
// so a model of one's own needs no hints.
import { derivative } from '../numerics/compiler/derivative';
import { program } from '../numerics/compiler/generate';
import {
  add,
  apply,
  dependsOn,
  divide,
  isIndicator,
  multiply,
  type Node,
  nodeOf,
  nodesOf,
  power,
  substitute,
  subtract,
  type Term,
  variable,
} from '../numerics/compiler/graph';
import type { DayEquations } from './day-equations';
import { DayState } from './day-state';
import { densityCorner } from './density-corner';
import { atExpectedValues, E, type Model, type Values, Z } from './model';
import type { Parameter } from './parameter';

/**
 * The shocks ±(m ± s), where m and s are the mean and the standard deviation of a normal |z|. They have the normal's E|z|
 * and E[z^2], so a mean over them is exact for the usual equations.
 */
const FOUR_SHOCKS = [1, -1].flatMap((sign) =>
  [1, -1].map((side) => sign * (Math.sqrt(2 / Math.PI) + side * Math.sqrt(1 - 2 / Math.PI))),
);

/** The variance that a model's starting values are written for: a daily volatility of 1%. */
const USUAL_VARIANCE = 1e-4;

/** A parameter whose size is within this factor of 1 is not scaled. */
const NEAR_ONE = 64;

/** A squared gap below this is rounding. */
const NO_GAP = 1e-24;

const VARIANCE = variable('#variance');

/** What the likelihood does where an indicator switches. EGARCH's has a kink there, and ACGARCH's a jump. */
export type Smoothness = 'smooth' | 'kink' | 'jump';

export interface TypicalDay {
  /** The parameter that is simply added to tomorrow's variance, or to its logarithm, if there is one. */
  intercept?: string;
  /** How far to move the intercept so that the variance stays where it is, on average. */
  interceptChange(values: readonly number[], variance: number): number;
  /** For each parameter, the change that would move tomorrow's variance by about its own size. */
  sizes(values: readonly number[], variance: number): number[];
  smoothness(values: readonly number[], variance: number): Smoothness;
}

/** The indicators that switch as the shock or the states move, inner ones first. */
export const indicatorsIn = (equations: Node[], model: Model): Node[] =>
  nodesOf(equations).filter((node) => isIndicator(node) && dependsOn(node, [E, Z, ...model.states.map(variable)]));

/** A day on which every one of the model's states equals `variance`. */
export const dayWithVariance = (process: DayEquations, variance: Node): DayState =>
  new DayState(
    process,
    process.model.states.map((_, at) => (at === 0 && process.model.logarithmic ? apply('log', variance) : variance)),
  );

const atShock = (node: Node, z: Term): Node => substitute(node, [[Z, z]]);

const overShocks = (node: Node): Node =>
  multiply(1 / FOUR_SHOCKS.length, add(...FOUR_SHOCKS.map((z) => atShock(node, z))));

export function typicalDay(process: DayEquations): TypicalDay {
  const { model, parameters } = process;
  const day = dayWithVariance(process, VARIANCE);
  // A regressor with no expected value counts as 0.
  const regressors = model.regressors.map(({ name, expected = nodeOf(0) }) => ({ name, expected }));
  const equations = model.next.map((equation) => atExpectedValues(equation, regressors));
  const onTheDay = (node: Node): Node => day.at(node, multiply(day.volatility, Z), Z);
  const relative = (change: Node): Node => (model.logarithmic ? change : divide(change, VARIANCE));
  const compiledFunction = (outputs: () => Node[]) => {
    const run = program(() => ({ scalars: [...parameters, VARIANCE], finals: outputs() }));
    return (values: readonly number[], variance: number): number[] => run([...values, variance]);
  };

  const tomorrow = onTheDay(equations[0]);
  const fallInState = compiledFunction(() => [subtract(day.states[0], overShocks(tomorrow))]);
  // A parameter's size is 1 over the root mean square of d ln h' / d parameter.
  const sizeOf = (parameter: Node): Node =>
    power(overShocks(power(relative(derivative(tomorrow, parameter)), 2)), -0.5);

  /** At each switch, the squared gap between its two sides in `measured`, summed over the states. */
  const gapsIn = (measured: (gap: Node) => Node) =>
    compiledFunction(() =>
      indicatorsIn(equations, model).map((indicator) => {
        // The indicator (g < 0) switches at z = -g(0) / g'(0) if g is linear in z. If g is curved, this misses the
        // switch, and the gap that is then found may count as a jump.
        const input = onTheDay(indicator.inputs[0]);
        const shock = divide(multiply(-1, atShock(input, 0)), atShock(derivative(input, Z), 0));
        const squares = equations.map((equation) => {
          const gap = subtract(substitute(equation, [[indicator, 1]]), substitute(equation, [[indicator, 0]]));
          return power(atShock(measured(relative(onTheDay(gap))), shock), 2);
        });
        return add(...squares);
      }),
    );
  const gapsInValue = gapsIn((gap) => gap);
  const gapsInSlope = gapsIn((gap) => derivative(gap, Z));
  const isGap = (square: number): boolean => !(square < NO_GAP);

  return {
    intercept: parameters.find((parameter) => derivative(tomorrow, parameter).value === 1)?.name,
    interceptChange: (values, variance) => fallInState(values, variance)[0],
    sizes: compiledFunction(() => parameters.map(sizeOf)),
    smoothness(values, variance): Smoothness {
      if (gapsInValue(values, variance).some(isGap)) return 'jump';
      return process.once(densityCorner) || gapsInSlope(values, variance).some(isGap) ? 'kink' : 'smooth';
    },
  };
}

/** Starting values carried over to returns of another variance. */
export function rescaled({ units = {} }: Model, start: Values, variance: number): Values {
  const moved: Values = {};
  for (const name in start) moved[name] = start[name] * (variance / USUAL_VARIANCE) ** (units[name] ?? 0);
  return moved;
}

/** Declares the variance equations' own parameters. Each one's scale is its size on a typical day. */
export function varianceParameters(process: DayEquations): Parameter[] {
  const { model } = process;
  const startFor = (variance: number): Values => rescaled(model, model.definition.start, variance);
  return process.varianceNames.map((name, position) => ({
    name,
    start: ({ variance }) => startFor(variance)[name],
    scale({ variance }) {
      const start = startFor(variance);
      const values = process.names.map((each) => start[each] ?? 0);
      const found = process.once(typicalDay).sizes(values, variance)[position];
      const size = Number.isFinite(found) && found > 0 ? found : Math.abs(start[name]) || 1;
      return size > 1 / NEAR_ONE && size < NEAR_ONE ? 1 : size;
    },
  }));
}
