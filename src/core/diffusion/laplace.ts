// The most likely path of the log variance, and the Gaussian that fits the joint density around it. With a small delta
// the VIX pins the path, so the sampler starts here: draws from the transition alone, as in the paper, land far off.
import { zeroColumns } from '../numerics/columns';
import type { Densities } from './model';
import type { Observed } from './spec';

/**
 * What each day's VIX and all later data say about that day's h: exp(slope d - precision d^2 / 2), where
 * d = h - centre. This is the paper's exp(a1 h + a2 h^2) (27), centred so that a small delta costs no digits.
 */
export interface Kernels {
  centre: Float64Array;
  slope: Float64Array;
  precision: Float64Array;
}

const MOST_ROUNDS = 60;

/** The path is found once no day's log variance moves by more than this. */
const SETTLED = 1e-9;

export class Laplace implements Kernels {
  readonly centre: Float64Array;
  readonly slope: Float64Array;
  readonly precision: Float64Array;
  /** The transition's mean less the centre, and that mean's derivative by the h before. */
  private readonly gap: Float64Array;
  private readonly carry: Float64Array;

  constructor(private readonly observed: Observed) {
    [this.centre, this.slope, this.precision, this.gap, this.carry] = zeroColumns(5, observed.returns.length);
  }

  /** Sets the kernels by Gauss-Newton steps from the VIX's own path, and gives Laplace's log-likelihood. */
  at(densities: Densities): number {
    const { centre, precision } = this;
    for (let t = 0; t < centre.length; t++) centre[t] = densities.implied(this.observed.logVix[t]);
    let logLik = this.expand(densities);
    let change = Infinity;
    for (let round = 0; round < MOST_ROUNDS && change > SETTLED; round++) {
      change = this.move(densities);
      logLik = this.expand(densities);
    }
    for (let t = 0; t < centre.length; t++) logLik -= 0.5 * Math.log(1 + precision[t] * densities.transitionVariance);
    return logLik;
  }

  /** Works back from the last day. Gives the joint log density of the centres, without the transitions' constants. */
  private expand(densities: Densities): number {
    const { centre, slope, precision, gap, carry } = this;
    const { returns, logVix } = this.observed;
    const { transitionVariance, step, vixPrecision } = densities;
    let joint = 0;
    for (let t = centre.length - 1; t >= -1; t--) {
      const h = t < 0 ? densities.params.h0 : centre[t];
      const volatility = Math.exp(0.5 * h);
      const next = t + 1;
      let laterSlope = 0;
      let laterPrecision = 0;
      if (next < centre.length) {
        const shock = densities.shock(returns[next], volatility);
        const shockSlope = densities.shockSlope(volatility, shock);
        const passed = 1 / (1 + precision[next] * transitionVariance);
        gap[next] = densities.nextMean(h, volatility, shock) - centre[next];
        carry[next] = densities.nextMeanSlope(volatility, shockSlope);
        laterSlope =
          carry[next] * (slope[next] - precision[next] * gap[next]) * passed - 0.5 - (shock * shockSlope) / step;
        laterPrecision = carry[next] * carry[next] * precision[next] * passed + (2 * shockSlope * shockSlope) / step;
        joint += densities.ofReturn(h, shock) - (0.5 * gap[next] * gap[next]) / transitionVariance;
      }
      if (t < 0) break;
      const error = densities.vixError(logVix[t], volatility);
      const vixSlope = densities.vixSlope(volatility);
      slope[t] = laterSlope + error * vixSlope * vixPrecision;
      precision[t] = laterPrecision + densities.vixCurvature(error, vixSlope);
      joint += densities.ofVix(error);
    }
    return joint;
  }

  /** Moves the centres to the maximum of the quadratic expansion, and gives the longest step. */
  private move(densities: Densities): number {
    const { centre, slope, precision, gap, carry } = this;
    const { transitionVariance } = densities;
    let step = 0;
    let longest = 0;
    for (let t = 0; t < centre.length; t++) {
      step = (gap[t] + carry[t] * step + slope[t] * transitionVariance) / (1 + precision[t] * transitionVariance);
      centre[t] = densities.moved(centre[t], step);
      longest = Math.max(longest, Math.abs(step));
    }
    return longest;
  }
}
