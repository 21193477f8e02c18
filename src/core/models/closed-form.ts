// Decides from a model's equations whether its expected variance has a closed form, and which of two:
//   affine       E[x'] = c + Gamma x, for the vector x of states        (affine.ts)
//   log-linear   ln h' = beta ln h + a function of the shock            (log-linear.ts)
import { program } from '../numerics/compiler/generate';
import {
  apply,
  dependsOn,
  isZero,
  multiply,
  type Node,
  nodeOf,
  substitute,
  subtract,
  variable,
} from '../numerics/compiler/graph';
import { affine } from './affine';
import type { DayEquations } from './day-equations';
import type { Dynamics, DynamicsAt } from './dynamics';
import { expectation, quadraticMean } from './expectation';
import { logLinear } from './log-linear';
import type { Measure } from './measures';
import { E, H, Z } from './model';
import { U } from './quadrature';
import { CONSTANT_TERM, separated, termOf } from './separate';

export interface ClosedForm {
  /** It is given even if the expected variance is infinite, since persistence still has a meaning then. */
  dynamicsAt?: DynamicsAt;
  whyNoExpectation?: string;
}

/** Tomorrow's states as functions of today's and of the draw U. Under the risk-neutral measure z = U - price of risk. */
function equationsInDraw(process: DayEquations, measure: Measure): Node[] {
  const volatility = apply('sqrt', H);
  const day = process.dayState();
  const priceOfRisk = substitute(day.priceOfRisk, [[day.volatility, volatility]]);
  const z = measure === 'physical' ? U : subtract(U, priceOfRisk);
  return process.model.expectedNext.map((equation) =>
    substitute(process.underMeasure(equation, measure), [
      [Z, z],
      [E, multiply(volatility, z)],
    ]),
  );
}

/** Whether an equation is v' = v, as for the target of variance targeting, or the same in logarithms. */
const staysConstant = (state: Node, equation: Node): boolean =>
  equation === state || equation === apply('exp', apply('log', state));

/** Reads c and Gamma off the equations, as the means of the coefficients of 1 and of each state. */
function affineForm(process: DayEquations, states: Node[], equations: Node[]): ClosedForm | undefined {
  const isConstant = states.map((state, at) => at > 0 && staysConstant(state, equations[at]));
  const linearTerms = [CONSTANT_TERM, ...states.map(termOf)];
  const averagesToZero = (coefficient: Node): boolean => isZero(quadraticMean(coefficient) ?? coefficient);
  const entries: Node[] = [];
  for (const [at, equation] of equations.entries()) {
    const terms = separated(isConstant[at] ? states[at] : equation, states);
    if (!terms) return undefined;
    // A term that is not linear does no harm if its mean is zero, as that of z sqrt(h) is.
    for (const [term, coefficient] of terms) {
      if (!linearTerms.includes(term) && !averagesToZero(coefficient)) return undefined;
    }
    entries.push(...linearTerms.map((term) => terms.get(term) ?? nodeOf(0)));
  }
  return { dynamicsAt: affine(isConstant, expectation(entries, process.parameters, process.shocks)) };
}

/** Equally far apart in ln |U|, and far enough out for the fastest-growing term to be all that counts. */
const FAR_DRAWS = [1e5, 1e10, 1e15];

/** This stands in for a constant state, and for a parameter that has no start or one of zero, which would hide a term. */
const SOME_VALUE = 0.1;

/** A smaller rise between two far draws means that the noise has levelled off. */
const LEAST_RISE = 1e-3;

/** A logarithm rises equally in both steps between the far draws. A second rise this many times the first is faster. */
const FASTER_THAN_LOGARITHM = 1.01;

/** Whether the noise rises faster than any multiple of ln |U| in either tail, so that exp(noise) outgrows every power. */
function outgrowsLogarithm({ model, parameters }: DayEquations, noise: Node, constants: Node[]): boolean {
  const variables = [...parameters, ...constants];
  const values = variables.map(({ name = '' }) => model.definition.start[name] || SOME_VALUE);
  const noiseAt = program(() => ({ scalars: [...variables, U], finals: [noise] }));
  return [-1, 1].some((sign) => {
    const [near, middle, far] = FAR_DRAWS.map((draw) => noiseAt([...values, sign * draw])[0]);
    const rise = far - middle;
    return far === Infinity || (rise > LEAST_RISE && rise > FASTER_THAN_LOGARITHM * (middle - near));
  });
}

/** Reads ln h' = beta ln h + noise off the first equation. Every other state must be constant. */
function logLinearForm(process: DayEquations, states: Node[], equations: Node[]): ClosedForm | undefined {
  const constants = states.slice(1);
  if (!constants.every((state, at) => staysConstant(state, equations[at + 1]))) return undefined;
  const terms = separated(equations[0], [H]);
  const logVariance = termOf(apply('log', H));
  if (!terms || [...terms.keys()].some((term) => term !== CONSTANT_TERM && term !== logVariance)) return undefined;
  const noise = terms.get(CONSTANT_TERM) ?? nodeOf(0);
  const beta = terms.get(logVariance) ?? nodeOf(0);
  if (dependsOn(beta, [U, ...constants])) return undefined;

  const { model, parameters, shocks, structure } = process;
  const dynamicsAt = logLinear({ beta, noise, constants }, parameters, shocks);
  if (!(shocks.hasPowerTails && outgrowsLogarithm(process, noise, constants))) return { dynamicsAt };
  const whyNoExpectation =
    `In ${model.definition.name}, ln h' grows faster than ln |z|. The mean of its exponential is infinite under ` +
    `${structure.shocks} shocks, so it has no finite expected variance.`;
  return { dynamicsAt, whyNoExpectation };
}

/** A search asks at each point for its constraints and again for its VIX, so the last answer is kept. */
function keepingLast(dynamicsAt: DynamicsAt): DynamicsAt {
  let last: { values: number[]; dynamics: Dynamics } | undefined;
  return (values, historicalShocks) => {
    if (historicalShocks) return dynamicsAt(values, historicalShocks);
    if (!last || last.values.some((value, at) => value !== values[at])) {
      const copy = [...values];
      last = { values: copy, dynamics: dynamicsAt(copy) };
    }
    return last.dynamics;
  };
}

/** Through `once`, this gives each process a cache of its own. */
const formsByEquations = (): Map<string, ClosedForm> => new Map();

function deriveForm(process: DayEquations, equations: Node[]): ClosedForm {
  const { model } = process;
  const formOf = model.logarithmic ? logLinearForm : affineForm;
  const form = formOf(process, model.states.map(variable), equations);
  if (form?.dynamicsAt) return { ...form, dynamicsAt: keepingLast(form.dynamicsAt) };
  return {
    whyNoExpectation:
      `In ${model.definition.name}, tomorrow's expected states are not linear in today's, nor is ln h' linear in ` +
      'ln h alone, so the expected variance has no closed form.',
  };
}

export function closedFormOf(process: DayEquations, measure: Measure): ClosedForm {
  const noFuture = process.whyNoFuture();
  if (noFuture) return { whyNoExpectation: noFuture };
  // With no price of risk the two measures have the same equations, and then they share their integrals.
  const equations = equationsInDraw(process, measure);
  const known = process.once(formsByEquations);
  const key = equations.map(({ id }) => id).join();
  const form = known.get(key) ?? deriveForm(process, equations);
  known.set(key, form);
  return form;
}
