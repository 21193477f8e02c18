// Exact derivatives through the variance recursion: backwards for a gradient, forwards for each day's share of it.
import { addScaled, type Scratch } from '../stats/columns';
import { chain } from './dual';
import { type Path, zeroDay } from './filter';
import { Day } from './model';

/**
 * The gradient of `returnsWeight * log-likelihood + sum of (byLevel * level + byLongRun * longRun)` with respect to the
 * parameters, in one backward pass. The two columns have an entry for every state of the path.
 */
export function pathGradient(
  path: Path,
  returnsWeight: number,
  byLevel: Float64Array,
  byLongRun: Float64Array,
): number[] {
  const { level, longRun, volatility, shock, down, days, logarithmic, lambda, convexity } = path;
  const { differentiate } = path.recursion;
  const duan = convexity > 0;
  const gradient = new Float64Array(path.inputs.length);
  const day = new Day();
  const weights = zeroDay();
  const slopes = zeroDay();
  weights.level = byLevel[days];
  weights.longRun = byLongRun[days];
  let byMean = 0;
  for (let t = days - 1; t >= 0; t--) {
    const root = volatility[t];
    const inverse = 1 / root;
    const z = shock[t] * inverse;
    day.level = level[t];
    day.longRun = longRun[t];
    day.volatility = root;
    day.shock = shock[t];
    day.down = down[t];
    differentiate(day, weights, slopes, gradient);
    const byShock = slopes.shock - returnsWeight * z * inverse;
    const byRoot =
      slopes.volatility + returnsWeight * (z * z - 1) * inverse + byShock * (2 * convexity * root - lambda);
    weights.level = byLevel[t] + slopes.level + byRoot * (0.5 * (logarithmic ? root : inverse));
    weights.longRun = byLongRun[t] + slopes.longRun;
    byMean -= duan ? byShock * root : byShock;
  }
  gradient[gradient.length - 1] = byMean;
  addScaled(gradient, weights.level, path.first.levelSlopes);
  addScaled(gradient, weights.longRun, path.first.longRunSlopes);
  return chain(0, path.inputs, gradient).slope;
}

/** The derivative of every state, one column a parameter. */
export interface Tangents {
  level: Float64Array[];
  longRun: Float64Array[];
}

/** Adds to each day's direct effect what the day before passes on, through the matrix (a, b; c, d). */
function carryForward(level: Float64Array, longRun: Float64Array, [a, b, c, d]: Float64Array[]): void {
  let first = level[0];
  let second = longRun[0];
  for (let t = 0; t < a.length; t++) {
    const next = level[t + 1] + a[t] * first + b[t] * second;
    second = longRun[t + 1] + c[t] * first + d[t] * second;
    first = next;
    level[t + 1] = first;
    longRun[t + 1] = second;
  }
}

export function pathTangents(path: Path, scratch: Scratch): Tangents {
  const { level, longRun, volatility, shock, down, days, logarithmic, lambda, convexity, inputs } = path;
  const { differentiate } = path.recursion;
  const size = inputs.length;
  const parameters = inputs[0].slope.length;
  const components = path.model.ordering ? 2 : 1;
  const columns = scratch.columns(2 * parameters, days + 1);
  const tangents = { level: columns.slice(0, parameters), longRun: columns.slice(parameters) };

  // First each day's own derivatives: by the inputs, stored as tomorrow's tangents, and by today's state.
  const carried = scratch.columns(4, days);
  const direct = new Float64Array(size);
  const day = new Day();
  const weights = zeroDay();
  const slopes = zeroDay();
  for (let component = 0; component < components; component++) {
    const block = new Float64Array(columns[0].buffer, columns[component * parameters].byteOffset);
    const [byLevel, byLongRun] = carried.slice(2 * component);
    weights.level = 1 - component;
    weights.longRun = component;
    for (let t = 0; t < days; t++) {
      const root = volatility[t];
      day.level = level[t];
      day.longRun = longRun[t];
      day.volatility = root;
      day.shock = shock[t];
      day.down = down[t];
      differentiate(day, weights, slopes, direct);
      direct[size - 1] = -slopes.shock * (convexity > 0 ? root : 1);
      for (let input = 0, at = t + 1; input < size; input++, at += days + 1) {
        block[at] = direct[input];
        direct[input] = 0;
      }
      const byRoot = slopes.volatility + slopes.shock * (2 * convexity * root - lambda);
      byLevel[t] = slopes.level + byRoot * (logarithmic ? 0.5 * root : 0.5 / root);
      byLongRun[t] = slopes.longRun;
    }
  }
  for (let input = 0; input < size; input++) {
    tangents.level[input][0] = path.first.levelSlopes[input];
    tangents.longRun[input][0] = path.first.longRunSlopes[input];
    carryForward(tangents.level[input], tangents.longRun[input], carried);
  }

  // The inputs are the leading parameters, except that beta* also moves with alpha1 and lambda2.
  for (const [input, { slope }] of inputs.entries()) {
    for (const [parameter, factor] of slope.entries()) {
      if (parameter === input) continue;
      addScaled(tangents.level[parameter], factor, tangents.level[input]);
      addScaled(tangents.longRun[parameter], factor, tangents.longRun[input]);
    }
  }
  return tangents;
}
