import { createHash } from 'node:crypto';
import { type Fit, type FitOptions, fit, fitProblem } from '../../core/estimate/fit';
import { regressorsOf } from '../../core/estimate/regressors';
import type { Data } from '../../core/estimate/sample';
import { MODEL_OPTIONS, modelOf, type Spec } from '../../core/estimate/spec';
import { checkKeys, InputError } from '../../core/input';
import { INDEX_NAMES, type IndexName, isMarket, type Market } from '../../core/market/market';
import { MODEL_NAMES } from '../../core/models';
import { withoutFolders } from '../market-table';
import { type CallSite, callOf, optionsOf } from './call';
import { type Frame, frameOf } from './frame';
import { cellAt } from './map-fits';
import { type Axes, gridOf, highest, type MapCell, mapKey, STILL_SIDE } from './map-grid';
import { type Setup, setupOf, startOf } from './setup';

export interface ExploreOptions extends FitOptions {
  /** Two parameters, such as `['beta1', 'rho']`. The panel opens with the map of their starting values. */
  map?: readonly string[];
}

/** What an output holds for its script. */
export interface Stored {
  data: Data;
  /** The user's name for the data. */
  dataName: string;
  site?: CallSite;
  /** A fingerprint of what the panel cannot change: the data and the other options. */
  problem: string;
  setup: Setup;
  /** What each drop-down list offers, and what it shows at first. */
  choices: Record<string, string[]>;
  chosen: Record<string, string>;
  /** The maturity that the chart shows at first, and all that it can show. */
  maturity: IndexName;
  maturities: IndexName[];
  axes?: Axes;
}

/** Starting values on sliders, for `show`. */
export interface Explorer {
  kind: 'explorer';
  /** The fit from the sliders' values. In the built-in JupyterLab it follows them, since the cell runs again. */
  fit: Fit;
  /** The call that gives that fit. */
  call: string;
  stored: Stored;
  frame: Frame;
}

export const isExplorer = (value: unknown): value is Explorer => (value as Explorer | undefined)?.kind === 'explorer';

export const STILL_WIDTH = 720;

/** Only what a fit and the chart read. The output is passed on, so it takes no other series and no folder's name. */
function portable(market: Market, spec: Spec): Market {
  const read = modelOf(spec).regressors.map(({ name }) => [name, regressorsOf(market)[name]]);
  const regressors = read.length > 0 ? Object.fromEntries(read) : undefined;
  const warnings = market.warnings.map((each) => ({ ...each, message: withoutFolders(each.message, market) }));
  return {
    ...market,
    prices: [],
    realised: undefined,
    regressors,
    otherSources: undefined,
    series: {},
    joins: {},
    notes: undefined,
    warnings,
  };
}

function checkedAxes(data: Data, options: FitOptions, map: readonly string[]): Axes {
  if (!Array.isArray(map) || map.length !== 2 || map[0] === map[1]) {
    throw new InputError("map must name two different parameters, such as ['alpha1', 'beta1'].");
  }
  const { space } = fitProblem(data, options);
  for (const name of map) space.positionOf(name);
  return [map[0], map[1]];
}

function fingerprint(data: Data, options: FitOptions): string {
  const { model: _model, definition: _own, data: _data, measure: _measure, bounds: _b, initial: _i, ...rest } = options;
  return createHash('sha256')
    .update(JSON.stringify([data, Object.entries(rest).sort()]))
    .digest('hex')
    .slice(0, 16);
}

/** A click on the map runs the cell again, for the same map. */
let lastMap: { key: string; cells: MapCell[] } | undefined;

function stillMap({ data, problem, setup }: Stored, axes: Axes): MapCell[] {
  const key = problem + mapKey(setup, axes);
  if (lastMap?.key !== key) {
    lastMap = { key, cells: gridOf(setup, axes, STILL_SIDE).map((point) => cellAt(data, setup, axes, point)) };
  }
  return lastMap.cells;
}

/**
 * Puts each starting value on a slider. Moving one refits at once, in the browser, in a notebook or in the report.
 * It takes the options of `fit`, and `map`. The built-in JupyterLab writes what you set back into this call.
 * @example show(explore(market, { model: 'cgarch', start: { beta1: 0.3 }, map: ['beta1', 'rho'] }))
 */
export function explore(data: Data, options?: ExploreOptions): Explorer;
export function explore(data: Data, given: ExploreOptions = { model: 'garch' }, site?: CallSite): Explorer {
  checkKeys('option', given, [...MODEL_OPTIONS, 'start', 'maxIterations', 'initial', 'map']);
  const { map, ...options } = given;
  const axes = map === undefined ? undefined : checkedAxes(data, options, map);
  const setup = setupOf(data, options, startOf(data, options));
  const explored = fit(data, optionsOf(setup));
  const { spec } = explored;

  const fitted = Object.keys(spec.maturities) as IndexName[];
  const sample = isMarket(data) ? portable(data, spec) : Array.from(data);
  const hasVix = isMarket(sample) && fitted.every((name) => sample.indices[name]);
  const choices = {
    model: [...new Set([...MODEL_NAMES, spec.model])],
    ...(hasVix && { data: ['both', 'returns', 'vix'], measure: ['LRNVR', 'mLRNVR'] }),
  };
  const maturity = fitted.includes('vix') ? 'vix' : fitted[0];
  const stored: Stored = structuredClone({
    data: sample,
    dataName: site?.data ?? (isMarket(data) ? 'market' : 'returns'),
    site: site?.text ? site : undefined,
    problem: fingerprint(sample, setup.options),
    setup,
    choices,
    chosen: Object.fromEntries(Object.keys(choices).map((name) => [name, spec[name as keyof typeof choices]])),
    maturity,
    maturities: maturity in explored.impliedVix ? INDEX_NAMES : [],
    axes,
  });

  const cells = axes ? stillMap(stored, axes) : [];
  stored.setup.best = highest(setup.best, cells);
  return {
    kind: 'explorer',
    fit: explored,
    call: callOf(stored.dataName, optionsOf(setup)),
    stored,
    frame: frameOf(sample, stored.setup, explored, { width: STILL_WIDTH, maturity, axes }, cells),
  };
}
