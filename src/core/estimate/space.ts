import { InputError, oneOf } from '../input';
import { modelNamed } from '../models';
import { type Dual, type Duals, difference, variables } from '../models/dual';
import { under } from '../models/measure';
import { PERSISTENCE_CEILING, UNBOUNDED, type Values, type VarianceModel } from '../models/model';
import type { Likelihood } from './likelihood';
import type { Problem, Region } from './optimiser';
import type { Row } from './quadratic';
import { parameterNames, type Spec } from './spec';

/** Sizes that no bound can widen. The limit of lambda2 stands in for infinity, where its supremum often lies. */
export const LIMITS: Values = { vixRho: PERSISTENCE_CEILING, lambda2: 10_000 };

/** An inequality between parameters, which holds where `slack` is not negative. */
interface Rule {
  text: string;
  slack: Dual;
}

/** The parameters that a search may move, as scaled coordinates with their bounds and rules. */
export class Space implements Region {
  readonly model: VarianceModel;
  readonly names: string[];
  readonly free: string[];
  /** A large change in each free parameter. Powers of two, so that scaling loses no digits. */
  readonly scales: number[];
  readonly lower: number[];
  readonly upper: number[];
  readonly fixed: Values;
  private readonly positions: number[];

  constructor(
    readonly spec: Spec,
    readonly variance: number,
    held: Values = {},
  ) {
    this.model = modelNamed(spec.model);
    this.names = parameterNames(spec);
    this.fixed = { ...spec.fixed, ...held };
    this.free = this.names.filter((name) => !(name in this.fixed));
    this.positions = this.free.map((name) => this.names.indexOf(name));
    const sizes: Values = { alpha0: this.model.logarithmic ? 1 : variance, mu: Math.sqrt(variance) };
    this.scales = this.free.map((name) => 2 ** Math.round(Math.log2(sizes[name] ?? 1)));
    this.lower = this.free.map((name, at) => this.boundsOf(name)[0] / this.scales[at]);
    this.upper = this.free.map((name, at) => this.boundsOf(name)[1] / this.scales[at]);
  }

  boundsOf(name: string): [number, number] {
    const limit = LIMITS[name] ?? Infinity;
    const own = this.model.parameters[name] ?? UNBOUNDED;
    const given = this.spec.bounds[name as keyof Spec['bounds']];
    const [lower, upper] = [Math.max(-limit, given?.[0] ?? own[0]), Math.min(limit, given?.[1] ?? own[1])];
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
    const values = this.names.map((name) => this.fixed[name]);
    for (const [at, position] of this.positions.entries()) values[position] = point[at] * this.scales[at];
    return values;
  }

  paramsAt(point: number[]): Values {
    return Object.fromEntries(this.valuesAt(point).map((value, at) => [this.names[at], value]));
  }

  creaseAt(point: number[]): 'kink' | 'cliff' | undefined {
    return this.model.crease?.(this.paramsAt(point));
  }

  dualsAt(point: number[]): Duals {
    return variables(this.names, this.valuesAt(point));
  }

  /** Turns derivatives by the parameters into derivatives by the coordinates. */
  slopeOf(byParameter: number[]): number[] {
    return this.positions.map((position, at) => (byParameter[position] ?? 0) * this.scales[at]);
  }

  /** Picks, from a list with an entry a parameter, those of the free ones. */
  select<Entry>(byParameter: Entry[]): Entry[] {
    return this.positions.map((position) => byParameter[position]);
  }

  rules(point: number[]): Rule[] {
    const { model, spec } = this;
    const params = this.dualsAt(point);
    const rules = (['risk-neutral', 'physical'] as const).flatMap((side) =>
      model
        .dynamics(under(side, params))
        .stationarity()
        .map((slack) => ({ text: `stationarity (${side} persistence below 1)`, slack })),
    );
    if (model.ordering && spec.orderedComponents) {
      rules.push({ text: 'the order of the components (rho >= alpha1 + beta1)', slack: model.ordering(params) });
    }
    if (params.lambda2 && model.parameters.beta1[0] === 0) {
      const slack = difference(under('risk-neutral', params).beta1, 0);
      rules.push({ text: 'a risk-neutral beta of at least 0 (beta1 >= sqrt(2) alpha1 lambda2)', slack });
    }
    return rules;
  }

  constraints(point: number[]): Row[] {
    return this.rules(point).map(({ slack }) => ({ value: slack.value, slope: this.slopeOf(slack.slope) }));
  }

  /** Whether a point is within the bounds and the rules. It may pass a rule by less than a printed estimate's rounding. */
  allows(point: number[]): boolean {
    return (
      point.every((value, at) => value >= this.lower[at] && value <= this.upper[at]) &&
      this.rules(point).every(({ slack }) => slack.value > -1e-11)
    );
  }

  problem(likelihood: Likelihood): Problem {
    return {
      lower: this.lower,
      upper: this.upper,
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
