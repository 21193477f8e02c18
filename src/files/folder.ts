// Which folder holds the data, and whether it is complete.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, parse, resolve, sep } from 'node:path';
import { InputError } from '../core/input';
import { INDEX_NAMES, type SeriesName } from '../core/market/market';
import { RECORD_FILE } from './download-records';
import { CONTRACT_FILE, DATA_FILE, FILE_NAMES, isPlainlyNamed, survey } from './survey';

/** What every market from a folder needs. */
export const CORE_SERIES: SeriesName[] = ['prices', 'rate', 'vix'];

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;

export const dataFiles = (folder: string): string[] =>
  readdirSync(folder)
    .filter((file) => DATA_FILE.test(file) && !/^[.~]/.test(file))
    .sort();

/** The file of that name, in any letter case. A CSV or .xlsx file comes before the other kinds. */
export function findFile(folder: string, name: string): string | undefined {
  const named = dataFiles(folder).filter((file) => parse(file).name.toLowerCase() === name);
  const usual = named.filter((file) => /\.(?:csv|xlsx)$/i.test(file));
  const found = usual.length > 0 ? usual : named;
  if (found.length > 1)
    throw new InputError(`The data folder has both ${found.join(' and ')}. Remove the one that is not meant.`);
  if (found.length === 0 && name === FUTURES) return futuresFolder(folder);
  return found[0] && join(folder, found[0]);
}

const FUTURES = 'vix_futures';

/** Cboe gives a file for each contract. These may lie in a folder vix_futures, or in the data folder itself. */
function futuresFolder(folder: string): string | undefined {
  const hasContracts = (each: string): boolean =>
    isFolder(each) && dataFiles(each).some((file) => CONTRACT_FILE.test(file));
  return [join(folder, FUTURES), folder].find(hasContracts);
}

/** What `read` gives, or the message of its refusal, without the folder's path. For files that a run can do without. */
export async function reasonOr<Value>(folder: string, read: () => Value | Promise<Value>): Promise<Value | string> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof InputError) return folder === '.' ? error.message : error.message.replaceAll(folder + sep, '');
    throw error;
  }
}

/** `data/` in the working folder; from a folder of notebooks, the `data/` beside it. */
export function defaultFolder(): string {
  const own = resolve('data');
  const beside = resolve('../data');
  const amongNotebooks = (): boolean => readdirSync(process.cwd()).some((file) => file.endsWith('.ipynb'));
  return !isFolder(own) && isFolder(beside) && amongNotebooks() ? beside : own;
}

/**
 * The folder that was named, or else `$GARCH_VIX_DATA`, or else `data/` if it has market data. The result is undefined if
 * there is none, and then the market is simulated.
 */
export function dataFolder(dir?: string): string | undefined {
  const named = dir ?? (process.env.GARCH_VIX_DATA || undefined);
  if (named !== undefined) {
    if (isFolder(named)) return resolve(named);
    if (dir !== undefined && existsSync(dir))
      throw new InputError(
        `${dir} is a file, and not a data folder. Name it as { files: { prices } }, or with --prices.`,
      );
    const origin = dir === undefined ? ', named by GARCH_VIX_DATA,' : '';
    throw new InputError(
      `The data folder ${named}${origin} does not exist. Correct the path, or name none to use simulated data.`,
    );
  }
  const folder = defaultFolder();
  if (!isFolder(folder) || downloadGaps(folder)?.hasMarket === false) return undefined;
  const { files, clashes } = survey(folder);
  const isMeant = Object.values(files).some(isPlainlyNamed) || Object.keys(clashes).length > 0;
  return isMeant || CORE_SERIES.every((name) => files[name]) ? folder : undefined;
}

const MOST_FILES_LISTED = 30;

function listed(files: string[]): string {
  const shown = files.slice(0, MOST_FILES_LISTED).join(', ');
  const others = files.length - MOST_FILES_LISTED;
  return others > 0 ? `${shown} and ${others} more` : shown;
}

export const passedOverNote = (files: string[]): string[] =>
  files.length > 0 ? [`Passed over in the data folder: ${listed(files)}.`] : [];

const lacking = (names: SeriesName[]): string => names.map((name) => `${FILE_NAMES[name][0]}.csv`).join(', ');

interface Gaps {
  /** True if only the rate is missing. */
  hasMarket: boolean;
  message: string;
}

/** What a download that partly failed has left missing of the prices, the rate and the VIX, if anything. */
export function downloadGaps(folder: string): Gaps | undefined {
  if (!existsSync(join(folder, RECORD_FILE))) return undefined;
  const { files, clashes } = survey(folder);
  const missing = CORE_SERIES.filter((name) => !files[name] && !clashes[name]);
  if (missing.length === 0) return undefined;
  const hasMarket = missing.join() === 'rate';
  const outcome = hasMarket
    ? 'the risk-free rate is taken as 0. That mostly moves lambda1, and the results will differ from the papers’'
    : 'there is no real market to use';
  const cure = `Run garch-vix download again${hasMarket ? ', or give a constant rate' : ''}.`;
  return { hasMarket, message: `The downloaded data lacks ${lacking(missing)}, so ${outcome}. ${cure}` };
}

/** What lies unused in `data/` while the market is simulated, if anything does. */
export function unusedData(): string | undefined {
  const folder = defaultFolder();
  if (!isFolder(folder)) return undefined;
  const gaps = downloadGaps(folder);
  if (gaps) return `The market is simulated. ${gaps.message}`;
  const { files, passedOver } = survey(folder);
  const unused = [...new Set(Object.values(files)), ...passedOver];
  if (unused.length === 0) return undefined;
  const missing = lacking(CORE_SERIES.filter((name) => !files[name]));
  return `The market is simulated, and these files in the data folder were passed over: ${listed(unused)}. A real market also needs ${missing}. Add or rename files, or name your own with files or --prices.`;
}

/** What a run of the built-in notebooks loses for want of the other maturities, if any is missing. */
export function missingMaturities(folder: string): string | undefined {
  const { files, clashes } = survey(folder);
  const missing = INDEX_NAMES.filter((name) => !files[name] && !clashes[name]);
  if (missing.length === 0) return undefined;
  return `The data folder lacks ${lacking(missing)}, so the notebooks use fewer maturities and cannot replicate the tables that need all five. --download gets the rest.`;
}

/** Two files for one of the other maturities leave that one out, and are no reason to stop. */
export function requireFiles(folder: string, needed: SeriesName[]): void {
  const { files, clashes, passedOver } = survey(folder);
  const clash = CORE_SERIES.find((name) => needed.includes(name) && clashes[name]);
  if (clash) throw new InputError(`${folder}: ${clashes[clash]}`);
  const missing = needed.filter((name) => !files[name] && !clashes[name]);
  if (missing.length === 0) return;
  const found = [...new Set(Object.values(files))];
  const present = found.length > 0 ? `, and has ${listed(found)}` : '';
  const fault = `The data folder ${folder} is incomplete: it lacks ${lacking(missing)}${present}.`;
  const verb = passedOver.length > 0 ? 'Add or rename' : 'Add';
  const cure = `${verb} the files, or get them with garch-vix download.`;
  throw new InputError([fault, ...passedOverNote(passedOver), cure].join(' '));
}
