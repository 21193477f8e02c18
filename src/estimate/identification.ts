// What the data and the constraints leave to be estimated at a maximum.
import type { Warning } from '../market/market';
import { along, eigenpairs, inner, unit, zeros } from '../stats/vectors';
import type { Ascent } from './optimiser';

export interface Geometry {
  atBound: string[];
  unidentified: string[];
  /** Directions that leave the likelihood unchanged. */
  flat: number[][];
  /** Directions that span what is left once flat and binding directions are taken out. */
  basis: number[][];
  warnings: Warning[];
}

/** What `geometryAt` needs to know of the coordinates. */
export interface Coordinates {
  free: string[];
  scales: number[];
  lower: number[];
  upper: number[];
}

const normalised = (vector: number[]): number[] =>
  vector.map((entry) => entry / (Math.sqrt(inner(vector, vector)) || 1));

export function geometryAt(
  space: Coordinates,
  ascent: Ascent,
  rules: { text: string; value: number; slope: number[] }[],
): Geometry {
  const { point, curvature } = ascent;
  const size = point.length;
  // In units of each parameter's own information the matrix has a unit diagonal, and its rank can be read off.
  const widths = curvature.map((row, at) => (row[at] > 1e-12 ? 1 / Math.sqrt(row[at]) : 1));
  const correlation = curvature.map((row, i) => row.map((value, j) => value * widths[i] * widths[j]));
  const flat = eigenpairs(correlation)
    .filter(({ value }) => value < 1e-11)
    .map(({ vector }) => vector);
  const unidentified = space.free.filter((_, at) => flat.some((vector) => Math.abs(vector[at]) > 1e-4));

  const warnings: Warning[] = [];
  const binding: number[][] = [];
  const bind = (slope: number[], message: string): boolean => {
    const normal = normalised(slope.map((entry, at) => entry * widths[at]));
    if (normal.every((entry) => entry === 0)) return false;
    // A limit that the estimate can slide away from at no cost does not hold it.
    if (flat.every((vector) => Math.abs(inner(vector, normal)) < 1e-4)) binding.push(normal);
    if (!warnings.some((warning) => warning.message === message)) warnings.push({ code: 'at-bound', message });
    return true;
  };
  const atBound = space.free.filter((name, at) => {
    const bound = [space.lower[at], space.upper[at]].find(
      (end) => Math.abs(point[at] - end) < 1e-7 * widths[at] + 1e-11,
    );
    if (bound === undefined) return false;
    return bind(unit(size, at), `${name} is on its bound of ${bound * space.scales[at]}, so it has no standard error.`);
  });
  for (const { text, value, slope } of rules) {
    if (value > 1e-9 * Math.sqrt(inner(slope, slope))) continue;
    bind(slope, `The maximum lies on the limit of ${text}. Standard errors take that limit as given.`);
  }
  if (unidentified.length > 0) {
    const [subject, verb] =
      unidentified.length > 1 ? ['Other values of them fit', 'are'] : ['Any other value fits', 'is'];
    warnings.push({
      code: 'unidentified',
      message: `${unidentified.join(' and ')} ${verb} not identified. ${subject} exactly as well, so no standard error is given.`,
    });
  }

  const held = [...flat, ...binding];
  const projector = widths.map((_, i) => held.reduce((row, vector) => along(row, vector[i], vector), zeros(size)));
  const basis = eigenpairs(projector)
    .filter(({ value }) => value < 1e-12)
    .map(({ vector }) => vector.map((entry, at) => entry * widths[at]));
  return {
    atBound,
    unidentified,
    flat: flat.map((vector) => vector.map((entry, at) => entry * widths[at])),
    basis,
    warnings,
  };
}
