// The outside series that a model's equations read, taken from the market.
import { InputError, nearMatch } from '../input';
import { isMarket, type Market, type Warning } from '../market/market';
import type { Model, Regressor } from '../models/model';

/** A series that is missing on more than this share of days gets a warning. */
const MANY_MISSING = 0.05;

/** Every series of a market that an equation may read, by name. */
export const regressorsOf = ({ indices, realised, regressors }: Market): Record<string, number[]> => ({
  ...indices,
  ...(realised && { realised }),
  ...regressors,
});

function notInMarket(name: string, model: string, available: string[]): InputError {
  const near = nearMatch(name, available);
  const how = name === 'realised' ? 'realised' : `regressors: { ${name}: ... }`;
  const cure = near ? `Did you mean ${near}?` : `Give ${how} to loadMarket or marketFrom.`;
  return new InputError(`${model} reads the series ${name}, which this market lacks. ${cure}`);
}

function checkedColumn(
  { name, expected }: Regressor,
  market: Market,
  model: string,
  warnings: Warning[],
): Float64Array {
  const available = regressorsOf(market);
  const values = available[name];
  if (!values) throw notInMarket(name, model, Object.keys(available));
  const days = market.returns.length;
  if (values.length !== days) {
    throw new InputError(`${name} has ${values.length} values for ${days} returns. Use marketFrom.`);
  }
  // JSON turns NaN into null, which is missing too.
  const column = Float64Array.from(values, (value) => (Number.isFinite(value) ? value : Number.NaN));
  const missing = market.dates.filter((_, t) => Number.isNaN(column[t]));
  const gaps = `${name} is missing on ${missing.length} of the ${days} days, first on ${missing[0]}`;
  if (missing.length > 0 && !expected) {
    throw new InputError(
      `${gaps}. Fill those days or narrow the window, or give ${name} an expected value in ${model}.`,
    );
  }
  if (missing.length > MANY_MISSING * days) {
    const message = `${gaps}. Its expected value stands in on those days. Narrow the window to leave them out.`;
    warnings.push({ code: 'missing-regressor', message });
  }
  return column;
}

/** A column for each of the model's regressors, with NaN on a day that lacks it. */
export function regressorColumns(data: unknown, model: Model): { columns: Float64Array[]; warnings: Warning[] } {
  const { name } = model.definition;
  const warnings: Warning[] = [];
  const columns = model.regressors.map((regressor) => {
    if (isMarket(data)) return checkedColumn(regressor, data, name, warnings);
    throw new InputError(
      `${name} reads the series ${regressor.name}, which an array of returns lacks. Use marketFrom.`,
    );
  });
  return { columns, warnings };
}
