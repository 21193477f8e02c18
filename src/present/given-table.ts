import { processFor } from '../core/estimate/spec';
import type { Calibration } from '../core/pricing';
import type { GivenModel } from '../core/simulate';
import { NOT_CONVERGED_MARK, parametersOf } from './fit-table';
import { formatted } from './format';
import { type Table, table } from './table';

/** A model from `fromParameters`, `calibrate` or `carryForward`. */
export function givenTable(model: GivenModel): Table {
  const { spec, params, state, date, historicalShocks, anchor, warnings = [] } = model;
  const { converged, iterations, rmse, contracts } = model as Partial<Calibration>;
  const rows = [
    ...parametersOf(params).map((name) => ({ Parameter: name, Value: params[name] })),
    ...Object.entries(state).map(([name, value]) => ({ Parameter: `${name}, tomorrow`, Value: value })),
    { Parameter: 'Volatility tomorrow, % a year', Value: 100 * Math.sqrt(state.h * spec.daysPerYear) },
  ];
  const levels = Object.entries(anchor ?? {}).map(([name, level]) => `${name} ${formatted(level, 2)}`);
  const { equations } = processFor(spec).model.definition;
  const shocks = historicalShocks ? 'historical' : spec.shocks;
  const notes = [`${equations.join(', ')}. Its shocks are ${shocks}.`];
  if (rmse !== undefined) {
    const error = `an RMSE of ${formatted(rmse, 2)} volatility points`;
    notes.push(`It misses ${contracts} prices by ${error}, after ${iterations} iterations.`);
  }
  if (levels.length > 0) notes.push(`It is anchored to ${levels.join(', ')}.`);
  for (const { code, message } of warnings) notes.push(`Warning (${code}): ${message}`);
  const origin = rmse === undefined ? 'at given parameters' : 'calibrated to option prices';
  const day = date ? `, on ${date}` : '';
  const mark = converged === false ? ` ${NOT_CONVERGED_MARK}` : '';
  const title = `${spec.model.toUpperCase()} ${origin}${day}${mark}`;
  return table(rows, { title, notes, digits: 'auto', source: { simulated: model.simulated === true } });
}
