// The daily loops of the VIX likelihood, each over all maturities at once. With errors e, the innovations are
// u_t = f e_t - rho e_(t-1), where f is 1 but for the first day's sqrt(1 - rho^2) (Prais and Winsten). The
// log-likelihood's derivative by u_t is A u_t + b.

import { type Basis, VOLATILITY } from '../models/dynamics';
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

/** A daily variance on each scale, and the derivative of that. A variance below zero gives NaN. */
const SCALES: Record<Spec['vixScale'], (variance: Node) => [Node, Node]> = {
  level: (variance) => [apply('sqrt', variance), divide(0.5, apply('sqrt', variance))],
  squared: (variance) => [apply('choose', apply('notPositive', variance), Number.NaN, variance), nodeOf(1)],
  log: (variance) => [multiply(0.5, apply('log', variance)), divide(0.5, variance)],
};

/** All take their scalars and columns in one order, as far as they need them. */
export type VixLoops = Record<'errors' | 'gradient' | 'byState' | 'score' | 'whiten', Program>;

function loopsFor(basis: Basis, maturities: number, scale: Spec['vixScale'], hasRho: boolean): VixLoops {
  const { states, functions } = basis;
  const list = (name: string): Node[] => variables(name, maturities);
  const table = (name: string, width: number): Node[][] => list(name).map((_, at) => variables(`${name} ${at}`, width));
  const [target, error, nextError, slope, whitened] = ['target', 'error', 'next', 'slope', 'whitened'].map(list);
  const [origin, b, lastError, lastChange] = ['origin', 'b', 'last error', 'last change'].map(list);
  const [coefficients, changes] = ['coefficient', 'change'].map((name) => table(name, functions.length));
  const [A, inverseRoot] = ['A', 'inverse root'].map((name) => table(name, maturities));
  const [weightOnState, tangent] = ['weight', 'tangent'].map((name) => variables(name, states.length));
  const errorByState = table('by state', states.length);
  const [notLast, isRho, score] = ['#not last', '#is rho', '#score'].map(variable);
  const [rho, f, fByRho] = hasRho ? ['#rho', '#f', '#f by rho'].map(variable) : [0, 1, 0].map(nodeOf);
  const scalars = [basis.centre, variable('#rho'), coefficients, origin, A, b, inverseRoot, isRho, changes].flat(2);
  const lasting = [states, VOLATILITY, notLast, target, error, nextError, slope, weightOnState, errorByState];
  const columns = [...lasting, tangent, score, whitened].flat(2);

  /** `today` are the values that the next turn finds in `lastError` and then in `lastChange`. */
  const loop = (today: Node[], into: Node[], written: Node[], sums: Node[] = []): Program => {
    const first = apply('sqrt', subtract(1, multiply(rho, rho)));
    const carried = [
      { variable: f, first, next: nodeOf(1) },
      { variable: fByRho, first: divide(multiply(-1, rho), first), next: nodeOf(0) },
      ...today.map((next, at) => ({ variable: [...lastError, ...lastChange][at], first: nodeOf(0), next })),
    ];
    const reads = columns.map((node, at) => [node, at] as const);
    const writes = written.map((node, at) => [node, columns.indexOf(into[at])] as const);
    return program(() => ({ scalars, reads, writes, sums, carried: hasRho ? carried : [] }));
  };
  const filtered = (today: Node[], other: Node[], weight: Node = rho, factor: Term = f): Node[] =>
    today.map((each, at) => subtract(multiply(factor, each), multiply(weight, other[at])));
  const weights = (u: Node[], share: Term): Node[] =>
    A.map((row, at) => add(sumOfProducts(row, u), multiply(share, b[at])));
  const combined = (row: readonly Term[]): Node => sumOfProducts(row, functions);

  const scaled = coefficients.map((row) => SCALES[scale](combined(row)));
  const newError = scaled.map(([value], at) => subtract(value, target[at]));
  const newU = filtered(newError, lastError).map((each, at) => subtract(each, origin[at]));

  const u = filtered(error, lastError);
  const uByRho = filtered(error, lastError, nodeOf(+hasRho), fByRho);
  // Today's error is in today's innovation and in tomorrow's.
  const onward = multiply(rho, notLast);
  const onError = weights(filtered(u, filtered(nextError, error, rho, 1), onward), subtract(f, onward));
  const onVariance = onError.map((each, at) => multiply(each, slope[at]));
  const onCoefficients = onVariance.flatMap((each) => functions.map((term) => multiply(each, term)));
  const byState = coefficients.map((row) => basis.byState(row).map(combined));
  const onStates = states.map((_, at) => add(...byState.map((row, index) => multiply(onVariance[index], row[at]))));
  const scaledByState = byState.flatMap((row, at) => row.map((each) => multiply(slope[at], each)));

  // The derivatives by one parameter, which moves the coefficients by `changes` and the states by `tangent`.
  const change = changes.map((row, at) =>
    add(multiply(slope[at], combined(row)), sumOfProducts(errorByState[at], tangent)),
  );
  const uChange = filtered(change, lastChange).map((each, at) => add(each, multiply(isRho, uByRho[at])));
  const uncorrelated = inverseRoot.map((row, at) => sumOfProducts(row.slice(0, at + 1), uChange));
  return {
    errors: loop(
      newError,
      [...error, ...slope],
      [...newError, ...scaled.map(([, each]) => each)],
      [...newU, ...products(newU)],
    ),
    gradient: loop(error, weightOnState, onStates, [...onCoefficients, sumOfProducts(weights(u, 1), uByRho)]),
    byState: loop([], errorByState.flat(), scaledByState),
    score: loop([...error, ...change], [score], [sumOfProducts(weights(u, 1), uChange)]),
    whiten: loop([...error, ...change], whitened, uncorrelated),
  };
}

const compiled = new Map<string, VixLoops>();

export function vixLoops(basis: Basis, maturities: number, scale: Spec['vixScale'], hasRho: boolean): VixLoops {
  const key = [basis.states.length, basis.functions.length, maturities, scale, hasRho].join();
  if (!compiled.has(key)) compiled.set(key, loopsFor(basis, maturities, scale, hasRho));
  return compiled.get(key) as VixLoops;
}
