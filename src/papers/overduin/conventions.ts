// What the thesis's fits need beyond its text. None of this is a default of the library.
import { sampleVariance } from 'simple-statistics';
import type { FitOptions } from '../../core/estimate/fit';
import { resolveSpec } from '../../core/estimate/spec';
import { checkKeys } from '../../core/input';
import type { Market } from '../../core/market/market';
import { MODELS, modelDefined } from '../../core/models';
import { type ModelDefinition, modelFrom } from '../../core/models/model';
import { printedStart } from '../printed-point';
import { isPaperSample, mapValues, published, rowName } from '../published';

/** Each is on unless it is set to false. */
export interface ThesisConventions {
  /** Six months are 151 days, where the text says 121. Off, they are the usual 126. */
  longHalfYear?: boolean;
  /** Every model but GARCH averages over one day more than that maturity of the VIX has. */
  extraDay?: boolean;
  /** The long-run component starts at half the sample's variance. */
  halfFirstQ?: boolean;
  /** ACGARCH's expected variance has the appendix's Gamma. */
  misprintedGamma?: boolean;
}

/**
 * The appendix has −theta S in the top right of Gamma, where −theta N(lambda1) is right. S is the mean of z² over falls,
 * so that is the Gamma of an equation in which a fall's q is multiplied by z² too.
 */
function misprintedAcgarch(): ModelDefinition {
  const { definition, starts, ordering, order } = MODELS.acgarch;
  const misprinted = { ...definition, name: 'acgarch with the misprinted Gamma' };
  const model = Object.assign(modelDefined(misprinted), { starts, ordering, order });
  const expected = "h' = q' + alpha1 * (e^2 - q) + theta * (e <= 0) * z^2 * (h - q) + beta1 * (h - q)";
  // The filter keeps the right equations, and only the expected variance comes from the misprinted ones.
  model.expectedNext = modelFrom({ ...definition, equations: [expected, definition.equations[1]] }).next;
  return misprinted;
}

/**
 * The options with which the thesis made a fit: its four unstated conventions, its bounds, components in either order,
 * and a start at its printed estimates. A start or a bound of your own comes first. On any other sample than the
 * thesis's two, the options come back unchanged.
 * @example fit(asPublished, asInThesis(asPublished, { model: 'cgarch', data: 'both' }))
 */
export function asInThesis(market: Market, options: FitOptions, conventions: ThesisConventions = {}): FitOptions {
  checkKeys('convention', conventions, ['longHalfYear', 'extraDay', 'halfFirstQ', 'misprintedGamma']);
  const { longHalfYear = true, extraDay = true, halfFirstQ = true, misprintedGamma = true } = conventions;
  const { model, data, mean, measure, maturities } = resolveSpec(
    options,
    ['start', 'maxIterations', 'initial'],
    market,
  );
  const printed = ['Table 2', measure === 'LRNVR' ? 'Table 4' : 'Table 6']
    .map((table) => published('overduin-2024', table))
    .find(({ sample }) => isPaperSample(market, sample));
  if (!printed) return options;

  const variance = sampleVariance(market.returns);
  const extra = extraDay && ['egarch', 'cgarch', 'acgarch'].includes(model) ? 1 : 0;
  const days = { ...maturities, ...(longHalfYear && maturities.vix6m && { vix6m: 151 }) };
  const thesis: FitOptions = {
    orderedComponents: false,
    variancePath: 'risk-neutral',
    ...(halfFirstQ && { initial: { h: variance, q: variance / 2 } }),
    ...options,
    ...(misprintedGamma && model === 'acgarch' && { model: misprintedAcgarch() }),
    maturities: mapValues(days as Record<string, number>, (count) => count + extra),
    bounds: {
      ...(mean === 'duan' && { lambda1: [null, 0.9999] }),
      ...(model === 'egarch' && printed.table === 'Table 4' && { alpha0: [-0.3, null] }),
      ...options.bounds,
    },
  };
  const row = printed.rows[rowName(model, data, ...(Object.keys(maturities).length > 1 ? ['multiple'] : []))];
  const hasStart = Object.keys(options.start ?? {}).length > 0;
  return row && !hasStart ? { ...thesis, start: printedStart(market, thesis, row) } : thesis;
}
