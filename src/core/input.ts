import { closest } from 'fastest-levenshtein';

/** A fault in what was asked for or supplied. The message names the cause and the cure. */
export class InputError extends Error {
  override name = 'InputError';
}

export const quoted = (value: unknown): string => (typeof value === 'string' ? `'${value}'` : String(value));

/** Returns `value` if it is one of `choices`, and otherwise names the nearest. */
export function oneOf<Choice extends string>(what: string, value: unknown, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  const all = choices.map(quoted).join(', ');
  if (value === undefined) throw new InputError(`The ${what} is required. Choose from ${all}.`);
  const lowered = choices.map((choice) => choice.toLowerCase());
  const nearest = choices[lowered.indexOf(closest(String(value).toLowerCase(), lowered))];
  throw new InputError(`Unknown ${what} ${quoted(value)}. Did you mean '${nearest}'? Choose from ${all}.`);
}

/** Refuses an object with a key that is not in `known`, so that a misspelt name is never ignored. */
export function checkKeys(what: string, given: unknown, known: readonly string[]): void {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw new InputError(`Expected an object with an entry for each ${what}, such as { ${known[0]}: ... }.`);
  }
  for (const key of Object.keys(given)) oneOf(what, key, known);
}

export function finite(what: string, value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw new InputError(`${what} must be a finite number, but is ${quoted(value)}.`);
}

export function positive(what: string, value: unknown): number {
  if (finite(what, value) > 0) return value as number;
  throw new InputError(`${what} must be above zero, but is ${value}.`);
}

export function wholeNumber(what: string, value: unknown, least = 1, most = Number.MAX_SAFE_INTEGER): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new InputError(`${what} must be a whole number ${range}, but is ${quoted(value)}.`);
}

/** Refuses a series with a hole in it, naming the position. */
export function checkNumbers(what: string, values: ArrayLike<number>): void {
  for (let at = 0; at < values.length; at++) {
    if (!Number.isFinite(values[at])) {
      throw new InputError(`Position ${at} of ${what} is ${quoted(values[at])}. Remove or replace it with a number.`);
    }
  }
}
