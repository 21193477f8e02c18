// Splits an expression into products of powers of the states, each with a coefficient that is free of them.
import {
  add,
  apply,
  isIndicator,
  isZero,
  multiply,
  type Node,
  nodeOf,
  nodesOf,
  power,
} from '../numerics/compiler/graph';

/** Coefficients by their powers, such as "1,0,0": one for each state, and a last for the logarithm of the first. */
export type Terms = Map<string, Node>;

const MOST_TERMS = 40;

const powersOf = (key: string): number[] => key.split(',').map(Number);

function collected(terms: [number[], Node][]): Terms | undefined {
  const sums: Terms = new Map();
  for (const [powers, coefficient] of terms) sums.set(powers.join(), add(sums.get(powers.join()) ?? 0, coefficient));
  return sums.size > MOST_TERMS ? undefined : new Map([...sums].filter(([, coefficient]) => !isZero(coefficient)));
}

/** Undefined if the expression is no such sum. The first state is a variance, so it is known to be positive. */
export function separated(root: Node, states: readonly Node[]): Terms | undefined {
  const unit = (at: number): number[] => [...states, 0].map((_, other) => +(other === at));
  const none = unit(-1);
  const found = new Map<Node, Terms | undefined>(
    states.map((state, at) => [state, collected([[unit(at), nodeOf(1)]])]),
  );

  function termsOf(node: Node): Terms | undefined {
    if (!node.inputs.every((input) => !found.has(input) || found.get(input))) return undefined;
    const [left, right] = node.inputs.map((input): [number[], Node][] =>
      found.has(input)
        ? [...(found.get(input) as Terms)].map(([key, value]) => [powersOf(key), value])
        : [[none, input]],
    );
    if (node.operation === 'add') return collected([...left, ...right]);
    if (node.operation === 'multiply') {
      return collected(
        left.flatMap(([p, a]) =>
          right.map(([q, b]): [number[], Node] => [p.map((x, at) => x + q[at]), multiply(a, b)]),
        ),
      );
    }
    // Any other function must be of a single term.
    if (left.length !== 1) return undefined;
    const [[powers, coefficient]] = left;
    const exponent = { inverse: -1, sqrt: 0.5, power: node.inputs[1]?.value }[node.operation as string];
    if (exponent !== undefined) return collected([[powers.map((x) => x * exponent), power(coefficient, exponent)]]);
    if (powers.some((x, at) => at > 0 && x !== 0) || right?.some(([others]) => others.some(Boolean))) return undefined;
    const rest: [number[], Node] = [none, apply(node.operation, coefficient, ...(right ? [right[0]?.[1] ?? 0] : []))];
    if (powers[0] === 0 || isIndicator(node)) return collected([rest]);
    return node.operation === 'log' ? collected([rest, [unit(states.length), nodeOf(powers[0])]]) : undefined;
  }

  for (const node of nodesOf([root])) if (node.inputs.some((input) => found.has(input))) found.set(node, termsOf(node));
  return found.has(root) ? found.get(root) : collected([[none, root]]);
}

/** The key of the term that is the state at position `at` alone: -1 for the constant, and `count` for the logarithm. */
export const keyOf = (at: number, count: number): string =>
  Array.from({ length: count + 1 }, (_, other) => +(other === at)).join();
