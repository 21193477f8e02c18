// One model fitted to window after window, to see whether its parameters hold still.
import { type Fit, type FitOptions, fit, LEAST_DAYS } from '../estimate/fit';
import { InputError, wholeNumber } from '../input';
import { isMarket, type Market } from '../market/market';
import { windowsOf } from '../market/refit-schedule';
import { sliceMarket } from '../market/slice';

export interface RollingOptions extends FitOptions {
  /** The returns in each fit. The default is 1,260, which is five years. */
  window?: number;
  /** The trading days from one fit to the next. The default is 63, which is a quarter. */
  every?: number;
  /** Told how many fits are done. */
  onProgress?(done: number, total: number): void;
}

const FIVE_YEARS = 1260;
const QUARTER = 63;

/**
 * Fits a model to the first `window` returns, then to those that end `every` days later, and so on. Each fit is the one
 * that `fit` gives for those days, so without a `start` each search is global. `show` draws each parameter with its band.
 * @param options Those of `fit`, with `window` (1,260) and `every` (63).
 * @example show(await rollingFits(market, { model: 'garch', window: 1260, every: 63 }))
 */
export async function rollingFits(market: Market, options: RollingOptions): Promise<Fit[]> {
  if (!isMarket(market)) throw new InputError('rollingFits needs a market. Use await loadMarket(), or marketFrom.');
  const { window = FIVE_YEARS, every = QUARTER, onProgress, ...fitOptions } = options ?? {};
  const { dates } = market;
  if (wholeNumber('window', window, LEAST_DAYS) > dates.length) {
    throw new InputError(`window is ${window}, but the market has ${dates.length} returns. Set a shorter window.`);
  }
  const windows = windowsOf(dates, { firstOrigin: window - 1, window, refitEvery: wholeNumber('every', every) });

  const fits: Fit[] = [];
  for (const { first, origin } of windows) {
    // A slice begins at its first price, which is the day before its first return.
    const days = { from: dates[first - 1] ?? market.from, to: dates[origin] };
    fits.push(fit(sliceMarket(market, days), fitOptions as FitOptions));
    onProgress?.(fits.length, windows.length);
    // A pause between fits lets a progress bar be drawn, and an interrupt be heard.
    await new Promise((resume) => setTimeout(resume));
  }
  return fits;
}
