// The quotes that the flags of garch-vix price name.
import { InputError } from '../../core/input';
import type { Quotes } from '../../core/market/quotes';
import { ROLES } from '../../files/load';
import { type QuoteOptions, readOptions } from '../../files/quotes';
import { READ_OPTIONS } from '../../files/read';
import { readerOptions } from './fit-data';
import { entriesIn, flagOf, numberIn, onlyValue, pairIn, text, texts } from './flags';

type Values = Record<string, unknown>;

export const QUOTE_FLAGS = {
  dates: texts,
  date: text,
  expiry: text,
  columns: texts,
  'stale-after': text,
  'quote-rate-unit': text,
};

const PREFIX = 'quotes:';
const READER_FLAGS = READ_OPTIONS.filter((option) => option !== 'column').map(flagOf);

const entriesOf = (values: Values, flag: string): string[] => (values[flag] ?? []) as string[];
const isForAll = (entry: string): boolean => ![...ROLES, 'quotes'].some((name) => entry.startsWith(`${name}:`));

/** The flags as the market's files see them: --from and --to pick quotes here. */
export function marketFlags(values: Values): Values {
  const hasFiles = (values.prices ?? values.returns) !== undefined;
  const readers = READER_FLAGS.map((flag) => {
    const left = entriesOf(values, flag).filter((entry) => !entry.startsWith(PREFIX) && (hasFiles || !isForAll(entry)));
    return [flag, left.length > 0 ? left : undefined];
  });
  return { ...values, ...Object.fromEntries(readers), from: values['fit-from'], to: undefined };
}

/** How a message's option is written on the command line. */
const SPELLINGS: Record<string, string> = {
  ...Object.fromEntries(READ_OPTIONS.map((option) => [option, `--${flagOf(option)} ${PREFIX}VALUE`])),
  where: `--where ${PREFIX}HEADING=TEXT`,
  columns: '--columns FIELD=HEADING',
  date: '--date DATE',
  expiry: '--expiry DATE',
  dates: '--dates DATE,DATE or --from DATE --to DATE',
};

export async function quotesNamed(path: string, values: Values): Promise<Quotes> {
  const { column: _, ...reader } = readerOptions((flag) => {
    const entries = entriesOf(values, flag);
    const own = entries.filter((entry) => entry.startsWith(PREFIX)).map((entry) => entry.slice(PREFIX.length));
    const shared = entries.filter(isForAll);
    if (flag !== 'where') for (const given of [shared, own]) onlyValue(flag, given);
    return [...shared, ...own];
  });
  const [dates, columns] = ['dates', 'columns'].map((flag) => entriesIn(entriesOf(values, flag)));
  const {
    from,
    to,
    date,
    expiry,
    'stale-after': stale,
    'quote-rate-unit': rateUnit,
  } = values as Record<string, string>;
  const options = {
    ...reader,
    ...{ from, to, date, expiry, rateUnit },
    dates: dates.length > 0 ? dates : undefined,
    columns: Object.fromEntries(columns.map((entry) => pairIn('columns', entry, 'strike=K'))),
    staleAfter: stale === undefined ? undefined : numberIn('stale-after', stale),
  };
  try {
    return await readOptions(path, options as QuoteOptions);
  } catch (error) {
    const [, option] = /the option (\w+)/.exec((error as Error).message) ?? [];
    if (!(error instanceof InputError && Object.hasOwn(SPELLINGS, option))) throw error;
    throw new InputError(`${error.message}\nOn the command line, that is ${SPELLINGS[option]}`);
  }
}
