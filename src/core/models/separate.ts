// Writes an expression as a sum of terms, each a function of the states times a coefficient that is free of them:
//   w + a h (U - lambda)^2 + b h   becomes   1 [w] + h [a (U - lambda)^2 + b].
// The mean over the draw U is then a mean of the coefficients alone.
//
// Every rewriting here must hold whatever the signs are. Only the first state, the variance, is known to be positive.
import {
  add,
  apply,
  dependsOn,
  isIndicator,
  isZero,
  multiply,
  type Node,
  nodeOf,
  nodesOf,
  power,
} from '../numerics/compiler/graph';
import { U } from './quadrature';

/** A coefficient times a product of powers. Each base is a state, or a function of the states that cannot be split. */
interface Monomial {
  powers: Map<Node, number>;
  coefficient: Node;
}

/** An expression that needs more terms than this is taken to have no such form. */
const MOST_TERMS = 40;

/** Equal products have equal keys. */
const keyOf = (powers: Monomial['powers']): string =>
  [...powers]
    .map(([base, exponent]) => `${base.id}^${exponent}`)
    .sort()
    .join();

export const CONSTANT_TERM = keyOf(new Map());

/** The key of the term that is `base` alone. */
export const termOf = (base: Node): string => keyOf(new Map([[base, 1]]));

const constant = (coefficient: Node): Monomial => ({ powers: new Map(), coefficient });
const single = (base: Node, coefficient = nodeOf(1)): Monomial => ({ powers: new Map([[base, 1]]), coefficient });

function product(left: Monomial, right: Monomial): Monomial {
  const powers = new Map(left.powers);
  for (const [base, exponent] of right.powers) {
    const sum = (powers.get(base) ?? 0) + exponent;
    if (sum === 0) powers.delete(base);
    else powers.set(base, sum);
  }
  return { powers, coefficient: multiply(left.coefficient, right.coefficient) };
}

/** Adds up the terms that have the same powers. */
function collected(terms: Monomial[]): Monomial[] | undefined {
  const sums = new Map<string, Monomial>();
  for (const { powers, coefficient } of terms) {
    const key = keyOf(powers);
    sums.set(key, { powers, coefficient: add(sums.get(key)?.coefficient ?? 0, coefficient) });
  }
  return sums.size > MOST_TERMS ? undefined : [...sums.values()].filter(({ coefficient }) => !isZero(coefficient));
}

/**
 * (c x^p)^r = c^r x^(p r). For a fractional r that needs x to be positive, which it is if it is the variance, or if the
 * left side is undefined otherwise. So sqrt(q)^2 is q, but sqrt(q^2) is not.
 */
function raised({ powers, coefficient }: Monomial, exponent: number, variance: Node): Monomial | undefined {
  const signed = [...powers].filter(([base]) => base !== variance);
  // An even power, or a product of two bases, can be positive though a base is negative.
  const hidesSign = signed.length > 1 || signed.some(([, each]) => each % 2 === 0);
  if (!Number.isInteger(exponent) && hidesSign) return undefined;
  return {
    powers: new Map(exponent === 0 ? [] : [...powers].map(([base, each]) => [base, each * exponent])),
    coefficient: power(coefficient, exponent),
  };
}

function exponentOf({ operation, inputs }: Node): number | undefined {
  if (operation === 'inverse') return -1;
  if (operation === 'sqrt') return 0.5;
  return operation === 'power' ? inputs[1].value : undefined;
}

/** The terms of a node from those of its inputs, or undefined if no rule splits it. */
function split(node: Node, inputs: Monomial[][], variance: Node): Monomial[] | undefined {
  const [left, right] = inputs;
  if (node.operation === 'add') return collected([...left, ...right]);
  if (node.operation === 'multiply') return collected(left.flatMap((a) => right.map((b) => product(a, b))));

  // Any other function can be split only if it is of a single term.
  if (inputs.some((terms) => terms.length > 1)) return undefined;
  const singles = inputs.map(([term = constant(nodeOf(0))]) => term);
  if (singles.every(({ powers }) => powers.size === 0)) {
    return [constant(apply(node.operation, ...singles.map(({ coefficient }) => coefficient)))];
  }
  const [term] = singles;
  const exponent = exponentOf(node);
  if (exponent !== undefined) {
    const result = raised(term, exponent, variance);
    return result && [result];
  }

  const powerOfVariance = term.powers.get(variance);
  if (powerOfVariance === undefined || term.powers.size > 1) return undefined;
  // c h^p has the sign of c, and ln(c h^p) = ln c + p ln h.
  const ofCoefficient = (): Monomial => constant(apply(node.operation, term.coefficient));
  if (isIndicator(node)) return [ofCoefficient()];
  if (node.operation !== 'log') return undefined;
  return collected([ofCoefficient(), single(apply('log', variance), nodeOf(powerOfVariance))]);
}

/** The coefficients, by the key of their term. Undefined if the states and the draw cannot be told apart. */
export function separated(root: Node, states: readonly Node[]): Map<string, Node> | undefined {
  // `found` holds the terms of each node that depends on a state. Any other node is a coefficient as it stands.
  const found = new Map<Node, Monomial[]>(states.map((state) => [state, [single(state)]]));
  const termsOf = (node: Node): Monomial[] => found.get(node) ?? [constant(node)];
  for (const node of nodesOf([root])) {
    if (!node.inputs.some((input) => found.has(input))) continue;
    const terms = split(node, node.inputs.map(termsOf), states[0]);
    if (!terms && dependsOn(node, [U])) return undefined;
    found.set(node, terms ?? [single(node)]);
  }
  return new Map(termsOf(root).map(({ powers, coefficient }) => [keyOf(powers), coefficient]));
}
