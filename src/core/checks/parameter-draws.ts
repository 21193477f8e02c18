// Parameters drawn from the normal distribution of a fit's estimates, and kept where a fit could have ended.
import type { Fit } from '../estimate/fit';
import { ParameterSpace } from '../estimate/space';
import type { ErrorKind } from '../inference/covariance';
import type { Values } from '../models/model';
import { inner, plusScaled, times } from '../numerics/vectors';
import { Random } from '../stats/random';
import { covarianceOf, independentSteps } from './uncertainty';

/** Each round projects onto the most broken limit, as if it were linear. Most nearly are, so a few rounds do. */
const MOST_ROUNDS = 20;

/** A projected point lands this far inside its limit, so that rounding does not leave it outside. */
const MARGIN = 1e-10;

/** On a limit the covariance allows no move across it. This share of each variance is added, so that one is possible. */
const LOOSENING = 1e-6;

/** A bound or a constraint, which holds where `value` is not negative. */
interface Limit {
  value: number;
  slope: number[];
}

function limitsAt(space: ParameterSpace, point: number[]): Limit[] {
  const along = (at: number, sign: number): number[] => point.map((_, other) => (other === at ? sign : 0));
  const bounds = point.flatMap((value, at) => [
    { value: value - space.lower[at], slope: along(at, 1) },
    { value: space.upper[at] - value, slope: along(at, -1) },
  ]);
  return [...bounds, ...space.constraints(point)];
}

/**
 * The nearest point within the bounds and the rule of stationarity, where near is measured in standard errors. That is
 * where a search that respects them would have ended. Undefined if none is found.
 */
function projected(space: ParameterSpace, drawn: number[], covariance: number[][]): number[] | undefined {
  const metric = covariance.map((row, i) => row.map((entry, j) => (i === j ? (1 + LOOSENING) * entry : entry)));
  let point = drawn;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (space.allows(point)) return point;
    const worst = limitsAt(space, point).reduce((one, other) => (other.value < one.value ? other : one));
    // With V for the metric and a for the limit's slope, the shortest step that raises its value by c is c V a / (a' V a).
    const direction = times(metric, worst.slope);
    point = plusScaled(point, (MARGIN - worst.value) / inner(worst.slope, direction), direction);
    if (!point.every(Number.isFinite)) return undefined;
  }
  return undefined;
}

/**
 * Gives a function that draws all the parameters, of which only the `free` ones vary. The draws come in antithetic
 * pairs, which keeps a band centred. A draw that cannot be brought within the limits is undefined.
 */
export function parameterDrawer(fit: Fit, kind: ErrorKind, free: string[], seed: number): () => Values | undefined {
  const held = Object.fromEntries(Object.entries(fit.params as Values).filter(([name]) => !free.includes(name)));
  // A space needs a variance only to scale the parameters, and the first day's is near enough to the sample's.
  const space = new ParameterSpace(fit.spec, fit.initial.h, held);
  const { scales } = space;
  const covariance = covarianceOf(fit, kind, space.free).map((row, i) =>
    row.map((entry, j) => entry / (scales[i] * scales[j])),
  );
  const steps = independentSteps(covariance);
  const estimate = space.pointOf(fit.params);
  const random = new Random(seed);
  let antithetic: number[] | undefined;

  return () => {
    const weights = antithetic ?? steps.map(() => random.normal());
    antithetic = antithetic ? undefined : weights.map((weight) => -weight);
    const drawn = steps.reduce((point, step, at) => plusScaled(point, weights[at], step), estimate);
    const point = projected(space, drawn, covariance);
    return point && space.paramsAt(point);
  };
}
