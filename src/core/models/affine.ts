// Models whose expected states are linear in today's: E[x'] = c + Gamma x.
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { differentiated } from '../numerics/compiler/derivative';
import { chainRule, type Dual, differentiable, dualsIn, program } from '../numerics/compiler/generate';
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
import { inner } from '../numerics/vectors';
import { Basis, type DynamicsAt, PERSISTENCE_CEILING } from './dynamics';
import type { Means } from './expectation';

const column = (matrix: Node[][], at: number): Node[] => matrix.map((row) => row[at]);

/** Jury's conditions that every eigenvalue is inside the ceiling. Unlike the largest, they stay smooth where two meet. */
function jury(gamma: Node[][]): Node[] {
  // The characteristic polynomial, highest power first, by the method of Faddeev and LeVerrier.
  let polynomial = [nodeOf(1)];
  let matrix = gamma;
  for (let order = 1; order <= gamma.length; order++) {
    const next = multiply(-1 / order, add(...matrix.map((row, at) => row[at])));
    const shifted = matrix.map((row, at) => row.with(at, add(row[at], next)));
    matrix = gamma.map((row) => gamma.map((_, at) => sumOfProducts(row, column(shifted, at))));
    polynomial.push(multiply(PERSISTENCE_CEILING ** -order, next));
  }
  const conditions = [1, -1].map((x) => add(...polynomial.map((entry, order) => multiply(x ** order, entry))));
  for (let order = gamma.length; order >= 2; order--) {
    const [whole, last] = [polynomial, polynomial[order]];
    conditions.push(subtract(1, last), ...(order > 2 ? [add(1, last)] : []));
    polynomial = whole
      .slice(0, -1)
      .map((entry, at) => divide(subtract(entry, multiply(last, whole[order - at])), subtract(1, power(last, 2))));
  }
  return conditions;
}

/** All that depends only on the number of states. */
function programsFor(count: number) {
  const rows = Array.from({ length: count }, (_, at) => variables(`row ${at}`, count + 1));
  const [entries, constants, gamma] = [rows.flat(), column(rows, 0), rows.map((row) => row.slice(1))];
  const [offset, ...loadings] = variables('loading', count + 1);
  const scalars = [offset, ...loadings];
  return {
    stationarity: differentiable(jury(gamma), entries),
    // E[h, k days on] = offset + loadings . x. They are summed term by term, since the closed form loses its digits as
    // persistence nears 1, where many maxima lie.
    sums: program(() => {
      const { carried, gradient } = differentiated(
        [
          { variable: offset, first: nodeOf(0), next: add(offset, sumOfProducts(loadings, constants)) },
          ...loadings.map((each, at) => ({
            variable: each,
            first: nodeOf(+(at === 0)),
            next: sumOfProducts(loadings, column(gamma, at)),
          })),
        ],
        entries,
      );
      return { scalars: entries, carried, sums: scalars.flatMap((each) => [each, ...gradient(each)]) };
    }),
    basis: new Basis(
      count,
      (states) => [nodeOf(1), ...states],
      ([, ...each]) => each.map((loading) => [loading]),
    ),
  };
}

const compiled: ReturnType<typeof programsFor>[] = [];

/** `entriesAt` gives, for each of the `count` states, its entry of c and then its row of Gamma. */
export function affine(count: number, entriesAt: Means): DynamicsAt {
  compiled[count] ??= programsFor(count);
  const { stationarity, sums, basis } = compiled[count];
  return (values, sample) => {
    const entries = entriesAt(values, sample);
    const numbers = entries.map(({ value }) => value);
    const rows = (): number[][] =>
      Array.from({ length: count }, (_, at) => numbers.slice(at * (count + 1), (at + 1) * (count + 1)));
    const gamma = (): Matrix => new Matrix(rows().map((row) => row.slice(1)));
    const meansOver = (days: number): Dual[] =>
      dualsIn(
        sums(numbers, [], days).map((sum) => sum / days),
        numbers.length,
      ).map((mean) => chainRule(mean, entries));
    return {
      stationarity: () => stationarity(numbers).map((condition) => chainRule(condition, entries)),
      persistence(): number {
        if (count === 1 || !Number.isFinite(inner(numbers, numbers)))
          return count === 1 ? Math.abs(numbers[1]) : Infinity;
        const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(gamma());
        return Math.max(...realEigenvalues.map((real, at) => Math.hypot(real, imaginaryEigenvalues[at])));
      },
      longRunVariance: () =>
        solve(Matrix.eye(count).sub(gamma()), Matrix.columnVector(rows().map(([c]) => c))).get(0, 0),
      curve: (horizons) => ({ basis, centre: 0, coefficients: horizons.map(meansOver) }),
    };
  };
}
