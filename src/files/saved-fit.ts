// A fit as JSON. Files in this format must open for ever: add fields freely, but change none without a new version.
import { basename } from 'node:path';
import type { Result } from '../core/estimate/evaluate';
import { type Fit, isFit } from '../core/estimate/fit';
import { checkedInitial, checkedValues, modelOf, parameterNames, resolveSpec } from '../core/estimate/spec';
import { rememberWarnings } from '../core/estimate/warnings';
import { InputError } from '../core/input';
import type { Calendar, IndexName } from '../core/market/market';

export const FORMAT = 'garch-vix-fit';
/**
 * Earlier versions lack some fields, and otherwise read the same. Version 2 had no `covariance`, no regressors and no
 * AR(1) mean. Version 1 also had no `initial`, no `shocks` and no models of the user's own.
 */
const VERSION = 3;

/** What `saveFit` keeps: the model, its estimates and what they came from, but none of the data. */
export interface SavedFit
  extends Pick<Result, 'spec' | 'params' | 'logLik' | 'persistence' | 'warnings'>,
    Partial<Pick<Fit, 'initial' | 'converged' | 'stdErrors' | 'covariance' | 'aic' | 'bic'>> {
  format: typeof FORMAT;
  version: number;
  /** The model's indices at the sample's last close, in index points. */
  lastImpliedVix: Partial<Record<IndexName, number>>;
  /** A plain array of returns has no dates, calendar or files. */
  sample: {
    days: number;
    from?: string;
    to?: string;
    calendar?: Calendar;
    simulated: boolean;
    sources: { series: string; file: string; column: string; sha256: string }[];
  };
}

function savedFrom(result: Result): SavedFit {
  const { spec, params, initial, logLik, persistence, warnings, impliedVix, returns, market } = result;
  const { from, to, calendar, simulated = false, series = {} } = market ?? {};
  const read = modelOf(spec).regressors.map(({ name }) => name);
  const sources = Object.entries(series).flatMap(([name, { source }]) =>
    source && (name !== 'realised' || read.includes(name))
      ? [{ series: name, file: basename(source.path), column: source.column, sha256: source.sha256 }]
      : [],
  );
  sources.push(...(market?.otherSources ?? []).filter((each) => [...read, 'dividendYield'].includes(each.series)));
  return {
    format: FORMAT,
    version: VERSION,
    spec,
    params,
    initial,
    logLik,
    persistence,
    ...(isFit(result) && {
      converged: result.converged,
      stdErrors: result.stdErrors,
      covariance: result.covariance,
      aic: result.aic,
      bic: result.bic,
    }),
    warnings,
    lastImpliedVix: Object.fromEntries(Object.entries(impliedVix).map(([name, path]) => [name, path.at(-1)])),
    sample: { days: returns.length, from, to, calendar, simulated, sources },
  };
}

// JSON would write an infinite bound as null, which in bounds means something else. So these go as text.
const spelt = (_: string, value: unknown): unknown =>
  typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;

/** A source's file and column are text whatever they spell. The key cannot tell, since a parameter may have any name. */
function revived(this: object, _: string, value: unknown): unknown {
  const isSpelt = typeof value === 'string' && /^(?:-?Infinity|NaN)$/.test(value);
  return isSpelt && !('sha256' in this) ? Number(value) : value;
}

export const fitJson = (result: Result): string => JSON.stringify(savedFrom(result), spelt, 2);

/** `file` is the name that messages use. */
export function parseFit(file: string, text: string): SavedFit {
  let saved: SavedFit | undefined;
  try {
    saved = JSON.parse(text, revived);
  } catch {
    throw new InputError(`${file} is not valid JSON, so it is damaged or not a saved fit. Save the fit again.`);
  }
  if (saved?.format !== FORMAT) throw new InputError(`${file} is not a saved fit. Name a file written by saveFit.`);
  if (saved.version > VERSION) {
    throw new InputError(
      `${file} has version ${saved.version} of the format, but this garch-vix reads up to ${VERSION}. Upgrade it.`,
    );
  }
  try {
    if (![1, 2, VERSION].includes(saved.version)) throw new InputError('It has no version.');
    const spec = resolveSpec(saved.spec, []);
    const params = checkedValues('params', saved.params, spec);
    const missing = parameterNames(spec).filter((name) => !(name in params));
    if (missing.length > 0) throw new InputError(`params lacks ${missing.join(', ')}.`);
    if (typeof saved.sample?.days !== 'number') throw new InputError('It does not describe its sample.');
    const initial = checkedInitial(saved.initial, spec);
    const fit = { ...saved, spec, params, ...(initial && { initial }) };
    rememberWarnings(fit);
    return fit;
  } catch (error) {
    throw new InputError(`${file} is a damaged fit. ${(error as Error).message} Correct it, or save the fit again.`);
  }
}
