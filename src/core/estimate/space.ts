// The parameters that a search may move, with their bounds and constraints.
//
// A set of parameters comes in three forms:
//   params   an object by name, as users write it
//   values   a list of all of them, in the order of the process's names, for the likelihood
//   point    a list of the free ones, each divided by its scale, for the optimiser
//
// An "axis" is a position in a point. A "slope" is a gradient, and a "curvature" stands for minus a Hessian.
import { InputError, oneOf } from '../input';
import type { Measure } from '../models/measures';
import type { Values } from '../models/model';
import { applyRule, type Parameter, type Role, type Setting } from '../models/parameter';
import type { Process } from '../models/process';
import { type Smoothness, typicalDay } from '../models/typical-day';
import { type Dual, differentiable } from '../numerics/compiler/generate';
import type { Problem, Region } from '../numerics/optimiser';
import type { LinearConstraint } from '../numerics/quadratic';
import type { Likelihood } from './likelihood';
import { processFor, type Spec } from './spec';

/** An inequality between parameters, which holds where `slack` is not negative. Its slope is by the values. */
interface NamedConstraint {
  text: string;
  slack: Dual;
}

/** A point may pass a constraint by this much, which is less than a printed estimate's rounding. */
const ALLOWANCE = 1e-11;

/** A persistence this near 1 is 1 but for rounding. */
const UNIT_ROOT_TOLERANCE = 1e-9;

/** Any factor but 1 would do to make a second set of parameters from a model's start. */
const SECOND_POINT_FACTOR = 0.9;

/** Works out each parameter's scale. The scales are powers of two, so that scaling loses no digits. */
function settingOf({ model, declared }: Process, variance: number): Setting {
  const setting: Setting = { model, variance, scales: {} };
  for (const { name, scale = 1 } of declared) {
    setting.scales[name] = 2 ** Math.round(Math.log2(applyRule(scale, setting)));
  }
  return setting;
}

/** A model such as RiskMetrics' has a persistence of 1 whatever its parameters, so it cannot be asked to be stationary. */
export function isIntegrated(process: Process): boolean {
  const { start } = process.model.definition;
  const values = process.declared.map((each) => start[each.name] ?? (typeof each.start === 'number' ? each.start : 0));
  // Two points are enough to tell an identity from a start that happens to lie on the limit.
  const otherValues = values.map((value) => SECOND_POINT_FACTOR * value);
  return [values, otherValues].every((point) => {
    const persistence = process.dynamics('physical')?.(point).persistence() ?? 0;
    return Math.abs(persistence - 1) < UNIT_ROOT_TOLERANCE;
  });
}

/**
 * The slack in each of the model's own constraints, then in the rule that its long-run component is the slower one, and
 * then in its risk-neutral beta. `describeConstraints` must list their texts in the same order.
 */
function slacksOf(process: Process): (values: readonly number[]) => Dual[] {
  const { constraints, order } = process.model;
  const slacks = [...constraints.map(({ slack }) => slack), order?.slack, process.riskNeutralBeta];
  return differentiable(
    slacks.filter((slack) => slack !== undefined),
    process.parameters,
  );
}

export class ParameterSpace implements Region {
  readonly process: Process;
  readonly setting: Setting;
  readonly names: string[];
  readonly free: string[];
  readonly fixed: Values;
  /** These three have an entry for each free parameter. The bounds are those of a point. */
  readonly scales: number[];
  readonly lower: number[];
  readonly upper: number[];
  /** Where each free parameter stands among the values. */
  private readonly positions: number[];
  private readonly stationaryUnder: Measure[];
  /** One for each of `slacksOf`, and undefined where the options switch that constraint off. */
  private readonly constraintTexts: (string | undefined)[];
  private last?: { point: number[]; constraints: LinearConstraint[] };

  /** `variance` is the returns' sample variance, which sets the scales. `held` are fixed besides the spec's own. */
  constructor(
    readonly spec: Spec,
    readonly variance: number,
    held: Values = {},
  ) {
    this.process = processFor(spec);
    this.setting = settingOf(this.process, variance);
    this.names = this.process.names;
    this.fixed = { ...spec.fixed, ...held };
    this.free = this.names.filter((name) => !(name in this.fixed));
    this.positions = this.free.map((name) => this.names.indexOf(name));
    this.scales = this.free.map((name) => this.scaleOf[name]);
    const bounds = this.free.map((name) => this.boundsOf(name));
    this.lower = bounds.map(([lower], at) => lower / this.scales[at]);
    this.upper = bounds.map(([, upper], at) => upper / this.scales[at]);
    this.stationaryUnder = this.process.once(isIntegrated) ? [] : ['risk-neutral', 'physical'];
    this.constraintTexts = this.describeConstraints();
  }

  /** Each parameter's scale, by name. */
  get scaleOf(): Values {
    return this.setting.scales;
  }

  private describeConstraints(): (string | undefined)[] {
    const { model, measureChange } = this.process;
    const { constraints, order, definition, alpha = '', beta = '' } = model;
    const texts: (string | undefined)[] = constraints.map(({ text }) => `the constraint ${text}`);
    if (order) texts.push(this.spec.orderedComponents ? `the order of the components (${order.text})` : undefined);
    // A beta that may not be negative under one measure may not be under the other.
    if (measureChange.shiftText && definition.bounds?.[beta]?.[0] === 0 && this.boundsOf(beta)[0] >= 0) {
      texts.push(`a risk-neutral beta of at least 0 (${beta} >= ${measureChange.shiftText(alpha)})`);
    }
    return texts;
  }

  /** The user's bounds, or else the model's, within the parameter's own limits. */
  boundsOf(name: string): [number, number] {
    const { declared, model } = this.process;
    const { limits = [-Infinity, Infinity] } = declared.find((each) => each.name === name) as Parameter;
    const asked = (end: 0 | 1) => this.spec.bounds[name]?.[end] ?? model.definition.bounds?.[name]?.[end];
    const lower = Math.max(applyRule(limits[0], this.setting), asked(0) ?? -Infinity);
    const upper = Math.min(applyRule(limits[1], this.setting), asked(1) ?? Infinity);
    if (lower > upper) throw new InputError(`The bounds of ${name} are [${lower}, ${upper}]. Put the lower one first.`);
    return [lower, upper];
  }

  /** Where a parameter that the user named stands in a point. */
  positionOf(name: string): number {
    const at = this.free.indexOf(oneOf(`${this.spec.model} parameter`, name, this.names));
    if (at < 0) throw new InputError(`${name} is fixed in this fit. Remove it from fixed, or choose a free parameter.`);
    return at;
  }

  /** Where the parameter with a role stands in a point, or -1 if it is fixed or there is none. */
  axisOf(role: Role): number {
    return this.free.indexOf(this.process.nameOf(role) ?? '');
  }

  pointOf(params: Values): number[] {
    return this.free.map((name, at) => params[name] / this.scales[at]);
  }

  valuesAt(point: number[]): number[] {
    const values = this.names.map((name) => this.fixed[name] ?? 0);
    for (let at = 0; at < point.length; at++) values[this.positions[at]] = point[at] * this.scales[at];
    return values;
  }

  paramsAt(point: number[]): Values {
    const params: Values = {};
    for (const [at, value] of this.valuesAt(point).entries()) params[this.names[at]] = value;
    return params;
  }

  smoothnessAt(point: number[]): Smoothness {
    return this.process.once(typicalDay).smoothness(this.valuesAt(point), this.variance);
  }

  /** Turns derivatives by the values into derivatives by the point. */
  slopeOf(byValue: number[]): number[] {
    return this.positions.map((position, at) => byValue[position] * this.scales[at]);
  }

  /** The same for a matrix of second derivatives. */
  curvatureOf(byValues: number[][]): number[][] {
    return this.select(byValues).map((row, at) => this.slopeOf(row).map((value) => value * this.scales[at]));
  }

  /** Picks, from a list with an entry for each parameter, those of the free ones. */
  select<Entry>(byParameter: Entry[]): Entry[] {
    return this.positions.map((position) => byParameter[position]);
  }

  /** Stationarity under each measure, and then the model's other constraints. */
  namedConstraints(point: number[]): NamedConstraint[] {
    const values = this.valuesAt(point);
    const constraints: NamedConstraint[] = [];
    for (const measure of this.stationaryUnder) {
      const text = `stationarity (${measure} persistence below 1)`;
      const slacks = this.process.dynamics(measure)?.(values).stationarity() ?? [];
      for (const slack of slacks) constraints.push({ text, slack });
    }
    for (const [at, slack] of this.process.once(slacksOf)(values).entries()) {
      const text = this.constraintTexts[at];
      if (text) constraints.push({ text, slack });
    }
    return constraints;
  }

  /** The last answer is kept, since a search usually asks twice at a point: to check it, and to plan the next step. */
  constraints(point: number[]): LinearConstraint[] {
    if (this.last?.point !== point) {
      const slacks = this.namedConstraints(point).map(({ slack }) => slack);
      this.last = { point, constraints: slacks.map(({ value, slope }) => ({ value, slope: this.slopeOf(slope) })) };
    }
    return this.last.constraints;
  }

  /**
   * Whether a point is within the bounds and meets the constraints, stationarity among them.
   * @example space.allows(space.pointOf(params))
   */
  allows(point: number[]): boolean {
    const isWithinBounds = point.every((value, at) => value >= this.lower[at] && value <= this.upper[at]);
    return isWithinBounds && this.constraints(point).every(({ value }) => value > -ALLOWANCE);
  }

  /** The likelihood as a function of the point, for the optimiser. */
  problem(likelihood: Likelihood): Problem {
    const fitsOneMaturity = likelihood.vixWeight > 0 && likelihood.sample.observed.length === 1;
    return {
      lower: this.lower,
      upper: this.upper,
      // A single maturity determines the risk-neutral persistence well, but not how it splits into alpha and beta. The
      // likelihood then has a narrow ridge of constant persistence, which the first constraint describes.
      hasRidge: this.stationaryUnder.length > 0 && fitsOneMaturity,
      constraints: (point) => this.constraints(point),
      value: (point) => likelihood.at(this.valuesAt(point)),
      gradient: () => this.slopeOf(likelihood.gradient()),
      curvature: () => this.curvatureOf(likelihood.information()),
    };
  }
}
