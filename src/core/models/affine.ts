// Expected variance in a model whose expected states are linear in today's:
//   E[x'] = c + Gamma x,   where x is the vector of states and h is its first entry.
// For GARCH, c = alpha0 and Gamma = alpha1 (1 + lambda1^2) + beta1 (Hao and Zhang 2009). The component models have a
// Gamma of two rows (Overduin 2024, appendix A).
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { differentiated, type Recurrence } from '../numerics/compiler/derivative';
import { chainRule, type Dual, differentiable, dualsIn, type Program, program } from '../numerics/compiler/generate';
import {
  add,
  divide,
  multiply,
  type Node,
  nodeOf,
  power,
  subtract,
  sumOfProducts,
  variables,
} from '../numerics/compiler/graph';
import { Basis, type DynamicsAt, PERSISTENCE_CEILING } from './dynamics';
import { largestError, type MeansAt } from './expectation';

const column = (matrix: Node[][], at: number): Node[] => matrix.map((row) => row[at]);

/** Takes c and Gamma out of a list that has, for each state in turn, its entry of c and then its row of Gamma. */
function unpacked<Entry>(entries: Entry[], stateCount: number): { c: Entry[]; gamma: Entry[][] } {
  const width = stateCount + 1;
  const rows = Array.from({ length: stateCount }, (_, at) => entries.slice(at * width, (at + 1) * width));
  return { c: rows.map((row) => row[0]), gamma: rows.map((row) => row.slice(1)) };
}

const submatrix = <Entry>(matrix: Entry[][], kept: number[]): Entry[][] =>
  kept.map((i) => kept.map((j) => matrix[i][j]));

/** The coefficients of det(x I - matrix), highest power first, by the method of Faddeev and LeVerrier. */
function characteristicPolynomial(matrix: Node[][]): Node[] {
  const coefficients = [nodeOf(1)];
  let product = matrix;
  for (let order = 1; order <= matrix.length; order++) {
    const trace = add(...product.map((row, at) => row[at]));
    const coefficient = multiply(-1 / order, trace);
    const shifted = product.map((row, at) => row.with(at, add(row[at], coefficient)));
    product = matrix.map((row) => matrix.map((_, at) => sumOfProducts(row, column(shifted, at))));
    coefficients.push(coefficient);
  }
  return coefficients;
}

/**
 * Jury's conditions that every eigenvalue is inside the ceiling. We constrain these and not the largest eigenvalue,
 * because they stay smooth where two eigenvalues meet. No condition is negative in a stationary process.
 *
 * Let 1, a_1, ..., a_n be the coefficients of the characteristic polynomial of Gamma / ceiling. Its roots are inside the
 * unit circle if |a_n| < 1 and the same holds for the polynomial of degree n - 1 whose coefficients are
 *   (a_k - a_n a_(n-k)) / (1 - a_n^2).
 */
function juryConditions(gamma: Node[][]): Node[] {
  let polynomial = characteristicPolynomial(gamma).map((each, order) => multiply(PERSISTENCE_CEILING ** -order, each));
  // No real root may have passed 1 or -1.
  const conditions = [1, -1].map((x) => add(...polynomial.map((each, order) => multiply(x ** order, each))));
  for (let degree = gamma.length; degree >= 2; degree--) {
    const before = polynomial;
    const last = before[degree];
    conditions.push(subtract(1, last));
    // For a quadratic, the two conditions on real roots already imply a_n >= -1.
    if (degree > 2) conditions.push(add(1, last));
    polynomial = before
      .slice(0, -1)
      .map((each, at) => divide(subtract(each, multiply(last, before[degree - at])), subtract(1, power(last, 2))));
  }
  return conditions;
}

/**
 * E[h, k days on] = offset_k + loadings_k . x, where
 *   offset_(k+1) = offset_k + loadings_k . c   and   loadings_(k+1) = Gamma' loadings_k.
 * The loop sums both over the horizon, with their derivatives. The closed form of that geometric sum would lose its
 * digits as persistence nears 1, where many maxima lie.
 */
function horizonSums(entries: Node[], stateCount: number): Program {
  return program(() => {
    const { c, gamma } = unpacked(entries, stateCount);
    const coefficients = variables('loading', stateCount + 1);
    const [offset, ...loadings] = coefficients;
    const recursion: Recurrence[] = [
      { variable: offset, first: nodeOf(0), next: add(offset, sumOfProducts(loadings, c)) },
      ...loadings.map((loading, at) => ({
        variable: loading,
        first: nodeOf(at === 0 ? 1 : 0),
        next: sumOfProducts(loadings, column(gamma, at)),
      })),
    ];
    const { carried, gradient } = differentiated(recursion, entries);
    return { scalars: entries, carried, sums: coefficients.flatMap((each) => [each, ...gradient(each)]) };
  });
}

/** The functions 1, x_1, ..., x_n. A weighted sum's derivative by a state is that state's loading. */
function linearBasis(stateCount: number): Basis {
  const functionsOf = (states: Node[]): Node[] => [nodeOf(1), ...states];
  const byState = ([, ...loadings]: Node[]): Node[][] => loadings.map((loading) => [loading]);
  return new Basis(stateCount, functionsOf, byState);
}

/** All that does not depend on the equations. `moving` are the positions of the states that are not constant. */
function compile(stateCount: number, moving: number[]) {
  const entries = variables('entry of c and Gamma', stateCount * (stateCount + 1));
  const { gamma } = unpacked(entries, stateCount);
  return {
    stationarity: differentiable(juryConditions(submatrix(gamma, moving)), entries),
    sums: horizonSums(entries, stateCount),
    basis: linearBasis(stateCount),
  };
}

const compiled = new Map<string, ReturnType<typeof compile>>();

function spectralRadius(matrix: number[][]): number {
  if (matrix.length === 1) return Math.abs(matrix[0][0]);
  if (!matrix.flat().every(Number.isFinite)) return Infinity;
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(new Matrix(matrix));
  return Math.max(...realEigenvalues.map((real, at) => Math.hypot(real, imaginaryEigenvalues[at])));
}

/**
 * `entriesAt` gives c and Gamma, in the order that `unpacked` reads. A state that `isConstant` is part of the intercept
 * and no unit root, so persistence is that of the other states.
 */
export function affine(isConstant: boolean[], entriesAt: MeansAt): DynamicsAt {
  const stateCount = isConstant.length;
  const moving = [...isConstant.keys()].filter((at) => !isConstant[at]);
  const key = isConstant.join();
  const programs = compiled.get(key) ?? compile(stateCount, moving);
  compiled.set(key, programs);

  return (values, historicalShocks) => {
    const entries = entriesAt(values, historicalShocks);
    const numbers = entries.map(({ value }) => value);
    const byParameters = (byEntries: Dual): Dual => chainRule(byEntries, entries);
    const coefficientsOver = (days: number): Dual[] => {
      const means = programs.sums(numbers, [], days).map((sum) => sum / days);
      return dualsIn(means, numbers.length).map(byParameters);
    };
    return {
      stationarity: () => programs.stationarity(numbers).map(byParameters),
      persistence: () => spectralRadius(submatrix(unpacked(numbers, stateCount).gamma, moving)),
      // The fixed point of x = c + Gamma x is (I - Gamma)^-1 c, once the constant states have been moved into c.
      longRunVariance(states = []): number {
        const { c, gamma } = unpacked(numbers, stateCount);
        const intercept = moving.map((i) =>
          gamma[i].reduce((sum, entry, j) => (isConstant[j] ? sum + entry * states[j] : sum), c[i]),
        );
        const reversion = Matrix.eye(moving.length).sub(submatrix(gamma, moving));
        return solve(reversion, Matrix.columnVector(intercept)).get(0, 0);
      },
      curve: (horizons) => ({ basis: programs.basis, centre: 0, coefficients: horizons.map(coefficientsOver) }),
      integrationError: () => largestError(entries),
    };
  };
}
