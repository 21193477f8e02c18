// Models in which ln h' = beta ln h + noise, so that E[h, k days on] = exp(c_k + beta^k ln h). Each day adds
// ln E[exp(beta^k noise)] to c, which for EGARCH is the logarithm of the thesis's iota (29).
import { type Dual, differentiable } from '../numerics/compiler/generate';
import { add, apply, multiply, type Node, substitute, subtract, variable } from '../numerics/compiler/graph';
import { Basis, type Curve, type DynamicsAt, PERSISTENCE_CEILING, type States, VOLATILITY } from './dynamics';
import { expectation, U } from './expectation';
import type { Shocks } from './shocks';

/** The moments of the noise that the power series of E[exp(w noise)] takes. */
const MOMENTS = 18;

/** ln E[exp(w noise)], with its derivatives by the parameters and, last, by w. */
type Cumulant = (w: number) => Dual;

function cumulantAt(
  noise: Node,
  parameters: readonly Node[],
  shocks: Shocks,
): (values: readonly number[], sample?: Float64Array) => Cumulant {
  // About a value in its midst, the series converges fast.
  const middle = substitute(noise, [[U, 0.4321]]);
  const terms = [subtract(noise, middle)];
  while (terms.length < MOMENTS) terms.push(multiply(terms[terms.length - 1], terms[0], 1 / (terms.length + 1)));
  const [middleAt, momentsAt] = [differentiable([middle], parameters), expectation(terms, parameters, shocks)];
  const W = variable('#w');
  const directly = expectation([apply('exp', multiply(W, terms[0]))], [...parameters, W], shocks);
  const size = parameters.length;
  return (values, sample) => {
    const [[centre], moments] = [middleAt(values), momentsAt(values, sample)];
    const last = Math.abs(moments[MOMENTS - 1].value);
    const bySeries = (w: number): Dual => {
      const slope = new Array<number>(size + 1).fill(0);
      let value = 1;
      for (let order = 0, power = 1; order < MOMENTS; order++) {
        const moment = moments[order];
        slope[size] += (order + 1) * power * moment.value;
        power *= w;
        value += power * moment.value;
        for (let at = 0; at < size; at++) slope[at] += power * moment.slope[at];
        if (order % 2 === 1 && Math.abs(power * moment.value) < 1e-17) break;
      }
      return { value, slope };
    };
    return (w) => {
      const { value, slope } =
        last < 1e-13 || last * w ** MOMENTS < 1e-13 ? bySeries(w) : directly([...values, w], sample)[0];
      for (let at = 0; at < size; at++) slope[at] = slope[at] / value + w * centre.slope[at];
      slope[size] = slope[size] / value + centre.value;
      return { value: Math.log(value) + w * centre.value, slope };
    };
  };
}

/** How many terms of the series of exp(x) leave less than 1e-11 for |x| up to `reach`; NaN if digits would cancel. */
function termsNeeded(reach: number): number {
  if (!(reach < 12)) return Number.NaN;
  let count = 2;
  for (let remainder = (reach * reach) / 2; remainder > 1e-11; remainder *= reach / count) count++;
  return count;
}

/** sqrt(h) times the powers of x = ln h - centre. Few sizes are used, since the daily loops are compiled for each. */
const BASES = [16, 24, 60].map(
  (count) =>
    new Basis(
      1,
      ([level], centre) =>
        Array.from({ length: count }, (_, order) =>
          multiply(VOLATILITY, ...new Array(order).fill(subtract(level, centre))),
        ),
      (series) => [series.map((each, order) => add(multiply(0.5, each), multiply(order + 1, series[order + 1] ?? 0)))],
    ),
);

/**
 * The sum over k of exp(c_k + beta^k ln h) is sqrt(h) times a smooth function of x = ln h - centre. Its power series
 * in x has about 16 terms whatever the horizon, which leaves no exponential in the daily loop.
 */
function seriesCurve(beta: Dual, cumulant: Cumulant, horizons: readonly number[], { states: [level] }: States): Curve {
  let [lowest, highest] = [Infinity, -Infinity];
  for (let at = 0; at < level.length; at++) {
    if (level[at] < lowest) lowest = level[at];
    if (level[at] > highest) highest = level[at];
  }
  const centre = (lowest + highest) / 2;
  const needed = termsNeeded(((0.5 - Math.min(0, beta.value)) * (highest - lowest)) / 2);
  const basis = BASES.find(({ functions }) => functions.length >= needed) ?? BASES[0];
  const count = basis.functions.length;
  const size = beta.slope.length;

  // Each row holds a coefficient, its derivatives by the parameters with beta held, and its derivative by beta.
  const width = size + 2;
  const sums = new Float64Array(count * width).fill(needed ? 0 : Number.NaN);
  const offsetSlopes = new Float64Array(size + 1);
  const coefficients: Dual[][] = [];
  for (let day = 1, offset = 0, power = 1, powerByBeta = 0, last = Math.max(...horizons); day <= last; day++) {
    const rate = power - 0.5;
    for (let order = 0, term = Math.exp(offset + rate * centre), previous = 0; order < needed; order++) {
      const row = order * width;
      sums[row] += term;
      for (let at = 1; at < width; at++) sums[row + at] += term * offsetSlopes[at - 1];
      sums[row + width - 1] += (term * centre + previous) * powerByBeta;
      previous = term;
      term *= rate / (order + 1);
    }
    for (let at = horizons.indexOf(day); at >= 0; at = horizons.indexOf(day, at + 1)) {
      coefficients[at] = [];
      for (let row = 0; row < sums.length; row += width) {
        const slope = beta.slope.map((byBeta, by) => (sums[row + 1 + by] + byBeta * sums[row + width - 1]) / day);
        coefficients[at].push({ value: sums[row] / day, slope });
      }
    }
    const { value, slope } = cumulant(power);
    offset += value;
    for (let at = 0; at < size; at++) offsetSlopes[at] += slope[at];
    offsetSlopes[size] += slope[size] * powerByBeta;
    powerByBeta = power + beta.value * powerByBeta;
    power *= beta.value;
  }
  return { basis, centre, coefficients };
}

/** `beta` is a function of the parameters, and `noise` of them and the draw. */
export function logLinear(betaNode: Node, noise: Node, parameters: readonly Node[], shocks: Shocks): DynamicsAt {
  const [betaAt, cumulantFor] = [differentiable([betaNode], parameters), cumulantAt(noise, parameters, shocks)];
  return (values, sample) => {
    const [beta] = betaAt(values);
    return {
      stationarity: () =>
        [-1, 1].map((sign) => ({
          value: PERSISTENCE_CEILING + sign * beta.value,
          slope: beta.slope.map((entry) => sign * entry),
        })),
      persistence: () => Math.abs(beta.value),
      longRunVariance(): number {
        // A process this slow has no long run within any sample.
        if (Math.abs(beta.value) > 1 - 5e-5) return Infinity;
        const cumulant = cumulantFor(values, sample);
        let [offset, power] = [0, 1];
        for (; Math.abs(power) > 1e-5; power *= beta.value) offset += cumulant(power).value;
        // The remaining terms are linear in their power, so they form a geometric series.
        return Math.exp(offset + cumulant(power).value / (1 - beta.value));
      },
      curve: (horizons, from) => seriesCurve(beta, cumulantFor(values, sample), horizons, from),
    };
  };
}
