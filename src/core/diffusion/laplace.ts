// The most likely path of the log variance, and the Gaussian that fits the joint density around it. With a small delta
// the index pins the path, so the sampler starts here: draws from the transition alone, as in the paper, land far off.
import { zeroColumns } from '../numerics/columns';
import type { Densities } from './model';
import type { Observed } from './spec';

/**
 * What each day's index and all later data say about that day's h: exp(slope d - precision d^2 / 2), where
 * d = h - centre. This is the paper's exp(a1 h + a2 h^2) (27), centred so that a small delta costs no digits.
 */
export interface Kernels {
  centre: Float64Array;
  slope: Float64Array;
  precision: Float64Array;
}

const MOST_ROUNDS = 60;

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

  /** Sets the kernels by Gauss-Newton steps from the index's own path, and gives Laplace's log-likelihood. */
  at(densities: Densities): number {
    const { centre, precision } = this;
    for (let t = 0; t < centre.length; t++) centre[t] = densities.implied(this.observed.logIndex[t]);
    let logLik = this.expand(densities);
    for (let round = 0, change = Infinity; round < MOST_ROUNDS && change > 1e-9; round++) {
      change = this.move(densities);
      logLik = this.expand(densities);
    }
    for (let t = 0; t < centre.length; t++) logLik -= 0.5 * Math.log(1 + precision[t] * densities.spread);
    return logLik;
  }

  /** Works back from the last day. Gives the joint log density of the centres, without the transitions' constants. */
  private expand(densities: Densities): number {
    const { centre, slope, precision, gap, carry } = this;
    const { returns, logIndex } = this.observed;
    const { spread, step, indexPrecision } = densities;
    let joint = 0;
    for (let t = centre.length - 1; t >= -1; t--) {
      const h = t < 0 ? densities.params.h0 : centre[t];
      const root = Math.exp(0.5 * h);
      const next = t + 1;
      let laterSlope = 0;
      let laterPrecision = 0;
      if (next < centre.length) {
        const shock = densities.shock(returns[next], root);
        const shockSlope = densities.shockSlope(root, shock);
        const passed = 1 / (1 + precision[next] * spread);
        gap[next] = densities.nextMean(h, root, shock) - centre[next];
        carry[next] = densities.nextMeanSlope(root, shockSlope);
        laterSlope =
          carry[next] * (slope[next] - precision[next] * gap[next]) * passed - 0.5 - (shock * shockSlope) / step;
        laterPrecision = carry[next] * carry[next] * precision[next] * passed + (2 * shockSlope * shockSlope) / step;
        joint += densities.ofReturn(h, shock) - (0.5 * gap[next] * gap[next]) / spread;
      }
      if (t < 0) break;
      const error = densities.indexError(logIndex[t], root);
      const indexSlope = densities.indexSlope(root);
      slope[t] = laterSlope + error * indexSlope * indexPrecision;
      precision[t] = laterPrecision + densities.indexCurvature(error, indexSlope);
      joint += densities.ofIndex(error);
    }
    return joint;
  }

  /** Moves the centres to the top of the expansion, and gives the longest step. */
  private move(densities: Densities): number {
    const { centre, slope, precision, gap, carry } = this;
    const { spread } = densities;
    let step = 0;
    let longest = 0;
    for (let t = 0; t < centre.length; t++) {
      step = (gap[t] + carry[t] * step + slope[t] * spread) / (1 + precision[t] * spread);
      centre[t] = densities.moved(centre[t], step);
      longest = Math.max(longest, Math.abs(step));
    }
    return longest;
  }
}
