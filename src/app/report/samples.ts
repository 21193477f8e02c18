// The markets that the notebooks show, each once.
import { marketName } from '../../present/market-name';
import type { Table } from '../../present/table';
import { type DisplayOutput, metadataOf } from '../notebook/ipynb';
import { tableOf } from './exhibits';

/** `Section` is the article's own type, of which only the markets are read here. */
export interface Sample<Section = unknown> {
  /** What `show(market)` gave. */
  table: Table;
  /** Such as "S&P 500". */
  market: string;
  /** The sections that use it. */
  sections: Section[];
}

/** The columns of a market's table that describe its files, and are the same in every window. */
const FILE_COLUMNS = ['Series', 'File', 'Column', 'First', 'Last'];

/** What stands in the column File for a series that has none. */
const NO_FILE = ['simulated', 'constant', 'in memory'];

export interface SeriesRow {
  series: string;
  /** Undefined for one that came from no file. `origin` then says from where. */
  file?: string;
  origin: string;
  column: string;
  first: string;
  last: string;
}

/** The series of a market's table that cover its window. */
export const seriesOf = ({ rows }: Table): SeriesRow[] =>
  rows
    .map(({ cells }) => cells.map(({ text }) => text))
    .filter((texts) => texts[FILE_COLUMNS.length] !== 'unavailable')
    .map(([series, origin, column, first, last]) => ({
      series,
      file: NO_FILE.includes(origin) ? undefined : origin,
      origin,
      column,
      first,
      last,
    }));

/** Other tables name their files too, such as one of option quotes. */
export const isMarketTable = (output: DisplayOutput): boolean =>
  metadataOf(output)?.sources !== undefined && FILE_COLUMNS.every((name, at) => tableOf(output)?.columns[at] === name);

export function samplesOf<Section extends { markets: DisplayOutput[] }>(sections: Section[]): Sample<Section>[] {
  const samples = new Map<string, Sample<Section>>();
  for (const section of sections) {
    for (const output of section.markets) {
      const table = tableOf(output) as Table;
      // Not the notes, which may differ with how the same files were asked for.
      const key = JSON.stringify([table.title, table.rows, metadataOf(output)?.sources]);
      const known = samples.get(key) ?? { table, sections: [] };
      const notes = [...new Set([...known.table.notes, ...table.notes])];
      const market = marketName(seriesOf(table)[0]?.file, table.simulated);
      samples.set(key, { table: { ...table, notes }, market, sections: [...new Set([...known.sections, section])] });
    }
  }
  return [...samples.values()];
}

/** The first and the last day of a sample, which its title gives. */
export const windowOf = ({ table }: Sample): string[] => table.title.match(/\d{4}-\d\d-\d\d/g) ?? [];

/** Samples go by letter, since sections and tables have numbers. */
export const sampleName = (at: number): string => String.fromCharCode(65 + (at % 26)).repeat(1 + Math.floor(at / 26));

/** A market's name inside a sentence, as in "the S&P 500". */
export const theMarket = (name: string): string =>
  name === 'Bitcoin'
    ? 'bitcoin'
    : name
        .replace(/^Market of/, 'market of')
        .replace(/^/, 'the ')
        .replace('the Unnamed', 'an unnamed')
        .replace('the Simulated', 'a simulated');
