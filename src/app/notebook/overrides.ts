// Settings given on the command line, which `configure` lays over a notebook's own.
import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { InputError } from '../../core/input';
import { checkedDate } from '../../core/market/dates';
import { seriesNamed } from '../../core/market/names';
import { UNIT_OPTIONS } from '../../core/market/units';
import { modelNamed } from '../../core/models';
import { reasonOr } from '../../files/folder';
import { loadMarket } from '../../files/load';
import { namesVolatility } from '../../files/read/headings';
import { constantRate } from '../commands/flags';
import { RunError } from './execute';
import { allMetadata, joined } from './ipynb';
import type { NamedNotebook } from './job';

export interface Override {
  /** As the user wrote it, for messages. */
  flag: string;
  path: string[];
  value: unknown;
}

export interface OverrideFlags {
  from?: string;
  to?: string;
  prices?: string;
  returns?: string;
  vix?: string;
  rate?: string;
  realised?: string;
  set?: string[];
}

function parseSetting(text: string): Override {
  const [, key, value] = /^(\w+(?:\.[^.=]+)*)=(.*)$/s.exec(text) ?? [];
  if (key === undefined) throw new InputError(`--set takes name=value, such as start.beta1=0.9, but got '${text}'.`);
  const setting = { flag: `--set ${key}`, path: key.split('.') };
  try {
    return { ...setting, value: JSON.parse(value) };
  } catch {
    if (/^[[{]/.test(value)) throw new InputError(`--set ${key} needs a list or an object as JSON, such as ["vix"].`);
    return { ...setting, value };
  }
}

function filesOf(flags: OverrideFlags): Record<string, string> {
  const entries = (['prices', 'returns', 'vix', 'rate', 'realised'] as const).flatMap((name) => {
    const file = flags[name];
    if (file === undefined || (name === 'rate' && constantRate(file) !== undefined)) return [];
    if ((flags.prices ?? flags.returns) === undefined)
      throw new InputError(`--${name} needs --prices or --returns, the market that it belongs to.`);
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
      throw new InputError(`There is no file ${file}, which --${name} names. Correct the path.`);
    }
    return [[name, resolve(file)]];
  });
  return Object.fromEntries(entries);
}

/** The market's own file, if it has a column that is headed as a volatility and passes the audit as its VIX. */
async function withOwnVix(files: Record<string, string>, options: object): Promise<Record<string, string>> {
  const own = files.prices ?? files.returns;
  if (own === undefined || files.vix) return files;
  const market = await reasonOr('.', () => loadMarket({ files: { ...files, vix: own }, ...options }));
  if (typeof market === 'string' || !market.indices.vix) return files;
  const column = market.series.vix?.source?.column ?? '';
  if (!namesVolatility(column) && seriesNamed(column) !== 'vix') return files;
  if (market.warnings.some(({ series, code }) => series === 'vix' && code.startsWith('wrong-'))) return files;
  console.error(`No --vix was given, so the VIX is the column '${column}' of ${basename(own)}.`);
  return { ...files, vix: own };
}

/** The options of `loadMarket` that the flags give: the window, and any unit that `--set` names. */
function loadOptionsOf({ from, to }: OverrideFlags, settings: Override[]): object {
  const units = settings.filter(({ path }) => path[0] === 'sample' && UNIT_OPTIONS.includes(path[1]));
  return { ...Object.fromEntries(units.map(({ path, value }) => [path[1], value])), from, to };
}

/** A flag such as --from, which sets the entry of `sample` that has its name. */
const ofSample = (name: string, value: unknown): Override => ({ flag: `--${name}`, path: ['sample', name], value });

export async function overridesOf(flags: OverrideFlags): Promise<Override[]> {
  const rate = constantRate(flags.rate);
  const settings = (flags.set ?? []).map(parseSetting);
  const options = loadOptionsOf(flags, settings);
  const files = await withOwnVix(filesOf(flags), options);
  // A paper's dates mean nothing in another market, so there a date that is not given is that of the files.
  const ownMarket = files.prices || files.returns ? await loadMarket({ files, ...options }) : undefined;

  const overrides: Override[] = [];
  for (const [name, value] of Object.entries(files)) {
    overrides.push({ flag: `--${name}`, path: ['sample', 'files', name], value });
  }
  if (rate !== undefined) overrides.push(ofSample('rate', rate));
  for (const end of ['from', 'to'] as const) {
    const date = flags[end] ?? ownMarket?.[end];
    if (date !== undefined) overrides.push(ofSample(end, checkedDate(`--${end}`, date)));
  }
  return [...overrides, ...settings];
}

/** Adds to the message of a failed run that only one end of the window was moved, which can leave a notebook no days. */
export function explainHalfWindow(error: Error, { from, to, prices, returns }: OverrideFlags): never {
  if (error instanceof RunError && (prices ?? returns) === undefined && (from === undefined) !== (to === undefined)) {
    const [kept, flag] = from === undefined ? ['first', '--from'] : ['last', '--to'];
    error.message += `\nEach notebook kept its own ${kept} date. If that is the cause, give ${flag} too.`;
  }
  throw error;
}

/** The value of GARCH_VIX_SETTINGS. */
export function overridesJson(overrides: Override[]): string {
  const withValue = (into: unknown, [key, ...rest]: string[], value: unknown): unknown => {
    if (key === undefined) return value;
    const branch = (typeof into === 'object' ? { ...into } : {}) as Record<string, unknown>;
    return { ...branch, [key]: withValue(branch[key], rest, value) };
  };
  return JSON.stringify(overrides.reduce<unknown>((all, { path, value }) => withValue(all, path, value), {}));
}

const unused = ({ flag, path }: Override, hint: string): InputError =>
  new InputError(`${flag} would change nothing: no notebook has the setting ${path.join('.')}. ${hint}`);

/** Settings that take entries which a notebook does not list. Those are checked where they are used. */
const OPEN = ['sample', 'start', 'bounds'];

/** The names that cells give to `defineModel`. */
const ownModelsIn = (sources: string[]): string[] =>
  sources
    .filter((source) => source.includes('defineModel'))
    .flatMap((source) => [...source.matchAll(/\bname['"]?\s*:\s*(['"`])(.+?)\1/g)].map(([, , name]) => name));

function checkModel(name: string, own: string[]): void {
  if (own.includes(name)) return;
  try {
    modelNamed(name);
  } catch (error) {
    if (own.length > 0) (error as Error).message += ` The notebooks also define ${own.join(', ')}.`;
    throw error;
  }
}

/** Catches, before anything runs, a setting whose name is in no settings cell. */
export function checkMentioned(overrides: Override[], notebooks: NamedNotebook[]): void {
  const sources = notebooks
    .flatMap(({ notebook }) => notebook.cells.filter((cell) => cell.cell_type === 'code'))
    .map((cell) => joined(cell.source));
  const cells = sources.map((source) => new Set(source.split(/\W+/))).filter((words) => words.has('configure'));
  for (const override of overrides) {
    const [first, second] = override.path;
    const names = OPEN.includes(first) ? [first] : override.path;
    if (!cells.some((words) => names.every((name) => words.has(name)))) {
      throw unused(override, 'A notebook lists its settings in its call of configure().');
    }
    if ((first === 'start' || first === 'bounds') && second !== undefined) checkModel(second, ownModelsIn(sources));
  }
}

/** Refuses an override that no notebook took up, so that a misspelt one never passes for a result. */
export function checkUsed(overrides: Override[], notebooks: NamedNotebook[]): void {
  const settings = notebooks
    .flatMap(({ notebook }) => allMetadata(notebook))
    .flatMap((metadata) => metadata.settings ?? []);
  const valuesAt = (path: string[]): unknown[] =>
    settings
      .map((all) => path.reduce<unknown>((branch, key) => (branch as Record<string, unknown> | undefined)?.[key], all))
      .filter((value) => value !== undefined);
  const stray = overrides.find(({ path }) => valuesAt(path).length === 0);
  if (!stray) return;
  const known = new Set(valuesAt(stray.path.slice(0, -1)).flatMap((branch) => Object.keys(branch ?? {})));
  throw unused(stray, known.size > 0 ? `Choose from ${[...known].join(', ')}.` : 'See the call of configure().');
}
