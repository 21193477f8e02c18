import { chain, type Loop, program } from '../models/compiler/generate';
import {
  add,
  apply,
  divide,
  multiply,
  type Node,
  nodeOf,
  subtract,
  sumOfProducts,
  variable,
  variables,
} from '../models/compiler/graph';
import { type Basis, type Curve, VOLATILITY } from '../models/dynamics';
import type { Path } from '../models/filter';
import { dot, gram, zeroColumns } from '../stats/columns';
import { along, cholesky, inner, solveCholesky, solveLower, unit } from '../stats/vectors';
import type { Spec } from './spec';

/** A daily variance on each scale, and the derivative of that. A variance below zero gives NaN. */
const SCALES: Record<Spec['vixScale'], (variance: Node) => [Node, Node]> = {
  level: (variance) => [apply('sqrt', variance), divide(0.5, apply('sqrt', variance))],
  squared: (variance) => [apply('choose', apply('notPositive', variance), Number.NaN, variance), nodeOf(1)],
  log: (variance) => [multiply(0.5, apply('log', variance)), divide(0.5, variance)],
};
const onScale = { level: Math.sqrt, squared: (x: number) => x, log: (x: number) => 0.5 * Math.log(x) };

/**
 * The daily loops, each over all maturities at once. With errors e, the innovations are u_t = f e_t - rho e_(t-1), where
 * f is 1 but for the first day's sqrt(1 - rho^2) (Prais and Winsten). The likelihood's derivative by u_t is A u_t + b.
 */
function programsFor(basis: Basis, maturities: number, scale: Spec['vixScale'], isAutocorrelated: boolean) {
  const list = (name: string): Node[] => variables(name, maturities);
  const table = (name: string, width: number): Node[][] => list(name).map(({ name }) => variables(`${name}`, width));
  const [target, error, nextError, slope, b, whitened] = ['target', 'error', 'next', 'slope', 'b', 'white'].map(list);
  const [coefficients, changes] = ['coefficient', 'change'].map((name) => table(name, basis.functions.length));
  const [A, inverseRoot] = ['A', 'inverse root'].map((name) => table(name, maturities));
  const errorByState = table('by state', basis.states.length);
  const [weightOnState, tangent] = ['weight', 'tangent'].map((name) => variables(name, basis.states.length));
  const [f, fByRho, notLast, isRho, score] = ['#f', '#f by rho', '#not last', '#is rho', '#score'].map(variable);
  const rho = isAutocorrelated ? variable('#rho') : nodeOf(0);
  const first = apply('sqrt', subtract(1, multiply(rho, rho)));
  const factor = isAutocorrelated ? f : nodeOf(1);

  const columns = [
    basis.states,
    VOLATILITY,
    notLast,
    target,
    error,
    nextError,
    slope,
    weightOnState,
    errorByState,
    tangent,
    score,
    whitened,
  ].flat(2);
  const scalars = [basis.centre, variable('#rho'), coefficients, A, b, inverseRoot, isRho, changes].flat(2);
  const pass = (yesterdays: [Node[], Node[]][], loop: Partial<Loop>, writes: [Node[], Node[]][]) =>
    program(() => ({
      scalars,
      reads: columns.map((node, at) => [node, at] as const),
      writes: writes.flatMap(([into, nodes]) => nodes.map((node, at) => [node, columns.indexOf(into[at])] as const)),
      carried: (isAutocorrelated ? yesterdays : [])
        .flatMap(([names, nodes]) => names.map((variable, at) => ({ variable, first: nodeOf(0), next: nodes[at] })))
        .concat(
          isAutocorrelated
            ? [
                { variable: f, first, next: nodeOf(1) },
                { variable: fByRho, first: divide(multiply(-1, rho), first), next: nodeOf(0) },
              ]
            : [],
        ),
      ...loop,
    }));
  const [lastError, lastChange] = ['last error', 'last change'].map(list);
  const innovations = (today: Node[], yesterday: Node[]): Node[] =>
    today.map((each, at) => subtract(multiply(factor, each), multiply(rho, yesterday[at])));
  const weights = (u: Node[], times: Node): Node[] =>
    A.map((row, at) => add(sumOfProducts(row, u), multiply(times, b[at])));

  const scaled = coefficients.map((row) => SCALES[scale](sumOfProducts(row, basis.functions)));
  const fresh = scaled.map(([value], at) => subtract(value, target[at]));
  const freshU = innovations(fresh, lastError);

  const u = innovations(error, lastError);
  const onU = weights(u, nodeOf(1));
  const uByRho = error.map((each, at) =>
    isAutocorrelated ? subtract(multiply(fByRho, each), lastError[at]) : nodeOf(0),
  );
  // Today's error is in today's innovation and in tomorrow's.
  const carry = multiply(rho, notLast);
  const both = u.map((each, at) =>
    subtract(multiply(factor, each), multiply(carry, subtract(nextError[at], multiply(rho, error[at])))),
  );
  const onVariance = weights(both, subtract(factor, carry)).map((each, at) => multiply(each, slope[at]));
  const byState = coefficients.map((row) => basis.byState(row).map((each) => sumOfProducts(each, basis.functions)));

  // The derivatives by one parameter, which moves the coefficients by `changes` and the states by `tangent`.
  const change = changes.map((row, at) =>
    add(multiply(slope[at], sumOfProducts(row, basis.functions)), sumOfProducts(errorByState[at], tangent)),
  );
  const uChange = innovations(change, lastChange).map((each, at) => add(each, multiply(isRho, uByRho[at])));
  const remembered: [Node[], Node[]][] = [
    [lastError, error],
    [lastChange, change],
  ];
  return {
    errors: pass(
      [[lastError, fresh]],
      {
        sums: [...freshU, ...freshU.flatMap((left, i) => freshU.slice(0, i + 1).map((right) => multiply(left, right)))],
      },
      [
        [error, fresh],
        [slope, scaled.map(([, each]) => each)],
      ],
    ),
    gradient: pass(
      [[lastError, error]],
      {
        sums: [
          ...onVariance.flatMap((each) => basis.functions.map((term) => multiply(each, term))),
          sumOfProducts(onU, uByRho),
        ],
      },
      [
        [
          weightOnState,
          basis.states.map((_, state) =>
            sumOfProducts(
              onVariance,
              byState.map((row) => row[state]),
            ),
          ),
        ],
      ],
    ),
    byState: pass([], {}, [
      [errorByState.flat(), byState.flatMap((row, at) => row.map((each) => multiply(slope[at], each)))],
    ]),
    score: pass(remembered, {}, [[[score], [sumOfProducts(onU, uChange)]]]),
    whiten: pass(remembered, {}, [
      [whitened, inverseRoot.map((row, at) => sumOfProducts(row.slice(0, at + 1), uChange))],
    ]),
  };
}

type Programs = ReturnType<typeof programsFor>;
const compiled = new Map<string, Programs>();

/**
 * The Gaussian likelihood of the pricing errors at one or several maturities. As in the papers, their covariance S is
 * taken about their mean m while the quadratic form uses the raw errors, which leaves
 * -T/2 (p ln 2 pi + ln|S| + p + m' S^-1 m).
 */
export class VixLikelihood {
  private readonly columns: Float64Array[];
  private readonly weightOnState: Float64Array[];
  private readonly nothing: Float64Array;
  private jacobian?: Float64Array[];
  private curve!: Curve;
  private programs!: Programs;
  private scalars!: number[];
  private means!: number[];
  /** The Cholesky factor of S. */
  private root!: number[][];

  /** `rhoAt` is the position of the errors' autocorrelation among the parameters, or -1. */
  constructor(
    observed: Float64Array[],
    private readonly scale: Spec['vixScale'],
    private readonly path: Path,
    private readonly rhoAt: number,
  ) {
    const { days, ahead } = path;
    const [maturities, states] = [observed.length, ahead.states.length];
    const [nothing, notLast, ...rest] = zeroColumns(2 + (3 + states) * maturities + states, days + 1);
    const [targets, errors] = [rest.splice(0, maturities), rest.splice(0, maturities)];
    const convert = onScale[scale];
    for (const [at, column] of observed.entries()) for (let t = 0; t < days; t++) targets[at][t] = convert(column[t]);
    const nextErrors = errors.map((column) => column.subarray(1));
    this.columns = [
      ...ahead.states,
      ahead.volatility,
      notLast.fill(1, 0, days - 1),
      ...targets,
      ...errors,
      ...nextErrors,
      ...rest,
    ];
    this.weightOnState = rest.slice(maturities, maturities + states).map((column) => column.subarray(0, days));
    this.nothing = nothing;
  }

  /** The log-likelihood, or NaN if an implied variance is negative. */
  at(curve: Curve, values: readonly number[]): number {
    const { rhoAt, scale } = this;
    const { days } = this.path;
    const { basis, centre, coefficients } = curve;
    const count = coefficients.length;
    if (basis !== this.curve?.basis) {
      const key = [basis.states.length, basis.functions.length, count, scale, rhoAt >= 0].join();
      this.programs = compiled.get(key) ?? programsFor(basis, count, scale, rhoAt >= 0);
      compiled.set(key, this.programs);
    }
    const rho = rhoAt < 0 ? 0 : values[rhoAt];
    this.curve = curve;
    this.scalars = [centre, rho];
    for (const row of coefficients) for (const { value } of row) this.scalars.push(value);
    const sums = this.programs.errors(this.scalars, this.columns, days);
    const means = sums.slice(0, count).map((sum) => sum / days);
    const product = (i: number, j: number): number => (j > i ? product(j, i) : sums[count + (i * (i + 1)) / 2 + j]);
    const root = cholesky(means.map((left, i) => means.map((right, j) => product(i, j) / days - left * right)));
    if (!root) return Number.NaN;
    [this.means, this.root] = [means, root];
    const perIndex = 1 + Math.log(2 * Math.PI) - Math.log(1 - rho * rho) / days;
    const logDeterminant = root.reduce((sum, row, at) => sum + 2 * Math.log(row[at]), 0);
    return (-days / 2) * (count * perIndex + logDeterminant + inner(means, solveCholesky(root, means)));
  }

  /** The scalars of `at`, then A = a a' - S^-1 and b = -a - A m, where a = S^-1 m. */
  private withWeights(): number[] {
    const { root, means } = this;
    const a = solveCholesky(root, means);
    const A = a.map((each, at) => along(solveCholesky(root, unit(a.length, at, -1)), each, a));
    return this.scalars.concat(
      ...A,
      A.map((row, at) => -a[at] - inner(row, means)),
    );
  }

  gradient(): number[] {
    const { rhoAt, curve, path } = this;
    const slope = this.programs.gradient(this.withWeights(), this.columns, path.days);
    const gradient = chain({ value: 0, slope }, ([] as Curve['coefficients'][0]).concat(...curve.coefficients)).slope;
    const [, rho] = this.scalars;
    if (rhoAt >= 0) gradient[rhoAt] = slope[slope.length - 1] - (this.means.length * rho) / (1 - rho ** 2);
    for (const [state, tangents] of path.tangents.entries()) {
      for (const [at, tangent] of tangents.entries())
        if (tangent) gradient[at] += dot(this.weightOnState[state], tangent);
    }
    return gradient;
  }

  /** Runs a pass once for each parameter, with that parameter's columns to write in. */
  private byParameter(pass: 'score' | 'whiten', outputs: Float64Array[][]): void {
    const { root, path, curve, programs } = this;
    const inverse = root.map((_, at) => solveLower(root, unit(root.length, at)));
    const scalars = this.withWeights().concat(...inverse.map((_, row) => inverse.map((column) => column[row])));
    programs.byState(scalars, this.columns, path.days);
    for (const [at, output] of outputs.entries()) {
      const changes = curve.coefficients.map((row) => row.map(({ slope }) => slope[at]));
      const tangents = path.tangents.map((row) => row[at] ?? this.nothing);
      programs[pass](
        scalars.concat(+(at === this.rhoAt), ...changes),
        [...this.columns, ...tangents, ...output],
        path.days,
      );
    }
  }

  /** Each day's share of the gradient. It leaves out the first day's Jacobian under AR(1) errors, which is no day's. */
  scores(): Float64Array[] {
    const scores = zeroColumns(this.path.gradient.length, this.path.days);
    this.byParameter(
      'score',
      scores.map((column) => [column]),
    );
    return scores;
  }

  /** The sum over days of J' S^-1 J. A parameter's column holds L^-1 J for one maturity after another, where S = L L'. */
  information(): number[][] {
    const { days, gradient } = this.path;
    this.jacobian ??= zeroColumns(gradient.length, this.means.length * days);
    this.byParameter(
      'whiten',
      this.jacobian.map((column) => [this.nothing, ...this.means.map((_, at) => column.subarray(at * days))]),
    );
    return gram(this.jacobian);
  }
}
