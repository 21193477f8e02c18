// The loops that run a process through the returns, generated from its equations. On each day
//   e = return - mean,   z = e / sqrt(h),   log-likelihood += ln f(z) - ln sqrt(h),   states = next(states, e).
// The states' derivatives by the parameters obey a recursion of their own, which runs in the same loop. So one pass
// gives the log-likelihood and its exact gradient.
import { derivative, differentiated } from '../numerics/compiler/derivative';
import { type Loop, type Program, program } from '../numerics/compiler/generate';
import {
  add,
  apply,
  divide,
  isZero,
  multiply,
  type Node,
  nodeOf,
  power,
  substitute,
  subtract,
  variable,
  variables,
} from '../numerics/compiler/graph';
import { products } from '../numerics/compiler/products';
import type { DayState } from './day-state';
import { densityCorner } from './density-corner';
import type { Measure } from './measures';
import { E, H, Z } from './model';
import type { Process } from './process';
import type { RegressorInput } from './regressor-inputs';
import { regressorInputs } from './regressor-inputs';
import { SHOCKS } from './shocks';
import { dayWithVariance, indicatorsIn } from './typical-day';

/** The columns that every loop reads. `Column` is a variable while a loop is built, and an array when it runs. */
export interface FilterInputs<Column> {
  returns: Column;
  regressors: RegressorInput<Column>[];
  /** Each indicator's value on the last run. */
  indicators: Column[];
}

export const inputOrder = <Column>({ returns, regressors, indicators }: FilterInputs<Column>): Column[] => [
  returns,
  ...regressors.flatMap(({ value, expectedShare }) => [value, expectedShare]),
  ...indicators,
];

/** What every loop is given after the parameters. */
export interface FilterScalars<Scalar> {
  /** If 1, each indicator keeps the value that it had on the last run, which makes the likelihood smooth. */
  holdIndicators: Scalar;
  /** The returns' mean, and their mean squared deviation from it. */
  average: Scalar;
  meanSquare: Scalar;
  firstStates: Scalar[];
}

export const scalarOrder = <Scalar>(scalars: FilterScalars<Scalar>): Scalar[] => [
  scalars.holdIndicators,
  scalars.average,
  scalars.meanSquare,
  ...scalars.firstStates,
];

/** The ways in which the loops for one process may differ. */
export interface FilterVariant {
  /** The states' derivatives are written out, which only the VIX's gradient needs. */
  keepsTangents: boolean;
  /** The returns' gradient is summed. It is left at zero where they have no weight. */
  sumsScores: boolean;
  /** The model's first states are computed from a day before the sample, and not given. */
  fromPresample: boolean;
  /** Yesterday's return is given, for a mean that reads it. */
  hasLastReturn: boolean;
}

/** Each loop writes its outputs to the columns that follow the inputs. */
export interface FilterLoops {
  indicatorCount: number;
  /** Which indicator marks the corner of the shocks' density, or -1 if that has none. */
  cornerAt: number;
  /** By state and then by parameter: whether that derivative is written. One that is always zero is not. */
  hasTangent: boolean[][];
  /**
   * Writes z, each indicator's distance from its switch, and then the volatility, the states and their tangents.
   * Gives the log-likelihood, its gradient, and then those last columns for the day after.
   */
  run: Program;
  /** Writes each day's log-likelihood. */
  dailyLogLik: Program;
  /** Writes each day's share of the gradient. */
  scores: Program;
  /** Writes the derivatives of the distances. */
  distanceSlopes: Program;
  /** Gives the lower triangle of the expected information for normal shocks, and else of the scores' outer product. */
  information: Program;
}

/**
 * The first day's states as in Fiorentini, Calzolari and Panattoni (1996): on the day before, the variance and the squared
 * shock both equal the mean squared residual. That shock has no sign, so a rise and a fall are averaged.
 */
function afterPresampleDay(process: Process, { average, meanSquare }: FilterScalars<Node>): Node[] {
  const meanSquaredResidual = add(meanSquare, power(subtract(average, process.mean.level as Node), 2));
  const before = dayWithVariance(process, meanSquaredResidual);
  const after = (equation: Node, sign: number): Node =>
    before.at(equation, multiply(sign, before.volatility), nodeOf(sign));
  const equations = process.next('physical').slice(0, process.model.states.length);
  return equations.map((equation) => multiply(0.5, add(after(equation, 1), after(equation, -1))));
}

function firstStatesOf(process: Process, variant: FilterVariant, scalars: FilterScalars<Node>): Node[] {
  const count = process.model.states.length;
  const ofModel = variant.fromPresample ? afterPresampleDay(process, scalars) : scalars.firstStates.slice(0, count);
  const { firstLag } = process.mean;
  return firstLag ? [...ofModel, variant.hasLastReturn ? scalars.firstStates[count] : firstLag] : ofModel;
}

/**
 * How far the day is from an indicator's switch, in standard deviations of its return. For the indicator (g < 0) that is
 * g / |dg/dz|. If g does not depend on the shock, as in (h < q), it is g / h.
 */
function distanceFromSwitch({ inputs: [input] }: Node, day: DayState, onTheDay: (node: Node) => Node): Node {
  if (input === E) return onTheDay(Z);
  const byShock = add(derivative(input, Z), multiply(derivative(input, E), apply('sqrt', H)));
  const unit = isZero(byShock) ? day.variance : onTheDay(apply('sqrt', power(byShock, 2)));
  return divide(onTheDay(input), unit);
}

/** For each indicator, an expression that is its `held` value while `hold` is 1, and is otherwise computed afresh. */
function holdableIndicators(indicators: Node[], held: Node[], hold: Node): Map<Node, Node> {
  const holdable = new Map<Node, Node>();
  for (const [at, indicator] of indicators.entries()) {
    // (z < 0) is computed as (e < 0), so that the processor need not wait for the division by sqrt(h).
    const afresh = indicator.inputs[0] === Z ? apply(indicator.operation, E) : substitute(indicator, holdable);
    holdable.set(indicator, apply('choose', hold, held[at], afresh));
  }
  return holdable;
}

/** Builds one day's equations, log-likelihood and scores as expressions, and then the loops that output each of them. */
export function compileFilter(process: Process, measure: Measure, variant: FilterVariant): FilterLoops {
  const { model, parameters, shocks } = process;
  const regressors = regressorInputs(process.model);
  const equations = process.nextFromColumns(measure, regressors);
  const corner = process.once(densityCorner);
  const indicators = indicatorsIn(corner ? [...equations, corner.indicator] : equations, model);
  const inputs = { returns: variable('#return'), regressors, indicators: variables('indicator', indicators.length) };
  const scalars: FilterScalars<Node> = {
    holdIndicators: variable('#hold'),
    average: variable('#average'),
    meanSquare: variable('#mean square'),
    firstStates: variables('first', process.states.length),
  };

  const day = process.dayState();
  const e = day.shockOf(inputs.returns);
  const z = divide(e, day.volatility);
  const holdable = holdableIndicators(indicators, inputs.indicators, scalars.holdIndicators);
  const onTheDay = (node: Node): Node => day.at(substitute(node, holdable), e, z);
  const distances = indicators.map((indicator) => distanceFromSwitch(indicator, day, onTheDay));

  const first = firstStatesOf(process, variant, scalars);
  const recursion = equations.map((next, at) => ({ variable: day.states[at], first: first[at], next: onTheDay(next) }));
  const { carried, tangents, gradient } = differentiated(recursion, parameters);
  // The indicator at a density's corner must be held with the others, which `onTheDay` sees to.
  const logDensity = corner ? onTheDay(shocks.logDensity(Z)) : shocks.logDensity(z);
  const logVolatility = apply('log', day.volatility);
  const logLik = subtract(logDensity, logVolatility);
  const scores = gradient(logLik);

  /**
   * A day's share of the information. For normal shocks it is 2 a a' + b b' / h, where a is the gradient of ln sqrt(h) and
   * b that of e. For any other shocks the scores' outer product stands in.
   */
  const informationTerms = (): Node[] => {
    if (shocks !== SHOCKS.normal) return products(scores);
    const throughVariance = products(gradient(logVolatility).map((slope) => multiply(Math.SQRT2, slope)));
    const throughMean = products(gradient(e).map((slope) => divide(slope, day.volatility)));
    return throughVariance.map((term, at) => add(term, throughMean[at]));
  };

  const read = inputOrder(inputs);
  const afterInputs = (outputs: Node[]) => outputs.map((node, at) => [node, read.length + at] as const);
  const loop = (outputs: () => Partial<Loop>): Program =>
    program(() => ({
      scalars: [...parameters, ...scalarOrder(scalars)],
      reads: read.map((node, at) => [node, at] as const),
      carried,
      ...outputs(),
    }));
  const isKept = (tangent: Node): boolean => variant.keepsTangents && !isZero(tangent);
  const stateColumns = [day.volatility, ...day.states, ...tangents.flat().filter(isKept)];
  return {
    indicatorCount: indicators.length,
    cornerAt: corner ? indicators.indexOf(corner.indicator) : -1,
    hasTangent: tangents.map((row) => row.map(isKept)),
    run: loop(() => ({
      writes: [
        ...indicators.map((node, at) => [onTheDay(node), read.indexOf(inputs.indicators[at])] as const),
        ...afterInputs([z, ...distances, ...stateColumns]),
      ],
      sums: [logLik, ...scores.map((score) => (variant.sumsScores ? score : nodeOf(0)))],
      writesOneBlock: true,
      poolsLogs: true,
      finals: stateColumns,
    })),
    dailyLogLik: loop(() => ({ writes: afterInputs([logLik]) })),
    scores: loop(() => ({ writes: afterInputs(scores) })),
    distanceSlopes: loop(() => ({ writes: afterInputs(distances.flatMap(gradient)) })),
    information: loop(() => ({ sums: informationTerms() })),
  };
}
