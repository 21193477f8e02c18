// A model's view of the days after each close of a sample, under the physical measure.
import type { Likelihood } from '../estimate/likelihood';
import { InputError } from '../input';
import { expectedVariance, type States } from '../models/dynamics';
import type { Values } from '../models/model';
import { dot, total } from '../numerics/columns';
import { stratifiedShocks } from '../pricing/draws';
import { Ensemble } from '../pricing/ensemble';
import { closeAt, type Simulator, simulatorAt } from '../pricing/simulator';

export interface Outlook {
  /** The mean daily variance of the returns up to each horizon. It is NaN once the filter has failed. */
  variance: number[];
  /** The model's VIX at the close, and as it is expected at each horizon. */
  vix?: { today: number; ahead: number[] };
}

export class Projector {
  private readonly simulator: Simulator;
  private readonly ensemble: Ensemble;
  private readonly shocks: Float64Array[];

  /** `likelihood` stands at `params`. `vixDays` is the index's horizon, and without it no VIX is forecast. */
  constructor(
    private readonly likelihood: Likelihood,
    params: Values,
    private readonly options: { horizons: readonly number[]; paths: number; seed: number; vixDays?: number },
  ) {
    const { process } = likelihood;
    const { horizons, paths, seed } = options;
    const infinite = process.dynamics('physical') && process.whyNoExpectation('physical');
    if (infinite && Math.max(...horizons) > 1) throw new InputError(`${infinite} Use horizons: [1], or normal shocks.`);
    this.simulator = simulatorAt(likelihood, params, 'physical', true);
    this.ensemble = new Ensemble(this.simulator, paths);
    this.shocks = stratifiedShocks(process.shocks.quantile(params), Math.max(...horizons), paths, seed);
  }

  /** Variance is exact where it has a closed form. The square root makes the VIX nonlinear in the state, so it is simulated. */
  from(position: number): Outlook {
    const { ensemble, simulator } = this;
    const { horizons, vixDays } = this.options;
    const { process, values } = simulator;
    const closes = simulator.histories.map((history) => closeAt(history, position));
    if (!closes.every(({ volatility }) => Number.isFinite(volatility[0])))
      return { variance: horizons.map(() => Number.NaN) };
    const dynamics = process.whyNoExpectation('physical') ? undefined : process.dynamics('physical')?.(values);
    const exact =
      dynamics && expectedVariance(dynamics, horizons, closes[0]).map(([value]) => (value > 0 ? value : Number.NaN));
    if (exact && !vixDays) return { variance: exact };

    const [simulated, ahead] = [horizons.map(() => 0), horizons.map(() => 0)];
    ensemble.startAt(position);
    let sum = 0;
    for (const [day, shocks] of this.shocks.entries()) {
      sum += dot(ensemble.now[0].volatility, ensemble.now[0].volatility) / ensemble.size;
      ensemble.advance(shocks);
      const at = horizons.indexOf(day + 1);
      if (at >= 0) [simulated[at], ahead[at]] = [sum / (day + 1), this.meanVix(ensemble.now)];
    }
    return { variance: exact ?? simulated, ...(vixDays && { vix: { today: this.meanVix(closes), ahead } }) };
  }

  private meanVix(paths: States[]): number {
    const { vixDays } = this.options;
    const dynamics = vixDays && this.simulator.process.dynamics('risk-neutral')?.(this.simulator.values);
    if (!dynamics) return Number.NaN;
    const [expected] = expectedVariance(dynamics, [vixDays], paths[paths.length - 1]);
    for (let at = 0; at < expected.length; at++) expected[at] = Math.sqrt(Math.max(0, expected[at]));
    return (100 * Math.sqrt(this.likelihood.spec.daysPerYear) * total(expected)) / expected.length;
  }
}
