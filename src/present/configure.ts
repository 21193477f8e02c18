import { basename } from 'node:path';
import type { FitOptions } from '../core/estimate/fit';
import { InputError } from '../core/input';
import type { ModelName } from '../core/models';
import type { LoadOptions } from '../files/load';
import { METADATA_KEY } from './bundle';
import { currentDisplay } from './display';
import { inertHtml } from './html';
import { settingLines } from './settings-text';

type Settings = Record<string, unknown>;

/** The settings whose meaning is fixed, so that a slip in one is a type error. A notebook may add any others. */
export interface KnownSettings {
  /** Passed to `loadMarket`. `--from`, `--to` and the files named on the command line land here. */
  sample?: LoadOptions;
  /** Starting values by model. A model that has some is searched locally, from there. */
  start?: { [Model in ModelName]?: FitOptions['start'] };
  /** Bounds by model. */
  bounds?: { [Model in ModelName]?: FitOptions['bounds'] };
}

const isRecord = (value: unknown): value is Settings =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const merged = (base: unknown, override: unknown): unknown =>
  isRecord(base) && isRecord(override)
    ? { ...base, ...Object.fromEntries(Object.keys(override).map((key) => [key, merged(base[key], override[key])])) }
    : override;

function overrides(): Settings {
  try {
    const parsed: unknown = JSON.parse(process.env.GARCH_VIX_SETTINGS || '{}');
    if (isRecord(parsed)) return parsed;
  } catch {
    // Reported below, as is JSON that is not an object.
  }
  throw new InputError('GARCH_VIX_SETTINGS must be a JSON object, such as {"sample":{"from":"2015-01-02"}}.');
}

/** Settings end up in reports, which name a file without its folder. */
const shareable = (settings: unknown): Settings =>
  JSON.parse(JSON.stringify(settings), (_, value) =>
    typeof value === 'string' && /^(?:[A-Z]:)?[\\/]/i.test(value) ? basename(value) : value,
  );

/**
 * A notebook's settings: the given ones, with those from the command line of `garch-vix report` laid over them.
 * @example const settings = configure({ sample: { from: '2011-01-04', to: '2023-12-29' }, seed: 1 })
 */
export function configure<Given extends object>(defaults: Given & KnownSettings): Given & KnownSettings {
  const changes = Object.fromEntries(Object.entries(overrides()).filter(([key]) => Object.hasOwn(defaults, key)));
  const settings = merged(defaults, changes) as Given & KnownSettings;
  const changed = settingLines(shareable(changes));
  const text = changed.length > 0 ? `Changed from the command line: ${changed.join('; ')}.` : '';
  currentDisplay()?.({
    data: { 'text/html': text && `<p><i>${inertHtml(text)}</i></p>`, 'text/plain': text },
    metadata: { [METADATA_KEY]: { kind: 'settings', settings: shareable(settings), ...(text && { changed }) } },
  });
  return settings;
}
