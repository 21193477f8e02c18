// Runs a model through the returns. One generated loop gives the variance, the log-likelihood and all their derivatives.
import { zeroColumns } from '../numerics/columns';
import { type Differentiated, derivative, differentiated } from '../numerics/compiler/derivative';
import { type Loop, type Program, program } from '../numerics/compiler/generate';
import {
  add,
  apply,
  dependsOn,
  divide,
  isIndicator,
  isZero,
  multiply,
  type Node,
  nodesOf,
  power,
  substitute,
  subtract,
  variable,
} from '../numerics/compiler/graph';
import { products, symmetric } from '../numerics/compiler/products';
import type { States } from './dynamics';
import { E, Z } from './model';
import { DayState, type Measure, type Process } from './process';

/** What the filter runs through. With Duan's mean the returns are in excess of the risk-free rate. */
export interface Observations {
  returns: Float64Array;
  /** The sample mean and variance of the log returns. */
  average: number;
  variance: number;
  /** The first day's states by name, if they are given. */
  initial?: Partial<Record<string, number>>;
}

const [RETURN, HOLD, AVERAGE, SPREAD] = ['#return', '#hold', '#average', '#spread'].map(variable);

/** The indicators that can change from day to day, inner ones first. */
export const indicatorsOf = ({ model }: Process, next: Node[]): Node[] =>
  nodesOf(next).filter((node) => isIndicator(node) && dependsOn(node, [E, Z, ...model.states.map(variable)]));

/**
 * The first day under a constant mean (Fiorentini, Calzolari and Panattoni 1996): on the day before, the variance and the
 * squared shock both equal the mean squared residual. That shock has no sign, so a rise and a fall are averaged.
 */
function afterPresampleDay(process: Process): Node[] {
  const square = add(SPREAD, power(subtract(AVERAGE, variable('mu')), 2));
  const { states, logarithmic } = process.model;
  const before = new DayState(
    process,
    states.map((_, at) => (at === 0 && logarithmic ? apply('log', square) : square)),
  );
  return process
    .next('physical')
    .map((node) =>
      multiply(0.5, add(...[1, -1].map((sign) => before.at(node, multiply(sign, before.volatility), add(sign))))),
    );
}

function programsFor(process: Process, side: Measure, presample: boolean) {
  const today = process.dayState();
  const e = today.shockOf(RETURN);
  const z = divide(e, today.volatility);
  const given = today.states.map((_, at) => variable(`#first ${at}`));
  const first = presample ? afterPresampleDay(process) : given;

  // While HOLD is set each indicator keeps the value that it had on the last run, which makes the likelihood smooth.
  const indicators = indicatorsOf(process, process.next(side));
  const held = new Map<Node, Node>();
  const stored = indicators.map((_, at) => variable(`#stored ${at}`));
  for (const [at, node] of indicators.entries())
    held.set(node, apply('choose', HOLD, stored[at], substitute(node, held)));
  const daily = (node: Node): Node => today.at(substitute(node, held), e, z);
  // How far the day is from an indicator's switch, in standard deviations of its return.
  const distances = indicators.map(({ inputs: [input] }) => {
    const byShock = add(derivative(input, Z), multiply(derivative(input, E), apply('sqrt', variable('h'))));
    return input === E
      ? z
      : divide(daily(input), isZero(byShock) ? today.variance : daily(power(power(byShock, 2), 0.5)));
  });

  const recursion = process
    .next(side)
    .map((node, at) => ({ variable: today.states[at], first: first[at], next: daily(node) }));
  const { carried, tangents, gradient }: Differentiated = differentiated(recursion, process.parameters);
  const logDensity = process.shocks.logDensity(z);
  const logVolatility = apply('log', today.volatility);
  const scores = gradient(subtract(logDensity, logVolatility));
  const numbered = (nodes: Node[]): [Node, number][] => nodes.map((node, at) => [node, at + 1 + stored.length]);
  const pass = (outputs: () => Partial<Loop>): Program =>
    program(() => ({
      scalars: [...process.parameters, HOLD, AVERAGE, SPREAD, ...given],
      reads: [RETURN, ...stored].map((node, at) => [node, at] as const),
      carried,
      ...outputs(),
    }));
  const lasting = [today.volatility, ...today.states, ...tangents.flat().filter((node) => !isZero(node))];
  return {
    tangents,
    indicators: indicators.length,
    run: pass(() => ({
      writes: [
        ...indicators.map((node, at) => [daily(node), at + 1] as const),
        ...numbered([z, ...distances, ...lasting]),
      ],
      sums: [logDensity, ...scores],
      logSums: [today.volatility],
      finals: lasting,
    })),
    scores: pass(() => ({ writes: numbered(scores) })),
    distanceSlopes: pass(() => ({ writes: numbered(distances.flatMap(gradient)) })),
    // Fisher's information. Normal returns inform through their variance and their mean. For others the scores stand in.
    information: pass(() => {
      const bySize = gradient(logVolatility).map((slope) => multiply(Math.SQRT2, slope));
      const byMean = gradient(e).map((slope) => divide(slope, today.volatility));
      const parts = process.structure.shocks === 'normal' ? [bySize, byMean] : [scores];
      const terms = parts.map(products);
      return { sums: terms[0].map((_, at) => add(...terms.map((part) => part[at]))) };
    }),
  };
}

const compiledFor = (): Map<string, ReturnType<typeof programsFor>> => new Map();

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
  /** For each indicator of the model: its value, and the day's distance from its switch, which is negative where it is 1. */
  readonly indicators: Float64Array[];
  readonly distances: Float64Array[];
  /** The states that have seen each day's return, from which that day's VIX is priced. */
  readonly ahead: States;
  /** Their derivatives, by state and then by parameter. Those that are always zero are undefined. */
  readonly tangents: (Float64Array | undefined)[][];
  /** Of the last run's log-likelihood. */
  gradient: number[] = [];
  private readonly programs: ReturnType<typeof programsFor>;
  private readonly lasting: Float64Array[];
  private readonly columns: Float64Array[];
  private readonly constants: number[];
  private scalars: number[] = [];

  constructor(
    readonly process: Process,
    side: Measure,
    readonly data: Observations,
  ) {
    const { returns, average, variance, initial } = data;
    const { states, logarithmic } = process.model;
    const presample = process.structure.mean === 'constant' && !initial;
    const [known, key] = [process.once(compiledFor), `${side} ${presample}`];
    this.programs = known.get(key) ?? programsFor(process, side, presample);
    known.set(key, this.programs);
    this.days = returns.length;
    // The papers start every state at the sample variance.
    const first = states.map((name) => initial?.[name] ?? initial?.h ?? variance);
    this.constants = [
      average,
      (variance * (this.days - 1)) / this.days,
      ...(logarithmic ? first.with(0, Math.log(first[0])) : first),
    ];

    const { indicators, tangents } = this.programs;
    const count = 2 + 2 * indicators + states.length + tangents.flat().filter((node) => !isZero(node)).length;
    const columns = zeroColumns(count, this.days + 1);
    this.columns = [returns, ...columns];
    this.indicators = columns.splice(0, indicators);
    [this.residuals, ...this.distances] = columns.splice(0, 1 + indicators).map((column) => column.subarray(0, -1));
    this.lasting = [...columns];
    [this.volatility, ...this.states] = columns.splice(0, 1 + states.length);
    this.ahead = { states: this.states.map((column) => column.subarray(1)), volatility: this.volatility.subarray(1) };
    this.tangents = tangents.map((row) => row.map((node) => (isZero(node) ? undefined : columns.shift()?.subarray(1))));
  }

  /** Gives the log-likelihood, which is NaN if the variance overflows or is negative. */
  run(values: readonly number[], holdIndicators = false): number {
    const { days, lasting } = this;
    this.scalars = [...values, +holdIndicators, ...this.constants];
    const results = this.programs.run(this.scalars, this.columns, days);
    this.gradient = results.slice(1, 1 + values.length);
    for (let at = 0; at < lasting.length; at++) lasting[at][days] = results[2 + values.length + at];
    const logLik = results[0] - results[1 + values.length];
    return Number.isFinite(logLik) && this.volatility[days] < Infinity ? logLik : Number.NaN;
  }

  /** The last run again, for other columns. */
  private again(pass: Program, count: number): Float64Array[] {
    const columns = zeroColumns(count, this.days);
    pass(this.scalars, [this.data.returns, ...this.indicators, ...columns], this.days);
    return columns;
  }

  /** Each day's share of the gradient, one column a parameter. */
  scores(): Float64Array[] {
    return this.again(this.programs.scores, this.gradient.length);
  }

  /** The derivatives of `distances`, by indicator and then by parameter. */
  distanceSlopes(): Float64Array[][] {
    const columns = this.again(this.programs.distanceSlopes, this.indicators.length * this.gradient.length);
    return this.indicators.map(() => columns.splice(0, this.gradient.length));
  }

  information(): number[][] {
    return symmetric(this.programs.information(this.scalars, this.columns, this.days), this.gradient.length);
  }
}
