import { InputError, oneOf } from '../input';
import { PERSISTENCE_CEILING } from '../models/dynamics';
import type { Model, Values } from '../models/model';
import type { Measure, Process } from '../models/process';
import { type Smoothness, typicalDay } from '../models/typical-day';
import { type Dual, differentiable } from '../numerics/compiler/generate';
import type { Problem, Region } from '../numerics/optimiser';
import type { LinearConstraint } from '../numerics/quadratic';
import type { Likelihood } from './likelihood';
import { processFor, type Spec } from './spec';

/** In units of its scale. It stands in for infinity, where the supremum often lies. */
export const LAMBDA2_LIMIT = 10_000;

/** An inequality between parameters, which holds where `slack` is not negative. */
interface Rule {
  text: string;
  slack: Dual;
}

/** The variance that a model's starting values are written for. */
const USUAL_VARIANCE = 1e-4;

/** Starting values carried over to returns of another variance. */
export const rescaled = ({ units = {} }: Model, start: Values, variance: number): Values =>
  Object.fromEntries(
    Object.entries(start).map(([name, value]) => [name, value * (variance / USUAL_VARIANCE) ** (units[name] ?? 0)]),
  );

/** A large change in each parameter. Powers of two, so that scaling loses no digits. */
function scalesOf(process: Process, variance: number): Values {
  const { model, names } = process;
  const start = rescaled(model, model.definition.start, variance);
  const sizes = process.once(typicalDay).sizes(
    names.map((name) => start[name] ?? 0),
    variance,
  );
  const scales: Values = {};
  for (const [at, name] of names.entries()) {
    const size = Number.isFinite(sizes[at]) && sizes[at] > 0 ? sizes[at] : Math.abs(start[name]) || 1;
    const others: Values = {
      mu: Math.sqrt(variance),
      lambda1: model.definition.premium === 'variance' ? 1 / Math.sqrt(variance) : 1,
      lambda2: 1 / scales[model.alpha ?? ''],
      nu: 8,
    };
    const own = size > 1 / 64 && size < 64 ? 1 : size;
    scales[name] = 2 ** Math.round(Math.log2(model.parameters.includes(name) ? own : (others[name] ?? 1)));
  }
  return scales;
}

/** A model such as RiskMetrics' has a persistence of 1 whatever its parameters, so it cannot be asked to be stationary. */
function isIntegrated(process: Process): boolean {
  const persistenceAt = (factor: number): number | undefined =>
    process
      .dynamics('physical')?.(
        process.names.map(
          (name) => factor * ({ ...process.shocks.start, ...process.model.definition.start }[name] ?? 0),
        ),
      )
      .persistence();
  return [1, 0.9].every((factor) => Math.abs((persistenceAt(factor) ?? 0) - 1) < 1e-9);
}

/** The slack in each constraint, then in the order of the components and in the risk-neutral beta, where there are such. */
function inequalities(process: Process): (values: readonly number[]) => Dual[] {
  const { constraints, order } = process.model;
  const beta = process.structure.measure === 'mLRNVR' ? [process.riskNeutralBeta] : [];
  return differentiable(
    [...[...constraints, ...(order ? [order] : [])].map(({ slack }) => slack), ...beta],
    process.parameters,
  );
}

/** The parameters that a search may move, as scaled coordinates with their bounds and rules. */
export class ParameterSpace implements Region {
  readonly process: Process;
  readonly names: string[];
  readonly free: string[];
  /** By name, and by coordinate. */
  readonly scaleOf: Values;
  readonly scales: number[];
  readonly lower: number[];
  readonly upper: number[];
  readonly fixed: Values;
  private readonly positions: number[];
  private readonly sides: Measure[];
  /** One for each of the process's `inequalities`, and undefined where it does not apply. */
  private readonly ruleTexts: (string | undefined)[];
  private last?: { point: number[]; rows: LinearConstraint[] };

  constructor(
    readonly spec: Spec,
    readonly variance: number,
    held: Values = {},
  ) {
    this.process = processFor(spec);
    this.names = this.process.names;
    this.fixed = { ...spec.fixed, ...held };
    this.free = this.names.filter((name) => !(name in this.fixed));
    this.positions = this.free.map((name) => this.names.indexOf(name));
    this.scaleOf = scalesOf(this.process, variance);
    this.scales = this.free.map((name) => this.scaleOf[name]);
    this.lower = this.free.map((name, at) => this.boundsOf(name)[0] / this.scales[at]);
    this.upper = this.free.map((name, at) => this.boundsOf(name)[1] / this.scales[at]);
    this.sides = this.process.once(isIntegrated) ? [] : ['risk-neutral', 'physical'];
    const { constraints, order, definition, alpha, beta = '' } = this.process.model;
    const keepsSign = spec.measure === 'mLRNVR' && definition.bounds?.[beta]?.[0] === 0 && this.boundsOf(beta)[0] >= 0;
    this.ruleTexts = [
      ...constraints.map(({ text }) => `the constraint ${text}`),
      ...(order ? [spec.orderedComponents ? `the order of the components (${order.text})` : undefined] : []),
      keepsSign ? `a risk-neutral beta of at least 0 (${beta} >= sqrt(2) ${alpha} lambda2)` : undefined,
    ];
  }

  boundsOf(name: string): [number, number] {
    const { model, shocks } = this.process;
    const size = { vixRho: PERSISTENCE_CEILING, lambda2: LAMBDA2_LIMIT * this.scaleOf.lambda2 }[name] ?? Infinity;
    const limits = model.parameters.includes(name) ? [-Infinity, Infinity] : (shocks.limits[name] ?? [-size, size]);
    const [lower, upper] = [Math.max, Math.min].map((tighter, end) =>
      tighter(limits[end], this.spec.bounds[name]?.[end] ?? model.definition.bounds?.[name]?.[end] ?? limits[end]),
    );
    if (lower > upper) throw new InputError(`The bounds of ${name} are [${lower}, ${upper}]. Put the lower one first.`);
    return [lower, upper];
  }

  /** The coordinate of a parameter that the user named. */
  positionOf(name: string): number {
    const at = this.free.indexOf(oneOf(`${this.spec.model} parameter`, name, this.names));
    if (at < 0) throw new InputError(`${name} is fixed in this fit. Remove it from fixed, or choose a free parameter.`);
    return at;
  }

  pointOf(params: Values): number[] {
    return this.free.map((name, at) => params[name] / this.scales[at]);
  }

  /** Every parameter, fixed ones too, in the order of `names`. */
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

  /** Turns derivatives by the parameters into derivatives by the coordinates. */
  slopeOf(byParameter: number[]): number[] {
    return this.positions.map((position, at) => byParameter[position] * this.scales[at]);
  }

  /** Picks, from a list with an entry a parameter, those of the free ones. */
  select<Entry>(byParameter: Entry[]): Entry[] {
    return this.positions.map((position) => byParameter[position]);
  }

  rules(point: number[]): Rule[] {
    const values = this.valuesAt(point);
    const rules: Rule[] = [];
    for (const side of this.sides) {
      const text = `stationarity (${side} persistence below 1)`;
      for (const slack of this.process.dynamics(side)?.(values).stationarity() ?? []) rules.push({ text, slack });
    }
    for (const [at, slack] of this.process.once(inequalities)(values).entries()) {
      const text = this.ruleTexts[at];
      if (text) rules.push({ text, slack });
    }
    return rules;
  }

  /** A search asks twice at most points: to see that it may go there, and to plan the next step. */
  constraints(point: number[]): LinearConstraint[] {
    if (this.last?.point !== point) {
      this.last = {
        point,
        rows: this.rules(point).map(({ slack }) => ({ value: slack.value, slope: this.slopeOf(slack.slope) })),
      };
    }
    return this.last.rows;
  }

  /** Whether a point is within the bounds and the rules. It may pass a rule by less than a printed estimate's rounding. */
  allows(point: number[]): boolean {
    return (
      point.every((value, at) => value >= this.lower[at] && value <= this.upper[at]) &&
      this.constraints(point).every(({ value }) => value > -1e-11)
    );
  }

  problem(likelihood: Likelihood): Problem {
    return {
      lower: this.lower,
      upper: this.upper,
      // One index pins the risk-neutral persistence, and several pin its parts too.
      hasRidge: this.sides.length > 0 && likelihood.vixWeight > 0 && likelihood.sample.observed.length === 1,
      constraints: (point) => this.constraints(point),
      value: (point) => likelihood.at(this.valuesAt(point)),
      gradient: () => this.slopeOf(likelihood.gradient()),
      curvature: () =>
        this.select(likelihood.information()).map((row, at) =>
          this.slopeOf(row).map((value) => value * this.scales[at]),
        ),
    };
  }
}
