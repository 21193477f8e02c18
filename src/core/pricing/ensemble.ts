import { InputError } from '../input';
import { Day, type States } from '../models/model';
import { total, zeroColumns } from '../stats/columns';
import type { Process } from './process';

/** Many paths that move forward together. Only the present day is kept, so memory does not grow with the horizon. */
export class Ensemble implements States {
  readonly level: Float64Array;
  readonly longRun: Float64Array;
  readonly volatility: Float64Array;
  /** The log return since the start, before the rate is added. */
  readonly growth: Float64Array;
  /** 1 for a path whose variance has been held at the floor, else 0. */
  private readonly floored: Float64Array;

  constructor(
    private readonly process: Process,
    readonly size: number,
  ) {
    [this.level, this.longRun, this.volatility, this.growth, this.floored] = zeroColumns(5, size);
  }

  /** Puts every path in one state. */
  start(level: number, longRun: number): this {
    this.level.fill(level);
    this.longRun.fill(longRun);
    this.volatility.fill(this.process.logarithmic ? Math.exp(0.5 * level) : Math.sqrt(level));
    this.growth.fill(0);
    this.floored.fill(0);
    return this;
  }

  /** Puts every path at the close of one day of the sample. */
  startAt(position: number): this {
    const { level, longRun } = this.process.states;
    return this.start(level[position], longRun[position]);
  }

  /** Moves one day on, with one standard normal draw a path. */
  advance(draws: Float64Array): void {
    const { level, longRun, volatility, growth, floored, size } = this;
    const { logarithmic, recursion } = this.process;
    const { step } = recursion;
    // The unary plus has V8 unbox each number once, outside the loop.
    const mu = +this.process.mu;
    const premium = +this.process.premium;
    const convexity = +this.process.convexity;
    const shift = +this.process.shift;
    const floor = +this.process.floor;
    const day = new Day();
    for (let path = 0; path < size; path++) {
      const root = volatility[path];
      const z = draws[path];
      growth[path] += mu + root * (premium + z - convexity * root);
      day.level = level[path];
      day.longRun = longRun[path];
      day.volatility = root;
      day.shock = root * (z - shift);
      day.down = +(z <= shift);
      step(day);
      let next = day.level;
      if (next < floor) {
        next = floor;
        floored[path] = 1;
      }
      level[path] = next;
      longRun[path] = day.longRun;
      volatility[path] = logarithmic ? Math.exp(0.5 * next) : Math.sqrt(next);
    }
  }

  /** How many paths have met the floor so far. */
  flooredCount(): number {
    return total(this.floored);
  }

  /** A variance that overflows leaves its mark in `growth`, so one look at the end of a run finds it. */
  checkFinite(): void {
    if (!Number.isFinite(total(this.growth) + total(this.volatility))) throw explosive();
  }
}

export const explosive = (): InputError =>
  new InputError('The simulated variance explodes at these parameters. Check the persistence, or shorten the horizon.');
