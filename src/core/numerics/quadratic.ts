import { cholesky, inner, plusScaled, solveCholesky, solveLower, solveUpper, zeros } from './vectors';

/** A linear constraint on a step d: value + slope . d >= 0. */
export interface LinearConstraint {
  value: number;
  slope: number[];
}

/** Keeps the system solvable when binding rows repeat each other. */
const RIDGE = 1e-13;

export interface QuadraticStep {
  step: number[];
  /** One a row; zero unless the row binds. */
  multipliers: number[];
}

/**
 * Maximises gradient . d - d' L L' d / 2 subject to the rows. In the coordinates L' d this is a projection on to a
 * polyhedron, whose dual is a non-negative least-squares problem; Lawson and Hanson's active-set method solves that,
 * also when binding rows repeat each other.
 */
export function solveQuadratic(root: number[][], gradient: number[], rows: LinearConstraint[]): QuadraticStep {
  const free = solveLower(root, gradient);
  const turned = rows.map(({ slope }) => solveLower(root, slope));
  const lengths = turned.map((normal) => Math.sqrt(inner(normal, normal)) || 1);
  const normals = turned.map((normal, at) => normal.map((entry) => entry / lengths[at]));
  const slackAt = (point: number[], at: number): number => rows[at].value / lengths[at] + inner(normals[at], point);
  const weights = zeros(rows.length);
  let binding: number[] = [];
  let point = free;

  for (let round = 0; round < 3 * rows.length; round++) {
    let worst = -1;
    let violation = -1e-13 * Math.sqrt(inner(point, point));
    for (let at = 0; at < rows.length; at++) {
      const slack = slackAt(point, at);
      if (slack < violation && !binding.includes(at)) [worst, violation] = [at, slack];
    }
    if (worst < 0) break;
    binding.push(worst);

    for (let blocked = true; blocked; ) {
      const products = binding.map((i) => binding.map((j) => inner(normals[i], normals[j]) + (i === j ? RIDGE : 0)));
      const factor = cholesky(products);
      if (!factor) return { step: solveUpper(root, point), multipliers: zeros(rows.length) };
      const shrunk = solveCholesky(
        factor,
        binding.map((at) => -slackAt(free, at)),
      );
      // One refinement undoes the ridge's pull, which would let a step leak through rows that are nearly parallel.
      const target = plusScaled(shrunk, RIDGE, solveCholesky(factor, shrunk));
      // Move towards the target until a multiplier reaches zero, and release that row.
      const reach = binding.map((row, at) => (target[at] < 0 ? weights[row] / (weights[row] - target[at]) : 1));
      const share = Math.min(1, ...reach);
      for (const [at, row] of binding.entries()) {
        weights[row] = share < 1 && reach[at] === share ? 0 : weights[row] + share * (target[at] - weights[row]);
      }
      binding = binding.filter((row) => weights[row] > 0 || (share === 0 && reach[binding.indexOf(row)] > 0));
      blocked = share < 1;
    }
    point = binding.reduce((sum, row) => plusScaled(sum, weights[row], normals[row]), free);
  }
  return { step: solveUpper(root, point), multipliers: weights.map((weight, at) => weight / lengths[at]) };
}
