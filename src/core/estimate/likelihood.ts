import type { Curve, DynamicsAt } from '../models/dynamics';
import { FilteredPath } from '../models/filter';
import type { Process } from '../models/process';
import { plusScaled } from '../numerics/vectors';
import type { Sample } from './sample';
import { largerShare, processFor, type Spec, vixShare } from './spec';
import { VixLikelihood } from './vix-likelihood';

/** One source of data: its weight in the objective, and each day's share of its gradient, one column a parameter. */
export interface Part {
  weight: number;
  scores: Float64Array[];
}

/**
 * The objective of a spec on a sample. `at` moves to a point, and the other methods describe the last point. The larger
 * of the two weights is 1.
 */
export class Likelihood {
  readonly process: Process;
  readonly names: string[];
  readonly returnsWeight: number;
  readonly vixWeight: number;
  readonly path: FilteredPath;
  /** The path from which the VIX is priced. It is `path` itself unless `variancePath` is `'separate'`. */
  readonly pricingPath: FilteredPath;
  readonly logLik = { returns: 0, vix: 0 };
  /** Undefined until the VIX is priced, and for a model that implies none. */
  curve?: Curve;
  private readonly riskNeutral?: DynamicsAt;
  private readonly vix?: VixLikelihood;

  constructor(
    readonly sample: Sample,
    readonly spec: Spec,
  ) {
    const share = vixShare(spec);
    const process = processFor(spec);
    this.process = process;
    this.names = process.names;
    this.returnsWeight = (1 - share) / largerShare(spec);
    this.vixWeight = share / largerShare(spec);
    this.path = new FilteredPath(process, 'physical', sample);
    this.pricingPath = process.hasSeparatePath ? new FilteredPath(process, 'risk-neutral', sample) : this.path;
    this.riskNeutral = process.whyNoExpectation('risk-neutral') ? undefined : process.dynamics('risk-neutral');
    if (sample.observed.length === 0) return;
    this.vix = new VixLikelihood(sample.observed, spec.vixScale, this.pricingPath, this.names.indexOf('vixRho'));
  }

  /** The objective, or NaN where the variance overflows or is negative. `price` also prices a VIX that has no weight. */
  at(values: readonly number[], { holdIndicators = false, price = false } = {}): number {
    const { logLik, spec, path, pricingPath } = this;
    logLik.returns = path.run(values, holdIndicators);
    if (this.vixWeight === 0 && !price) return logLik.returns;
    if (pricingPath !== path) pricingPath.run(values, holdIndicators);
    if (Number.isNaN(logLik.returns)) return Number.NaN;
    this.curve = this.riskNeutral?.(values).curve(Object.values(spec.maturities), pricingPath.ahead);
    logLik.vix = (this.curve && this.vix?.at(this.curve, values)) ?? 0;
    const objective = this.returnsWeight * logLik.returns + (this.vixWeight && this.vixWeight * logLik.vix);
    return Number.isFinite(objective) ? objective : Number.NaN;
  }

  private get weightedVix(): VixLikelihood | undefined {
    return this.vixWeight > 0 ? this.vix : undefined;
  }

  gradient(): number[] {
    const ofReturns = this.path.gradient.map((slope) => this.returnsWeight * slope);
    return this.weightedVix ? plusScaled(ofReturns, this.vixWeight, this.weightedVix.gradient()) : ofReturns;
  }

  parts(): Part[] {
    return [
      ...(this.returnsWeight > 0 ? [{ weight: this.returnsWeight, scores: this.path.scores() }] : []),
      ...(this.weightedVix ? [{ weight: this.vixWeight, scores: this.weightedVix.scores() }] : []),
    ];
  }

  /** Fisher's information: the expected curvature, which is never indefinite and needs first derivatives only. */
  information(): number[][] {
    const ofReturns = this.returnsWeight > 0 ? this.path.information() : undefined;
    const ofVix = this.weightedVix?.information();
    return this.names.map((_, i) =>
      this.names.map((_, j) => this.returnsWeight * (ofReturns?.[i][j] ?? 0) + this.vixWeight * (ofVix?.[i][j] ?? 0)),
    );
  }
}
