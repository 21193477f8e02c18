// A process is a variance model together with a mean, shocks, a change of measure and the VIX's errors. It gives the
// equations of one day under either measure, from which the filter, the expected variance and the simulator are built.
import { InputError } from '../input';
import { program } from '../numerics/compiler/generate';
import {
  add,
  dependsOn,
  multiply,
  type Node,
  nodeOf,
  substitute,
  subtract,
  variable,
} from '../numerics/compiler/graph';
import { lazily } from '../numerics/lazy';
import { MEAN_PARAMETERS } from './check-definition';
import { type ClosedForm, closedFormOf } from './closed-form';
import { DayState } from './day-state';
import type { DynamicsAt } from './dynamics';
import { MEANS, type Mean, type MeanName } from './means';
import { MEASURES, type MeasureChange, type MeasureName } from './measures';
import { E, type Model, type Values } from './model';
import type { Component, Parameter, Role } from './parameter';
import { SHOCKS, type ShockName, type Shocks } from './shocks';
import { varianceParameters } from './typical-day';
import { VIX_ERRORS, type VixErrorsName } from './vix-errors';

export type { DayState };

export type Measure = 'physical' | 'risk-neutral';

/** The options that shape the equations. */
export interface Structure {
  mean: MeanName;
  shocks: ShockName;
  measure: MeasureName;
  variancePath: 'physical' | 'separate' | 'risk-neutral';
  vixErrors: VixErrorsName;
}

export type ComponentOption = Exclude<keyof Structure, 'variancePath'>;

/** The values of each option that chooses a component, in the order in which their parameters are listed. */
export const COMPONENTS: Record<ComponentOption, Record<string, Component>> = {
  mean: MEANS,
  shocks: SHOCKS,
  measure: MEASURES,
  vixErrors: VIX_ERRORS,
};

export const COMPONENT_OPTIONS = Object.keys(COMPONENTS) as ComponentOption[];

/** The state that a mean with a lag adds after the model's own. */
export const LAST_RETURN = 'lastReturn';

/**
 * A regressor in a loop is `value` plus `expectedShare` times its expected value. So a day that has it is (x, 0), and one
 * that lacks it, as every future day does, is (0, 1).
 */
export interface RegressorInput<Column> {
  value: Column;
  expectedShare: Column;
}

export const regressorInputs = ({ model }: Process): RegressorInput<Node>[] =>
  model.regressors.map((_, at) => ({ value: variable(`#regressor ${at}`), expectedShare: variable(`#share ${at}`) }));

/** From a series with NaN on the days that lack it. */
export const regressorInputOf = (series: Float64Array): RegressorInput<Float64Array> => ({
  value: series.map((value) => (Number.isNaN(value) ? 0 : value)),
  expectedShare: series.map((value) => (Number.isNaN(value) ? 1 : 0)),
});

export class Process {
  readonly mean: Mean;
  readonly shocks: Shocks;
  readonly measureChange: MeasureChange;
  /** The model's parameters, then the mean's, the shocks', the measure's and the VIX errors'. */
  readonly declared: Parameter[];
  /** Their names, and their variables in expressions. A list of `values` is always in this order. */
  readonly names: string[];
  readonly parameters: Node[];
  /** The model's states, then yesterday's return if the mean reads it. */
  readonly states: string[];
  /** Whether the VIX is priced from a variance path of its own. */
  readonly hasSeparatePath: boolean;
  private readonly derived = new Map<unknown, unknown>();
  private readonly closedForms: Record<Measure, () => ClosedForm> = {
    physical: lazily(() => closedFormOf(this, 'physical')),
    'risk-neutral': lazily(() => closedFormOf(this, 'risk-neutral')),
  };

  constructor(
    readonly model: Model,
    readonly structure: Structure,
  ) {
    this.mean = MEANS[structure.mean];
    this.shocks = SHOCKS[structure.shocks];
    this.measureChange = MEASURES[structure.measure];
    const ofOptions = COMPONENT_OPTIONS.flatMap((option) => COMPONENTS[option][structure[option]].parameters);
    this.declared = [...varianceParameters(this, ownNames(model, ofOptions)), ...ofOptions];
    this.names = this.declared.map(({ name }) => name);
    this.parameters = this.names.map(variable);
    this.states = this.mean.firstLag ? [...model.states, LAST_RETURN] : model.states;
    this.hasSeparatePath = Boolean(this.measureChange.riskNeutralBeta) && structure.variancePath === 'separate';
    checkCompatible(this);
  }

  /** The name of the parameter that has this role, if the options add one. */
  nameOf(role: Role): string | undefined {
    return this.declared.find((parameter) => parameter.role === role)?.name;
  }

  /** What `derive` makes of this process. It is made once, since compiling takes longer than a fit. */
  once<Value>(derive: (process: Process) => Value): Value {
    if (!this.derived.has(derive)) this.derived.set(derive, derive(this));
    return this.derived.get(derive) as Value;
  }

  /** A day whose states are variables. Two days in one loop need different labels. */
  dayState(label = ''): DayState {
    return new DayState(
      this,
      this.states.map((_, at) => variable(`#state${label} ${at}`)),
    );
  }

  /** Undefined if the change of measure leaves beta as it is. */
  get riskNeutralBeta(): Node | undefined {
    const { alpha = '', beta = '' } = this.model;
    return this.measureChange.riskNeutralBeta?.(variable(alpha), variable(beta));
  }

  /** The parameters under the LRNVR, with Duan's mean, that price as these do. */
  riskNeutralParams(params: Values): Values {
    const own = Object.fromEntries(this.model.parameters.map((name) => [name, params[name]]));
    if (this.riskNeutralBeta) {
      const values = this.names.map((name) => params[name]);
      [own[this.model.beta as string]] = this.once(riskNeutralBetaAt)(values);
    }
    const [premium] = MEANS.duan.parameters;
    return { ...own, [premium.name]: this.mean === MEANS.duan ? params[premium.name] : 0 };
  }

  /** A model's equation with the beta of a measure. On the risk-neutral variance path, that beta drives the returns too. */
  underMeasure(equation: Node, measure: Measure): Node {
    const { riskNeutralBeta } = this;
    const isShifted = measure === 'risk-neutral' || this.structure.variancePath === 'risk-neutral';
    if (!riskNeutralBeta || !isShifted) return equation;
    return substitute(equation, [[variable(this.model.beta as string), riskNeutralBeta]]);
  }

  /** Tomorrow's states. `regressorAt` gives each regressor's value from its position and its expected value. */
  private nextWith(measure: Measure, regressorAt: (at: number, expected: Node) => Node): Node[] {
    const { regressors, next } = this.model;
    const values = regressors.map(
      ({ name, expected = nodeOf(0) }, at) => [variable(name), regressorAt(at, expected)] as const,
    );
    const ofModel = next.map((equation) => this.underMeasure(substitute(equation, values), measure));
    if (!this.mean.firstLag) return ofModel;
    // Today's return is its shock less the shock that a return of zero would be.
    const today = new DayState(this, this.states.map(variable));
    return [...ofModel, subtract(E, today.shockOf(0))];
  }

  /** Tomorrow's states, with each regressor at its expected value. */
  next(measure: Measure): Node[] {
    this.checkHasFuture();
    return this.nextWith(measure, (_, expected) => expected);
  }

  /** Tomorrow's states, with each regressor read from a loop's columns. */
  nextFromColumns(measure: Measure, inputs: RegressorInput<Node>[]): Node[] {
    return this.nextWith(measure, (at, expected) =>
      add(inputs[at].value, multiply(inputs[at].expectedShare, expected)),
    );
  }

  checkHasFuture(): void {
    const reason = this.whyNoFuture();
    if (reason) throw new InputError(reason);
  }

  /** Why the process can be neither simulated nor forecast beyond tomorrow, if it cannot. */
  whyNoFuture(): string | undefined {
    const unknown = this.model.regressors.find(({ expected }) => !expected);
    return (
      unknown &&
      `${this.model.definition.name} reads ${unknown.name}, which has no expected value on a future day, so its ` +
        'variance is known for tomorrow only. To go further, give that value in the regressors of defineModel.'
    );
  }

  /** How the expected variance moves. Undefined if it has no closed form. */
  dynamics(measure: Measure): DynamicsAt | undefined {
    return this.closedForms[measure]().dynamicsAt;
  }

  /** Why the variance expected under a measure cannot be given, if it cannot. */
  whyNoExpectation(measure: Measure): string | undefined {
    return this.closedForms[measure]().whyNoExpectation;
  }
}

const riskNeutralBetaAt = ({ parameters, riskNeutralBeta }: Process) =>
  program(() => ({ scalars: parameters, finals: [riskNeutralBeta as Node] }));

const uses = (model: Model, name: string): boolean =>
  model.expectedNext.some((equation) => dependsOn(equation, [variable(name)]));

/** The model's parameters. A name such as lambda1 in its `start` is its own too, unless an option adds that name. */
function ownNames(model: Model, ofOptions: Parameter[]): string[] {
  const isOwn = (name: string): boolean =>
    model.parameters.includes(name) || (uses(model, name) && !ofOptions.some((parameter) => parameter.name === name));
  return Object.keys(model.definition.start).filter(isOwn);
}

/** Refuses a model of one's own that does not go with the options. */
function checkCompatible({ model, names, states, structure, measureChange }: Process): void {
  const { name } = model.definition;
  const all = [...states, ...model.regressors.map((regressor) => regressor.name), ...names];
  const clash = all.find((each, at) => all.indexOf(each) < at);
  if (clash) {
    throw new InputError(
      `${name} uses the name ${clash}, which these options need for a parameter of their own. Rename it.`,
    );
  }
  const absent = MEAN_PARAMETERS.find((each) => !names.includes(each) && uses(model, each));
  if (absent) throw new InputError(`${name} uses ${absent}, which mean: '${structure.mean}' lacks. Use another mean.`);
  if (measureChange.shiftText && !(model.alpha && model.beta)) {
    throw new InputError(
      `The ${structure.measure} replaces beta by beta - ${measureChange.shiftText('alpha')}, and ${name} does not ` +
        "name its alpha and beta. Give them to defineModel, as in alpha: 'a', beta: 'b'.",
    );
  }
}

const processes = new WeakMap<Model, Map<string, Process>>();

/** The one process for a model and its options, which keeps all that has been compiled for them. */
export function processOf(model: Model, { mean, shocks, measure, variancePath, vixErrors }: Structure): Process {
  const known = processes.get(model) ?? new Map<string, Process>();
  const key = `${mean} ${shocks} ${measure} ${variancePath} ${vixErrors}`;
  const process = known.get(key) ?? new Process(model, { mean, shocks, measure, variancePath, vixErrors });
  processes.set(model, known.set(key, process));
  return process;
}
