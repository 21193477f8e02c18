// What is left to estimate at a maximum. A direction has no standard error if the likelihood is flat along it, which
// Fisher's information shows, or if a bound or a constraint stops the estimate from moving along it.
//
// A "limit" here is such a bound or constraint. A parameter's "conditional error" is its standard error with all the
// others held, 1 / sqrt(its own information).
import type { ParameterSpace } from '../estimate/space';
import type { Warning } from '../market/market';
import { BETA_SHIFT_LIMIT } from '../models/measures';
import type { OptimiserResult } from '../numerics/optimiser';
import { eigenpairs, inner, plusScaled, unitVector, zeros } from '../numerics/vectors';

/** The directions are in the coordinates of the space's points. */
export interface Identification {
  /** The parameters that are on a bound or unidentified. */
  withoutError: string[];
  /** Directions that leave the likelihood unchanged. */
  flat: number[][];
  /** Directions that span what is left once the flat ones, and those that a limit holds, are taken out. */
  free: number[][];
  warnings: Warning[];
}

/** A bound or a constraint on which the estimate lies. */
interface Limit {
  /** The direction across it. */
  normal: number[];
  message: string;
  /** The parameters that it leaves without a standard error. */
  parameters: string[];
}

/** A parameter with less information than this has none. */
const NO_INFORMATION = 1e-12;

/** An eigenvalue of the information's correlation matrix below this is zero, so its eigenvector is a flat direction. */
const SINGULAR = 1e-11;

/** An eigenvalue of a sum of outer products below this is zero, so its eigenvector is outside the vectors' span. */
const OUTSIDE_SPAN = 1e-12;

/** A smaller component of a unit vector is rounding. */
const NO_COMPONENT = 1e-4;

/**
 * An estimate within this many standard errors of a limit is on it. A search stops when little is left to gain, which
 * can be just short of a limit towards which the likelihood flattens.
 */
const ON_LIMIT = 1e-4;

/** So is one within this distance, in units of the scales. */
const TOUCHING = 1e-9;

/** In that distance a constraint's slope counts as at most this long, or a steep one would seem to be touched from afar. */
const STEEPEST_SLOPE = 10;

/** lambda2 has run away once it is this share of the way to the bound that stands in for infinity. */
const RUNAWAY_SHARE = 0.9;

const lengthOf = (vector: number[]): number => Math.sqrt(inner(vector, vector));

const normalised = (vector: number[]): number[] => vector.map((entry) => entry / (lengthOf(vector) || 1));

/** The axis of lambda2 if it has run away as alpha1 falls to 0 (estimate/search/beta-shift.ts), or else -1. */
function runawayAxis(space: ParameterSpace, point: number[]): number {
  const axis = space.axisOf('beta-shift');
  return Math.abs(point[axis]) > RUNAWAY_SHARE * BETA_SHIFT_LIMIT ? axis : -1;
}

function runawayLimit(space: ParameterSpace, point: number[], axis: number): Limit {
  const { alpha = '' } = space.process.model;
  const name = space.free[axis];
  const bound = Math.sign(point[axis]) * BETA_SHIFT_LIMIT * space.scales[axis];
  const message =
    `The likelihood keeps rising as ${alpha} falls to 0 and ${name} grows, so ${name} stops on its bound of ${bound}. ` +
    'Only their product, which sets the risk-neutral beta, is estimated, and neither has a standard error.';
  return { normal: unitVector(point.length, axis), message, parameters: [alpha, name] };
}

/** The bounds and constraints on which `point` lies. */
function limitsAt(space: ParameterSpace, point: number[], conditionalErrors: number[]): Limit[] {
  // An error counts as at most 1, or a parameter about which the data say almost nothing would be on every bound.
  const isOn = (slack: number, slope: number[]): boolean => {
    const error = lengthOf(slope.map((entry, at) => entry * Math.min(1, conditionalErrors[at])));
    return slack <= Math.max(ON_LIMIT * error, TOUCHING * Math.min(lengthOf(slope), STEEPEST_SLOPE));
  };
  const limits: Limit[] = [];
  for (const [axis, name] of space.free.entries()) {
    const normal = unitVector(point.length, axis);
    const bound = [space.lower[axis], space.upper[axis]].find((each) => isOn(Math.abs(point[axis] - each), normal));
    if (axis === runawayAxis(space, point)) limits.push(runawayLimit(space, point, axis));
    else if (bound !== undefined) {
      const message = `${name} is on its bound of ${bound * space.scales[axis]}, so it has no standard error.`;
      limits.push({ normal, message, parameters: [name] });
    }
  }
  for (const { text, slack } of space.namedConstraints(point)) {
    const normal = space.slopeOf(slack.slope);
    const message = `The maximum lies on the limit of ${text}. Standard errors take that limit as given.`;
    if (lengthOf(normal) > 0 && isOn(slack.value, normal)) limits.push({ normal, message, parameters: [] });
  }
  return limits;
}

function unidentifiedWarning(names: string[]): Warning {
  const subject =
    names.length > 1
      ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)} are not identified. Other values of them fit`
      : `${names[0]} is not identified. Any other value fits`;
  return { code: 'unidentified', message: `${subject} exactly as well, so no standard error is given.` };
}

const eigenvectorsBelow = (limit: number, matrix: number[][]): number[][] =>
  eigenpairs(matrix)
    .filter(({ value }) => value < limit)
    .map(({ vector }) => vector);

/** Unit vectors that span all that is at right angles to `vectors`: the null space of the sum of their outer products. */
function complementOf(vectors: number[][], size: number): number[][] {
  const outerProducts = zeros(size).map((_, row) =>
    vectors.reduce((sum, vector) => plusScaled(sum, vector[row], vector), zeros(size)),
  );
  return eigenvectorsBelow(OUTSIDE_SPAN, outerProducts);
}

export function identificationAt(
  space: ParameterSpace,
  { point, curvature: information }: OptimiserResult,
): Identification {
  // A search that ended where the derivatives overflow has nothing to infer from.
  if (!information.flat().every(Number.isFinite)) return { withoutError: space.free, flat: [], free: [], warnings: [] };

  // In units of the conditional errors the information has a unit diagonal, and its rank can be read off.
  const conditionalErrors = information.map((row, at) => (row[at] > NO_INFORMATION ? 1 / Math.sqrt(row[at]) : 1));
  const timesErrors = (vector: number[]): number[] => vector.map((entry, at) => entry * conditionalErrors[at]);
  // A runaway lambda2 is perfectly correlated with alpha1, to within rounding. It is to be reported as on its bound, and
  // not as unidentified, so its correlations are set to zero.
  const runaway = runawayAxis(space, point);
  const correlation = information.map((row, i) =>
    row.map((value, j) =>
      i === runaway || j === runaway ? Number(i === j) : value * conditionalErrors[i] * conditionalErrors[j],
    ),
  );
  const flat = eigenvectorsBelow(SINGULAR, correlation);
  const unidentified = space.free.filter((_, at) => flat.some((vector) => Math.abs(vector[at]) > NO_COMPONENT));

  const limits = limitsAt(space, point, conditionalErrors);
  // A limit does not bind if a flat direction crosses it, since the estimate could then leave it at no cost.
  const binding = limits
    .map(({ normal }) => normalised(timesErrors(normal)))
    .filter((normal) => flat.every((vector) => Math.abs(inner(vector, normal)) < NO_COMPONENT));

  const warnings = [...new Set(limits.map(({ message }) => message))].map((message) => ({ code: 'at-bound', message }));
  if (unidentified.length > 0) warnings.push(unidentifiedWarning(unidentified));
  return {
    withoutError: [...limits.flatMap(({ parameters }) => parameters), ...unidentified],
    flat: flat.map(timesErrors),
    free: complementOf([...flat, ...binding], point.length).map(timesErrors),
    warnings,
  };
}
