// What the data and the constraints leave to be estimated at a maximum.

import { LAMBDA2_LIMIT, type ParameterSpace } from '../estimate/space';
import type { Warning } from '../market/market';
import type { OptimiserResult } from '../numerics/optimiser';
import { eigenpairs, inner, plusScaled, unitVector, zeros } from '../numerics/vectors';

export interface Geometry {
  /** The parameters that are on a bound or unidentified. */
  withoutError: string[];
  /** Directions that leave the likelihood unchanged. */
  flat: number[][];
  /** Directions that span what is left once flat and binding directions are taken out. */
  basis: number[][];
  warnings: Warning[];
}

/** A bound or a rule on which a point lies. */
interface Limit {
  slope: number[];
  message: string;
  parameters: string[];
}

const normalised = (vector: number[]): number[] =>
  vector.map((entry) => entry / (Math.sqrt(inner(vector, vector)) || 1));

const isRunaway = (name: string, value: number): boolean => name === 'lambda2' && Math.abs(value) > 0.9 * LAMBDA2_LIMIT;

function limitsAt(space: ParameterSpace, point: number[], widths: number[]): Limit[] {
  const { alpha = '' } = space.process.model;
  const bounds = space.free.flatMap((name, at) => {
    const slope = unitVector(point.length, at);
    if (isRunaway(name, point[at])) {
      const message =
        `The likelihood keeps rising as ${alpha} falls to 0 and lambda2 grows, so lambda2 stops on its bound of ` +
        `${Math.sign(point[at]) * LAMBDA2_LIMIT * space.scales[at]}. Only their product, which sets the risk-neutral beta, is estimated, ` +
        'and neither has a standard error.';
      return { slope, message, parameters: [alpha, name] };
    }
    const end = [space.lower[at], space.upper[at]].find((x) => Math.abs(point[at] - x) < 1e-7 * widths[at] + 1e-11);
    if (end === undefined) return [];
    const message = `${name} is on its bound of ${end * space.scales[at]}, so it has no standard error.`;
    return { slope, message, parameters: [name] };
  });
  const rules = space.rules(point).flatMap(({ text, slack }) => {
    const slope = space.slopeOf(slack.slope);
    const size = Math.sqrt(inner(slope, slope));
    const message = `The maximum lies on the limit of ${text}. Standard errors take that limit as given.`;
    return size > 0 && slack.value <= 1e-9 * Math.min(size, 10) ? { slope, message, parameters: [] } : [];
  });
  return [...bounds, ...rules];
}

function unidentifiedWarning(names: string[]): Warning {
  const subject =
    names.length > 1
      ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)} are not identified. Other values of them fit`
      : `${names[0]} is not identified. Any other value fits`;
  return { code: 'unidentified', message: `${subject} exactly as well, so no standard error is given.` };
}

export function geometryAt(space: ParameterSpace, { point, curvature }: OptimiserResult): Geometry {
  // A search that ended where the derivatives overflow has nothing to infer from.
  if (!curvature.flat().every(Number.isFinite)) return { withoutError: space.free, flat: [], basis: [], warnings: [] };
  // In units of each parameter's own information the matrix has a unit diagonal, and its rank can be read off.
  const widths = curvature.map((row, at) => (row[at] > 1e-12 ? 1 / Math.sqrt(row[at]) : 1));
  // So far out lambda2 mirrors alpha1 to within rounding, but it is the bound that holds it.
  const runaway = space.free.findIndex((name, at) => isRunaway(name, point[at]));
  const correlation = curvature.map((row, i) =>
    row.map((value, j) => (i === runaway || j === runaway ? +(i === j) : value * widths[i] * widths[j])),
  );
  const flat = eigenpairs(correlation)
    .filter(({ value }) => value < 1e-11)
    .map(({ vector }) => vector);
  const unidentified = space.free.filter((_, at) => flat.some((vector) => Math.abs(vector[at]) > 1e-4));

  const limits = limitsAt(space, point, widths);
  const widened = (vector: number[]): number[] => vector.map((entry, at) => entry * widths[at]);
  // A limit that the estimate can slide away from at no cost does not hold it.
  const binding = limits
    .map(({ slope }) => normalised(widened(slope)))
    .filter((normal) => flat.every((vector) => Math.abs(inner(vector, normal)) < 1e-4));
  const held = [...flat, ...binding];
  const projector = point.map((_, i) =>
    held.reduce((row, held) => plusScaled(row, held[i], held), zeros(point.length)),
  );
  return {
    withoutError: [...limits.flatMap(({ parameters }) => parameters), ...unidentified],
    flat: flat.map(widened),
    basis: eigenpairs(projector)
      .filter(({ value }) => value < 1e-12)
      .map(({ vector }) => widened(vector)),
    warnings: [
      ...[...new Set(limits.map(({ message }) => message))].map((message) => ({ code: 'at-bound', message })),
      ...(unidentified.length > 0 ? [unidentifiedWarning(unidentified)] : []),
    ],
  };
}
