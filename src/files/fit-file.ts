import { existsSync, readFileSync, statSync } from 'node:fs';
import { isResult, type Result } from '../core/estimate/evaluate';
import { InputError } from '../core/input';
import { isGiven } from '../core/simulate/given';
import { decode } from './read/decode';
import { unreadable } from './read/file';
import { replaceFile } from './replace-file';
import { FORMAT, fitJson, parseFit, type SavedFit } from './saved-fit';

/** A saved fit is about 6 kB. */
const LARGEST_BYTES = 2 ** 20;

/** Decoded as data files are, since a Windows shell saves `--json` as UTF-16. */
function textOf(path: string): string {
  try {
    const status = statSync(path);
    if (status.isFile() && status.size <= LARGEST_BYTES) return decode(readFileSync(path));
  } catch (error) {
    throw unreadable(path, error);
  }
  throw new InputError(`${path} is not a saved fit. Name a JSON file.`);
}

/**
 * Writes a fit's model, estimates and provenance as versioned JSON, without the data. It replaces only another fit.
 * @example saveFit(fit(market, { model: 'egarch' }), 'egarch.json')
 */
export function saveFit(result: Result, path: string): void {
  if (isGiven(result))
    throw new InputError('A model from calibrate or fromParameters is plain data. Save it with JSON.stringify.');
  if (!isResult(result) || typeof path !== 'string') {
    throw new InputError(
      "saveFit takes the result of fit or evaluate and then a path, as in saveFit(result, 'fit.json').",
    );
  }
  const isTaken = existsSync(path) && statSync(path).size > 0;
  if (isTaken && !textOf(path).includes(`"${FORMAT}"`)) {
    throw new InputError(`${path} exists and is not a saved fit, so it was left alone. Choose another name.`);
  }
  replaceFile(path, `${fitJson(result)}\n`);
}

/**
 * Reads what `saveFit` wrote. Give its `spec`, `params` and `initial` to `evaluate` to run the model through other data.
 * @example
 * const { spec, params, initial } = loadFit('egarch.json');
 * evaluate(market, { ...spec, params, initial });
 */
export const loadFit = (path: string): SavedFit => parseFit(path, textOf(path));
