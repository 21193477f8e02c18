// Which file of a data folder is which series: by its name, and by the publisher's code in its headings.
import { closeSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { join, parse } from 'node:path';
import { SERIES_NAMES, type SeriesName } from '../core/market/market';
import { seriesNamed } from '../core/market/names';
import { decode } from './read/decode';

/** The name that we give a series' file, then the names under which its publishers offer it. */
export const FILE_NAMES: Record<SeriesName, string[]> = {
  prices: ['spx', 'spx_history', '^gspc', 'gspc', '^spx_d', 'sp500'],
  rate: ['dtb3', 'fredgraph', 'tb3ms'],
  vix9d: ['vix9d', 'vix9d_history'],
  vix: ['vix', 'vix_history', '^vix', 'vixcls', 'vixcurrent'],
  vix3m: ['vix3m', 'vix3m_history', 'vxvcls'],
  vix6m: ['vix6m', 'vix6m_history'],
  vix1y: ['vix1y', 'vix1y_history'],
};

/** FRED's and Yahoo's codes, which say what a file is whatever its name. */
const CODES: Record<string, SeriesName> = {
  SP500: 'prices',
  '^GSPC': 'prices',
  DTB3: 'rate',
  TB3MS: 'rate',
  VIXCLS: 'vix',
  '^VIX': 'vix',
  VXVCLS: 'vix3m',
};

export const DATA_FILE = /\.(?:csv|xlsx|xls|txt|tsv)$/i;

/** Our own records and copies, notes, and a spreadsheet's lock files. */
const NOT_DATA = /^[.~]|^downloads\.json$|^(?:readme|licen[sc]e)|\.(?:bak|md|ipynb)$/i;

export const REALISED_FILE = /^(?:spx_)?reali[sz]ed\.(?:csv|xlsx?|txt|tsv)$/i;

/** What single notebooks look for. */
const OPTIONAL = /^(?:etf50|ivix|mpd_stats|skew|vix_futures)\.(?:csv|xlsx?|txt|tsv)$/i;
/** Cboe's names for the file of one VIX future: VX_2023-01-18.csv, and before 2013 CFE_F12_VX.csv. */
export const CONTRACT_FILE = /^(?:VX_\d{4}-\d\d-\d\d|CFE_[FGHJKMNQUVXZ]\d\d_VX)/i;
export const OPTION_FILE = /(?:_options|_chain|_quotedata).*\.(?:csv|xlsx?|txt|tsv)$/i;

export interface Survey {
  /** The name of each series' file. */
  files: Partial<Record<SeriesName, string>>;
  /** Why a series that has files has none that can be chosen. */
  clashes: Partial<Record<SeriesName, string>>;
  /** The other files, each with the reason if it might have been taken for a series. */
  passedOver: string[];
}

/** A publisher's code is looked for in this much of a file. */
const HEAD = { bytes: 2048, lines: 3 };

/** The cells of a text file's first lines. A file that cannot be opened has none, and is reported if it is used. */
function headingsOf(path: string): string[] {
  if (/\.xlsx?$/i.test(path)) return [];
  const bytes = Buffer.alloc(HEAD.bytes);
  try {
    const handle = openSync(path, 'r');
    const length = readSync(handle, bytes);
    closeSync(handle);
    const lines = decode(bytes.subarray(0, length)).split('\n', HEAD.lines);
    return lines.flatMap((line) => line.split(/[,;\t]/)).map((cell) => cell.replaceAll('"', '').trim());
  } catch {
    return [];
  }
}

/** A file's claim to be a series. The lowest rank prevails. */
type Claim = { series: SeriesName; rank: number };

/** A browser numbers a second download, and a file manager calls it a copy. */
const stemOf = (path: string): string =>
  parse(path)
    .name.toLowerCase()
    .replace(/(?: ?\(\d+\)| -? ?copy(?: \d+)?|[- ]\d){1,3}$|\.csv$/, '');

export const seriesOfName = (path: string): SeriesName | undefined =>
  SERIES_NAMES.find((each) => FILE_NAMES[each].includes(stemOf(path)));

/** A name's rank is its place in `FILE_NAMES`. A copy comes after every such name, and a code in a heading last. */
const RANK_OF_COPY = 10;
const RANK_OF_CODE = 20;

const isSeriesCode = (cell: string): boolean =>
  /^[A-Z][A-Z\d_]+$/.test(cell) && !/^(?:DATE|VALUE|CLOSE|RATE|N[AD])$/.test(cell);

function claimsByCode(headings: string[]): Claim[] {
  const known = headings.filter((cell) => Object.hasOwn(CODES, cell));
  return known.map((code) => ({ series: CODES[code], rank: RANK_OF_CODE }));
}

/** A file, and the series that it could be. `refusal` says why it is not the series that its name suggests. */
interface Candidate {
  file: string;
  claims: Claim[];
  refusal?: string;
}

function candidateOf(folder: string, file: string): Candidate {
  const series = seriesOfName(file);
  if (!DATA_FILE.test(file)) return { file, claims: [], refusal: series && 'it is not a CSV, text or Excel file' };
  if (!series) return { file, claims: claimsByCode(headingsOf(join(folder, file))) };

  const stem = stemOf(file);
  const byName = { series, rank: FILE_NAMES[series].indexOf(stem) + (isPlainlyNamed(file) ? 0 : RANK_OF_COPY) };
  if (stem !== 'fredgraph') return { file, claims: [byName] };

  // FRED gives every download this one name, so its headings must say whether it is the rate.
  const headings = headingsOf(join(folder, file));
  const byCode = claimsByCode(headings);
  const codes = headings.filter(isSeriesCode);
  const couldBeRate = codes.length === 0 || codes.some((code) => seriesNamed(code) === 'rate');
  if (couldBeRate) return { file, claims: [byName, ...byCode] };
  if (byCode.length > 0) return { file, claims: byCode };
  return { file, claims: [], refusal: `it holds ${codes[0]}; if that is the rate, name it dtb3.csv` };
}

/** The files that have the best claim to a series. */
function bestFiles(candidates: Candidate[], name: SeriesName): string[] {
  const ranks = candidates.map(({ claims }) => {
    const own = claims.filter(({ series }) => series === name);
    return Math.min(...own.map(({ rank }) => rank));
  });
  const bestRank = ranks.reduce((least, rank) => Math.min(least, rank), Infinity);
  if (bestRank === Infinity) return [];
  return candidates.filter((_, at) => ranks[at] === bestRank).map(({ file }) => file);
}

function whyPassedOver({ file, claims, refusal }: Candidate, files: Survey['files']): string {
  if (refusal) return `${file} (${refusal})`;
  const used = claims[0] && files[claims[0].series];
  return used ? `${file} (${used} is used instead)` : file;
}

const OTHER_PURPOSES = [NOT_DATA, OPTIONAL, CONTRACT_FILE, OPTION_FILE, REALISED_FILE];

/** Matches the files of a data folder to the series of a market. */
export function survey(folder: string): Survey {
  const isFile = (file: string): boolean => statSync(join(folder, file), { throwIfNoEntry: false })?.isFile() === true;
  const hasOtherPurpose = (file: string): boolean => OTHER_PURPOSES.some((pattern) => pattern.test(file));
  const candidates = readdirSync(folder)
    .filter((file) => !hasOtherPurpose(file) && isFile(file))
    .sort()
    .map((file) => candidateOf(folder, file));

  const files: Survey['files'] = {};
  const clashes: Survey['clashes'] = {};
  for (const name of SERIES_NAMES) {
    const best = bestFiles(candidates, name);
    if (best.length === 1) files[name] = best[0];
    if (best.length > 1) {
      clashes[name] = `The data folder has both ${best.join(' and ')}. Remove the one that is not meant.`;
    }
  }
  const unused = candidates.filter(({ file }) => !Object.values(files).includes(file));
  return { files, clashes, passedOver: unused.map((candidate) => whyPassedOver(candidate, files)) };
}

/** Whether the file has a series' own name and ending, which leaves no doubt that it was put there to be used. */
export const isPlainlyNamed = (file: string): boolean =>
  /\.(?:csv|xlsx)$/i.test(file) && Object.values(FILE_NAMES).flat().includes(parse(file).name.toLowerCase());
