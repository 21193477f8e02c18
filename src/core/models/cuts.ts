// Where to cut an integral over the shock. A quadrature rule is accurate on a smooth piece, and resolves almost anything
// that happens at the piece's ends. So we cut wherever an integrand can jump, bend or turn steeply:
//   - where the input of an indicator is zero, as in (z < 0) or abs(z);
//   - where the input of exp, log, a root or a quotient is zero or turns, as in exp(100 (z + 2)) or log(z^2).
import { derivative } from '../numerics/compiler/derivative';
import { type Dual, differentiable, program } from '../numerics/compiler/generate';
import { dependsOn, isIndicator, isZero, type Node, nodesOf } from '../numerics/compiler/graph';

export interface Cut {
  draw: number;
  /** For an indicator's switch: how that draw moves with each parameter. */
  slope?: number[];
}

const GRID_POINTS = 65;
const GRID_POINTS_PER_UNIT = 10;

/** This is a little off the middle point, so that no draw is a round number, at which a function may be singular. */
const GRID_CENTRE = 32.1;

/** Zeros are looked for between these draws. They are 0.2 apart near zero, and spread out to reach about -25 and 25. */
const GRID = Array.from({ length: GRID_POINTS }, (_, at) => 2 * Math.sinh((at - GRID_CENTRE) / GRID_POINTS_PER_UNIT));

/** A zero is found to within this. */
const PRECISION = 1e-14;

/** Cuts that are nearer to each other than this are one. */
export const SAME_CUT = 1e-11;

const MOST_STEPS = 100;

const rising = (a: number, b: number): number => a - b;

/** The zero between two draws, by Newton's method. A step that would leave the bracket halves it instead. */
function zeroBetween(valueAt: (draw: number) => Dual, from: number, to: number, isRising: boolean): Cut {
  let [low, high] = [from, to];
  let draw = (low + high) / 2;
  for (let steps = 1; ; steps++) {
    const { value, slope } = valueAt(draw);
    const byDraw = slope.pop() as number;
    const step = value === 0 ? 0 : -value / byDraw;
    if (Math.abs(step) <= PRECISION || high - low <= PRECISION || steps === MOST_STEPS) {
      // A function may change sign by jumping across zero. That jump has a cut of its own, which carries the slope.
      const isTrueZero = Math.abs(step) <= SAME_CUT && byDraw !== 0;
      if (!isTrueZero) return { draw };
      // By the implicit function theorem, d draw / d parameter = -(df / d parameter) / (df / d draw).
      return { draw: draw + step, slope: slope.map((entry) => -entry / byDraw) };
    }
    const isNegative = value < 0;
    if (isNegative === isRising) low = draw;
    else high = draw;
    const newton = draw + step;
    draw = newton >= low && newton <= high ? newton : (low + high) / 2;
  }
}

type ZeroFinder = (values: readonly number[], grid: Float64Array) => Cut[];

/** Finds a zero of `f` between each two neighbours of a grid at which its signs differ. */
function zeroFinder(f: Node, draw: Node, parameters: readonly Node[]): ZeroFinder {
  const withSlopes = differentiable([f], [...parameters, draw]);
  const tabulate = program(() => ({ scalars: parameters, reads: [[draw, 0]], writes: [[f, 1]] }));
  let heights = new Float64Array(0);
  return (values, grid) => {
    if (heights.length < grid.length) heights = new Float64Array(grid.length);
    tabulate(values, [grid, heights], grid.length);
    const zeros: Cut[] = [];
    for (let at = 1; at < grid.length; at++) {
      const before = heights[at - 1];
      const reachesZero = before !== 0 && Math.sign(before) * heights[at] <= 0;
      if (!reachesZero) continue;
      zeros.push(zeroBetween((u) => withSlopes([...values, u])[0], grid[at - 1], grid[at], before < 0));
    }
    return zeros;
  };
}

const PLAIN_GRID = Float64Array.from(GRID);

/** The grid with a point on each side of every cut, so that two zeros about a kink or a turn are told apart. */
function gridAround(cuts: Cut[]): Float64Array {
  if (cuts.length === 0) return PLAIN_GRID;
  return Float64Array.from([...GRID, ...cuts.flatMap(({ draw }) => [draw - SAME_CUT, draw + SAME_CUT])].sort(rising));
}

/** Whether a node is a function of the draw other than a sum or a product. */
const isNonlinear = (node: Node, draw: Node): boolean =>
  node.inputs.length > 0 && node.operation !== 'add' && node.operation !== 'multiply' && dependsOn(node, [draw]);

/** Whether the functions are polynomials in the draw between the switches of their indicators. */
export const arePiecewisePolynomials = (functions: Node[], draw: Node): boolean =>
  nodesOf(functions).every((node) => isIndicator(node) || !isNonlinear(node, draw));

/** The cuts in rising order. Of several that coincide only one is kept, and one that has a slope is preferred. */
function distinctCuts(cuts: Cut[]): Cut[] {
  const distinct: Cut[] = [];
  for (const cut of cuts.sort((a, b) => a.draw - b.draw)) {
    const last = distinct.at(-1);
    if (!last || cut.draw - last.draw >= SAME_CUT) distinct.push(cut);
    else if (!last.slope) distinct[distinct.length - 1] = cut;
  }
  return distinct;
}

/** The function from the parameters' values to the cuts that `functions` need, in rising order. */
export function cutFinder(
  functions: Node[],
  draw: Node,
  parameters: readonly Node[],
): (values: readonly number[]) => Cut[] {
  // Inner nodes come first, so the grid for each node knows the cuts of all that it contains.
  const finders = nodesOf(functions)
    .filter((node) => isNonlinear(node, draw))
    .map((node) => {
      const input = node.inputs.find((each) => dependsOn(each, [draw])) as Node;
      const slope = derivative(input, draw);
      const canTurn = !isZero(derivative(slope, draw));
      return {
        isSwitch: isIndicator(node),
        zeros: zeroFinder(input, draw, parameters),
        turns: canTurn ? zeroFinder(slope, draw, parameters) : undefined,
      };
    });
  const withoutSlope = ({ draw: at }: Cut): Cut => ({ draw: at });

  return (values) => {
    const cuts: Cut[] = [];
    for (const { isSwitch, zeros, turns } of finders) {
      if (turns) cuts.push(...turns(values, gridAround(cuts)).map(withoutSlope));
      const found = zeros(values, gridAround(cuts));
      cuts.push(...(isSwitch ? found : found.map(withoutSlope)));
    }
    return distinctCuts(cuts);
  };
}
