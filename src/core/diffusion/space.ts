// The coordinates in which the diffusion's parameters are searched for, and where the search starts.
import { mean, sampleCorrelation, sampleVariance } from 'simple-statistics';
import { InputError } from '../input';
import type { Region } from '../numerics/optimiser';
import type { LinearConstraint } from '../numerics/quadratic';
import { Densities, DIFFUSION_PARAMETERS, type DiffusionParameter, type DiffusionParams } from './model';
import type { DiffusionSpec, Observed } from './spec';

/** A negative alpha would let the variance cross zero. The others keep every density proper. */
export const BOUNDS: Partial<Record<DiffusionParameter, [number, number]>> = {
  alpha: [0, Infinity],
  sigma: [0.01, Infinity],
  rho: [-0.999, 0.999],
  delta: [1e-4, Infinity],
};

/** A variance below this is rounding error, so the series is constant. */
const LEAST_RETURN_VARIANCE = 1e-12;
const LEAST_VIX_VARIANCE = 1e-16;

/** A squared VIX that is this many times above or below the returns' variance is in the wrong unit. */
const LARGEST_RATIO = 100;

/** The search starts from a variance that reverts five times a year, which is a half-life of seven weeks. */
const START_REVERSION = 5;

/** The start takes the VIX's error to be this share of the standard deviation of the log VIX's daily changes. */
const START_ERROR_SHARE = 0.2;

/** The start's rho is this share of the sample's correlation, which keeps it inside its bounds. */
const START_CORRELATION_SHARE = 0.95;

/** The search moves delta squared. At zero the likelihood is flat in delta, but has a slope in its square. */
const searchedValue = (name: DiffusionParameter, value: number): number => (name === 'delta' ? value * value : value);

/** The parameters that a search may move, as coordinates in which a step of 1 is large, and a start from the data. */
export class DiffusionSpace implements Region {
  readonly free: DiffusionParameter[];
  readonly lower: number[];
  readonly upper: number[];
  readonly start: number[];
  private readonly scales: number[];

  constructor(
    { returns, logVix }: Observed,
    spec: DiffusionSpec,
    private readonly fixed: Partial<DiffusionParams>,
    start: Partial<DiffusionParams>,
  ) {
    const changes = Array.from(logVix.subarray(1), (value, t) => value - logVix[t]);
    const changeVariance = sampleVariance(changes);
    const variance = sampleVariance([...returns]) * spec.daysPerYear;
    if (!(variance > LEAST_RETURN_VARIANCE && changeVariance > LEAST_VIX_VARIANCE)) {
      throw new InputError(
        `The ${variance > LEAST_RETURN_VARIANCE ? 'VIX is' : 'returns are'} constant. Check the column.`,
      );
    }
    // With alphaQ = 0 the squared VIX is B V, and B is near exp(-betaQ tau / 2).
    const ratio = mean(Array.from(logVix, (value) => Math.exp(2 * value))) / variance;
    if (ratio < 1 / LARGEST_RATIO || ratio > LARGEST_RATIO) {
      throw new InputError(
        `The VIX is about ${(100 * Math.sqrt(ratio * variance)).toPrecision(3)}, but the returns have a volatility of ` +
          `${(100 * Math.sqrt(variance)).toPrecision(3)}% a year. Give the VIX in points, such as 20, and check daysPerYear.`,
      );
    }
    // ln VIX moves by about half as much as ln V, so its changes give sigma and rho.
    const guess: DiffusionParams = {
      mu: mean([...returns]) * spec.daysPerYear + variance / 2,
      alpha: START_REVERSION * variance,
      beta: START_REVERSION,
      sigma: 2 * Math.sqrt(changeVariance * spec.daysPerYear),
      rho: START_CORRELATION_SHARE * sampleCorrelation([...returns.subarray(1)], changes),
      alphaQ: 0,
      betaQ: (-2 * Math.log(ratio)) / spec.tau,
      delta: START_ERROR_SHARE * Math.sqrt(changeVariance),
      h0: 0,
      ...start,
      ...fixed,
    };
    // h0 is read from the first VIX, which needs the other guesses. If h0 is fixed, this guess is not used.
    guess.h0 = start.h0 ?? new Densities(guess, spec).impliedLogVariance(logVix[0]);
    // A large change in each parameter, which becomes a step of 1 in its coordinate.
    const sizes: DiffusionParams = {
      mu: 3 * Math.sqrt(variance),
      alpha: 20 * variance,
      beta: 20,
      sigma: 1,
      rho: 0.3,
      alphaQ: (0.5 * variance) / spec.tau,
      betaQ: 0.5 / spec.tau,
      delta: changeVariance / 4,
      h0: 0.5,
    };
    this.free = DIFFUSION_PARAMETERS.filter((name) => !(name in fixed));
    this.scales = this.free.map((name) => sizes[name]);
    const coordinates = (pick: (name: DiffusionParameter) => number): number[] =>
      this.free.map((name, at) => searchedValue(name, pick(name)) / this.scales[at]);
    this.lower = coordinates((name) => BOUNDS[name]?.[0] ?? -Infinity);
    this.upper = coordinates((name) => BOUNDS[name]?.[1] ?? Infinity);
    this.start = coordinates((name) => guess[name]).map((value, at) =>
      Math.max(this.lower[at], Math.min(this.upper[at], value)),
    );
  }

  constraints(): LinearConstraint[] {
    return [];
  }

  paramsAt(point: number[]): DiffusionParams {
    const entries = DIFFUSION_PARAMETERS.map((name) => {
      const held = this.fixed[name];
      if (held !== undefined) return [name, held];
      const at = this.free.indexOf(name);
      const value = point[at] * this.scales[at];
      return [name, name === 'delta' ? Math.sqrt(value) : value];
    });
    return Object.fromEntries(entries);
  }

  /** The derivative of a free parameter by its coordinate. */
  derivativeAt(point: number[], at: number): number {
    return this.free[at] === 'delta' ? this.scales[at] / (2 * this.paramsAt(point).delta) : this.scales[at];
  }
}
