// Symmetric matrices of sums of products, of which a loop needs only the lower triangle.
import { type Program, program } from './generate';
import { multiply, type Node, variables } from './graph';

/** Each pair's product, row by row through the lower triangle. */
export const products = (nodes: Node[]): Node[] =>
  nodes.flatMap((left, row) => nodes.slice(0, row + 1).map((right) => multiply(left, right)));

/** The whole matrix, from entries in the order of `products`. */
export function symmetric(triangle: number[], size: number): number[][] {
  // Row i of the triangle begins after 1 + 2 + ... + i entries.
  const entry = (i: number, j: number): number => (j > i ? entry(j, i) : triangle[(i * (i + 1)) / 2 + j]);
  const rows = [...new Array(size).keys()];
  return rows.map((i) => rows.map((j) => entry(i, j)));
}

const gramLoop = (entries: Node[]): Program =>
  program(() => ({ scalars: [], reads: entries.map((node, at) => [node, at] as const), sums: products(entries) }));
const compiled: Program[] = [];

/** The columns' dot products with each other, as `gram` gives them, but from a compiled loop that makes one pass. */
export function gramOf(columns: Float64Array[]): number[][] {
  compiled[columns.length] ??= gramLoop(variables('entry', columns.length));
  return symmetric(compiled[columns.length]([], columns, columns[0].length), columns.length);
}
