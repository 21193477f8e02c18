// From the text of command-line flags to values.
import { type ParseArgsConfig, parseArgs } from 'node:util';
import { InputError, oneOf, quoted } from '../../core/input';

export const text = { type: 'string' } as const;
export const texts = { type: 'string', multiple: true } as const;

/** The one value of a flag. It may be repeated only with that same value. */
export function onlyValue(flag: string, given: (string | undefined)[]): string | undefined {
  const [first, second] = new Set(given);
  if (second === undefined) return first;
  throw new InputError(`--${flag} is given twice, as ${quoted(first)} and ${quoted(second)}. Give it once.`);
}

/** parseArgs would let the last of two values win, and would refuse a misspelt flag without naming the nearest. */
export function checkFlags(args: string[], options: NonNullable<ParseArgsConfig['options']>): void {
  const known = [...Object.keys(options), 'help'].map((option) => `--${option}`);
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const flags = tokens.filter((token) => token.kind === 'option');
  for (const { name, rawName } of flags) {
    if (!Object.hasOwn(options, name)) oneOf('option', rawName, known);
    const values = flags.filter((flag) => flag.name === name).map(({ value }) => value);
    if (!options[name]?.multiple) onlyValue(name, values);
  }
}

export function numberIn(flag: string, given: string): number {
  const value = Number(given.replace(/^\s*([-+]?)inf(?:inity)?\s*$/i, '$1Infinity'));
  if (given.trim() !== '' && !Number.isNaN(value)) return value;
  throw new InputError(`--${flag} needs a number, but has ${quoted(given)}.`);
}

/** The number in a --rate that is a constant, such as 2.5 or 2.5%, and not a file. */
export function constantRate(given: unknown): number | undefined {
  const [, number] = /^([-+]?(?:\d+(?:[.,]\d*)?|\.\d+))%?$/.exec(String(given)) ?? [];
  return number === undefined ? undefined : Number(number.replace(',', '.'));
}

/** The entries of a flag that may be repeated, or list several with commas. */
export const entriesIn = (given: string[]): string[] =>
  given.flatMap((each) => each.split(',')).map((entry) => entry.trim());

export function pairIn(flag: string, entry: string, example: string): [string, string] {
  const at = entry.indexOf('=');
  if (at > 0) return [entry.slice(0, at).trim(), entry.slice(at + 1)];
  throw new InputError(`--${flag} needs NAME=VALUE, such as ${example}, but has ${quoted(entry)}.`);
}

/** The flag for an option: vixWeight is vix-weight. */
export const flagOf = (option: string): string => option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
