// Runs a process through the returns, and keeps each day's variance, shock and derivatives.
import { zeroColumns } from '../numerics/columns';
import type { Program } from '../numerics/compiler/generate';
import { symmetric } from '../numerics/compiler/products';
import { LAST_RETURN } from './day-equations';
import type { States } from './dynamics';
import { compileFilter, type FilterLoops, type FilterVariant, inputOrder, scalarOrder } from './filter-loops';
import type { Measure } from './measures';
import type { Process } from './process';
import { regressorInputOf } from './regressor-inputs';

/** What the filter runs through. With Duan's mean the returns are in excess of the risk-free rate. */
export interface Observations {
  returns: Float64Array;
  /** The sample mean and variance of the log returns. */
  average: number;
  variance: number;
  /** A column for each of the model's regressors, with NaN on a day that lacks it. */
  regressors?: Float64Array[];
  /** The first day's states by name, if they are given. */
  initial?: Partial<Record<string, number>>;
}

/** Which derivatives a run must give. */
export type Derivatives = Pick<FilterVariant, 'keepsTangents' | 'sumsScores'>;

/** Through `once`, this gives each process a cache of its own. */
const compiledFilters = (): Map<string, FilterLoops> => new Map();

function loopsFor(
  process: Process,
  measure: Measure,
  { initial }: Observations,
  derivatives: Derivatives,
): FilterLoops {
  const variant: FilterVariant = {
    keepsTangents: derivatives.keepsTangents,
    sumsScores: derivatives.sumsScores,
    // The day before the sample has no regressors, so their expected values must stand in.
    fromPresample: Boolean(process.mean.level) && !initial && !process.whyNoFuture(),
    hasLastReturn: initial?.[LAST_RETURN] !== undefined,
  };
  const known = process.once(compiledFilters);
  const key = [measure, ...Object.values(variant)].join();
  const loops = known.get(key) ?? compileFilter(process, measure, variant);
  known.set(key, loops);
  return loops;
}

/** As in the papers, every state starts at the sample variance unless it is given. */
function firstStatesOf({ states, model }: Process, { initial, variance }: Observations): number[] {
  const first = states.map((name) => initial?.[name] ?? initial?.h ?? variance);
  return model.logarithmic ? first.with(0, Math.log(first[0])) : first;
}

/**
 * A model's variance through a sample. Entry t belongs to return t, and one more entry holds the day after the last.
 * A search runs the same path again and again, so that it allocates no column.
 */
export class FilteredPath implements States {
  readonly days: number;
  readonly states: Float64Array[];
  readonly volatility: Float64Array;
  /** The standardised shocks. */
  readonly residuals: Float64Array;
  /** Each indicator of the model, such as (e < 0), as 0 or 1. */
  readonly indicators: Float64Array[];
  /** Each day's distance from each indicator's switch, which is negative where the indicator is 1. */
  readonly distances: Float64Array[];
  /** The states that have seen each day's return, from which that day's VIX is priced, with any derivatives that are kept. */
  readonly ahead: Required<States>;
  /** Of the last run's log-likelihood. */
  gradient: number[] = [];
  private readonly loops: FilterLoops;
  private readonly inputs: Float64Array[];
  /** The volatility, the states and their derivatives: the columns that have an entry for the day after the last. */
  private readonly stateColumns: Float64Array[];
  private readonly runColumns: Float64Array[];
  private readonly firstStates: number[];
  private lastScalars: number[] = [];
  private lastResults: number[] = [];

  constructor(
    readonly process: Process,
    measure: Measure,
    readonly data: Observations,
    derivatives: Derivatives,
  ) {
    this.loops = loopsFor(process, measure, data, derivatives);
    this.days = data.returns.length;
    this.firstStates = firstStatesOf(process, data);

    const { indicatorCount, hasTangent } = this.loops;
    const stateCount = process.states.length;
    const tangentCount = hasTangent.flat().filter(Boolean).length;
    // The run's loop needs all that it writes in one block.
    const dailyCount = 2 * indicatorCount + 1;
    const written = zeroColumns(dailyCount + 1 + stateCount + tangentCount, this.days + 1);
    const daily = written.slice(0, dailyCount).map((column) => column.subarray(0, this.days));
    this.indicators = daily.slice(0, indicatorCount);
    this.residuals = daily[indicatorCount];
    this.distances = daily.slice(indicatorCount + 1);

    this.stateColumns = written.slice(dailyCount);
    this.volatility = this.stateColumns[0];
    this.states = this.stateColumns.slice(1, 1 + stateCount);

    // These are views of the same columns that begin a day later. The tangents follow the states, in `hasTangent`'s order.
    const dayLater = this.stateColumns.map((column) => column.subarray(1));
    const tangentColumns = dayLater.slice(1 + stateCount);
    this.ahead = {
      volatility: dayLater[0],
      states: dayLater.slice(1, 1 + stateCount),
      tangents: hasTangent.map((row) => row.map((has) => (has ? tangentColumns.shift() : undefined))),
    };

    const regressors = (data.regressors ?? []).map(regressorInputOf);
    this.inputs = inputOrder({ returns: data.returns, regressors, indicators: this.indicators });
    this.runColumns = [...this.inputs, this.residuals, ...this.distances, ...this.stateColumns];
  }

  /** Gives the log-likelihood, which is NaN if the variance overflows or is negative. The other methods describe this run. */
  run(values: readonly number[], holdIndicators = false): number {
    const { days, stateColumns, firstStates } = this;
    const { average, variance } = this.data;
    const meanSquare = (variance * (days - 1)) / days;
    const scalars = [...values, ...scalarOrder({ holdIndicators: +holdIndicators, average, meanSquare, firstStates })];
    // A search ends at its maximum, where the result then asks for the same run again.
    const isRepeat = !holdIndicators && scalars.every((value, at) => value === this.lastScalars[at]);
    if (!isRepeat) this.lastResults = this.loops.run(scalars, this.runColumns, days);
    this.lastScalars = scalars;
    const results = this.lastResults;

    // The results are the log-likelihood, its gradient, and then each state column's entry for the day after the last.
    const count = values.length;
    const [logLik] = results;
    this.gradient = results.slice(1, count + 1);
    for (let at = 0; at < stateColumns.length; at++) stateColumns[at][days] = results[count + 1 + at];
    return Number.isFinite(logLik) && this.volatility[days] < Infinity ? logLik : Number.NaN;
  }

  /** The stored states of the first day. */
  first(): number[] {
    return this.states.map((column) => column[0]);
  }

  /** Repeats the last run with a loop that writes `count` other columns. */
  private columnsFrom(loop: Program, count: number): Float64Array[] {
    const columns = zeroColumns(count, this.days);
    loop(this.lastScalars, [...this.inputs, ...columns], this.days);
    return columns;
  }

  dailyLogLik(): Float64Array {
    return this.columnsFrom(this.loops.dailyLogLik, 1)[0];
  }

  /** Each day's share of the gradient, one column a parameter. */
  scores(): Float64Array[] {
    return this.columnsFrom(this.loops.scores, this.gradient.length);
  }

  /** The derivatives of `distances`, by indicator and then by parameter. */
  distanceSlopes(): Float64Array[][] {
    const columns = this.columnsFrom(this.loops.distanceSlopes, this.indicators.length * this.gradient.length);
    return this.indicators.map(() => columns.splice(0, this.gradient.length));
  }

  /** Each day's distance from the corner of the shocks' density, and its derivatives. Undefined if there is no corner. */
  distancesFromCorner(): { distances: Float64Array; slopes: Float64Array[] } | undefined {
    const { cornerAt } = this.loops;
    return cornerAt < 0 ? undefined : { distances: this.distances[cornerAt], slopes: this.distanceSlopes()[cornerAt] };
  }

  /** The expected information for normal shocks, and the outer product of the scores for any others. */
  information(): number[][] {
    return symmetric(this.loops.information(this.lastScalars, this.inputs, this.days), this.gradient.length);
  }
}
