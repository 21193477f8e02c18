// Checks of what a user passes in. Each throws an `InputError` if the value will not do.
// Those that are not named `check...` return the value, with its type narrowed. `what` is its name in the message.
import { distance } from 'fastest-levenshtein';

/** A fault in what was asked for or supplied. The message names the cause and the cure. */
export class InputError extends Error {
  override name = 'InputError';
}

/** A value as a message shows it: text in quotation marks, and anything else without. */
export const quoted = (value: unknown): string => (typeof value === 'string' ? `'${value}'` : String(value));

/** A misspelling has at most one wrong letter in this many. */
const LETTERS_PER_ERROR = 4;

/** The beginning of a word stands for the word only if it has at least this many letters. */
const SHORTEST_BEGINNING = 4;

const sortedLetters = (word: string): string => [...word].sort().join('');

/** Whether `typed` could be a misspelling of `meant`: a few wrong letters, two letters swapped, or its beginning alone. */
function isMisspellingOf(typed: string, meant: string): boolean {
  const edits = distance(typed, meant);
  const length = Math.max(typed.length, meant.length);
  if (edits >= length) return false;
  const isSwap = edits === 2 && sortedLetters(typed) === sortedLetters(meant);
  const isBeginning = typed.length >= SHORTEST_BEGINNING && meant.startsWith(typed);
  return isSwap || isBeginning || edits <= Math.max(1, length / LETTERS_PER_ERROR);
}

/**
 * The choice that `typed` is probably a misspelling of, or undefined if none is near. Case and a flag's dashes do not count.
 * @example nearMatch('--dta', ['--data', '--rate']) // '--data'
 */
export function nearMatch<Choice extends string>(typed: string, choices: readonly Choice[]): Choice | undefined {
  const plain = (word: string): string => word.toLowerCase().replace(/^-+/, '');
  const editsTo = (choice: string): number => distance(plain(typed), plain(choice));
  const near = choices.filter((choice) => isMisspellingOf(plain(typed), plain(choice)));
  return near.sort((a, b) => editsTo(a) - editsTo(b))[0];
}

/** Returns `value` if it is one of `choices`. Otherwise the error lists them, and suggests one that is near. */
export function oneOf<Choice extends string>(what: string, value: unknown, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  const all = choices.map(quoted).join(', ');
  if (value === undefined) throw new InputError(`The ${what} is required. Choose from ${all}.`);
  const near = nearMatch(String(value), choices);
  const suggestion = near === undefined ? '' : ` Did you mean '${near}'?`;
  throw new InputError(`Unknown ${what} ${quoted(value)}.${suggestion} Choose from ${all}.`);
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

/** Refuses a rate or a yield that is plainly in percent. */
export function annualFraction(what: string, value: unknown): number {
  if (Math.abs(finite(what, value)) < 1) return value as number;
  throw new InputError(`${what} is ${value}, which looks like percent. Give a fraction a year, such as 0.05 for 5%.`);
}

export function wholeNumber(what: string, value: unknown, least = 1, most = Number.MAX_SAFE_INTEGER): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new InputError(`${what} must be a whole number ${range}, but is ${quoted(value)}.`);
}

/** Refuses anything but an array. The message shows `example`, which is a list written as code. */
export function checkList(what: string, list: unknown, example: string): void {
  if (!Array.isArray(list)) throw new InputError(`${what} must be a list, such as ${example}.`);
}

/** Refuses a series with a hole in it, naming the position. */
export function checkNumbers(what: string, values: ArrayLike<number>): void {
  for (let at = 0; at < values.length; at++) {
    if (!Number.isFinite(values[at])) {
      throw new InputError(`Position ${at} of ${what} is ${quoted(values[at])}. Remove or replace it with a number.`);
    }
  }
}
