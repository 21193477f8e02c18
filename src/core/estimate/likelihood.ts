// What a fit maximises: the log-likelihood of the returns (models/filter.ts) and that of the VIX (vix-likelihood.ts),
// each with its weight.
//
// A further term needs a weight, an entry in `logLik`, and a share in each of these, which must agree:
//   at            its value
//   gradient      its derivatives, which test/core/estimate/likelihood.test.ts compares with finite differences
//   information   its expected curvature, which sets the search's steps and decides what is identified
//   parts         its daily scores, from which the opg, robust and HAC errors come
//   dailyLogLik   its value on each day
// Four places outside this class also assume two terms, and must then learn of the third: `resultAt` in evaluate.ts,
// `fittedLogLik` and `degreesOfFreedomOf` in fit.ts, and `dailyObjective` in checks/vuong-test.ts. The tests between two
// fits list what must be the same in both: `objectiveOf` in inference/likelihood-ratio.ts, and `dataOf` for Vuong's.
import type { Curve, DynamicsAt } from '../models/dynamics';
import { FilteredPath } from '../models/filter';
import type { Process } from '../models/process';
import { plusScaled } from '../numerics/vectors';
import type { Sample } from './sample';
import { largerShare, processFor, type Spec, vixShare } from './spec';
import { VixLikelihood } from './vix-likelihood';
import type { Scores } from './vix-scores';

/** The returns or the VIX: its weight in the objective, and its daily scores. */
export interface Part extends Scores {
  weight: number;
}

/** Each day's log-likelihood, given the days before. */
export interface DailyLogLik {
  returns: number[];
  /** Zeros when there is no VIX to compare with. */
  vix: number[];
}

export interface PointOptions {
  /** Keeps each day's indicators, such as (e < 0), as they were at the last point. That makes the objective smooth. */
  holdIndicators?: boolean;
  /** Prices the VIX, that is, computes the model's VIX and its log-likelihood, even if it has no weight. */
  price?: boolean;
}

/**
 * The objective of a spec on a sample. The larger of the two weights is 1, so equal weights give the plain sum.
 *
 * It has state, to spare allocations. `at` evaluates it at some parameters, and the likelihood then "stands" there: every
 * other method and field describes those parameters, until `at` is called again.
 */
export class Likelihood {
  readonly process: Process;
  readonly names: string[];
  readonly returnsWeight: number;
  readonly vixWeight: number;
  /** The variance, filtered through the returns. */
  readonly path: FilteredPath;
  /** The path from which the VIX is priced. It is `path` itself unless `variancePath` is `'separate'`. */
  readonly pricingPath: FilteredPath;
  readonly logLik = { returns: 0, vix: 0 };
  /** The term structure of expected variance. Undefined until the VIX is priced, and for a model that implies none. */
  curve?: Curve;
  private readonly horizons: number[];
  private readonly riskNeutral?: DynamicsAt;
  /** Undefined until the VIX is priced, and if the sample has none. */
  private vix?: VixLikelihood;

  constructor(
    readonly sample: Sample,
    readonly spec: Spec,
  ) {
    const process = processFor(spec);
    this.process = process;
    this.names = process.names;
    this.returnsWeight = (1 - vixShare(spec)) / largerShare(spec);
    this.vixWeight = vixShare(spec) / largerShare(spec);
    const { hasSeparatePath } = process;
    const fitsVix = this.vixWeight > 0;
    // Tangents are the derivatives of each day's states by the parameters. Only the VIX's gradient needs them kept.
    this.path = new FilteredPath(process, 'physical', sample, {
      keepsTangents: fitsVix && !hasSeparatePath,
      sumsScores: this.returnsWeight > 0,
    });
    this.pricingPath = hasSeparatePath
      ? new FilteredPath(process, 'risk-neutral', sample, { keepsTangents: fitsVix, sumsScores: false })
      : this.path;
    this.horizons = Object.values(spec.maturities);
    this.riskNeutral = process.whyNoExpectation('risk-neutral') ? undefined : process.dynamics('risk-neutral');
  }

  /** The objective, or NaN where the variance overflows or is negative. */
  at(values: readonly number[], { holdIndicators = false, price = false }: PointOptions = {}): number {
    const { logLik, path, pricingPath } = this;
    logLik.returns = path.run(values, holdIndicators);
    if (this.vixWeight === 0 && !price) return logLik.returns;
    if (pricingPath !== path) pricingPath.run(values, holdIndicators);
    if (Number.isNaN(logLik.returns)) return Number.NaN;

    this.curve = this.riskNeutral?.(values).curve(this.horizons, pricingPath.ahead);
    logLik.vix = this.curve ? this.vixLogLik(this.curve, values) : 0;
    // A VIX with no weight is left out, since its log-likelihood may be NaN.
    const objective = this.returnsWeight * logLik.returns + (this.vixWeight > 0 ? this.vixWeight * logLik.vix : 0);
    return Number.isFinite(objective) ? objective : Number.NaN;
  }

  private vixLogLik(curve: Curve, values: readonly number[]): number {
    const { sample, spec, process, pricingPath } = this;
    if (sample.observed.length === 0) return 0;
    if (!this.vix) {
      const rhoAt = process.declared.findIndex(({ role }) => role === 'error-correlation');
      this.vix = new VixLikelihood(sample.observed, spec.vixScale, pricingPath, rhoAt, curve.basis.states.length);
    }
    return this.vix.at(curve, values);
  }

  private get weightedVix(): VixLikelihood | undefined {
    return this.vixWeight > 0 ? this.vix : undefined;
  }

  gradient(): number[] {
    const ofReturns = this.path.gradient.map((slope) => this.returnsWeight * slope);
    return this.weightedVix ? plusScaled(ofReturns, this.vixWeight, this.weightedVix.gradient()) : ofReturns;
  }

  /** Fisher's information: the expected curvature, which is never indefinite and needs first derivatives only. */
  information(): number[][] {
    const ofReturns = this.returnsWeight > 0 ? this.path.information() : undefined;
    const ofVix = this.weightedVix?.information();
    return this.names.map((_, i) =>
      this.names.map((_, j) => this.returnsWeight * (ofReturns?.[i][j] ?? 0) + this.vixWeight * (ofVix?.[i][j] ?? 0)),
    );
  }

  /** The parts that have a weight. */
  parts(): Part[] {
    const parts: Part[] = [];
    if (this.returnsWeight > 0) {
      const scores = this.path.scores();
      parts.push({ weight: this.returnsWeight, plain: scores, influence: scores });
    }
    if (this.weightedVix) parts.push({ weight: this.vixWeight, ...this.weightedVix.scores() });
    return parts;
  }

  /** Of a point at which the VIX was priced. Where the model's VIX cannot be computed, every day of it is -Infinity. */
  dailyLogLik(): DailyLogLik {
    const failed = Number.isNaN(this.logLik.vix);
    const { days } = this.path;
    const vix = this.vix && !failed ? this.vix.dailyLogLik() : new Float64Array(days).fill(failed ? -Infinity : 0);
    return { returns: Array.from(this.path.dailyLogLik()), vix: Array.from(vix) };
  }
}
