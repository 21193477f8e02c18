// Turns a graph into a straight-line JavaScript loop. The source holds only numbers and names made here, never a user's text.
//
// Every loop has this shape, where a turn is one iteration, such as a day of the sample or a simulated path:
//   take the scalars, and compute all that depends on them alone
//   give each carried variable its first value
//   on each turn: read the columns, compute, write the columns, add to the sums, and move the carried variables on
//   return the sums, and the finals, which are computed once after the last turn
import { digamma, logGamma } from '../../stats/distributions';
import { exponential } from '../exponential';
import { derivative, type Recurrence } from './derivative';
import { dependsOn, type Node, nodesOf, type Operation, substitute } from './graph';
import { poolableLogs, TURNS_A_LOGARITHM } from './pooled-logs';

export interface Loop {
  /** Variables that keep one value throughout. What depends on them alone is computed before the loop. */
  scalars: readonly Node[];
  /** Variables that take a column's entry on each turn, each with the position of its column. */
  reads?: readonly (readonly [Node, number])[];
  /** Nodes that are stored in a column on each turn, each with the position of its column. */
  writes?: readonly (readonly [Node, number])[];
  /**
   * The written columns all come from one call of `zeroColumns`. They are then reached as parts of its one array, which
   * is a quarter faster where there are more of them than the processor has registers.
   */
  writesOneBlock?: boolean;
  /** Variables that one turn passes to the next. */
  carried?: readonly Recurrence[];
  /** Nodes that are summed over the turns. */
  sums?: readonly Node[];
  /** Lets the sums share their logarithms among turns (pooled-logs.ts). None may be of a negative number. */
  poolsLogs?: boolean;
  /** Nodes that are computed after the loop, from the scalars and the last values of the carried variables. */
  finals?: readonly Node[];
}

/** Gives the sums and the finals, in one list. */
export type Program = (scalars: ArrayLike<number>, columns?: readonly Float64Array[], turns?: number) => number[];

/** The JavaScript for each operation, from the names of its inputs. */
const CODE: Partial<Record<Operation, (a: string, b: string, c: string) => string>> = {
  add: (a, b) => `${a}+${b}`,
  multiply: (a, b) => `${a}*${b}`,
  inverse: (a) => `1/${a}`,
  power: (a, b) => `Math.pow(${a},${b})`,
  sqrt: (a) => `Math.sqrt(${a})`,
  exp: (a) => `exp(${a})`,
  log: (a) => `Math.log(${a})`,
  logGamma: (a) => `logGamma(${a})`,
  digamma: (a) => `digamma(${a})`,
  negative: (a) => `+(${a}<0)`,
  notPositive: (a) => `+(${a}<=0)`,
  choose: (a, b, c) => `${a}!==0?${b}:${c}`,
};

const nameOf = ({ id, value }: Node): string => (value === undefined ? `v${id}` : `(${value})`);

/** The nodes that change from turn to turn. `nodes` has each after its inputs. */
function varyingAmong(nodes: Node[], sources: Node[]): Set<Node> {
  const varying = new Set(sources);
  for (const node of nodes) if (node.inputs.some((input) => varying.has(input))) varying.add(node);
  return varying;
}

/** A line that computes each of the nodes, apart from numbers and variables. */
function linesFor(nodes: Node[]): string[] {
  return nodes.flatMap((node) => {
    const [a, b, c] = node.inputs.map(nameOf);
    const code = CODE[node.operation]?.(a, b, c);
    return code ? `const ${nameOf(node)}=${code};` : [];
  });
}

/** Each sum as its terms without the pooled logarithms, and the factor by which it has each of those. */
const splitSums = (sums: readonly Node[], logs: Node[]): { rest: Node; factors: Node[] }[] =>
  sums.map((sum) => ({
    rest: substitute(
      sum,
      logs.map((log) => [log, 0]),
    ),
    factors: logs.map((log) => derivative(sum, log)),
  }));

/** Sorts a loop's nodes into those that are computed before it, on each turn and after it. */
function planOf(loop: Loop) {
  const { writes = [], carried = [], finals = [] } = loop;
  const changing = [...(loop.reads ?? []).map(([node]) => node), ...carried.map(({ variable }) => variable)];
  const passedOn = [...writes.map(([node]) => node), ...carried.map(({ next }) => next)];
  const logs = loop.poolsLogs ? poolableLogs(loop.sums ?? [], passedOn, (node) => dependsOn(node, changing)) : [];
  const sums = splitSums(loop.sums ?? [], logs);
  const logArguments = logs.map(({ inputs: [input] }) => input);

  const eachTurn = [...passedOn, ...sums.map(({ rest }) => rest), ...logArguments];
  const beforeLoop = [...carried.map(({ first }) => first), ...sums.flatMap(({ factors }) => factors)];
  const all = nodesOf([...beforeLoop, ...eachTurn, ...finals]);
  const used = new Set(all);
  const reads = (loop.reads ?? []).filter(([node]) => used.has(node));
  const varying = varyingAmong(all, changing);
  const varyingFor = (roots: readonly Node[]): Node[] => nodesOf(roots).filter((node) => varying.has(node));
  const invariant = all.filter((node) => !varying.has(node));
  return { used, reads, sums, logs, logArguments, invariant, inTurn: varyingFor(eachTurn), atEnd: varyingFor(finals) };
}

/** The lines that prepare for writing, and the code for a written column's entry on turn t. */
function targetsOf({ writes = [], writesOneBlock }: Loop): { setUp: string[]; entryOf(at: number): string } {
  if (!writesOneBlock) return { setUp: [], entryOf: (at) => `column${at}[t]` };
  const positions = writes.map(([, at]) => at);
  const block = `const block=new Float64Array(column${positions[0]}.buffer);`;
  const offsets = positions.map(
    (at) => `const offset${at}=column${at}.byteOffset/${Float64Array.BYTES_PER_ELEMENT}|0;`,
  );
  return { setUp: [block, ...offsets], entryOf: (at) => `block[offset${at}+t]` };
}

function sourceOf(loop: Loop): string {
  const { scalars, writes = [], carried = [], finals = [] } = loop;
  const { used, reads, sums, logs, logArguments, invariant, inTurn, atEnd } = planOf(loop);
  const columns = new Set([...reads, ...writes].map(([, at]) => at));
  const targets = targetsOf(loop);

  const before = [
    // The unary plus has V8 unbox each number once, outside the loop.
    ...scalars.flatMap((node, at) => (used.has(node) ? `const ${nameOf(node)}=+scalars[${at}];` : [])),
    ...[...columns].map((at) => `const column${at}=columns[${at}];`),
    ...targets.setUp,
    ...linesFor(invariant),
    ...carried.map(({ variable, first }) => `let ${nameOf(variable)}=${nameOf(first)};`),
    ...sums.map((_, at) => `let sum${at}=0;`),
    ...logs.map((_, at) => `let logSum${at}=0,product${at}=1;`),
  ];
  const endsProduct = `t%${TURNS_A_LOGARITHM}===${TURNS_A_LOGARITHM - 1}`;
  const turn = [
    ...reads.map(([node, at]) => `const ${nameOf(node)}=column${at}[t];`),
    ...linesFor(inTurn),
    ...writes.map(([node, at]) => `${targets.entryOf(at)}=${nameOf(node)};`),
    ...sums.map(({ rest }, at) => `sum${at}+=${nameOf(rest)};`),
    ...logArguments.map((node, at) => `product${at}*=${nameOf(node)};`),
    ...logs.map((_, at) => `if(${endsProduct}){logSum${at}+=Math.log(product${at});product${at}=1}`),
    // All the next values are taken before any is stored, since one may be another's present value.
    ...carried.map(({ next }, at) => `const next${at}=${nameOf(next)};`),
    ...carried.map(({ variable }, at) => `${nameOf(variable)}=next${at};`),
  ];
  const pooledTerm = (factor: Node, at: number): string =>
    factor.value === 0 ? '' : `+${nameOf(factor)}*(logSum${at}+Math.log(product${at}))`;
  const totals = sums.map(({ factors }, at) => `sum${at}${factors.map(pooledTerm).join('')}`);
  const results = [...totals, ...finals.map(nameOf)];
  return [
    'return function(scalars,columns,turns){',
    ...before,
    'for(let t=0;t<turns;t++){',
    ...turn,
    '}',
    ...linesFor(atEnd),
    `return [${results}]}`,
  ].join('\n');
}

type Factory = (...helpers: ((x: number) => number)[]) => Program;

/** How source becomes a function. A page whose Content Security Policy forbids `new Function` replaces `load`. */
export const loader = { load: (source: string): Factory => new Function(`return ${source}`)() };

/** The loop is built and compiled on its first use. */
export function program(build: () => Loop): Program {
  let compiled: Program | undefined;
  return (scalars, columns, turns = 0) => {
    compiled ??= loader.load(`function(exp,logGamma,digamma){${sourceOf(build())}}`)(exponential, logGamma, digamma);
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

/** The chain rule. From f with its derivatives by the `inputs` x, and x with theirs by p, it gives f with those by p. */
export function chainRule(outer: Dual, inputs: readonly Dual[]): Dual {
  const slope = inputs[0].slope.map(() => 0);
  for (let input = 0; input < inputs.length; input++) {
    const inner = inputs[input].slope;
    for (let at = 0; at < inner.length; at++) slope[at] += outer.slope[input] * inner[at];
  }
  return { value: outer.value, slope };
}
