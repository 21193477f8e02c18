// The data that the flags of garch-vix fit name.
import { isAbsolute, join } from 'node:path';
import { InputError } from '../../core/input';
import { type MarketInputs, marketFrom, WINDOW_OPTIONS } from '../../core/market/join';
import { type Market, SERIES_NAMES, type Series } from '../../core/market/market';
import { loadMarket } from '../../files/load';
import { READ_OPTIONS, type ReadOptions, readSeries } from '../../files/read';
import { flagOf, pairIn, text, texts } from './flags';

type Values = Record<string, unknown>;

const FILE_FLAGS = [...SERIES_NAMES, 'returns'];

export const DATA_FLAGS = Object.fromEntries([
  ...['dir', ...FILE_FLAGS, ...WINDOW_OPTIONS].map((flag) => [flag, text]),
  ...READ_OPTIONS.map((option) => [flagOf(option), texts]),
]);

/** A reader's flag applies to every file, or with a prefix such as vix: to one. That one prevails. */
function givenFor(name: string, flag: string, values: Values): string[] {
  const entries = ((values[flag] ?? []) as string[]).map((entry) => {
    const owner = FILE_FLAGS.find((each) => entry.startsWith(`${each}:`));
    if (owner && values[owner] === undefined) throw new InputError(`--${flag} ${entry} needs a file: add --${owner}.`);
    return { owner, value: owner ? entry.slice(owner.length + 1) : entry };
  });
  return [undefined, name].flatMap((wanted) =>
    entries.filter(({ owner }) => owner === wanted).map(({ value }) => value),
  );
}

async function read(name: string, values: Values): Promise<Series> {
  const options: ReadOptions = Object.fromEntries(
    READ_OPTIONS.map((option) => {
      const given = givenFor(name, flagOf(option), values);
      if (option !== 'where') return [option, given.at(-1)];
      return [option, Object.fromEntries(given.map((entry) => pairIn(option, entry, 'market=sp6m')))];
    }),
  );
  const [path, dir = ''] = [values[name], values.dir] as string[];
  try {
    return await readSeries(isAbsolute(path) || !dir ? path : join(dir, path), options);
  } catch (error) {
    const option = READ_OPTIONS.findLast((each) => (error as Error).message.includes(`the option ${each}`));
    if (!(error instanceof InputError && option)) throw error;
    const value = option === 'where' ? 'HEADING=TEXT' : 'VALUE';
    throw new InputError(`${error.message}\nOn the command line, that is --${flagOf(option)} ${name}:${value}`);
  }
}

export async function dataNamed(values: Values): Promise<Market | number[]> {
  const given = (flags: string[]): string[] => flags.filter((flag) => values[flag] !== undefined);
  const window = Object.fromEntries(given(WINDOW_OPTIONS).map((flag) => [flag, values[flag]]));
  const files = given(SERIES_NAMES);
  if (values.returns !== undefined) {
    const [other] = [...files, ...Object.keys(window)];
    if (other)
      throw new InputError(`--returns is fitted whole and alone, so it cannot go with --${other}. Use --prices.`);
    return (await read('returns', values)).values;
  }
  if (values.prices === undefined) {
    const [stray] = [...files, ...given(READ_OPTIONS.map(flagOf))];
    if (stray) throw new InputError(`--${stray} needs --prices FILE too.`);
    return loadMarket({ dir: values.dir as string | undefined, ...window });
  }
  const series: Values = {};
  for (const name of files) series[name] = await read(name, values);
  return marketFrom({ ...series, ...window } as unknown as MarketInputs);
}
