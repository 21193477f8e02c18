// The rows of a paper's table, as a list of fits to make.
import { type Fit, type FitOptions, fit } from '../../core/estimate/fit';
import type { Spec } from '../../core/estimate/spec';
import type { IndexName, Market } from '../../core/market/market';
import type { ModelName } from '../../core/models';
import type { KnownSettings } from '../../present/configure';
import { notice } from '../../present/notice';
import { mapWithProgress } from '../../present/progress';
import { show } from '../../present/show';
import type { Fits } from '../fits';
import { printedStart } from '../printed-point';
import { isPaperSample, type PublishedTable, rowName } from '../published';

/** The options of each row, by the row's name in data/published. */
export type Plan = Record<string, FitOptions>;

const nameOf = ({ model }: FitOptions): ModelName => (typeof model === 'string' ? model : model.name) as ModelName;

/**
 * A row for each model and each choice of data, named like `'GARCH, both'`, followed by `suffix` if there is one.
 * @example plan(['garch', 'egarch'], ['vix', 'both'], { measure: 'mLRNVR' }, 'mLRNVR')
 */
export function plan(
  models: readonly FitOptions['model'][],
  data: readonly NonNullable<FitOptions['data']>[],
  options: Partial<FitOptions> = {},
  suffix?: string,
): Plan {
  const name = (model: string, each: string): string => rowName(model, each, ...(suffix ? [suffix] : []));
  return Object.fromEntries(
    models.flatMap((model) => data.map((each) => [name(nameOf({ model }), each), { ...options, model, data: each }])),
  );
}

/** A plan with the same options laid over every row. */
export const revised = (rows: Plan, options: Partial<FitOptions>): Plan =>
  Object.fromEntries(Object.entries(rows).map(([name, row]) => [name, { ...row, ...options }]));

/** The named rows that there are, under new names if `names` gives them. */
export function pick<Row>(
  rows: Record<string, Row>,
  names: readonly string[] | Record<string, string>,
): Record<string, Row> {
  const pairs = Array.isArray(names) ? names.map((name) => [name, name]) : Object.entries(names);
  return Object.fromEntries(pairs.filter(([, name]) => name in rows).map(([label, name]) => [label, rows[name]]));
}

const indicesOf = ({ maturities = ['vix'] }: FitOptions): IndexName[] =>
  (Array.isArray(maturities) ? maturities : Object.keys(maturities)) as IndexName[];

/** One setting serves all of a model's rows, and only those under the mLRNVR have lambda2. */
function forRow<Setting extends object>(setting: Setting | undefined, { measure }: FitOptions): Setting {
  const entries = Object.entries(setting ?? {}).filter(([name]) => name !== 'lambda2' || measure === 'mLRNVR');
  return Object.fromEntries(entries) as Setting;
}

/**
 * Fits every row, with the settings' starting values and bounds for its model. Rows that need a longer or a shorter
 * maturity than the market has are left out, with a notice. With `from`, on the paper's own sample, a row that has no
 * starting values is searched from its printed estimates.
 * @example fitRows(market, plan(['garch'], ['returns', 'vix', 'both']), settings)
 */
export function fitRows(
  market: Market,
  rows: Plan,
  { start, bounds }: KnownSettings = {},
  from?: PublishedTable,
): Fits {
  const lacking = (row: FitOptions): IndexName[] =>
    indicesOf(row).filter((name) => name !== 'vix' && !market.indices[name]);
  const missing = [...new Set(Object.values(rows).flatMap(lacking))];
  if (missing.length > 0) {
    const files = missing.map((name) => `${name}.csv`).join(', ');
    show(
      notice(
        `The fits to several maturities are left out. They need ${files} in the data folder, covering ${market.from} to ${market.to}.`,
      ),
    );
  }
  const possible = Object.entries(rows).filter(([, row]) => lacking(row).length === 0);
  const printed = from && isPaperSample(market, from.sample) ? from.rows : {};
  const fitRow = ([name, row]: [string, FitOptions]): [string, Fit] => {
    const options = {
      ...row,
      start: { ...forRow(start?.[nameOf(row)], row), ...row.start },
      bounds: { ...forRow(bounds?.[nameOf(row)], row), ...row.bounds },
    };
    const fromPrinted = name in printed && Object.keys(options.start).length === 0;
    return [
      name,
      fit(market, fromPrinted ? { ...options, start: printedStart(market, options, printed[name]) } : options),
    ];
  };
  return Object.fromEntries(mapWithProgress('Fitting', possible, fitRow));
}

/**
 * A row for each model, scale and weight on the VIX, named like `'GARCH, log, 0.5'`. With no weight the scale does not
 * matter, so there is one such row, named like `'GARCH, returns'`.
 * @example weightPlan(['garch'], ['level', 'log'], [0, 0.5, 1], { daysPerYear: 365 })
 */
export function weightPlan(
  models: readonly Spec['model'][],
  scales: readonly Spec['vixScale'][],
  weights: readonly number[],
  options: Partial<FitOptions> = {},
): Plan {
  const row = (model: Spec['model'], vixScale: Spec['vixScale'], vixWeight: number): [string, FitOptions] =>
    vixWeight === 0
      ? [`${model.toUpperCase()}, returns`, { ...options, model, data: 'returns' }]
      : [`${model.toUpperCase()}, ${vixScale}, ${vixWeight}`, { ...options, model, vixScale, vixWeight }];
  return Object.fromEntries(
    models.flatMap((model) => scales.flatMap((scale) => weights.map((weight) => row(model, scale, weight)))),
  );
}
