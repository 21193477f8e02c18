// The experiment, adapted to whatever market and window the notebook is given.
import type { ModelOptions } from '../../core/estimate/spec';
import { INDEX_NAMES, type Market } from '../../core/market/market';
import type { ModelName } from '../../core/models';
import type { KnownSettings } from '../../present/configure';
import { notice } from '../../present/notice';
import { show } from '../../present/show';

export type Entrant = ModelOptions & { name: string };

/** Each model fitted to returns and the one-month index, with the settings' bounds. */
export const oneMaturity = (models: readonly string[], { bounds }: KnownSettings = {}): Entrant[] =>
  (models as ModelName[]).map((model) => ({ name: model.toUpperCase(), model, bounds: bounds?.[model] }));

/** Each model fitted to every index that the market has. If it has only one, there are none, and a notice says why. */
export function allMaturities(market: Market, models: readonly string[], settings: KnownSettings = {}): Entrant[] {
  const maturities = INDEX_NAMES.filter((name) => market.indices[name]);
  if (maturities.length > 1) {
    return oneMaturity(models, settings).map((entrant) => ({
      ...entrant,
      name: `${entrant.name}, ${maturities.length} maturities`,
      maturities,
    }));
  }
  const files = INDEX_NAMES.filter((name) => name !== 'vix').map((name) => `${name}.csv`);
  show(
    notice(
      `The fits to several maturities are left out. They need one or more of ${files.join(', ')} in the data folder, covering ${market.from} to ${market.to}.`,
    ),
  );
  return [];
}

/**
 * The first day of the test, and the returns up to it. That is `wanted` if it leaves a tenth of the sample, and a year,
 * on each side. Otherwise it is the middle of the sample, and a notice says so.
 */
export function testPeriod({ dates }: Market, wanted: string): { from: string; trainingDays: number } {
  const least = Math.max(252, dates.length / 10);
  const position = dates.findIndex((date) => date >= wanted);
  if (position >= least && dates.length - position >= least)
    return { from: dates[position], trainingDays: position + 1 };
  const middle = dates.length >> 1;
  show(notice(`A test from ${wanted} does not suit this sample, so it starts in the middle, on ${dates[middle]}.`));
  return { from: dates[middle], trainingDays: middle + 1 };
}
