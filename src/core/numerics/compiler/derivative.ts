// Exact derivatives of expressions, and of recursions, as further expressions.
import {
  add,
  apply,
  isZero,
  multiply,
  type Node,
  nodeOf,
  nodesOf,
  power,
  subtract,
  type Term,
  variable,
} from './graph';

/** This stands in for a power's base of 0. */
const TINY_BASE = 1e-300;

/** The derivative of a node by its input at position `at`. An indicator's is 0 on both sides of its jump. */
function partial(node: Node, at: number): Term {
  const [x, y] = node.inputs;
  switch (node.operation) {
    case 'add':
      return 1;
    case 'multiply':
      return node.inputs[1 - at];
    case 'inverse':
      return multiply(-1, multiply(node, node));
    case 'sqrt':
      return multiply(0.5, apply('inverse', node));
    case 'exp':
      return node;
    case 'log':
      return apply('inverse', x);
    case 'logGamma':
      return apply('digamma', x);
    case 'power': {
      // The derivative of x^y is y x^(y - 1) by x, and x^y ln x by y.
      // At a base of 0 either formula may give 0 times infinity, where the limit is 0.
      const base = add(x, multiply(apply('notPositive', x), TINY_BASE));
      return at === 0 ? multiply(y, power(base, subtract(y, 1))) : multiply(node, apply('log', base));
    }
    default:
      return 0;
  }
}

/** The derivative of the expression `root` by the node `by`. The chain rule is applied to each node after its inputs. */
export function derivative(root: Node, by: Node): Node {
  const slopes = new Map<Node, Node>([[by, nodeOf(1)]]);
  for (const node of nodesOf([root])) {
    if (node === by) continue;
    const ofInputs = node.inputs.map((input) => slopes.get(input) as Node);
    slopes.set(node, add(...ofInputs.map((slope, at) => (isZero(slope) ? 0 : multiply(partial(node, at), slope)))));
  }
  return slopes.get(root) as Node;
}

/** A variable that a loop carries from one turn to the next. */
export interface Recurrence {
  variable: Node;
  first: Node;
  next: Node;
}

export interface Differentiated {
  /** The states, then their tangents. */
  carried: Recurrence[];
  /** By state, then by parameter. Those that are always zero are the number 0. */
  tangents: Node[][];
  /** A node's derivative by each parameter, directly and through the states. */
  gradient(node: Node): Node[];
}

/**
 * Forward-mode differentiation of a recursion x' = f(x, p), where x' is the next value of x. The derivatives of the states
 * by a parameter, which are called their tangents, obey a recursion of their own: dx'/dp = df/dp + (df/dx) dx/dp.
 */
export function differentiated(states: Recurrence[], parameters: readonly Node[]): Differentiated {
  const used = new Set(nodesOf(states.flatMap(({ first, next }) => [first, next])));
  const tangents = states.map((_, state) =>
    parameters.map((parameter, at) => (used.has(parameter) ? variable(`#d ${state} ${at}`) : nodeOf(0))),
  );
  const gradient = (node: Node): Node[] => {
    const byState = states.map((state) => derivative(node, state.variable));
    return parameters.map((parameter, at) =>
      add(derivative(node, parameter), ...byState.map((slope, state) => multiply(slope, tangents[state][at]))),
    );
  };
  const tangentRecurrences = states.flatMap(({ first, next }, state) =>
    gradient(next).map((slope, at) => ({
      variable: tangents[state][at],
      first: derivative(first, parameters[at]),
      next: slope,
    })),
  );
  const notAlwaysZero = tangentRecurrences.filter((tangent) => !isZero(tangent.variable));
  return { carried: [...states, ...notAlwaysZero], tangents, gradient };
}
