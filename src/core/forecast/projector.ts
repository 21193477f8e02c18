// A fitted model carried on past its sample: it takes in each new return, and looks ahead under the physical measure.
import { likelihoodOf, type Result } from '../estimate/evaluate';
import { yearOf } from '../market/year';
import type { Path } from '../models/filter';
import { constants, under } from '../models/measure';
import { Day, type Dynamics, type States } from '../models/model';
import { dot, total, zeroColumns } from '../stats/columns';
import { normalQuantile } from '../stats/distributions';
import { Random } from '../stats/random';

/**
 * One column of shocks a day. Each holds the same evenly spaced normal quantiles in a new order (a Latin hypercube),
 * which takes out all the Monte Carlo error that is additive in the days.
 */
export function stratifiedShocks(days: number, paths: number, seed: number): Float64Array[] {
  const random = new Random(seed);
  const quantiles = Float64Array.from({ length: paths }, (_, at) => normalQuantile((at + 0.5) / paths));
  const deviation = Math.sqrt(dot(quantiles, quantiles) / paths);
  return Array.from({ length: days }, () => {
    const column = quantiles.map((quantile) => quantile / deviation);
    for (let at = paths - 1; at > 0; at--) {
      const other = Math.floor((at + 1) * random.uniform());
      [column[at], column[other]] = [column[other], column[at]];
    }
    return column;
  });
}

/** A component model's variance can turn negative. On a simulated path it is held at this share of the sample's. */
const LEAST_VARIANCE = 1e-3;

/** The state of one variance recursion on each of several paths. */
class Bundle implements States {
  readonly level: Float64Array;
  readonly longRun: Float64Array;
  readonly volatility: Float64Array;

  constructor(
    private readonly path: Path,
    count: number,
  ) {
    [this.level, this.longRun, this.volatility] = zeroColumns(3, count);
    this.restart(path, path.days);
  }

  restart(from: States, at: number): void {
    this.level.fill(from.level[at]);
    this.longRun.fill(from.longRun[at]);
    this.volatility.fill(from.volatility[at]);
  }

  /** The next day's returns, given its standardised shocks. */
  drawReturns(shocks: Float64Array, into: Float64Array): void {
    const { mu, lambda, convexity } = this.path;
    for (let at = 0; at < into.length; at++) {
      const root = this.volatility[at];
      into[at] = mu + root * (lambda - convexity * root + shocks[at]);
    }
  }

  step(returns: Float64Array, leastVariance: number): void {
    const { level, longRun, volatility } = this;
    const { mu, lambda, convexity, logarithmic, recursion } = this.path;
    const day = new Day();
    for (let at = 0; at < level.length; at++) {
      const root = volatility[at];
      day.level = level[at];
      day.longRun = longRun[at];
      day.volatility = root;
      day.shock = returns[at] - mu - root * (lambda - convexity * root);
      day.down = +(day.shock <= 0);
      recursion.step(day);
      level[at] = logarithmic || day.level > leastVariance ? day.level : leastVariance;
      longRun[at] = day.longRun;
      volatility[at] = logarithmic ? Math.exp(0.5 * level[at]) : Math.sqrt(level[at]);
    }
  }
}

/** The mean expected variance over each horizon, from each state. */
function expectedVariance(dynamics: Dynamics, horizons: readonly number[], states: States): Float64Array[] {
  const curve = dynamics.curve(horizons, states);
  return curve.coefficients.map((coefficients) => {
    const expected = new Float64Array(states.level.length);
    curve.combine(
      coefficients.map(({ value }) => value),
      expected,
    );
    return expected;
  });
}

export class Projector {
  /** The recursion of the returns and, last, the one that prices the VIX. They are one unless the path is separate. */
  private readonly today: Bundle[];
  private readonly simulated: Bundle[];
  private readonly physical: Dynamics;
  private readonly riskNeutral: Dynamics;
  private readonly leastVariance: number;
  private readonly returns: Float64Array;

  constructor(
    private readonly result: Result,
    private readonly horizons: readonly number[],
    private readonly shocks: Float64Array[],
  ) {
    const { model, path, pricingPath, sample } = likelihoodOf(result);
    const paths = [...new Set([path, pricingPath])];
    const params = constants(result.params);
    const priced = under('risk-neutral', params);
    this.returns = new Float64Array(shocks[0].length);
    this.today = paths.map((each) => new Bundle(each, 1));
    this.simulated = paths.map((each) => new Bundle(each, this.returns.length));
    this.physical = model.dynamics(under('physical', params, result.spec.variancePath));
    this.riskNeutral = model.dynamics(priced);
    this.leastVariance = LEAST_VARIANCE * sample.variance;
  }

  /** Takes in a day's return, in excess of the rate if the mean is Duan's. A negative variance leaves NaN for good. */
  observe(dayReturn: number): void {
    for (const bundle of this.today) bundle.step(Float64Array.of(dayReturn), -Infinity);
  }

  /** The mean daily variance of the returns up to each horizon. It is exact. */
  variance(): number[] {
    const isSound = this.today.every(({ volatility }) => Number.isFinite(volatility[0]));
    return expectedVariance(this.physical, this.horizons, this.today[0]).map(([value]) =>
      isSound && value > 0 ? value : Number.NaN,
    );
  }

  /** The model's VIX at today's close. */
  vixToday(): number {
    return this.meanVix(this.today);
  }

  /** The VIX expected at each horizon. The square root makes it nonlinear in the state, so it is simulated. */
  vix(): number[] {
    const { simulated, returns, horizons } = this;
    for (const [at, bundle] of simulated.entries()) bundle.restart(this.today[at], 0);
    const forecasts = horizons.map(() => Number.NaN);
    for (const [day, shocks] of this.shocks.entries()) {
      simulated[0].drawReturns(shocks, returns);
      for (const bundle of simulated) bundle.step(returns, this.leastVariance);
      if (horizons.includes(day + 1)) forecasts[horizons.indexOf(day + 1)] = this.meanVix(simulated);
    }
    return forecasts;
  }

  private meanVix(bundles: Bundle[]): number {
    const { maturities, daysPerYear } = this.result.spec;
    const [expected] = expectedVariance(
      this.riskNeutral,
      [maturities.vix ?? yearOf(this.result.market).indexDays.vix],
      bundles[bundles.length - 1],
    );
    for (let at = 0; at < expected.length; at++) expected[at] = Math.sqrt(Math.max(0, expected[at]));
    return (100 * Math.sqrt(daysPerYear) * total(expected)) / expected.length;
  }
}
