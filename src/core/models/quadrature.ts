// E[f(U)] as a numerical integral against the shocks' density, with its derivatives by the parameters.
//
// The line is cut wherever f is not smooth (cuts.ts). Each piece gets a double-exponential rule (Takahasi and Mori 1974),
// which copes with a singular end and with a tail as heavy as the t's. Its step is halved until the result stops changing.
import { zeroColumns } from '../numerics/columns';
import { derivative } from '../numerics/compiler/derivative';
import { type Dual, dualsIn, type Program, program } from '../numerics/compiler/generate';
import { absolute, add, apply, multiply, type Node, variable } from '../numerics/compiler/graph';
import { arePiecewisePolynomials, type Cut, cutFinder } from './cuts';
import { SHOCKS, type Shocks } from './shocks';

/** The draw from the shocks' distribution. */
export const U = variable('#u');
const WEIGHT = variable('#weight');

export interface Integral extends Dual {
  /** An estimate of the error, as a share of the integral's size. It is absent where the result is exact to rounding. */
  error?: number;
}

/** The step is halved until that changes each integral by less than this share. */
const TOLERANCE = 1e-10;
const MOST_HALVINGS = 5;

/** If |u f(u)| times the density is still this share of the integral at the last draw, the integral is infinite. */
const DIVERGENT = 1e-3;

/** This keeps an integral that is zero by symmetry from seeming to be all tail. */
const NEGLIGIBLE_TAIL = 1e-14;

/** A tail ends where the density falls below the exponential of this, which is about to underflow. */
const LOG_NEGLIGIBLE_DENSITY = -700;

/** A polynomial times the normal's density is nothing this far out. */
const NORMAL_REACH = 30;

/** The bulk of the density needs a cut within this distance of its peak. */
const NEAR_PEAK = Math.SQRT1_2;

/** A jump is measured between draws this far to either side of it. */
const BESIDE = 1e-12;

/** A point with less weight than this is left out if its term is not finite. */
const NEGLIGIBLE_WEIGHT = 1e-12;

/** Points and their weights, on the unit interval or on the half line. */
type QuadratureRule = { point: number; weight: number }[];

/** The trapezoid rule in t, after the change of variable x = map(pi / 2 sinh t). `map` gives x and its derivative. */
function doubleExponential(
  from: number,
  to: number,
  step: number,
  map: (s: number) => [number, number],
): QuadratureRule {
  return Array.from({ length: Math.round((to - from) / step) + 1 }, (_, count) => {
    const t = from + count * step;
    const [point, slope] = map((Math.PI / 2) * Math.sinh(t));
    return { point, weight: (step * slope * Math.PI * Math.cosh(t)) / 2 };
  });
}

const rules: { halfLine: QuadratureRule; interval: QuadratureRule }[] = [];

/** The range of t and its first step on the half line. The points then run from about 1e-15 to 1e83. */
const HALF_LINE = { from: -3.75, to: 5.5, step: 1 / 16 };

/** The same on the unit interval. The points then come within 1e-13 of its ends. */
const INTERVAL = { from: -3, to: 3, step: 1 / 12 };

/** The exp-sinh rule maps s to exp(s), and the tanh-sinh rule to (1 + tanh s) / 2. Each gives its derivative too. */
const toHalfLine = (s: number): [number, number] => [Math.exp(s), Math.exp(s)];
const toInterval = (s: number): [number, number] => [1 / (1 + Math.exp(-2 * s)), 0.5 / Math.cosh(s) ** 2];

function rulesAfter(halvings: number): (typeof rules)[number] {
  const finer = 2 ** -halvings;
  rules[halvings] ??= {
    halfLine: doubleExponential(HALF_LINE.from, HALF_LINE.to, finer * HALF_LINE.step, toHalfLine),
    interval: doubleExponential(INTERVAL.from, INTERVAL.to, finer * INTERVAL.step, toInterval),
  };
  return rules[halvings];
}

/** The draws and weights of a whole integral. They are kept between calls, so that a search allocates nothing. */
class Points {
  /** The draws, then the weights. */
  columns = zeroColumns(2, 256);
  count = 0;

  clear(): this {
    this.count = 0;
    return this;
  }

  add(draw: number, weight: number): this {
    if (this.count === this.columns[0].length) {
      const larger = zeroColumns(2, 2 * this.count);
      for (const [at, column] of this.columns.entries()) larger[at].set(column);
      this.columns = larger;
    }
    this.columns[0][this.count] = draw;
    this.columns[1][this.count++] = weight;
    return this;
  }

  /** Lays a rule out from `origin`, stretched by `length`, as far as its point `reach`. */
  addRule(rule: QuadratureRule, origin: number, length: number, reach = 1): void {
    for (let at = 0; at < rule.length && rule[at].point <= reach; at++) {
      this.add(origin + length * rule[at].point, Math.abs(length) * rule[at].weight);
    }
  }

  sum(terms: Program, values: readonly number[]): number[] {
    return terms(values, this.columns, this.count);
  }
}

/**
 * The loops that sum over `Points`. `values` gives each E[f], `sizes` each E|f|, and `withSlopes` each E[f] followed by
 * its derivatives. Polynomial pieces under the normal density are always finite, so they need no guards.
 */
function compileSums(functions: Node[], parameters: readonly Node[], shocks: Shocks, isNormalPolynomial: boolean) {
  const logDensity = shocks.logDensity(U);
  const terms = functions.map((f) => multiply(multiply(WEIGHT, apply('exp', logDensity)), f));
  // x - x is 0 only for a finite x. The test is written so that the compiler does not simplify it away.
  const ifFinite = (x: Node, otherwise: Node | number): Node =>
    apply('choose', apply('notPositive', add(x, multiply(-1, x))), x, otherwise);
  // A point can round on to a singularity at a cut, and a slope far out can be infinity times zero. Neither has weight.
  const hasNoWeight = apply('negative', add(WEIGHT, -NEGLIGIBLE_WEIGHT));
  const safeTerm = (term: Node): Node =>
    isNormalPolynomial ? term : ifFinite(term, apply('choose', hasNoWeight, 0, term));
  const safeSlope = (slope: Node): Node =>
    isNormalPolynomial || slope.value !== undefined ? slope : ifFinite(slope, 0);
  const sumOf = (sums: () => Node[]): Program =>
    program(() => ({ scalars: parameters, reads: [U, WEIGHT].map((node, at) => [node, at] as const), sums: sums() }));
  return {
    logDensity: sumOf(() => [logDensity]),
    values: sumOf(() => terms.map(safeTerm)),
    sizes: sumOf(() => terms.map((term) => absolute(safeTerm(term)))),
    withSlopes: sumOf(() =>
      terms.flatMap((term) => [safeTerm(term), ...parameters.map((each) => safeSlope(derivative(term, each)))]),
    ),
  };
}

/** How far a tail is followed beyond its cut, and each |u f(u)| times the density there. */
interface Tail {
  reach: number;
  remainders: number[];
}

/** The function from the parameters' values to the mean of each of `functions`. */
export function quadrature(
  functions: Node[],
  parameters: readonly Node[],
  shocks: Shocks,
): (values: readonly number[]) => Integral[] {
  // On polynomial pieces, as in every built-in model, the first rule is fine enough. Under the normal, the tails need no
  // care either.
  const needsHalving = !arePiecewisePolynomials(functions, U);
  const isNormalPolynomial = shocks === SHOCKS.normal && !needsHalving;
  const sums = compileSums(functions, parameters, shocks, isNormalPolynomial);
  const cutsAt = cutFinder(functions, U, parameters);
  const peakAt = program(() => ({ scalars: parameters, finals: [add(shocks.kink ?? 0)] }));
  const points = new Points();

  /** The ends of the pieces: the cuts, and the density's `kink` if it has one, or else zero unless a cut is near it. */
  function edgesOf(cuts: Cut[], values: readonly number[]): number[] {
    const edges = cuts.map(({ draw }) => draw);
    const [peak] = peakAt(values);
    if (shocks.kink || edges.every((edge) => Math.abs(edge - peak) > NEAR_PEAK)) edges.push(peak);
    return edges.sort((a, b) => a - b);
  }

  /** The furthest point at which the density counts for anything and no function overflows. */
  function tailFrom(edge: number, direction: number, values: readonly number[]): Tail {
    const { halfLine } = rulesAfter(0);
    const termsAt = (at: number): number[] | undefined => {
      const draw = edge + direction * halfLine[at].point;
      points.clear().add(draw, Math.max(1, Math.abs(draw)));
      if (!(points.sum(sums.logDensity, values)[0] > LOG_NEGLIGIBLE_DENSITY)) return undefined;
      const terms = points.sum(sums.sizes, values);
      return terms.every(Number.isFinite) ? terms : undefined;
    };
    // Bisection among the rule's points, from the first that is a unit away from the edge.
    let [usable, unusable] = [halfLine.findIndex(({ point }) => point >= 1), halfLine.length];
    while (unusable - usable > 1) {
      const middle = (usable + unusable) >> 1;
      if (termsAt(middle)) usable = middle;
      else unusable = middle;
    }
    return { reach: halfLine[usable].point, remainders: termsAt(usable) ?? functions.map(() => 0) };
  }

  function layOut(edges: number[], [left, right]: number[], halvings: number): Points {
    const { halfLine, interval } = rulesAfter(halvings);
    points.clear().addRule(halfLine, edges[0], -1, left);
    for (let at = 1; at < edges.length; at++) points.addRule(interval, edges[at - 1], edges[at] - edges[at - 1]);
    points.addRule(halfLine, edges[edges.length - 1], 1, right);
    return points;
  }

  function normalPolynomialIntegrals(edges: number[], values: readonly number[]): Integral[] {
    return dualsIn(layOut(edges, [NORMAL_REACH, NORMAL_REACH], 0).sum(sums.withSlopes, values), parameters.length);
  }

  /** The change from a rule to the next finer one estimates the error of the coarser. */
  function halveUntil(
    isEnough: (error: number, at: number) => boolean,
    valuesAfter: (halvings: number) => number[],
  ): { halvings: number; errors: number[] } {
    let coarse = valuesAfter(0);
    for (let halvings = 0; ; halvings++) {
      const fine = valuesAfter(halvings + 1);
      const errors = coarse.map((value, at) => Math.abs(fine[at] - value));
      if (halvings === MOST_HALVINGS || errors.every(isEnough)) return { halvings, errors };
      coarse = fine;
    }
  }

  /** The general case, which finds how far each tail can be followed, refines the step, and estimates the error. */
  function checkedIntegrals(edges: number[], values: readonly number[]): Integral[] {
    const [left, right] = [tailFrom(edges[0], -1, values), tailFrom(edges[edges.length - 1], 1, values)];
    const sumAfter = (halvings: number, terms: Program): number[] =>
      layOut(edges, [left.reach, right.reach], halvings).sum(terms, values);
    const beyondReach = functions.map((_, at) => left.remainders[at] + right.remainders[at]);
    const sizes = needsHalving ? sumAfter(0, sums.sizes) : undefined;
    // No finer step makes up for what lies beyond the last draw.
    const { halvings, errors } = sizes
      ? halveUntil(
          (error, at) => !(error > TOLERANCE * sizes[at] + beyondReach[at]),
          (count) => sumAfter(count, sums.values),
        )
      : { halvings: 0, errors: functions.map(() => 0) };

    return dualsIn(sumAfter(halvings, sums.withSlopes), parameters.length).map(({ value, slope }, at) => {
      const size = sizes?.[at] ?? Math.abs(value);
      // A divergent integral is infinite, with the sign of its sum so far.
      if (beyondReach[at] > DIVERGENT * size + NEGLIGIBLE_TAIL) return { value: value * Infinity, slope };
      // If u f(u) times the density falls as u^-k, the integral beyond the last draw is its value there over k.
      const share = beyondReach[at] / (size + NEGLIGIBLE_TAIL);
      const k = -Math.log(Math.min(share, DIVERGENT)) / Math.log(Math.max(left.reach, right.reach));
      return { value, slope, error: errors[at] / (size + NEGLIGIBLE_TAIL) + share / k };
    });
  }

  /** Each function times the density, at one draw. */
  function integrandsAt(draw: number, values: readonly number[]): number[] {
    points.clear().add(draw, 1);
    return points.sum(sums.values, values);
  }

  return (values) => {
    const cuts = cutsAt(values);
    const integrals = (isNormalPolynomial ? normalPolynomialIntegrals : checkedIntegrals)(
      edgesOf(cuts, values),
      values,
    );
    // Leibniz's rule: a jump that moves with the parameters takes probability from one of its sides to the other.
    for (const { draw, slope } of cuts) {
      if (!slope) continue;
      const before = integrandsAt(draw - BESIDE, values);
      const after = integrandsAt(draw + BESIDE, values);
      for (const [at, integral] of integrals.entries()) {
        for (let by = 0; by < slope.length; by++) integral.slope[by] += (before[at] - after[at]) * slope[by];
      }
    }
    return integrals;
  };
}
