// A mean, a variance model and a shock distribution put together: the equations of one day, under either measure.
import { InputError } from '../input';
import {
  add,
  apply,
  dependsOn,
  divide,
  isZero,
  multiply,
  type Node,
  nodeOf,
  substitute,
  subtract,
  type Term,
  variable,
} from '../numerics/compiler/graph';
import { affine } from './affine';
import type { Dynamics, DynamicsAt } from './dynamics';
import { expectation, quadraticMean, U } from './expectation';
import { logLinear } from './log-linear';
import { E, H, type Model, type Values, Z } from './model';
import { keyOf, separated } from './separate';
import { SHOCKS, type ShockName, type Shocks } from './shocks';

export type Measure = 'physical' | 'risk-neutral';

/** The options that shape the equations. */
export interface Structure {
  mean: 'duan' | 'constant';
  shocks: ShockName;
  measure: 'LRNVR' | 'mLRNVR';
  variancePath: 'physical' | 'separate' | 'risk-neutral';
  vixErrors: 'iid' | 'ar1';
}

const [LAMBDA1, LAMBDA2, MU] = ['lambda1', 'lambda2', 'mu'].map(variable);

/** One day's variance, as a function of the states that are stored. */
export class DayState {
  readonly volatility: Node;
  readonly variance: Node;

  /** In a logarithmic model the first of `states` stands for ln h. */
  constructor(
    private readonly process: Process,
    readonly states: Node[],
  ) {
    const { logarithmic } = process.model;
    this.volatility = logarithmic ? apply('exp', multiply(0.5, states[0])) : apply('sqrt', states[0]);
    this.variance = logarithmic ? multiply(this.volatility, this.volatility) : states[0];
  }

  /** How far the change of measure moves the standardised shock down (Duan 1995). */
  get priceOfRisk(): Node {
    const { model, structure } = this.process;
    if (structure.mean === 'constant') return nodeOf(0);
    return model.definition.premium === 'variance' ? multiply(LAMBDA1, this.volatility) : LAMBDA1;
  }

  /** The log return, in excess of the rate if the mean is Duan's, less its physical mean. */
  shockOf(logReturn: Term): Node {
    if (this.process.structure.mean === 'constant') return subtract(logReturn, MU);
    // The term with the root comes last, because the root is what the next day waits for.
    const premium = multiply(
      multiply(-1, LAMBDA1),
      this.process.model.definition.premium === 'variance' ? this.variance : this.volatility,
    );
    return add(logReturn, multiply(0.5, this.variance), premium);
  }

  /** An expression in the model's own terms, on this day and with the shock `e`, whose standardised form is `z`. */
  at(node: Node, e: Node, z = divide(e, this.volatility)): Node {
    const { states, logarithmic } = this.process.model;
    return substitute(node, [
      ...states.map((name, at) => [variable(name), at === 0 ? this.variance : this.states[at]] as const),
      [apply('sqrt', H), this.volatility],
      [apply('log', H), logarithmic ? this.states[0] : apply('log', this.variance)],
      [E, e],
      [Z, z],
    ]);
  }
}

export class Process {
  readonly shocks: Shocks;
  /** The model's parameters, then the mean's, the shocks', the measure's and the VIX errors'. */
  readonly names: string[];
  readonly parameters: Node[];
  /** Whether the VIX is priced from a variance path of its own. */
  readonly hasSeparatePath: boolean;
  private readonly derived = new Map<unknown, unknown>();

  constructor(
    readonly model: Model,
    readonly structure: Structure,
  ) {
    const { mean, measure, shocks, variancePath, vixErrors } = structure;
    const { name } = model.definition;
    this.shocks = SHOCKS[shocks];
    this.names = [
      ...model.parameters,
      mean === 'duan' ? 'lambda1' : 'mu',
      ...Object.keys(this.shocks.start),
      ...(measure === 'mLRNVR' ? ['lambda2'] : []),
      ...(vixErrors === 'ar1' ? ['vixRho'] : []),
    ];
    this.parameters = this.names.map(variable);
    this.hasSeparatePath = measure === 'mLRNVR' && variancePath === 'separate';
    const clash = [...model.states, ...this.names].find((each, at, all) => all.indexOf(each) < at);
    if (clash)
      throw new InputError(
        `${name} uses the name ${clash}, which these options need for a parameter of their own. Rename it.`,
      );
    const absent = [LAMBDA1, MU].find(
      (each) => !this.parameters.includes(each) && model.next.some((node) => dependsOn(node, [each])),
    );
    if (absent) throw new InputError(`${name} uses ${absent.name}, which mean: '${mean}' lacks. Use the other mean.`);
    if (measure === 'mLRNVR' && !(model.alpha && model.beta)) {
      throw new InputError(
        `The mLRNVR replaces beta by beta - sqrt(2) alpha lambda2, and ${name} does not name its alpha and beta. ` +
          "Give them to defineModel, as in alpha: 'a', beta: 'b'.",
      );
    }
  }

  /** What `derive` makes of this process. It is made once, since compiling takes longer than a fit. */
  once<Value>(derive: (process: Process) => Value): Value {
    if (!this.derived.has(derive)) this.derived.set(derive, derive(this));
    return this.derived.get(derive) as Value;
  }

  dayState(label = ''): DayState {
    return new DayState(
      this,
      this.model.states.map((_, at) => variable(`#state${label} ${at}`)),
    );
  }

  /** The mLRNVR's beta (Zhang and Zhang 2020). */
  get riskNeutralBeta(): Node {
    const [alpha, beta] = [this.model.alpha, this.model.beta].map((name) => variable(name as string));
    return subtract(beta, multiply(Math.SQRT2, alpha, LAMBDA2));
  }

  /** The parameters under the LRNVR, with Duan's mean, that price as these do. */
  riskNeutralParams(params: Values): Values {
    const { parameters, alpha = '', beta = '' } = this.model;
    const own = Object.fromEntries(parameters.map((name) => [name, params[name]]));
    if (this.structure.measure === 'mLRNVR') own[beta] -= Math.SQRT2 * params[alpha] * params.lambda2;
    return { ...own, lambda1: this.structure.mean === 'duan' ? params.lambda1 : 0 };
  }

  /** Tomorrow's states. On the risk-neutral variance path, the mLRNVR's beta drives the returns too. */
  next(side: Measure): Node[] {
    const { model, structure } = this;
    if (structure.measure === 'LRNVR' || (side === 'physical' && structure.variancePath !== 'risk-neutral'))
      return model.next;
    return model.next.map((node) => substitute(node, [[variable(model.beta as string), this.riskNeutralBeta]]));
  }

  /** Undefined if the expected states have no closed form. */
  dynamics(side: Measure): DynamicsAt | undefined {
    return this.once(side === 'physical' ? physical : riskNeutral);
  }

  /** Why the variance expected under a measure cannot be given, if it cannot. */
  whyNoExpectation(side: Measure): string | undefined {
    const { name } = this.model.definition;
    if (!this.dynamics(side)) {
      return `In ${name}, tomorrow's expected states are not linear in today's, nor is ln h' linear in ln h alone, so the expected variance has no closed form.`;
    }
    if (!this.model.logarithmic || this.structure.shocks === 'normal') return undefined;
    return `${name} is linear in ln h, and E[exp(z)] is infinite under t shocks, so it has no finite expected variance.`;
  }
}

function dynamicsOf(process: Process, side: Measure): DynamicsAt | undefined {
  const { model, parameters, shocks } = process;
  if (model.expectedAs) return processOf(model.expectedAs, process.structure).dynamics(side);
  const count = model.states.length;
  const root = apply('sqrt', H);
  const z =
    side === 'physical'
      ? U
      : subtract(U, substitute(process.dayState().priceOfRisk, [[process.dayState().volatility, root]]));
  const rows = process.next(side).map((node) =>
    separated(
      substitute(node, [
        [Z, z],
        [E, multiply(root, z)],
      ]),
      model.states.map(variable),
    ),
  );
  const keys = model.logarithmic
    ? [keyOf(-1, count), keyOf(count, count)]
    : [-1, ...model.states.keys()].map((at) => keyOf(at, count));
  // Any other term must vanish on average, and in a logarithm must not be there at all.
  const vanishes = (node: Node): boolean => !model.logarithmic && isZero(quadraticMean(node) ?? node);
  if (!rows.every((terms) => terms && [...terms].every(([key, node]) => keys.includes(key) || vanishes(node))))
    return undefined;
  const entries = rows.flatMap((terms) => keys.map((key) => terms?.get(key) ?? nodeOf(0)));
  if (!model.logarithmic) return affine(count, expectation(entries, parameters, shocks));
  const [noise, beta] = entries;
  return count > 1 || dependsOn(beta, [U]) ? undefined : logLinear(beta, noise, parameters, shocks);
}

/** A search asks at each point for its constraints and again for its VIX. */
function remembering(dynamicsAt: DynamicsAt): DynamicsAt {
  let last: { values: number[]; dynamics: Dynamics } | undefined;
  return (values, sample) => {
    if (sample) return dynamicsAt(values, sample);
    if (!last?.values.every((value, at) => value === values[at]))
      last = { values: [...values], dynamics: dynamicsAt([...values]) };
    return (last as { dynamics: Dynamics }).dynamics;
  };
}

const [physical, riskNeutral] = (['physical', 'risk-neutral'] as const).map((side) => (process: Process) => {
  const dynamicsAt = dynamicsOf(process, side);
  return dynamicsAt && remembering(dynamicsAt);
});

const processes = new WeakMap<Model, Map<string, Process>>();

export function processOf(model: Model, { mean, shocks, measure, variancePath, vixErrors }: Structure): Process {
  const known = processes.get(model) ?? new Map<string, Process>();
  const key = `${mean} ${shocks} ${measure} ${variancePath} ${vixErrors}`;
  if (!known.has(key))
    processes.set(model, known.set(key, new Process(model, { mean, shocks, measure, variancePath, vixErrors })));
  return known.get(key) as Process;
}
