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

/** The shock is e = r - mean, so the mean is minus the shock that a return of zero would have. */
const physicalMeanOf = (today: DayState): Node => multiply(-1, today.shockOf(0));

/** The day's log return before the rate. The anchor's factor scales the variance of this return alone. */
function logReturnOf(today: DayState, measure: Measure): Node {
  const mean = measure === 'physical' ? physicalMeanOf(today) : multiply(-0.5, today.variance);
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
    finals: [physicalMeanOf(today)],
  }));
}

interface Tomorrow {
  /** The volatility, and then each state. */
  columns: Node[];
  /** 1 if the variance had to be held at the floor. An equation for the log of the variance has no need of one. */
  isFloored?: Node;
}

/** Takes the next value of each state. The first is h, or ln h in a logarithmic model. */
function tomorrowOf(process: Process, [varianceState, ...otherStates]: Node[]): Tomorrow {
  if (process.model.logarithmic) {
    const volatility = apply('exp', multiply(0.5, varianceState));
    return { columns: [volatility, varianceState, ...otherStates] };
  }
  const isFloored = apply('negative', subtract(varianceState, FLOOR));
  const variance = apply('choose', isFloored, FLOOR, varianceState);
  return { columns: [apply('sqrt', variance), variance, ...otherStates], isFloored };
}

/**
 * Compiles the step. Its columns are, in order: the draw, the growth, the floor's flag, the volatility and the states of
 * each history, and two for each regressor. It overwrites all but the draw and the regressors.
 * There are two histories when the physical returns also drive a separate variance path for the VIX.
 */
function stepOf(process: Process, measure: Measure, histories: number): Program {
  return program(() => {
    process.checkHasFuture();
    // The star keeps the names of the VIX's states apart from those of the returns.
    const dayStates = [process.dayState(), process.dayState('*')].slice(0, histories);
    const [today, todayForVix] = dayStates;
    const logReturn = logReturnOf(today, measure);

    // The variance equation takes the physical shock e = sqrt(h) z, whichever measure the draw is made under.
    const z = measure === 'physical' ? DRAW : subtract(DRAW, today.priceOfRisk);
    const regressors = regressorInputs(process.model);
    const equationsUnder = (under: Measure): Node[] => process.nextFromColumns(under, regressors);
    const nextStates = [
      equationsUnder(measure).map((equation) => today.at(equation, multiply(today.volatility, z), z)),
    ];
    if (todayForVix) {
      // The VIX's path sees the same return, and finds its own shock from its own variance.
      const equations = equationsUnder('risk-neutral');
      nextStates.push(equations.map((equation) => todayForVix.at(equation, todayForVix.shockOf(logReturn))));
    }
    const tomorrows = nextStates.map((states) => tomorrowOf(process, states));

    let hasMetFloor = HAS_MET_FLOOR;
    for (const { isFloored } of tomorrows) {
      if (isFloored) hasMetFloor = apply('choose', isFloored, 1, hasMetFloor);
    }

    // Each volatility is stored in a column, so that no square root is taken twice.
    const storedVolatility = dayStates.map((_, at) => variable(`#volatility ${at}`));
    const useStored = dayStates.map(({ volatility }, at) => [volatility, storedVolatility[at]] as const);

    const stateColumns = dayStates.flatMap(({ states }, at) => [storedVolatility[at], ...states]);
    const regressorColumns = regressors.flatMap(({ value, expectedShare }) => [value, expectedShare]);
    const inputs = [DRAW, GROWTH, HAS_MET_FLOOR, ...stateColumns, ...regressorColumns];
    const outputs = [add(GROWTH, logReturn), hasMetFloor, ...tomorrows.flatMap(({ columns }) => columns)];
    return {
      scalars: [FLOOR, FACTOR, ...process.parameters],
      reads: inputs.map((node, column) => [node, column]),
      // The outputs begin at column 1, after the draw.
      writes: outputs.map((node, at) => [substitute(node, useStored), at + 1]),
    };
  });
}

export const stepsOf = (process: Process): Record<Measure | 'physicalWithVixPath', Program> => ({
  physical: stepOf(process, 'physical', 1),
  physicalWithVixPath: stepOf(process, 'physical', 2),
  'risk-neutral': stepOf(process, 'risk-neutral', 1),
});
