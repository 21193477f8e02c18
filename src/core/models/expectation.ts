// The mean of a function of the shock, with its derivatives by the parameters: exactly for a quadratic, else by quadrature.
import { zeroColumns } from '../numerics/columns';
import { derivative } from '../numerics/compiler/derivative';
import { type Dual, differentiable, dualsIn, program } from '../numerics/compiler/generate';
import {
  add,
  apply,
  dependsOn,
  isIndicator,
  isZero,
  multiply,
  type Node,
  nodesOf,
  substitute,
  variable,
} from '../numerics/compiler/graph';
import { SHOCKS, type Shocks } from './shocks';

/** The draw from the shocks' distribution. */
export const U = variable('#u');
const WEIGHT = variable('#weight');

/** With a `sample`, the means are over it and not over the shocks' distribution. Only their values are then given. */
export type Means = (values: readonly number[], sample?: Float64Array) => Dual[];

const indicatorsIn = (nodes: readonly Node[]): Node[] =>
  nodesOf(nodes).filter((node) => isIndicator(node) && dependsOn(node, [U]));

/** E f = f(0) + f''/2 for a quadratic, since every distribution has mean 0 and variance 1. Undefined for any other. */
export function quadraticMean(node: Node): Node | undefined {
  const second = derivative(derivative(node, U), U);
  if (indicatorsIn([node]).length > 0 || !isZero(derivative(second, U))) return undefined;
  return add(substitute(node, [[U, 0]]), multiply(0.5, substitute(second, [[U, 0]])));
}

/** Double-exponential rules (Takahasi and Mori 1974), which bear a singular end and a tail as heavy as the t's. */
function rule(from: number, to: number, step: number, at: (s: number) => [node: number, slope: number]): number[][] {
  return Array.from({ length: (to - from) / step + 1 }, (_, count) => {
    const t = from + count * step;
    const [node, slope] = at((Math.PI / 2) * Math.sinh(t));
    return [node, (step * slope * Math.PI * Math.cosh(t)) / 2];
  });
}
const HALF_LINE = rule(-3.75, 5.5, 1 / 16, (s) => [Math.exp(s), Math.exp(s)]);
const UNIT_INTERVAL = rule(-3, 3, 1 / 12, (s) => [1 / (1 + Math.exp(-2 * s)), 0.5 / Math.cosh(s) ** 2]);
const NORMAL_HALF_LINE = HALF_LINE.filter(([node]) => node < 30);

/** An indicator is looked for between these draws. Beyond them it moves too little probability to matter. */
const GRID = Float64Array.from({ length: 65 }, (_, at) => 2 * Math.sinh((at - 32.1) / 10));

/** The draws at which `input` crosses zero, each with its derivatives by the parameters. */
function crossingsOf(input: Node, parameters: readonly Node[]): (values: readonly number[]) => Dual[] {
  const exact = differentiable([input], [...parameters, U]);
  const scan = program(() => ({ scalars: parameters, reads: [[U, 0]], writes: [[input, 1]] }));
  const found = GRID.slice();
  return (values) => {
    scan(values, [GRID, found], GRID.length);
    const crossings: Dual[] = [];
    for (let at = 1; at < GRID.length; at++) {
      if (!(found[at - 1] * found[at] <= 0 && found[at - 1] !== 0)) continue;
      // Newton's method, which takes one step if the input is linear.
      for (let round = 0, u = (GRID[at - 1] + GRID[at]) / 2; round < 50; round++) {
        const [{ value, slope }] = exact([...values, u]);
        const byDraw = slope.pop() as number;
        u = Math.min(GRID[at], Math.max(GRID[at - 1], u - value / byDraw));
        if (Math.abs(value / byDraw) > 1e-14) continue;
        crossings.push({ value: u, slope: slope.map((entry) => -entry / byDraw) });
        break;
      }
    }
    return crossings;
  };
}

function quadrature(nodes: Node[], parameters: readonly Node[], shocks: Shocks): Means {
  const weight = multiply(WEIGHT, apply('exp', shocks.logDensity(U)));
  const weighted = nodes.map((node) => multiply(weight, node));
  const reads = [U, WEIGHT].map((node, at) => [node, at] as const);
  // Far out in a t's tail a slope can be infinity times zero, where the term itself is nothing.
  const unlessNaN = (node: Node): Node =>
    shocks === SHOCKS.normal ? node : apply('choose', apply('notPositive', multiply(-1, node, node)), node, 0);
  const sums = (): Node[] =>
    weighted.flatMap((node) => [node, ...parameters.map((each) => unlessNaN(derivative(node, each)))]);
  const sum = program(() => ({ scalars: parameters, reads, sums: sums() }));
  const plainSum = program(() => ({ scalars: parameters, reads, sums: weighted }));
  const finders = indicatorsIn(nodes).map(({ inputs }) => crossingsOf(inputs[0], parameters));
  const modeAt = program(() => ({ scalars: parameters, finals: [add(shocks.mode ?? 0)] }));
  const halfLine = shocks === SHOCKS.normal ? NORMAL_HALF_LINE : HALF_LINE;
  let [draws, weights] = zeroColumns(2, 0);

  return (values) => {
    const crossings = finders
      .flatMap((find) => find(values))
      .sort((a, b) => a.value - b.value)
      .filter(({ value }, at, all) => !(value - all[at - 1]?.value < 1e-11));
    // The integral is cut wherever the integrand is not smooth, and at the peak if no such place is near it.
    const cuts = crossings.map(({ value }) => value);
    const [mode] = modeAt(values);
    if (shocks.mode || cuts.every((cut) => Math.abs(cut - mode) > Math.SQRT1_2)) cuts.push(mode);
    cuts.sort((a, b) => a - b);
    const size = 2 * halfLine.length + cuts.length * UNIT_INTERVAL.length;
    if (draws.length < size) [draws, weights] = zeroColumns(2, size);
    let count = 0;
    const place = (points: number[][], from: number, length: number): void => {
      for (let at = 0; at < points.length; at++, count++) {
        draws[count] = from + length * points[at][0];
        weights[count] = Math.abs(length) * points[at][1];
      }
    };
    place(halfLine, cuts[0], -1);
    for (let at = 1; at < cuts.length; at++) place(UNIT_INTERVAL, cuts[at - 1], cuts[at] - cuts[at - 1]);
    place(halfLine, cuts[cuts.length - 1], 1);
    const means = dualsIn(sum(values, [draws, weights], count), parameters.length);

    const atTwo = (first: number, second: number, sign: number): number[] => {
      [draws[0], draws[1], weights[0], weights[1]] = [first, second, 1, sign];
      return plainSum(values, [draws, weights], 2);
    };
    // Where u f(u) p(u) has not died away by the last draws, the mean is infinite.
    const [far] = halfLine[halfLine.length - 1];
    for (const [at, tail] of atTwo(-far, far, 1).entries())
      if (Math.abs(tail) * far > 1e-3) means[at].value = tail * Infinity;
    // Leibniz's rule: a jump that moves with the parameters takes probability from one side to the other.
    for (const { value, slope } of crossings) {
      for (const [at, jump] of atTwo(value - 1e-12, value + 1e-12, -1).entries()) {
        for (let by = 0; by < slope.length; by++) means[at].slope[by] += jump * slope[by];
      }
    }
    return means;
  };
}

/** The function from the parameters' values to the mean of each node over `U`. */
export function expectation(nodes: Node[], parameters: readonly Node[], shocks: Shocks): Means {
  const means = nodes.map(quadraticMean);
  const exact = differentiable(
    means.filter((mean) => mean !== undefined),
    parameters,
  );
  const others = nodes.filter((_, at) => !means[at]);
  if (others.length === 0) return (values) => exact(values);
  const numerical = quadrature(others, parameters, shocks);
  const sums = program(() => ({ scalars: parameters, reads: [[U, 0]], sums: others }));
  const overSample = (values: readonly number[], sample: Float64Array): Dual[] =>
    sums(values, [sample], sample.length).map((sum) => ({ value: sum / sample.length, slope: values.map(() => 0) }));
  return (values, sample) => {
    const [first, second] = [exact(values), sample ? overSample(values, sample) : numerical(values)];
    return means.map((mean) => (mean ? first : second).shift() as Dual);
  };
}
