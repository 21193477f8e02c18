// The options of fit(), as flags.
import type { FitOptions } from '../../core/estimate/fit';
import { InputError, oneOf, quoted } from '../../core/input';
import { INDEX_DAYS, type IndexName } from '../../core/market/market';
import { entriesIn, flagOf, numberIn, onlyValue, pairIn, texts } from './flags';

type Parser = (flag: string, given: string[]) => unknown;

const word: Parser = onlyValue;
const number: Parser = (flag, given) => numberIn(flag, onlyValue(flag, given) ?? '');

const byName =
  (example: string, parse: (flag: string, value: string) => unknown): Parser =>
  (flag, given) => {
    const pairs = entriesIn(given).map((entry) => pairIn(flag, entry, example));
    return Object.fromEntries(pairs.map(([name, value]) => [name, parse(flag, value)]));
  };

function range(flag: string, given: string): (number | null)[] {
  const ends = given.split(':');
  if (ends.length === 2) return ends.map((end) => (end.trim() === '' ? null : numberIn(flag, end)));
  throw new InputError(`--${flag} needs LOWER:UPPER, such as lambda1=0:1, but has ${quoted(given)}.`);
}

function maturities(flag: string, given: string[]): unknown {
  const entries = entriesIn(given).map((entry) => entry.split('='));
  // With no days given, fit() chooses those that suit the market's year.
  if (entries.every((entry) => entry.length === 1)) return entries.flat();
  return Object.fromEntries(
    entries.map(([name, days]) => [name, days === undefined ? INDEX_DAYS[name as IndexName] : numberIn(flag, days)]),
  );
}

/** Typed so that a new option of fit() does not compile until it has a flag. */
const PARSERS: Record<Exclude<keyof FitOptions, 'unit' | 'definition'>, Parser> = {
  model: word,
  data: word,
  vixWeight: number,
  measure: word,
  variancePath: word,
  maturities,
  vixScale: word,
  vixErrors: word,
  daysPerYear: number,
  mean: word,
  shocks: word,
  start: byName('beta1=0.9', numberIn),
  fixed: byName('lambda1=0', numberIn),
  bounds: byName('lambda1=0:1', range),
  orderedComponents: (flag, given) => oneOf(`value of --${flag}`, onlyValue(flag, given), ['true', 'false']) === 'true',
  maxIterations: number,
  initial: byName('h=1e-4', numberIn),
};

export const MODEL_FLAGS = Object.fromEntries(Object.keys(PARSERS).map((option) => [flagOf(option), texts]));

export function checkLoadAlone(values: Record<string, unknown>, given: Partial<FitOptions>): void {
  const [clash] = values.load === undefined ? [] : Object.keys(given);
  if (clash) throw new InputError(`--load takes the model from the saved fit, so leave out --${flagOf(clash)}.`);
}

/** The options that were given. fit() checks their values. */
export function modelOptions(values: Record<string, unknown>): Partial<FitOptions> {
  const entries = Object.entries(PARSERS).flatMap(([option, parse]) => {
    const given = values[flagOf(option)] as string | string[] | undefined;
    return given === undefined ? [] : [[option, parse(flagOf(option), [given].flat())]];
  });
  return Object.fromEntries(entries);
}
