// One day's move of a path, generated from the model's own equations so that every model has it.
//
//   log return = mean(h) + sqrt(factor h) draw, before the rate, and then h' = equation(h, shock).
//
// Under the risk-neutral measure the mean is −h / 2, and the equation sees the draw less the price of risk (Duan 1995).
import type { DayState } from '../models/day-state';
import type { Measure } from '../models/measures';
import type { Process } from '../models/process';
import { regressorInputs } from '../models/regressor-inputs';
import { type Program, program } from '../numerics/compiler/generate';
import { add, apply, multiply, type Node, substitute, subtract, variable } from '../numerics/compiler/graph';

// The mark # keeps these apart from any name in a user's equation.
const DRAW = variable('#draw');
const GROWTH = variable('#growth');
const HAS_MET_FLOOR = variable('#floored');
const FLOOR = variable('#floor');
const FACTOR = variable('#factor');

/** The day's log return before the rate. The anchor's factor scales the variance of this return alone. */
function logReturnOf(today: DayState, measure: Measure): Node {
  // The shock of a return of zero is minus the mean.
  const mean = measure === 'physical' ? multiply(-1, today.shockOf(0)) : multiply(-0.5, today.variance);
  return substitute(add(mean, multiply(today.volatility, DRAW)), [
    [today.volatility, multiply(apply('sqrt', FACTOR), today.volatility)],
    [today.variance, multiply(FACTOR, today.variance)],
  ]);
}

/** Gives tomorrow's physical mean return, before the rate, from the parameters' values and then the states. */
export function meanReturnOf(process: Process): Program {
  const today = process.dayState();
  return program(() => ({
    scalars: [...process.parameters, ...today.states],
    finals: [multiply(-1, today.shockOf(0))],
  }));
}

interface Tomorrow {
  /** The volatility, and then each state. */
  columns: Node[];
  /** 1 if the variance had to be held at the floor. An equation for the log of the variance has no need of one. */
  isFloored?: Node;
}

function tomorrowOf(process: Process, [first, ...others]: Node[]): Tomorrow {
  if (process.model.logarithmic) return { columns: [apply('exp', multiply(0.5, first)), first, ...others] };
  const isFloored = apply('negative', subtract(first, FLOOR));
  const variance = apply('choose', isFloored, FLOOR, first);
  return { columns: [apply('sqrt', variance), variance, ...others], isFloored };
}

/**
 * The program reads the columns draw, growth, floored, and then the volatility and the states of each history. It writes
 * all but the first. After those it reads two columns for each regressor.
 * There are two histories when the physical returns also drive a separate path for the VIX.
 */
function stepOf(process: Process, measure: Measure, histories: number): Program {
  return program(() => {
    process.checkHasFuture();
    const days = [process.dayState(), process.dayState('*')].slice(0, histories);
    const [today, forVix] = days;
    const logReturn = logReturnOf(today, measure);
    const z = measure === 'physical' ? DRAW : subtract(DRAW, today.priceOfRisk);

    const regressors = regressorInputs(process.model);
    const next = (under: Measure): Node[] => process.nextFromColumns(under, regressors);
    const equations = [next(measure).map((node) => today.at(node, multiply(today.volatility, z), z))];
    if (forVix) equations.push(next('risk-neutral').map((node) => forVix.at(node, forVix.shockOf(logReturn))));
    const tomorrows = equations.map((nodes) => tomorrowOf(process, nodes));
    let hasMetFloor = HAS_MET_FLOOR;
    for (const { isFloored } of tomorrows) if (isFloored) hasMetFloor = apply('choose', isFloored, 1, hasMetFloor);

    // Each volatility is kept in a column, so that no square root is taken twice.
    const kept = days.map((_, at) => variable(`#volatility ${at}`));
    const fromKept = days.map(({ volatility }, at) => [volatility, kept[at]] as const);
    const inputs = [DRAW, GROWTH, HAS_MET_FLOOR, ...days.flatMap((day, at) => [kept[at], ...day.states])];
    inputs.push(...regressors.flatMap(({ value, expectedShare }) => [value, expectedShare]));
    const outputs = [add(GROWTH, logReturn), hasMetFloor, ...tomorrows.flatMap(({ columns }) => columns)];
    return {
      scalars: [FLOOR, FACTOR, ...process.parameters],
      reads: inputs.map((node, column) => [node, column]),
      writes: outputs.map((node, at) => [substitute(node, fromKept), at + 1]),
    };
  });
}

/** By measure, and then by the number of histories less one. */
export const stepsOf = (process: Process): Record<Measure, Program[]> => ({
  physical: [stepOf(process, 'physical', 1), stepOf(process, 'physical', 2)],
  'risk-neutral': [stepOf(process, 'risk-neutral', 1)],
});
