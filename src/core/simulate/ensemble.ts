// The one path simulator, for prices, tails and forecasts.
import { InputError } from '../input';
import type { States } from '../models/dynamics';
import type { RegressorInput } from '../models/regressor-inputs';
import { regressorInputOf } from '../models/regressor-inputs';
import { dot, total, zeroColumns } from '../numerics/columns';
import type { ModelState } from './model-state';
import { rankOf } from './regressors';
import { stepsOf } from './step';

/**
 * The anchor's factors on the variance of each day's return, from the first simulated day on. The last factor also
 * applies to all later days. An empty list means that there is no anchor, so every factor is 1.
 */
export type Scale = readonly number[];

export const factorOn = (scale: Scale, day: number): number => scale[Math.min(day, scale.length - 1)] ?? 1;

/** Many paths that move forward together. Only the present day is kept, so memory does not grow with the horizon. */
export class Ensemble {
  /** Each path's volatility and states for the next day. There is one entry for each of the model's `histories`. */
  readonly now: States[];
  /** Each path's cumulative log return since the start, before the rate is added. */
  readonly growth: Float64Array;
  /** 1 for a path whose variance has been held at the floor, else 0. */
  private readonly floored: Float64Array;
  /** What each path's regressors are on the next day. They are at their expected values unless these are changed. */
  readonly regressors: RegressorInput<Float64Array>[];
  /** All of the columns above, in the order in which the compiled step takes them. */
  private readonly columns: Float64Array[];

  constructor(
    private readonly state: ModelState,
    readonly size: number,
  ) {
    [this.growth, this.floored] = zeroColumns(2, size);
    this.now = state.histories.map(({ states }) => {
      const [volatility, ...columns] = zeroColumns(1 + states.length, size);
      return { volatility, states: columns };
    });
    // NaN marks a day on which a series is not observed, so that its expected value is used.
    this.regressors = state.process.model.regressors.map(() =>
      regressorInputOf(new Float64Array(size).fill(Number.NaN)),
    );
    this.columns = [
      this.growth,
      this.floored,
      ...this.now.flatMap(({ volatility, states }) => [volatility, ...states]),
      ...this.regressors.flatMap(({ value, expectedShare }) => [value, expectedShare]),
    ];
  }

  /** Puts every path at the close at `position` in `histories`, which by default are those of the model's sample. */
  startAt(position: number, histories = this.state.histories): this {
    for (const [at, { volatility, states }] of this.now.entries()) {
      const history = histories[at];
      volatility.fill(history.volatility[position]);
      for (const [which, column] of states.entries()) column.fill(history.states[which][position]);
    }
    this.growth.fill(0);
    this.floored.fill(0);
    return this;
  }

  /** Moves one day on, with one standardised draw a path. `factor` scales the variance of that day's return alone. */
  advance(draws: Float64Array, factor = 1): void {
    const { process, measure, values, floor } = this.state;
    this.drawRegressors(draws);
    const compiled = process.once(stepsOf);
    const carriesVixPath = this.now.length > 1;
    const step = carriesVixPath ? compiled.physicalWithVixPath : compiled[measure];
    step([floor, factor, ...values], [draws, ...this.columns], this.size);
  }

  /** With historical shocks, gives each path the regressors of the past day that its draw comes from. */
  private drawRegressors(draws: Float64Array): void {
    const { historicalShocks, historicalShares = [] } = this.state;
    for (const [at, shares] of historicalShares.entries()) {
      if (!shares || !historicalShocks) continue;
      const { expectedShare } = this.regressors[at];
      for (let path = 0; path < this.size; path++) expectedShare[path] = shares[rankOf(draws[path], historicalShocks)];
    }
  }

  /** The mean over the paths of the next day's variance, before any factor. */
  meanVariance(): number {
    const { volatility } = this.now[0];
    return dot(volatility, volatility) / this.size;
  }

  /** How many paths have met the floor so far. */
  flooredCount(): number {
    return total(this.floored);
  }

  /** Throws if a variance has overflowed. That makes `growth` infinite or NaN for good, so one check at the end is enough. */
  checkFinite(): void {
    if (!Number.isFinite(total(this.growth) + total(this.now[0].volatility))) throw explosive();
  }
}

export const explosive = (): InputError =>
  new InputError('The simulated variance explodes at these parameters. Check the persistence, or shorten the horizon.');
