// Expressions as a graph in which equal subexpressions are one node, so that each is computed once, and so that === tells
// whether two expressions are the same. The functions here build nodes, and simplify only what holds for every sign.
//
//   const next = add(variable('w'), multiply(variable('b'), variable('h')));   // w + b h
//
// derivative.ts differentiates such a graph, and generate.ts turns it into a JavaScript loop. A variable whose name begins
// with # is ours, since no user's name can.

export type Operation =
  | 'number'
  | 'variable'
  | 'add'
  | 'multiply'
  | 'inverse'
  | 'power'
  | 'sqrt'
  | 'exp'
  | 'log'
  | 'logGamma'
  | 'digamma'
  /** The indicator of x < 0. */
  | 'negative'
  /** The indicator of x <= 0. */
  | 'notPositive'
  /** The second input if the first is not 0, and else the third. Its derivative is taken to be 0. */
  | 'choose';

export interface Node {
  readonly id: number;
  readonly operation: Operation;
  readonly inputs: readonly Node[];
  /** Only a number has a value. */
  readonly value?: number;
  /** Only a variable has a name. It never reaches generated code. */
  readonly name?: string;
}

/** A node, or a number that stands for one. */
export type Term = Node | number;

const known = new Map<string, Node>();

/** The one node that has this operation and these inputs. */
function node(operation: Operation, inputs: Node[], leaf: Pick<Node, 'value' | 'name'> = {}): Node {
  const key = `${operation} ${leaf.value ?? leaf.name ?? inputs.map(({ id }) => id)}`;
  if (!known.has(key)) known.set(key, { id: known.size, operation, inputs, ...leaf });
  return known.get(key) as Node;
}

export const variable = (name: string): Node => node('variable', [], { name });
/** A list of our own variables, numbered from 0. */
export const variables = (name: string, length: number): Node[] =>
  Array.from({ length }, (_, at) => variable(`#${name} ${at}`));
export const nodeOf = (term: Term): Node => (typeof term === 'number' ? node('number', [], { value: term }) : term);
export const isZero = ({ value }: Node): boolean => value === 0;
export const isIndicator = ({ operation }: Node): boolean => operation === 'negative' || operation === 'notPositive';

/** Numbers come first, and the rest in the order of their making, so that a + b and b + a are one node. */
function ordered(a: Node, b: Node): Node[] {
  if (a.value !== undefined) return [a, b];
  if (b.value !== undefined) return [b, a];
  return a.id < b.id ? [a, b] : [b, a];
}

function sumOfTwo(left: Node, right: Node): Node {
  const [a, b] = ordered(left, right);
  if (a.value !== undefined && b.value !== undefined) return nodeOf(a.value + b.value);
  if (isZero(a)) return b;
  return a === b ? multiply(2, a) : node('add', [a, b]);
}

function productOfTwo(left: Node, right: Node): Node {
  const [a, b] = ordered(left, right);
  if (a.value === undefined) return node('multiply', [a, b]);
  if (b.value !== undefined) return nodeOf(a.value * b.value);
  // 2 (3 x) is 6 x.
  const [factor, rest] = b.operation === 'multiply' ? b.inputs : [];
  if (factor?.value !== undefined) return multiply(a.value * factor.value, rest);
  if (a.value === 0) return a;
  return a.value === 1 ? b : node('multiply', [a, b]);
}

export const add = (...terms: Term[]): Node => terms.map(nodeOf).reduce(sumOfTwo, nodeOf(0));
export const multiply = (...terms: Term[]): Node => terms.map(nodeOf).reduce(productOfTwo, nodeOf(1));

export const sumOfProducts = (left: readonly Term[], right: readonly Term[]): Node =>
  add(...left.map((entry, at) => multiply(entry, right[at])));
export const subtract = (from: Term, term: Term): Node => (from === term ? nodeOf(0) : add(from, multiply(-1, term)));
export const divide = (top: Term, bottom: Term): Node => multiply(top, apply('inverse', bottom));

const ON_NUMBERS: Partial<Record<Operation, (x: number) => number>> = {
  inverse: (x) => 1 / x,
  sqrt: Math.sqrt,
  exp: Math.exp,
  log: Math.log,
  negative: (x) => +(x < 0),
  notPositive: (x) => +(x <= 0),
};

/** Any operation, such as `apply('sqrt', h)`. A function of a number is computed at once. */
export function apply(operation: Operation, ...terms: Term[]): Node {
  if (operation === 'add') return add(...terms);
  if (operation === 'multiply') return multiply(...terms);
  if (operation === 'power') return power(terms[0], terms[1]);
  const inputs = terms.map(nodeOf);
  const [first] = inputs;
  if (first.value !== undefined && ON_NUMBERS[operation]) return nodeOf(ON_NUMBERS[operation](first.value));
  return operation === 'log' && first.operation === 'exp' ? first.inputs[0] : node(operation, inputs);
}

/** A whole or half power up to this is written as products and a root, which are far faster than Math.pow. */
const LARGEST_EXPANDED_POWER = 8;

export function power(base: Term, exponent: Term): Node {
  const x = nodeOf(base);
  const p = nodeOf(exponent).value;
  if (p === undefined || !Number.isInteger(2 * p) || Math.abs(p) > LARGEST_EXPANDED_POWER) {
    return node('power', [x, nodeOf(exponent)]);
  }
  if (p < 0) return apply('inverse', power(x, -p));
  const factors = new Array<Node>(Math.floor(p)).fill(x);
  return multiply(...factors, Number.isInteger(p) ? 1 : apply('sqrt', x));
}

/** |x| = x (1 - 2 (x < 0)). The search and the integrals find kinks by looking for indicators, so it is written with one. */
export const absolute = (x: Term): Node => multiply(x, subtract(1, multiply(2, apply('negative', x))));

/** Every node that `roots` need, each after its inputs. */
export function nodesOf(roots: readonly Node[]): Node[] {
  const found = new Set<Node>();
  const visit = (each: Node): void => {
    if (found.has(each)) return;
    each.inputs.forEach(visit);
    found.add(each);
  };
  roots.forEach(visit);
  return [...found];
}

export const dependsOn = (root: Node, on: readonly Node[]): boolean =>
  nodesOf([root]).some((each) => on.includes(each));

/** `root` with each key of `replacements` replaced. A key may be any node, and the outermost match counts. */
export function substitute(root: Node, replacements: Iterable<readonly [Node, Term]>): Node {
  const done = new Map([...replacements].map(([from, to]) => [from, nodeOf(to)]));
  for (const each of nodesOf([root])) {
    if (done.has(each)) continue;
    const inputs = each.inputs.map((input) => done.get(input) as Node);
    done.set(each, inputs.every((input, at) => input === each.inputs[at]) ? each : apply(each.operation, ...inputs));
  }
  return done.get(root) as Node;
}
