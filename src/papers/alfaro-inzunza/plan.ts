import type { Fit, FitOptions } from '../../core/estimate/fit';
import { type Spec, vixShare } from '../../core/estimate/spec';
import type { Fits, Plan } from '../plan';
import { type PublishedTable, published } from '../published';

export const PAPER = 'Alfaro and Inzunza 2023';

export const printedTable = (table: string): PublishedTable => published('alfaro-inzunza-2023', table);

/** The paper's figures are exported under these names. */
export const figureTitle = (number: number, title: string): { title: string; name: string } => ({
  title: `${PAPER}, Figure ${number}. ${title}`,
  name: `alfaro-inzunza-2023-figure-${number}`,
});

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

export const fitsWhere = (fits: Fits, wanted: (fit: Fit) => boolean): Fits =>
  Object.fromEntries(Object.entries(fits).filter(([, fit]) => wanted(fit)));

/** The fits that the paper's Tables 3 and 4 and its Figure 4 show: returns alone, and equal weights. */
export const isShown = ({ spec }: Fit): boolean => vixShare(spec) === 0 || vixShare(spec) === 0.5;

/** The paper's odd tables are of GARCH, and its even ones of TGARCH. */
export const modelOf = (table: string): string => (Number(table.at(-1)) % 2 === 1 ? 'garch' : 'tgarch');

export const rowLabel = (key: string): string => key.replace(/^\w+, /, '');
