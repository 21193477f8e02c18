import { type Fit, type FitOptions, fit } from '../../core/estimate/fit';
import type { Data } from '../../core/estimate/sample';
import { resolveSpec } from '../../core/estimate/spec';
import { type IndexName, isMarket, type Market } from '../../core/market/market';
import { MODEL_NAMES } from '../../core/models';
import { withoutFolders } from '../market-table';
import { callOf, type Frame, frameOf, optionsOf, type Setup, setupOf } from './frame';

/** What an output holds for its script. */
export interface Stored {
  data: Data;
  setup: Setup;
  /** What each drop-down list offers, and what it shows at first. */
  choices: Record<string, string[]>;
  chosen: Record<string, string>;
}

export interface ExploreOptions extends FitOptions {
  /** Two parameters. The panel opens with the map of their starting values. */
  map?: readonly string[];
}

/** Starting values on sliders, for `show`. */
export interface Explorer {
  kind: 'explorer';
  /** The call of `fit` that the sliders stand for at first. */
  call: string;
  /** The fit from the sliders' values. */
  fit: Fit;
  stored: Stored;
  frame: Frame;
}

export const isExplorer = (value: unknown): value is Explorer => (value as Explorer | undefined)?.kind === 'explorer';

export const STILL_WIDTH = 720;

/** Only what a fit reads. The output is passed on, so it takes no other series and no folder's name. */
function portable(market: Market, maturities: string[]): Market {
  const names = (maturities as IndexName[]).filter((name) => market.indices[name]);
  const warnings = market.warnings.map((each) => ({ ...each, message: withoutFolders(each.message, market) }));
  const indices = Object.fromEntries(names.map((name) => [name, market.indices[name]]));
  return { ...market, prices: [], realised: undefined, series: {}, joins: {}, indices, warnings };
}

/**
 * Puts each starting value on a slider. Moving one refits at once, in the browser, in a notebook or in the report.
 * It takes the options of `fit`.
 * @example show(explore(market, { model: 'cgarch', start: { beta1: 0.3 } }))
 */
export function explore(data: Data, { map: _map, ...options }: ExploreOptions): Explorer {
  const setup = setupOf(data, options);
  const spec = resolveSpec(setup.options, ['maxIterations', 'initial'], data);
  const maturities = Object.keys(spec.maturities);
  const sample = isMarket(data) ? portable(data, maturities) : Array.from(data);
  const hasIndices = isMarket(sample) && Object.keys(sample.indices).length === maturities.length;
  const choices = {
    model: [...new Set([...MODEL_NAMES, spec.model])],
    ...(hasIndices && { data: ['both', 'returns', 'vix'], measure: ['LRNVR', 'mLRNVR'] }),
  };
  const chosen = Object.fromEntries(Object.keys(choices).map((name) => [name, spec[name as keyof typeof choices]]));
  return {
    kind: 'explorer',
    call: callOf(sample, setup),
    fit: fit(data, optionsOf(setup)),
    stored: structuredClone({ data: sample, setup, choices, chosen }),
    frame: frameOf(sample, setup, STILL_WIDTH),
  };
}
