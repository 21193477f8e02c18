// The one path simulator, for prices, tails and forecasts.
import { InputError } from '../input';
import type { States } from '../models/dynamics';
import type { RegressorInput } from '../models/regressor-inputs';
import { regressorInputOf } from '../models/regressor-inputs';
import { dot, total, zeroColumns } from '../numerics/columns';
import type { ModelState } from './model-state';
import { rankOf } from './regressors';
import { stepsOf } from './step';

/** A factor on each day's return variance, from the first simulated day on. The last holds beyond, and none means 1. */
export type Scale = readonly number[];

export const factorOn = (scale: Scale, day: number): number => scale[Math.min(day, scale.length - 1)] ?? 1;

/** Many paths that move forward together. Only the present day is kept, so memory does not grow with the horizon. */
export class Ensemble {
  /** One for each of the state's `histories`. */
  readonly now: States[];
  /** The log return since the start, before the rate is added. */
  readonly growth: Float64Array;
  /** 1 for a path whose variance has been held at the floor, else 0. */
  private readonly floored: Float64Array;
  /** What each path's regressors are on the next day. They are at their expected values unless these are changed. */
  readonly regressors: RegressorInput<Float64Array>[];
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

  /** Puts every path at the close of one day, by default of the sample. */
  startAt(position: number, histories = this.state.histories): this {
    for (const [at, { volatility, states }] of this.now.entries()) {
      volatility.fill(histories[at].volatility[position]);
      for (const [state, column] of states.entries()) column.fill(histories[at].states[state][position]);
    }
    this.growth.fill(0);
    this.floored.fill(0);
    return this;
  }

  /** Moves one day on, with one standardised draw a path. `factor` scales the variance of that day's return alone. */
  advance(draws: Float64Array, factor = 1): void {
    const { process, measure, values, floor } = this.state;
    this.drawRegressors(draws);
    const step = process.once(stepsOf)[measure][this.now.length - 1];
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

  /** A variance that overflows leaves its mark in `growth`, so one look at the end of a run finds it. */
  checkFinite(): void {
    if (!Number.isFinite(total(this.growth) + total(this.now[0].volatility))) throw explosive();
  }
}

export const explosive = (): InputError =>
  new InputError('The simulated variance explodes at these parameters. Check the persistence, or shorten the horizon.');
