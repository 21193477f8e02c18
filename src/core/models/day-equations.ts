// A variance model together with a mean, shocks and a change of measure gives the equations of one day, under either
// measure. The filter, the expected variance and the simulator are all built from them.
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
import { COMPONENT_OPTIONS, COMPONENTS, type Structure } from './components';
import { DayState } from './day-state';
import { MEAN_PARAMETERS } from './definition';
import { MEANS, type Mean } from './means';
import { MEASURES, type Measure, type MeasureChange } from './measures';
import { E, type Model, type Values } from './model';
import type { Parameter } from './parameter';
import type { RegressorInput } from './regressor-inputs';
import { SHOCKS, type Shocks } from './shocks';

/** The state that a mean with a lag adds after the model's own. */
export const LAST_RETURN = 'lastReturn';

export class DayEquations {
  readonly mean: Mean;
  readonly shocks: Shocks;
  readonly measureChange: MeasureChange;
  /** The parameters that the mean, the shocks, the measure and the VIX errors add, in that order. */
  readonly optionParameters: Parameter[];
  /** The names of the variance equations' own parameters. */
  readonly varianceNames: string[];
  /** All the names, the variance's first, and their variables in expressions. A list of `values` is always in this order. */
  readonly names: string[];
  readonly parameters: Node[];
  /** The model's states, then yesterday's return if the mean reads it. */
  readonly states: string[];
  /** Whether the VIX is priced from a variance path of its own. */
  readonly hasSeparatePath: boolean;
  private readonly derived = new Map<unknown, unknown>();

  constructor(
    readonly model: Model,
    readonly structure: Structure,
  ) {
    this.mean = MEANS[structure.mean];
    this.shocks = SHOCKS[structure.shocks];
    this.measureChange = MEASURES[structure.measure];
    this.optionParameters = COMPONENT_OPTIONS.flatMap((option) => COMPONENTS[option][structure[option]].parameters);
    this.varianceNames = ownNames(model, this.optionParameters);
    this.names = [...this.varianceNames, ...this.optionParameters.map(({ name }) => name)];
    this.parameters = this.names.map(variable);
    this.states = this.mean.firstLag ? [...model.states, LAST_RETURN] : model.states;
    this.hasSeparatePath = Boolean(this.measureChange.riskNeutralBeta) && structure.variancePath === 'separate';
    checkCompatible(this);
  }

  /** `derive(this)`, cached with the function itself as the key, since compiling takes longer than a fit. */
  once<Value>(derive: (equations: this) => Value): Value {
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
      const [beta] = this.once(riskNeutralBetaAt)(values);
      own[this.model.beta as string] = beta;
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
    // The last state is today's return, which is e plus its conditional mean. That mean is -shockOf(0).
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
}

const riskNeutralBetaAt = ({ parameters, riskNeutralBeta }: DayEquations) =>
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
function checkCompatible({ model, names, states, structure, measureChange }: DayEquations): void {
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
