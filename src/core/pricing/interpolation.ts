/** Points at which to compute a smooth function, and how to combine the results to get it elsewhere. */
export interface Interpolation {
  nodes: number[];
  /** One list a point asked for, with one weight a node. */
  weights: number[][];
}

/** Polynomial interpolation at Chebyshev's nodes over the range of `points`, by Lagrange's formula. */
export function chebyshev(points: readonly number[], count: number): Interpolation {
  const low = points.reduce((a, b) => Math.min(a, b));
  const high = points.reduce((a, b) => Math.max(a, b));
  const nodes = Array.from(
    { length: count },
    (_, at) => (low + high) / 2 + ((high - low) / 2) * Math.cos((Math.PI * (at + 0.5)) / count),
  );
  const basis = (point: number, at: number): number =>
    nodes.reduce((weight, node, other) => (other === at ? weight : (weight * (point - node)) / (nodes[at] - node)), 1);
  return { nodes, weights: points.map((point) => nodes.map((_, at) => basis(point, at))) };
}
