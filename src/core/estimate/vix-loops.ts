// The daily loops of the VIX likelihood. On day t, at each maturity:
//   variance     V_t = sum over j of coefficient_j function_j(states_t)         (models/dynamics.ts)
//   error        e_t = scale(V_t) - scale(the market's V_t)
//   innovation   u_t = f_t e_t - rho e_(t-1)
// Independent errors have rho = 0. Otherwise f_t is 1 but for the first day's sqrt(1 - rho^2) (Prais and Winsten 1954).
// The log-likelihood's derivative by the vector u_t is A u_t + b, where vix-likelihood.ts gives A and b.
//
// The loops are generated, with all maturities unrolled, because plain ones take two to three times as long. The methods
// below therefore compute no numbers: they build expressions, which numerics/compiler turns into a loop over the days.
//
// A name such as `errorByState` is a derivative, here of the error by a state. `byError` is the log-likelihood's.
import { type Basis, VOLATILITY } from '../models/dynamics';
import type { Recurrence } from '../numerics/compiler/derivative';
import { type Program, program } from '../numerics/compiler/generate';
import {
  add,
  apply,
  divide,
  multiply,
  type Node,
  nodeOf,
  subtract,
  sumOfProducts,
  type Term,
  variable,
  variables,
} from '../numerics/compiler/graph';
import { products } from '../numerics/compiler/products';
import type { Spec } from './spec';

export type VixScale = Spec['vixScale'];

interface Scale {
  /** The market's variance on this scale. */
  ofNumber(variance: number): number;
  /** The model's variance on this scale. It is NaN if the variance is below zero. */
  value(variance: Node): Node;
  /** The derivative of `value` by the variance. */
  slope(variance: Node): Node;
}

export const SCALES: Record<VixScale, Scale> = {
  level: {
    ofNumber: Math.sqrt,
    value: (variance) => apply('sqrt', variance),
    slope: (variance) => divide(0.5, apply('sqrt', variance)),
  },
  squared: {
    ofNumber: (variance) => variance,
    value: (variance) => apply('choose', apply('notPositive', variance), Number.NaN, variance),
    slope: () => nodeOf(1),
  },
  log: {
    ofNumber: (variance) => 0.5 * Math.log(variance),
    value: (variance) => multiply(0.5, apply('log', variance)),
    slope: (variance) => divide(0.5, variance),
  },
};

/** The columns of the loops. `Column` is a variable while a loop is built, and an array when it runs. */
export interface VixColumns<Column> {
  states: Column[];
  volatility: Column;
  /** 1 on every day but the last. */
  hasTomorrow: Column;
  /** These four have an entry a maturity. The market's VIX is on the errors' scale. */
  market: Column[];
  errors: Column[];
  tomorrowsErrors: Column[];
  errorByVariance: Column[];
  /** By maturity and then by state. */
  errorByState: Column[][];
  logLikByState: Column[];
}

export const columnOrder = <Column>(columns: VixColumns<Column>): Column[] => [
  ...columns.states,
  columns.volatility,
  columns.hasTomorrow,
  ...columns.market,
  ...columns.errors,
  ...columns.tomorrowsErrors,
  ...columns.errorByVariance,
  ...columns.errorByState.flat(),
  ...columns.logLikByState,
];

/**
 * Every loop takes the columns above. Its scalars are the curve's centre, rho, and the coefficients of one maturity after
 * another, and then whatever its own comment names.
 */
export interface VixLoops {
  /** Takes an origin for u. Writes `errors` and `errorByVariance`, and sums u less its origin, and the products of that. */
  errors: Program;
  /** Takes A and b. Writes `logLikByState`, and sums the log-likelihood's derivative by each coefficient, and by rho. */
  gradient: Program;
  /** Writes `errorByState`. */
  errorByState: Program;
  /**
   * The derivative of u by one parameter, times the lower triangular matrix that whitens u. Takes that matrix, and the
   * derivatives of rho and of the coefficients. Its further columns are the states' derivatives, and then one to write
   * for each maturity.
   */
  innovationSlopes: Program;
}

/** The variables of the loops for one shape of problem, and a method that builds each loop from them. */
class LoopBuilder {
  private readonly columns: VixColumns<Node>;
  private readonly coefficients: Node[][];
  private readonly yesterdaysErrors: Node[];
  private readonly rho: Node;
  private readonly f: Node;
  private readonly fByRho: Node;

  constructor(
    private readonly basis: Basis,
    private readonly maturities: number,
    private readonly scale: Scale,
    private readonly hasRho: boolean,
  ) {
    this.columns = {
      states: basis.states,
      volatility: VOLATILITY,
      hasTomorrow: variable('#has tomorrow'),
      market: this.vector('market'),
      errors: this.vector('error'),
      tomorrowsErrors: this.vector('next error'),
      errorByVariance: this.vector('error by variance'),
      errorByState: this.matrix('error by state', basis.states.length),
      logLikByState: variables('log-likelihood by state', basis.states.length),
    };
    this.coefficients = this.matrix('coefficient', basis.functions.length);
    this.yesterdaysErrors = this.vector('last error');
    // With independent errors these are numbers, and the compiler drops every term that they switch off.
    this.rho = hasRho ? variable('#rho') : nodeOf(0);
    this.f = hasRho ? variable('#f') : nodeOf(1);
    this.fByRho = hasRho ? variable('#f by rho') : nodeOf(0);
  }

  /** A variable for each maturity. */
  private vector(name: string): Node[] {
    return variables(name, this.maturities);
  }

  /** A row of variables for each maturity. */
  private matrix(name: string, width: number): Node[][] {
    return this.vector(name).map((_, row) => variables(`${name} ${row}`, width));
  }

  private weightedSum(coefficients: readonly Term[]): Node {
    return sumOfProducts(coefficients, this.basis.functions);
  }

  /** f today - rho yesterday */
  private innovations(today: Node[], yesterday: Node[]): Node[] {
    return combination(this.f, today, this.rho, yesterday);
  }

  private innovationsByRho(): Node[] {
    return combination(this.fByRho, this.columns.errors, this.hasRho ? 1 : 0, this.yesterdaysErrors);
  }

  /** The derivative of each maturity's variance by each state. */
  private varianceByState(): Node[][] {
    return this.coefficients.map((row) => this.basis.byState(row).map((each) => this.weightedSum(each)));
  }

  /** In `writes` and `lags`, each pair is a variable and the value to put in it. A lag is 0 on the first day. */
  private loop(parts: { scalars?: Node[]; columns?: Node[]; writes: Pair[]; lags?: Pair[]; sums?: Node[] }): Program {
    const { rho, f, fByRho } = this;
    const columns = [...columnOrder(this.columns), ...(parts.columns ?? [])];
    const firstF = apply('sqrt', subtract(1, multiply(rho, rho)));
    const carried: Recurrence[] = [
      { variable: f, first: firstF, next: nodeOf(1) },
      { variable: fByRho, first: divide(multiply(-1, rho), firstF), next: nodeOf(0) },
      ...(parts.lags ?? []).map(([lag, today]) => ({ variable: lag, first: nodeOf(0), next: today })),
    ];
    return program(() => ({
      scalars: [this.basis.centre, variable('#rho'), ...this.coefficients.flat(), ...(parts.scalars ?? [])],
      reads: columns.map((column, at) => [column, at] as const),
      writes: parts.writes.map(([column, value]) => [value, columns.indexOf(column)] as const),
      sums: parts.sums,
      carried: this.hasRho ? carried : [],
    }));
  }

  errors(): Program {
    const { columns, scale } = this;
    const origin = this.vector('origin');
    const variances = this.coefficients.map((row) => this.weightedSum(row));
    const errors = variances.map((variance, at) => subtract(scale.value(variance), columns.market[at]));
    const u = this.innovations(errors, this.yesterdaysErrors).map((each, at) => subtract(each, origin[at]));
    return this.loop({
      scalars: origin,
      writes: [...paired(columns.errors, errors), ...paired(columns.errorByVariance, variances.map(scale.slope))],
      lags: paired(this.yesterdaysErrors, errors),
      sums: [...u, ...products(u)],
    });
  }

  /** The chain rule, backwards: from the innovations to the errors, the variances, and the coefficients and states. */
  gradient(): Program {
    const { columns, rho, f } = this;
    const A = this.matrix('A', this.maturities);
    const b = this.vector('b');
    /** A x + weightOfB b */
    const affine = (x: Node[], weightOfB: Term): Node[] =>
      A.map((row, at) => add(sumOfProducts(row, x), multiply(weightOfB, b[at])));
    const u = this.innovations(columns.errors, this.yesterdaysErrors);
    const tomorrowsU = combination(1, columns.tomorrowsErrors, rho, columns.errors);

    // An error is in today's innovation and in tomorrow's, so its derivative is f (A u_t + b) - rho (A u_(t+1) + b).
    const rhoIfTomorrow = multiply(rho, columns.hasTomorrow);
    const byError = affine(combination(f, u, rhoIfTomorrow, tomorrowsU), subtract(f, rhoIfTomorrow));
    const byVariance = byError.map((each, at) => multiply(each, columns.errorByVariance[at]));
    const byCoefficient = byVariance.flatMap((each) => this.basis.functions.map((term) => multiply(each, term)));
    const varianceByState = this.varianceByState();
    const byState = columns.states.map((_, state) =>
      add(...byVariance.map((each, at) => multiply(each, varianceByState[at][state]))),
    );
    const byRho = sumOfProducts(affine(u, 1), this.innovationsByRho());
    return this.loop({
      scalars: [...A.flat(), ...b],
      writes: paired(columns.logLikByState, byState),
      lags: paired(this.yesterdaysErrors, columns.errors),
      sums: [...byCoefficient, byRho],
    });
  }

  errorByState(): Program {
    const { errorByVariance, errorByState } = this.columns;
    const values = this.varianceByState().flatMap((row, at) => row.map((each) => multiply(errorByVariance[at], each)));
    return this.loop({ writes: paired(errorByState.flat(), values) });
  }

  /** The chain rule, forwards: from one parameter to the coefficients and states, the errors and the innovations. */
  innovationSlopes(): Program {
    const { columns } = this;
    const whitening = this.matrix('triangle', this.maturities);
    const rhoSlope = variable('#rho slope');
    const coefficientSlopes = this.matrix('coefficient slope', this.basis.functions.length);
    const stateSlopes = variables('state slope', columns.states.length);
    const yesterdaysSlopes = this.vector('last error slope');
    const outputs = this.vector('output');

    const errorSlopes = coefficientSlopes.map((row, at) => {
      const throughCoefficients = multiply(columns.errorByVariance[at], this.weightedSum(row));
      return add(throughCoefficients, sumOfProducts(columns.errorByState[at], stateSlopes));
    });
    const byRho = this.innovationsByRho();
    const uSlopes = this.innovations(errorSlopes, yesterdaysSlopes).map((each, at) =>
      add(each, multiply(rhoSlope, byRho[at])),
    );
    const transformed = whitening.map((row, at) => sumOfProducts(row.slice(0, at + 1), uSlopes));
    return this.loop({
      scalars: [...whitening.flat(), rhoSlope, ...coefficientSlopes.flat()],
      columns: [...stateSlopes, ...outputs],
      writes: paired(outputs, transformed),
      lags: [...paired(this.yesterdaysErrors, columns.errors), ...paired(yesterdaysSlopes, errorSlopes)],
    });
  }
}

type Pair = [variable: Node, value: Node];

const paired = (targets: Node[], values: Node[]): Pair[] => targets.map((target, at) => [target, values[at]]);

/** a x - b y */
const combination = (a: Term, x: Node[], b: Term, y: Node[]): Node[] =>
  x.map((each, at) => subtract(multiply(a, each), multiply(b, y[at])));

const compiled = new Map<string, VixLoops>();

export function vixLoops(basis: Basis, maturities: number, scale: VixScale, hasRho: boolean): VixLoops {
  const key = [basis.states.length, basis.functions.length, maturities, scale, hasRho].join();
  let loops = compiled.get(key);
  if (!loops) {
    const build = new LoopBuilder(basis, maturities, SCALES[scale], hasRho);
    loops = {
      errors: build.errors(),
      gradient: build.gradient(),
      errorByState: build.errorByState(),
      innovationSlopes: build.innovationSlopes(),
    };
    compiled.set(key, loops);
  }
  return loops;
}
