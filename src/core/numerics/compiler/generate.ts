// Turns a graph into a straight-line JavaScript loop. The source holds only numbers and names made here, never a user's text.
import { digamma, logGamma } from '../../stats/distributions';
import { derivative, type Recurrence } from './derivative';
import { type Node, nodesOf, type Operation } from './graph';

export interface Loop {
  /** Variables that keep one value throughout. What depends on them alone is computed before the loop. */
  scalars: readonly Node[];
  /** Variables that take a column's entry on each turn, and nodes that are stored in one. Each has the column's position. */
  reads?: readonly (readonly [Node, number])[];
  writes?: readonly (readonly [Node, number])[];
  carried?: readonly Recurrence[];
  sums?: readonly Node[];
  /** Nodes whose logarithms are summed. */
  logSums?: readonly Node[];
  /** Of the scalars, and of the carried variables as the last turn leaves them. */
  finals?: readonly Node[];
}

/** Gives the sums, the sums of logarithms and the finals, in one list. */
export type Program = (scalars: ArrayLike<number>, columns?: readonly Float64Array[], turns?: number) => number[];

const CODE: Partial<Record<Operation, (a: string, b: string, c: string) => string>> = {
  add: (a, b) => `${a}+${b}`,
  multiply: (a, b) => `${a}*${b}`,
  inverse: (a) => `1/${a}`,
  power: (a, b) => `Math.pow(${a},${b})`,
  sqrt: (a) => `Math.sqrt(${a})`,
  exp: (a) => `Math.exp(${a})`,
  log: (a) => `Math.log(${a})`,
  logGamma: (a) => `logGamma(${a})`,
  digamma: (a) => `digamma(${a})`,
  negative: (a) => `+(${a}<0)`,
  notPositive: (a) => `+(${a}<=0)`,
  choose: (a, b, c) => `${a}!==0?${b}:${c}`,
};

const nameOf = ({ id, value }: Node): string => (value === undefined ? `v${id}` : `(${value})`);

function sourceOf({
  scalars,
  reads = [],
  writes = [],
  carried = [],
  sums = [],
  logSums = [],
  finals = [],
}: Loop): string {
  const daily = [...writes.map(([node]) => node), ...carried.map(({ next }) => next), ...sums, ...logSums];
  const varying = new Set([...reads.map(([node]) => node), ...carried.map(({ variable }) => variable)]);
  const all = nodesOf([...carried.map(({ first }) => first), ...daily, ...finals]);
  for (const node of all) if (node.inputs.some((input) => varying.has(input))) varying.add(node);
  const used = new Set(all);
  const needed = reads.filter(([node]) => used.has(node));
  const computed = (nodes: Node[], isVarying: boolean): string[] =>
    nodes.flatMap((node) => {
      const [a, b, c] = node.inputs.map(nameOf);
      const code = varying.has(node) === isVarying && CODE[node.operation]?.(a, b, c);
      return code ? `const ${nameOf(node)}=${code};` : [];
    });
  const results = [
    ...sums.map((_, at) => `s${at}`),
    ...logSums.map((_, at) => `l${at}+Math.log(p${at})`),
    ...finals.map(nameOf),
  ];
  return [
    'return function(scalars,columns,turns){',
    // The unary plus has V8 unbox each number once, outside the loop.
    ...scalars.flatMap((node, at) => (used.has(node) ? `const ${nameOf(node)}=+scalars[${at}];` : [])),
    ...[...new Set([...needed, ...writes].map(([, at]) => at))].map((at) => `const c${at}=columns[${at}];`),
    ...computed(all, false),
    ...carried.map(({ variable, first }) => `let ${nameOf(variable)}=${nameOf(first)};`),
    ...sums.map((_, at) => `let s${at}=0;`),
    ...logSums.map((_, at) => `let l${at}=0,p${at}=1;`),
    'for(let t=0;t<turns;t++){',
    ...needed.map(([node, at]) => `const ${nameOf(node)}=c${at}[t];`),
    ...computed(nodesOf(daily), true),
    ...writes.map(([node, at]) => `c${at}[t]=${nameOf(node)};`),
    ...sums.map((node, at) => `s${at}+=${nameOf(node)};`),
    // One logarithm for sixteen turns: it would otherwise cost as much as the rest of the loop.
    ...logSums.map((node, at) => `p${at}*=${nameOf(node)};if((t&15)===15){l${at}+=Math.log(p${at});p${at}=1}`),
    ...carried.map(({ next }, at) => `const n${at}=${nameOf(next)};`),
    ...carried.map(({ variable }, at) => `${nameOf(variable)}=n${at};`),
    '}',
    ...computed(nodesOf(finals), true),
    `return [${results}]}`,
  ].join('\n');
}

type Factory = (...helpers: ((x: number) => number)[]) => Program;

/** How source becomes a function. A page whose content policy forbids this way puts in another. */
export const loader = { load: (source: string): Factory => new Function(`return ${source}`)() };

/** The loop is built and compiled on its first use. */
export function program(build: () => Loop): Program {
  let compiled: Program | undefined;
  return (scalars, columns, turns = 0) => {
    compiled ??= loader.load(`function(logGamma,digamma){${sourceOf(build())}}`)(logGamma, digamma);
    return compiled(scalars, columns, turns);
  };
}

/** A number with its derivative by each parameter. */
export interface Dual {
  value: number;
  slope: number[];
}

const withSlopes = (nodes: readonly Node[], by: readonly Node[]): Node[] =>
  nodes.flatMap((node) => [node, ...by.map((each) => derivative(node, each))]);

/** Reads a list in which each value is followed by its `size` derivatives. */
export function dualsIn(results: number[], size: number): Dual[] {
  const duals: Dual[] = [];
  for (let at = 0; at < results.length; at += size + 1) {
    duals.push({ value: results[at], slope: results.slice(at + 1, at + 1 + size) });
  }
  return duals;
}

/** The function from values of `variables` to `nodes`, with their derivatives. */
export function differentiable(
  nodes: readonly Node[],
  variables: readonly Node[],
): (values: readonly number[]) => Dual[] {
  const run = program(() => ({ scalars: variables, finals: withSlopes(nodes, variables) }));
  return (values) => dualsIn(run(values), variables.length);
}

/** The chain rule: `outer` has its derivatives by `inputs`, and the result by whatever they depend on. */
export function chainRule(outer: Dual, inputs: readonly Dual[]): Dual {
  const slope = inputs[0].slope.map(() => 0);
  for (let input = 0; input < inputs.length; input++) {
    const inner = inputs[input].slope;
    for (let at = 0; at < inner.length; at++) slope[at] += outer.slope[input] * inner[at];
  }
  return { value: outer.value, slope };
}
