// The variance and the VIX that a model expects after any close of its sample, under the physical measure.
import { InputError } from '../input';
import { expectedVariance, type States } from '../models/dynamics';
import { total } from '../numerics/columns';
import { stratifiedShocks } from '../simulate/draws';
import { Ensemble } from '../simulate/ensemble';
import { closeAt, dynamicsOf, type ModelState, type StateOptions } from '../simulate/model-state';

export interface Outlook {
  /** The mean daily variance of the returns up to each horizon. It is NaN once the filter has failed. */
  variance: number[];
  /** The model's VIX at the close, and as it is expected at each horizon. */
  vix?: { today: number; ahead: number[] };
}

export interface ProjectorOptions {
  horizons: readonly number[];
  paths: number;
  seed: number;
  /** The days that the VIX looks ahead. Without it no VIX is forecast. */
  vixDays?: number;
}

/** The options for the `ModelState` that a projector needs. */
export const FORECASTING: StateOptions = { measure: 'physical', withVix: true, anyUnit: true };

export class Projector {
  private readonly ensemble: Ensemble;
  /** One column a day. Every close uses the same ones, so that forecasts differ by their states alone. */
  private readonly shocks: Float64Array[];

  constructor(
    private readonly state: ModelState,
    private readonly options: ProjectorOptions,
  ) {
    const { process, params } = state;
    const { horizons, paths, seed } = options;
    const longest = Math.max(...horizons);
    // A model that reads data with no expected value on future days knows only tomorrow's variance.
    const noFuture = process.whyNoFuture();
    if (noFuture && longest > 1) throw new InputError(`${noFuture} For tomorrow, use horizons: [1].`);
    // A model without a closed form is simulated. One whose closed form is infinite is refused.
    const hasClosedForm = process.dynamics('physical') !== undefined;
    const whyInfinite = hasClosedForm && process.whyNoExpectation('physical');
    if (whyInfinite && longest > 1) throw new InputError(`${whyInfinite} Use horizons: [1], or normal shocks.`);
    this.ensemble = new Ensemble(state, paths);
    this.shocks = stratifiedShocks(process.shocks.quantile(params), longest, paths, seed);
  }

  /** The variance is exact where it has a closed form. The VIX is a square root, so its mean is always simulated. */
  from(position: number): Outlook {
    const { horizons, vixDays } = this.options;
    const closes = this.state.histories.map((history) => closeAt(history, position));
    const hasFailed = !closes.every(({ volatility }) => Number.isFinite(volatility[0]));
    if (hasFailed) return { variance: horizons.map(() => Number.NaN) };

    const exact = this.exactVariance(closes[0]);
    if (exact && !vixDays) return { variance: exact };
    const { variance, ahead } = this.simulatedFrom(position);
    return { variance: exact ?? variance, ...(vixDays && { vix: { today: this.meanVix(closes), ahead } }) };
  }

  private exactVariance(close: States): number[] | undefined {
    if (this.state.process.whyNoFuture()) return [close.volatility[0] ** 2];
    const dynamics = dynamicsOf(this.state);
    if (!dynamics) return undefined;
    return expectedVariance(dynamics, this.options.horizons, close).map(([value]) => (value > 0 ? value : Number.NaN));
  }

  /** At each horizon, the mean daily variance up to it and the mean VIX on it. */
  private simulatedFrom(position: number): { variance: number[]; ahead: number[] } {
    const { ensemble } = this;
    const { horizons } = this.options;
    const variance = horizons.map(() => 0);
    const ahead = horizons.map(() => 0);
    ensemble.startAt(position);
    let totalVariance = 0;
    for (const [day, shocks] of this.shocks.entries()) {
      totalVariance += ensemble.meanVariance();
      ensemble.advance(shocks);
      const at = horizons.indexOf(day + 1);
      if (at < 0) continue;
      variance[at] = totalVariance / horizons[at];
      ahead[at] = this.meanVix(ensemble.now);
    }
    return { variance, ahead };
  }

  /**
   * The mean over the paths of VIX = 100 sqrt(N times the mean risk-neutral variance), in a year of N days.
   * If the VIX has a variance path of its own, that is the second of `histories`. Otherwise there is only one.
   */
  private meanVix(histories: States[]): number {
    const { vixDays } = this.options;
    const { process, values, spec } = this.state;
    const dynamics = vixDays && process.dynamics('risk-neutral')?.(values);
    if (!dynamics) return Number.NaN;
    const [expected] = expectedVariance(dynamics, [vixDays], histories[histories.length - 1]);
    for (let path = 0; path < expected.length; path++) expected[path] = Math.sqrt(Math.max(0, expected[path]));
    return (100 * Math.sqrt(spec.daysPerYear) * total(expected)) / expected.length;
  }
}
