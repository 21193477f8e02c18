// The sliders as code: the options that they stand for, and the call that gives the same fit.
import type { FitOptions } from '../../core/estimate/fit';
import type { Values } from '../../core/models/model';

export interface Start {
  /** Where each slider stands. */
  values: Values;
  /** The parameters that are fixed at their slider's value. */
  held: string[];
}

/** Where in a cell `explore` was called. The kernel finds this out, and passes it as a third argument. */
export interface CallSite {
  /** The whole call, as it was written. */
  text: string;
  /** How many calls of the same function come before it in the cell. */
  ordinal: number;
  /** Its first argument, which is the user's name for the data. */
  data: string;
  /** True in a loop or a function, where one call may make many panels. */
  repeats: boolean;
}

export const picked = <Value>(given: Partial<Record<string, Value>> = {}, names: string[]): Record<string, Value> =>
  Object.fromEntries(names.flatMap((name) => (given[name] === undefined ? [] : [[name, given[name]]])));

export const freeNames = ({ values, held }: Start): string[] =>
  Object.keys(values).filter((name) => !held.includes(name));

/** The options of the fit that the controls stand for. */
export function optionsOf(setup: Start & { options: FitOptions }): FitOptions {
  const { options, values, held } = setup;
  return {
    ...options,
    start: picked(values, freeNames(setup)),
    ...(held.length > 0 && { fixed: picked(values, held) }),
  };
}

/** A parameter's name may hold signs that JavaScript's may not, such as a subscript. */
const IDENTIFIER = /^[\p{ID_Start}_]\p{ID_Continue}*$/u;

export const keyLiteral = (key: string): string => (IDENTIFIER.test(key) ? key : literal(key));

/** A value as TypeScript, on one line. */
export function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value === 'string')
    return value.includes("'") ? JSON.stringify(value) : `'${JSON.stringify(value).slice(1, -1)}'`;
  if (typeof value === 'number' && value !== 0 && Math.abs(value) < 1e-4) return value.toExponential();
  if (typeof value !== 'object' || value === null) return String(value);
  const entries = Object.entries(value).map(([key, entry]) => `${keyLiteral(key)}: ${literal(entry)}`);
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
}

/** The call that gives the same fit in a cell. */
export function callOf(dataName: string, { definition, ...options }: FitOptions): string {
  const model = definition?.name === options.model ? definition : options.model;
  return `fit(${dataName}, ${literal({ ...options, model })})`;
}
