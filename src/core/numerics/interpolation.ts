/** Points at which to compute a smooth function, and how to combine the results to get it elsewhere. */
export interface Interpolation {
  nodes: number[];
  /** The function at point i is the sum over j of weights[i][j] times its value at node j. */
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

/** A cubic piece never falls if the slope at each end is at most this many times that of its chord. */
const MONOTONE_SLOPE_LIMIT = 3;

/**
 * A cubic spline through rising points. Its slope at an inner point is that of the parabola through the point and its two
 * neighbours (Bessel's slope), capped so that the spline never falls (Hyman 1983). At either end it has the slope of the
 * chord. A `smoothness` below 1 blends it with the straight lines between the points.
 */
export function risingSpline(xs: readonly number[], ys: readonly number[], smoothness: number): (x: number) => number {
  const widths = xs.slice(1).map((x, at) => x - xs[at]);
  const chords = widths.map((width, at) => (ys[at + 1] - ys[at]) / width);
  const slopes = xs.map((_, at) => {
    const [left, right] = [chords[at - 1], chords[at]];
    if (left === undefined || right === undefined) return left ?? right;
    const bessel = (widths[at] * left + widths[at - 1] * right) / (widths[at - 1] + widths[at]);
    return Math.min(bessel, MONOTONE_SLOPE_LIMIT * left, MONOTONE_SLOPE_LIMIT * right);
  });
  return (x) => {
    const lastPieceBegun = widths.findLastIndex((_, each) => xs[each] <= x);
    const at = Math.max(0, lastPieceBegun);
    // Hermite's cubic, written as the chord plus a bend. s runs from 0 to 1 across the piece.
    const s = (x - xs[at]) / widths[at];
    const bend = (1 - s) * ((1 - s) * (slopes[at] - chords[at]) - s * (slopes[at + 1] - chords[at]));
    return ys[at] + (x - xs[at]) * (chords[at] + smoothness * bend);
  };
}
