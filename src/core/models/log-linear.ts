// Models in which ln h' = beta ln h + noise, so that E[h, k days on] = exp(c_k + beta^k ln h).
import { addProduct, Scratch } from '../stats/columns';
import { chain, type Dual, difference, product, sum } from './dual';
import { type Curve, type Dynamics, PERSISTENCE_CEILING, type States } from './model';

/** ln E[exp(w noise)], with its derivatives by the power w and by the noise's parameters. */
export interface StepMoment {
  value: number;
  byPower: number;
  byInputs: number[];
}

const scratch = new Scratch();

/** Steps through beta^k and c_k, with their derivatives by the noise's parameters and, last, by beta. */
class Terms {
  power = 1;
  powerByBeta = 0;
  offset = 0;
  readonly offsetSlopes: number[];

  constructor(
    private readonly beta: number,
    inputs: number,
    private readonly moment: (power: number) => StepMoment,
  ) {
    this.offsetSlopes = new Array<number>(inputs + 1).fill(0);
  }

  advance(): void {
    const { value, byPower, byInputs } = this.moment(this.power);
    this.offset += value;
    for (let at = 0; at < byInputs.length; at++) this.offsetSlopes[at] += byInputs[at];
    this.offsetSlopes[byInputs.length] += byPower * this.powerByBeta;
    this.powerByBeta = this.power + this.beta * this.powerByBeta;
    this.power *= this.beta;
  }
}

/** How many terms of the series of exp(x) leave less than 1e-11 for |x| up to `reach`; NaN if digits would cancel. */
function termsNeeded(reach: number): number {
  if (!(reach < 12)) return Number.NaN;
  let count = 2;
  for (let remainder = (reach * reach) / 2; remainder > 1e-11; remainder *= reach / count) count++;
  return count;
}

/**
 * The sum over k of exp(c_k + beta^k ln h) is sqrt(h) times a smooth function of x = ln h - centre. Its power series
 * in x has about 16 terms whatever the horizon, which leaves no exponential in the daily loop.
 */
function seriesCurve(terms: Terms, inputs: Dual[], horizons: readonly number[], states: States): Curve {
  const { level, volatility } = states;
  let lowest = Infinity;
  let highest = -Infinity;
  for (let at = 0; at < level.length; at++) {
    if (level[at] < lowest) lowest = level[at];
    if (level[at] > highest) highest = level[at];
  }
  const centre = (lowest + highest) / 2;
  const beta = inputs[inputs.length - 1].value;
  const needed = termsNeeded(((0.5 - Math.min(0, beta)) * (highest - lowest)) / 2);
  const count = 4 * Math.ceil((needed || 1) / 4);
  const width = inputs.length + 1;

  // Each row holds a coefficient, then its derivatives by the inputs.
  const sums = new Float64Array(count * width).fill(needed ? 0 : Number.NaN);
  const coefficients: Dual[][] = [];
  for (let day = 1, last = Math.max(...horizons); day <= last; day++, terms.advance()) {
    const rate = terms.power - 0.5;
    let term = Math.exp(terms.offset + rate * centre);
    let previous = 0;
    for (let order = 0; order < count; order++) {
      const row = order * width;
      sums[row] += term;
      for (let at = 1; at < width; at++) sums[row + at] += term * terms.offsetSlopes[at - 1];
      sums[row + width - 1] += (term * centre + previous) * terms.powerByBeta;
      previous = term;
      term *= rate / (order + 1);
    }
    for (let at = horizons.indexOf(day); at >= 0; at = horizons.indexOf(day, at + 1)) {
      const means = sums.map((value) => value / day);
      coefficients[at] = Array.from({ length: count }, (_, order) =>
        chain(means[order * width], inputs, means.subarray(order * width + 1, (order + 1) * width)),
      );
    }
  }

  return {
    coefficients,
    combine(series: number[], into: Float64Array): void {
      horner(series, level, centre, into);
      for (let at = 0; at < into.length; at++) into[at] *= volatility[at];
    },
    addStateSlopes(series: number[], weights: Float64Array, byLevel: Float64Array): void {
      const derivative = series.map((value, order) => value / 2 + (order + 1) * (series[order + 1] ?? 0));
      const [values] = scratch.reset().columns(1, level.length);
      horner(derivative, level, centre, values);
      for (let at = 0; at < values.length; at++) byLevel[at] += weights[at] * volatility[at] * values[at];
    },
    project(weights: Float64Array): number[] {
      const [running] = scratch.reset().columns(1, level.length);
      addProduct(running, weights, volatility);
      const moments: number[] = [];
      while (moments.length < count) moments.push(...nextMoments(running, level, centre));
      return moments;
    },
  };
}

/** The series at every x = level - centre. A pass takes four terms, so that days do not wait for each other. */
function horner(series: number[], level: Float64Array, centre: number, into: Float64Array): void {
  into.fill(0);
  for (let order = series.length - 4; order >= 0; order -= 4) {
    const a = +series[order];
    const b = +series[order + 1];
    const c = +series[order + 2];
    const d = +series[order + 3];
    for (let at = 0, days = into.length; at < days; at++) {
      const x = level[at] - centre;
      into[at] = (((into[at] * x + d) * x + c) * x + b) * x + a;
    }
  }
}

/** The sums of `running` times 1, x, x^2 and x^3. It leaves `running` multiplied by x^4. */
function nextMoments(running: Float64Array, level: Float64Array, centre: number): number[] {
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  for (let at = 0, days = running.length; at < days; at++) {
    const x = level[at] - centre;
    const first = running[at];
    const third = first * x * x;
    a += first;
    b += first * x;
    c += third;
    d += third * x;
    running[at] = third * x * x;
  }
  return [a, b, c, d];
}

export function logLinear(beta: Dual, noiseInputs: Dual[], moment: (power: number) => StepMoment): Dynamics {
  const inputs = [...noiseInputs, beta];
  const terms = (): Terms => new Terms(beta.value, noiseInputs.length, moment);
  return {
    stationarity: () => [difference(PERSISTENCE_CEILING, beta), sum(PERSISTENCE_CEILING, beta)],
    persistence: () => product(Math.sign(beta.value), beta),
    longRunVariance(): Dual {
      const limit = terms();
      for (let day = 0; Math.abs(limit.power) > 1e-10; day++) {
        // A process this slow has no long run within any sample.
        if (day > 500_000) return chain(Infinity, [], []);
        limit.advance();
      }
      const variance = Math.exp(limit.offset);
      return chain(variance, [chain(0, inputs, limit.offsetSlopes)], [variance]);
    },
    curve: (horizons, states) => seriesCurve(terms(), inputs, horizons, states),
  };
}
