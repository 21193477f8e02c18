// Expected variance in a model such as EGARCH, where
//   ln h' = beta ln h + noise,   and the noise depends on the day's shock alone.
// Going k days forward and taking the mean of the exponential gives (Overduin 2024, equation 28)
//   E[h, k days on] = exp(c_k + beta^k ln h),   with   c_k = K(1) + K(beta) + ... + K(beta^(k-1)),
// where K is the noise's cumulant generating function.
//
// Summing that over the horizon would cost an exponential for each day of the sample and each day ahead. So we put
// x = ln h - centre and r_k = beta^k - 1/2, and expand in x:
//   E[h, k days on] = sqrt(h) exp(c_k + r_k centre) (1 + r_k x + (r_k x)^2 / 2! + ...).
// The mean over k is then sqrt(h) times one polynomial in x, of about 16 terms whatever the horizon. Taking out sqrt(h)
// halves the largest rate r_k, and the filter has that root already.
import { type Dual, differentiable } from '../numerics/compiler/generate';
import { add, multiply, type Node, subtract } from '../numerics/compiler/graph';
import { type Cumulant, cumulantOf } from './cumulant';
import { Basis, type Curve, type DynamicsAt, PERSISTENCE_CEILING, type States, VOLATILITY } from './dynamics';
import type { Shocks } from './shocks';

/** The polynomial leaves out less than this share of the expected variance. */
const POLYNOMIAL_TOLERANCE = 1e-11;

/** Beyond this |r_k x|, the polynomial's terms are so large that their digits would cancel. */
const LARGEST_EXPONENT = 12;

/** The lengths that a polynomial may have. They are few, since the daily loops are compiled for each. */
const POLYNOMIAL_LENGTHS = [16, 24, 60];

/** A process with |beta| above this has no long run within any sample. */
const SLOWEST_BETA = 1 - 5e-5;

/** Below this, K(w) is as good as linear in w. */
const SMALL_W = 1e-5;

/** The functions sqrt(h) x^j. As sqrt(h) = exp(ln h / 2), each has the derivative sqrt(h) (x^j / 2 + j x^(j-1)). */
function polynomialBasis(length: number): Basis {
  const functionsOf = ([logVariance]: Node[], centre: Node): Node[] => {
    const x = subtract(logVariance, centre);
    const functions = [VOLATILITY];
    for (let j = 1; j < length; j++) functions.push(multiply(functions[j - 1], x));
    return functions;
  };
  const byLogVariance = (coefficients: Node[]): Node[] =>
    coefficients.map((each, j) => add(multiply(0.5, each), multiply(j + 1, coefficients[j + 1] ?? 0)));
  return new Basis(1, functionsOf, (coefficients) => [byLogVariance(coefficients)]);
}

const BASES = POLYNOMIAL_LENGTHS.map(polynomialBasis);

/** How many terms of the series of exp(y) are needed for |y| up to `largest`. NaN if no number of them would do. */
function termsNeeded(largest: number): number {
  if (!(largest < LARGEST_EXPONENT)) return Number.NaN;
  let terms = 2;
  let firstOmitted = (largest * largest) / 2;
  while (firstOmitted > POLYNOMIAL_TOLERANCE) {
    terms++;
    firstOmitted *= largest / terms;
  }
  return terms;
}

function rangeOf(column: Float64Array): [lowest: number, highest: number] {
  let lowest = Infinity;
  let highest = -Infinity;
  for (let at = 0; at < column.length; at++) {
    if (column[at] < lowest) lowest = column[at];
    if (column[at] > highest) highest = column[at];
  }
  return [lowest, highest];
}

/** c_k and beta^k, moved forward one day at a time. Their derivatives treat beta as one more parameter, the last. */
class DaysAhead {
  c = 0;
  readonly cSlope: Float64Array;
  betaPower = 1;
  betaPowerByBeta = 0;

  constructor(
    private readonly beta: Dual,
    private readonly cumulant: Cumulant,
  ) {
    this.cSlope = new Float64Array(beta.slope.length + 1);
  }

  advance(): void {
    const { value, slope } = this.cumulant.at(this.betaPower);
    const byBeta = this.cSlope.length - 1;
    this.c += value;
    for (let at = 0; at < byBeta; at++) this.cSlope[at] += slope[at];
    this.cSlope[byBeta] += slope[byBeta] * this.betaPowerByBeta;
    this.betaPowerByBeta = this.betaPower + this.beta.value * this.betaPowerByBeta;
    this.betaPower *= this.beta.value;
  }
}

/** The polynomial's coefficients, summed over the days ahead so far. */
class CoefficientSums {
  private readonly values: Float64Array;
  /** For each coefficient in turn: its derivatives by the parameters with beta held, and then by beta. */
  private readonly slopes: Float64Array;
  private readonly width: number;

  /** Only the first `terms` of the `length` coefficients are needed. The rest stay 0. */
  constructor(
    length: number,
    private readonly terms: number,
    private readonly centre: number,
    private readonly beta: Dual,
  ) {
    this.width = beta.slope.length + 1;
    this.values = new Float64Array(length).fill(Number.isNaN(terms) ? Number.NaN : 0);
    this.slopes = new Float64Array(length * this.width);
  }

  /** Adds exp(c_k + r_k centre) r_k^j / j! to coefficient j. */
  add({ c, cSlope, betaPower, betaPowerByBeta }: DaysAhead): void {
    const { values, slopes, width, centre } = this;
    const rate = betaPower - 0.5;
    let term = Math.exp(c + rate * centre);
    let previousTerm = 0;
    for (let j = 0; j < this.terms; j++) {
      values[j] += term;
      for (let at = 0; at < width; at++) slopes[j * width + at] += term * cSlope[at];
      // Beta also acts through the rate, and the derivative of r^j / j! by r is the term before.
      slopes[(j + 1) * width - 1] += (term * centre + previousTerm) * betaPowerByBeta;
      previousTerm = term;
      term *= rate / (j + 1);
    }
  }

  /** The means over `days`, with their whole derivatives by the parameters. */
  means(days: number): Dual[] {
    const { values, slopes, width, beta } = this;
    const means: Dual[] = [];
    for (let j = 0; j < values.length; j++) {
      const byBeta = slopes[(j + 1) * width - 1];
      const slope = beta.slope.map((betaSlope, at) => (slopes[j * width + at] + betaSlope * byBeta) / days);
      means.push({ value: values[j] / days, slope });
    }
    return means;
  }
}

function polynomialCurve(beta: Dual, cumulant: Cumulant, horizons: readonly number[], from: States): Curve {
  const [lowest, highest] = rangeOf(from.states[0]);
  const centre = (lowest + highest) / 2;
  // beta^k lies between min(0, beta) and 1, which bounds |r_k|. And |x| is at most half the range of ln h.
  const largestRate = 0.5 - Math.min(0, beta.value);
  const terms = termsNeeded((largestRate * (highest - lowest)) / 2);
  const basis = BASES.find(({ functions }) => functions.length >= terms) ?? BASES[0];

  const ahead = new DaysAhead(beta, cumulant);
  const sums = new CoefficientSums(basis.functions.length, terms, centre, beta);
  const coefficients: Dual[][] = [];
  const longest = Math.max(...horizons);
  for (let days = 1; days <= longest; days++) {
    sums.add(ahead);
    for (let at = 0; at < horizons.length; at++) if (horizons[at] === days) coefficients[at] = sums.means(days);
    ahead.advance();
  }
  return { basis, centre, coefficients };
}

/** exp(c_k) as k grows without limit. */
function longRunVariance(beta: number, cumulant: Cumulant): number {
  if (Math.abs(beta) > SLOWEST_BETA) return Infinity;
  let c = 0;
  let w = 1;
  for (; Math.abs(w) > SMALL_W; w *= beta) c += cumulant.at(w).value;
  // The remaining terms are linear in w, so they form a geometric series.
  return Math.exp(c + cumulant.at(w).value / (1 - beta));
}

export interface LogLinearEquation {
  /** A function of the parameters. */
  beta: Node;
  /** A function of the parameters, the constants and the draw. */
  noise: Node;
  /** The states after the first, none of which ever changes. A variance target is one. */
  constants: Node[];
}

/**
 * A coefficient has derivatives by the parameters and then by the constant states. A constant state s may itself depend
 * on a parameter p, so the whole derivative by p is the direct one plus the sum of (d coefficient / ds) (ds / dp).
 */
function throughConstants({ value, slope }: Dual, parameterCount: number, { tangents }: States): Dual {
  const byConstant = slope.slice(parameterCount);
  const total = (direct: number, at: number): number =>
    byConstant.reduce((sum, each, state) => sum + each * (tangents?.[state + 1][at]?.[0] ?? 0), direct);
  return { value, slope: slope.slice(0, parameterCount).map(total) };
}

export function logLinear(equation: LogLinearEquation, parameters: readonly Node[], shocks: Shocks): DynamicsAt {
  const { noise, constants } = equation;
  const betaAt = differentiable([equation.beta], parameters);
  const cumulantAt = cumulantOf(noise, [...parameters, ...constants], shocks);

  return (values, historicalShocks) => {
    const [beta] = betaAt(values);
    const cumulantGiven = (states: readonly number[]): Cumulant =>
      cumulantAt([...values, ...constants.map((_, at) => states[at + 1])], historicalShocks);
    return {
      // -ceiling <= beta <= ceiling
      stationarity: () =>
        [-1, 1].map((sign) => ({
          value: PERSISTENCE_CEILING + sign * beta.value,
          slope: beta.slope.map((entry) => sign * entry),
        })),
      persistence: () => Math.abs(beta.value),
      longRunVariance: (states = []) => longRunVariance(beta.value, cumulantGiven(states)),
      curve(horizons, from): Curve {
        const cumulant = cumulantGiven(from.states.map((column) => column[0]));
        if (constants.length === 0) return polynomialCurve(beta, cumulant, horizons, from);
        const betaWithZeroSlopes = { value: beta.value, slope: [...beta.slope, ...constants.map(() => 0)] };
        const curve = polynomialCurve(betaWithZeroSlopes, cumulant, horizons, from);
        const coefficients = curve.coefficients.map((row) =>
          row.map((each) => throughConstants(each, parameters.length, from)),
        );
        return { ...curve, coefficients };
      },
      integrationError: (states = []) => cumulantGiven(states).integrationError(),
    };
  };
}
