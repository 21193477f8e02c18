// The one path simulator, for prices, tails and forecasts. Its step is generated from the model's equations.
import { InputError } from '../input';
import type { States } from '../models/dynamics';
import type { DayState, Measure, Process } from '../models/process';
import { total, zeroColumns } from '../numerics/columns';
import { type Program, program } from '../numerics/compiler/generate';
import { add, apply, multiply, type Node, substitute, subtract, variable } from '../numerics/compiler/graph';
import type { Simulator } from './simulator';

const [DRAW, GROWTH, FLOORED, FLOOR, FACTOR] = ['#draw', '#growth', '#floored', '#floor', '#factor'].map(variable);

/** A factor on each day's return variance, from the first simulated day on. The last holds beyond, and none means 1. */
export type Scale = readonly number[];

export const factorOn = (scale: Scale, day: number): number => scale[Math.min(day, scale.length - 1)] ?? 1;

/** `paths` is 2 when the physical returns also drive a separate path for the VIX. */
function stepOf(process: Process, side: Measure, paths: number): Program {
  return program(() => {
    const days = [process.dayState(), process.dayState('*')].slice(0, paths);
    const roots = days.map((_, at) => variable(`#root ${at}`));
    const [today] = days;
    const mean = side === 'physical' ? multiply(-1, today.shockOf(0)) : multiply(-0.5, today.variance);
    const logReturn = substitute(add(mean, multiply(today.volatility, DRAW)), [
      [today.volatility, multiply(apply('sqrt', FACTOR), today.volatility)],
      [today.variance, multiply(FACTOR, today.variance)],
    ]);
    const z = side === 'physical' ? DRAW : subtract(DRAW, today.priceOfRisk);
    let floored = FLOORED;
    const tomorrow = (day: DayState, at: number): Node[] => {
      const [first, ...others] =
        at === 0
          ? process.next(side).map((node) => day.at(node, multiply(day.volatility, z), z))
          : process.next('risk-neutral').map((node) => day.at(node, day.shockOf(logReturn)));
      if (process.model.logarithmic) return [apply('exp', multiply(0.5, first)), first, ...others];
      const isLow = apply('negative', subtract(first, FLOOR));
      const variance = apply('choose', isLow, FLOOR, first);
      floored = apply('choose', isLow, 1, floored);
      return [apply('sqrt', variance), variance, ...others];
    };
    const states = days.flatMap(tomorrow);
    const stored = days.map(({ volatility }, at) => [volatility, roots[at]] as const);
    return {
      scalars: [FLOOR, FACTOR, ...process.parameters],
      reads: [DRAW, GROWTH, FLOORED, ...days.flatMap((day, at) => [roots[at], ...day.states])].map((node, at) => [
        node,
        at,
      ]),
      writes: [add(GROWTH, logReturn), floored, ...states].map((node, at) => [substitute(node, stored), at + 1]),
    };
  });
}

const steps = (process: Process): Record<Measure, Program[]> => ({
  physical: [1, 2].map((paths) => stepOf(process, 'physical', paths)),
  'risk-neutral': [stepOf(process, 'risk-neutral', 1)],
});

/** Many paths that move forward together. Only the present day is kept, so memory does not grow with the horizon. */
export class Ensemble {
  /** One for each of the simulator's `histories`. */
  readonly now: States[];
  /** The log return since the start, before the rate is added. */
  readonly growth: Float64Array;
  /** 1 for a path whose variance has been held at the floor, else 0. */
  private readonly floored: Float64Array;
  private readonly columns: Float64Array[];

  constructor(
    private readonly simulator: Simulator,
    readonly size: number,
  ) {
    [this.growth, this.floored] = zeroColumns(2, size);
    this.now = simulator.histories.map(({ states }) => {
      const [volatility, ...columns] = zeroColumns(1 + states.length, size);
      return { volatility, states: columns };
    });
    this.columns = [
      this.growth,
      this.floored,
      ...this.now.flatMap(({ volatility, states }) => [volatility, ...states]),
    ];
  }

  /** Puts every path at the close of one day, by default of the sample. */
  startAt(position: number, histories = this.simulator.histories): this {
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
    const { process, side, values, floor } = this.simulator;
    process.once(steps)[side][this.now.length - 1]([floor, factor, ...values], [draws, ...this.columns], this.size);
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
