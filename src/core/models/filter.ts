import { zeroColumns } from '../stats/columns';
import type { Dual, Duals } from './dual';
import { valuesOf } from './measure';
import { Day, type Recursion, type States, type VarianceModel } from './model';

/** What the filter runs through. With Duan's mean the returns are in excess of the risk-free rate. */
export interface Observations {
  returns: Float64Array;
  mean: 'duan' | 'constant';
  /** The sample mean and variance of the log returns. */
  average: number;
  variance: number;
  /** The first day's states, if they are given. */
  initial?: { h: number; q?: number };
}

/** The first day's state, with its derivatives by the path's inputs. */
interface FirstDay {
  level: number;
  longRun: number;
  levelSlopes: Float64Array;
  longRunSlopes: Float64Array;
}

export function zeroDay(): Day {
  const day = new Day();
  day.level = 0;
  day.longRun = 0;
  day.volatility = 0;
  day.shock = 0;
  return day;
}

/**
 * A model's variance through a sample. Entry t belongs to return t, and one more entry holds the day after the last.
 * A search runs the same path again and again, so that it allocates nothing.
 */
export class Path implements States {
  readonly days: number;
  readonly logarithmic: boolean;
  readonly level: Float64Array;
  readonly longRun: Float64Array;
  readonly volatility: Float64Array;
  readonly shock: Float64Array;
  readonly down: Float64Array;
  /** The states that have seen each day's return, from which that day's VIX is priced. */
  readonly ahead: States;
  /** The model's parameters and, last, the mean's. */
  inputs!: Dual[];
  recursion!: Recursion;
  first!: FirstDay;
  /** The mean return is mu + lambda sqrt(h) - convexity h. */
  mu = 0;
  lambda = 0;
  readonly convexity: number;

  constructor(
    readonly model: VarianceModel,
    readonly data: Observations,
  ) {
    this.days = data.returns.length;
    this.logarithmic = model.logarithmic === true;
    this.convexity = data.mean === 'duan' ? 0.5 : 0;
    [this.level, this.longRun, this.volatility, this.shock, this.down] = zeroColumns(5, this.days + 1);
    this.ahead = {
      level: this.level.subarray(1),
      longRun: this.longRun.subarray(1),
      volatility: this.volatility.subarray(1),
    };
  }

  /**
   * Filters the variance and returns the Gaussian log-likelihood, which is NaN if the variance overflows or is negative.
   * With `holdSigns` each shock counts as a rise or a fall as it did on the last run, which makes the result smooth.
   */
  run(params: Duals, holdSigns = false): number {
    const duan = this.data.mean === 'duan';
    const mean = duan ? params.lambda1 : params.mu;
    this.inputs = [...Object.keys(this.model.parameters).map((name) => params[name]), mean];
    this.recursion = this.model.recursion(valuesOf(params));
    this.mu = duan ? 0 : mean.value;
    this.lambda = duan ? mean.value : 0;
    this.first = duan || this.data.initial ? this.atSampleVariance() : this.afterPresampleDay();
    const logLik = this.filter(holdSigns);
    return Number.isFinite(logLik) && this.volatility[this.days] < Infinity ? logLik : Number.NaN;
  }

  private filter(holdSigns: boolean): number {
    const { level, longRun, volatility, shock, down, days, logarithmic, mu, lambda, convexity } = this;
    const { returns } = this.data;
    const { step } = this.recursion;
    const day = new Day();
    day.level = this.first.level;
    day.longRun = this.first.longRun;
    let squares = 0;
    let logs = 0;
    let product = 1;
    for (let t = 0; ; t++) {
      const state = day.level;
      const root = logarithmic ? Math.exp(0.5 * state) : Math.sqrt(state);
      level[t] = state;
      longRun[t] = day.longRun;
      volatility[t] = root;
      if (t === days) break;
      const variance = logarithmic ? root * root : state;
      // With a constant mean the next day need not wait for the root.
      const error = convexity > 0 ? returns[t] + convexity * variance - lambda * root : returns[t] - mu;
      shock[t] = error;
      day.volatility = root;
      day.shock = error;
      day.down = holdSigns ? down[t] : +(error <= 0);
      down[t] = day.down;
      step(day);
      squares += (error * error) / variance;
      // One logarithm for sixteen days: it would otherwise cost as much as the rest of the loop.
      product *= root;
      if ((t & 15) === 15) {
        logs += Math.log(product);
        product = 1;
      }
    }
    return -0.5 * (days * Math.log(2 * Math.PI) + squares) - logs - Math.log(product);
  }

  /** The papers' start: both components at the sample variance. */
  private atSampleVariance(): FirstDay {
    const { h: variance, q = variance } = this.data.initial ?? { h: this.data.variance };
    const none = new Float64Array(this.inputs.length);
    const level = this.logarithmic ? Math.log(variance) : variance;
    return { level, longRun: q, levelSlopes: none, longRunSlopes: none };
  }

  /**
   * The benchmark's start (Fiorentini, Calzolari and Panattoni 1996): on the day before the first, the variance and the
   * squared shock both equal the mean squared residual. That shock has no sign, so a rise and a fall are averaged.
   */
  private afterPresampleDay(): FirstDay {
    const { days, mu, logarithmic } = this;
    const { average, variance } = this.data;
    const square = (variance * (days - 1)) / days + (average - mu) ** 2;
    const squareByMu = -2 * (average - mu);
    const size = this.inputs.length;
    const first = { level: 0, longRun: 0, levelSlopes: new Float64Array(size), longRunSlopes: new Float64Array(size) };
    for (const sign of [1, -1]) {
      const day = new Day();
      day.level = logarithmic ? Math.log(square) : square;
      day.longRun = square;
      day.volatility = Math.sqrt(square);
      day.shock = sign * day.volatility;
      day.down = +(sign < 0);
      for (const field of ['level', 'longRun'] as const) {
        const [weights, slopes] = [zeroDay(), zeroDay()];
        const gradient = first[`${field}Slopes`];
        weights[field] = 0.5;
        this.recursion.differentiate(day, weights, slopes, gradient);
        const byRoot = (slopes.volatility + sign * slopes.shock) / (2 * day.volatility);
        gradient[size - 1] += squareByMu * (slopes.level / (logarithmic ? square : 1) + slopes.longRun + byRoot);
      }
      this.recursion.step(day);
      first.level += day.level / 2;
      first.longRun += day.longRun / 2;
    }
    return first;
  }
}
