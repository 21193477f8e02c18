import { modelNamed } from '../models';
import { variables } from '../models/dual';
import { Path } from '../models/filter';
import { under } from '../models/measure';
import type { Curve, VarianceModel } from '../models/model';
import { pathGradient, pathTangents, type Tangents } from '../models/path-slopes';
import { gram, Scratch, zeroColumns } from '../stats/columns';
import { along, zeros } from '../stats/vectors';
import type { Sample } from './sample';
import { largerShare, parameterNames, type Spec, vixShare } from './spec';
import { type Channel, VixLikelihood } from './vix-likelihood';

/** Holds the tangents of the last call of `parts` or `tangents`, on any likelihood. */
const scratch = new Scratch();

/** The returns tell of the parameters in two ways: through the size of the shock, and through its mean. */
function returnsChannels(path: Path, states: Tangents): Channel[] {
  const { days, volatility, shock, logarithmic, lambda, convexity } = path;
  const size = states.level.length;
  const [sizeResidual, meanResidual, sizeByLevel, meanByLevel, ...tangents] = scratch.columns(4 + 2 * size, days);
  const byMean = tangents[size + path.inputs.length - 1];
  for (let t = 0; t < days; t++) {
    const inverse = 1 / volatility[t];
    const z = shock[t] * inverse;
    const logRootByLevel = logarithmic ? 0.5 : 0.5 * inverse * inverse;
    sizeResidual[t] = (z * z - 1) * Math.SQRT1_2;
    meanResidual[t] = -z;
    sizeByLevel[t] = Math.SQRT2 * logRootByLevel;
    meanByLevel[t] = (2 * convexity * volatility[t] - lambda) * logRootByLevel;
    byMean[t] = convexity > 0 ? -1 : -inverse;
  }
  for (const [parameter, level] of states.level.entries()) {
    const ofSize = tangents[parameter];
    const ofMean = tangents[size + parameter];
    for (let t = 0; t < days; t++) {
      ofSize[t] = sizeByLevel[t] * level[t];
      ofMean[t] += meanByLevel[t] * level[t];
    }
  }
  return [
    { residual: sizeResidual, tangents: tangents.slice(0, size) },
    { residual: meanResidual, tangents: tangents.slice(size) },
  ];
}

/** The channels of one data source, and that source's weight in the objective. */
export interface Part {
  weight: number;
  channels: Channel[];
}

/**
 * The objective of a spec on a sample. `at` moves to a point, and the other methods describe the last point. The larger
 * of the two weights is 1.
 */
export class Likelihood {
  readonly model: VarianceModel;
  readonly names: string[];
  readonly returnsWeight: number;
  readonly vixWeight: number;
  readonly path: Path;
  /** The path from which the VIX is priced. It is `path` itself unless `variancePath` is `'separate'`. */
  readonly pricingPath: Path;
  readonly logLik = { returns: 0, vix: 0 };
  curve!: Curve;
  private readonly vix?: VixLikelihood;
  private readonly rhoAt: number;
  private readonly byState: Float64Array[];

  constructor(
    readonly sample: Sample,
    readonly spec: Spec,
  ) {
    const share = vixShare(spec);
    this.model = modelNamed(spec.model);
    this.names = parameterNames(spec);
    this.rhoAt = this.names.indexOf('vixRho');
    this.returnsWeight = (1 - share) / largerShare(spec);
    this.vixWeight = share / largerShare(spec);
    this.path = new Path(this.model, sample);
    const separate = spec.measure === 'mLRNVR' && spec.variancePath === 'separate';
    this.pricingPath = separate ? new Path(this.model, sample) : this.path;
    this.vix = sample.observed.length > 0 ? new VixLikelihood(sample.observed, spec.vixScale) : undefined;
    this.byState = zeroColumns(2, this.path.days + 1);
  }

  /** The objective, or NaN where the variance overflows or is negative. `price` also prices a VIX that has no weight. */
  at(values: readonly number[], { holdSigns = false, price = false } = {}): number {
    const { logLik, spec, path, pricingPath } = this;
    const params = variables(this.names, values);
    const riskNeutral = under('risk-neutral', params);
    logLik.returns = path.run(spec.variancePath === 'risk-neutral' ? riskNeutral : params, holdSigns);
    if (Number.isNaN(logLik.returns) || (this.vixWeight === 0 && !price)) return logLik.returns;
    if (pricingPath !== path) pricingPath.run(riskNeutral, holdSigns);
    this.curve = this.model.dynamics(riskNeutral).curve(Object.values(spec.maturities), pricingPath.ahead);
    logLik.vix = this.vix?.at(this.curve, params.vixRho?.value ?? 0) ?? 0;
    const objective = this.returnsWeight * logLik.returns + (this.vixWeight && this.vixWeight * logLik.vix);
    return Number.isFinite(objective) ? objective : Number.NaN;
  }

  gradient(): number[] {
    const { path, pricingPath, vix, returnsWeight } = this;
    const [byLevel, byLongRun] = this.byState;
    if (!vix || this.vixWeight === 0) return pathGradient(path, 1, byLevel, byLongRun);
    const ahead = (column: Float64Array): Float64Array => column.fill(0).subarray(1);
    const direct = vix.gradient(this.vixWeight, this.names.length, this.rhoAt, ahead(byLevel), ahead(byLongRun));
    if (pricingPath === path) return along(direct, 1, pathGradient(path, returnsWeight, byLevel, byLongRun));
    const priced = along(direct, 1, pathGradient(pricingPath, 0, byLevel, byLongRun));
    return along(priced, 1, pathGradient(path, returnsWeight, byLevel.fill(0), byLongRun.fill(0)));
  }

  tangents(path: Path): Tangents {
    return pathTangents(path, scratch.reset());
  }

  parts(): Part[] {
    const { path, pricingPath, vix } = this;
    const states = this.tangents(path);
    const parts: Part[] = [];
    if (this.returnsWeight > 0) parts.push({ weight: this.returnsWeight, channels: returnsChannels(path, states) });
    if (vix && this.vixWeight > 0) {
      const priced = pricingPath === path ? states : pathTangents(pricingPath, scratch);
      parts.push({ weight: this.vixWeight, channels: vix.channels(priced, this.rhoAt, scratch) });
    }
    return parts;
  }

  /** Fisher's information: the expected curvature, which is never indefinite and needs first derivatives only. */
  information(): number[][] {
    let information = this.names.map(() => zeros(this.names.length));
    for (const { weight, channels } of this.parts()) {
      for (const { tangents } of channels) {
        const products = gram(tangents);
        information = information.map((row, at) => along(row, weight, products[at]));
      }
    }
    return information;
  }
}
