// The Shanghai 50ETF and its volatility index. There is no stable download of either, so users bring their own files.
import { existsSync } from 'node:fs';
import { sum } from 'simple-statistics';
import { type DiffusionParams, ONE_MONTH } from '../../core/diffusion/model';
import { simulatedDiffusion } from '../../core/diffusion/simulate';
import { observedIn } from '../../core/diffusion/spec';
import { weekdaysBetween } from '../../core/market/dates';
import { marketFrom } from '../../core/market/join';
import type { Market, Series } from '../../core/market/market';
import { dataFolder, defaultFolder, findFile, reasonOr } from '../../files/folder';
import { type LoadOptions, loadMarket } from '../../files/load';
import { formatted } from '../../present/format';
import { withoutFolders } from '../../present/market-table';
import { notice } from '../../present/notice';
import { show } from '../../present/show';
import { isPaperSample, type PublishedTable, printedEstimates, published } from '../published';

/** Fewer days than this cannot be fitted. */
const LEAST_DAYS = 50;

/** The printed estimates. The paper estimates h0 too, but does not print it. */
export const printedDiffusion = (): Omit<DiffusionParams, 'h0'> =>
  printedEstimates(published('wu-zhou-2016', 'Table 2'), 'GARCH diffusion') as DiffusionParams;

/**
 * The 50ETF and the iVIX, from etf50.csv and ivix.csv in the data folder. With no data at all it gives a market
 * simulated from the printed estimates. With data that lacks them it says so, and gives nothing.
 * @example await loadShanghai({ from: '2015-02-09', to: '2016-02-05' })
 */
export async function loadShanghai(
  window: { from: string; to: string },
  { dir, files }: LoadOptions = {},
): Promise<Market | undefined> {
  const named = dataFolder(dir);
  const folder = named ?? defaultFolder();
  const found = await reasonOr(folder, async () => {
    const [prices, vix] = ['etf50', 'ivix'].map((name) => (existsSync(folder) ? findFile(folder, name) : undefined));
    return { prices, vix, market: prices && vix ? await loadMarket({ ...window, files: { prices, vix } }) : undefined };
  });
  const leftOut = (reason: string): undefined =>
    void show(notice(`The parts that need Shanghai’s data are skipped: ${reason}`));
  if (typeof found === 'string') return leftOut(found);
  const { prices, vix, market } = found;
  if (market) {
    const reason = market.joins.vix?.unavailable;
    if (reason) return leftOut(withoutFolders(reason, market));
    const tried = await reasonOr(folder, () => observedIn(market, LEAST_DAYS));
    return typeof tried === 'string' ? leftOut(tried) : market;
  }
  const missing = [!prices && 'etf50.csv (the 50ETF’s daily close)', !vix && 'ivix.csv (the iVIX’s daily close)'];
  const cure = `Put ${missing.filter(Boolean).join(' and ')} in the data folder, with a column of dates and one of values.`;
  if (named || files) {
    show(notice(`The parts that need Shanghai’s data are skipped. ${cure}`));
    return undefined;
  }
  show(notice(`This stand-in for Shanghai is simulated from the paper’s estimates, so it replicates nothing. ${cure}`));
  const params = printedDiffusion();
  const h0 = Math.log(params.alpha / params.beta);
  return simulatedDiffusion({ ...params, h0 }, weekdaysBetween(window.from, window.to), {
    daysPerYear: 240,
    tau: ONE_MONTH,
    seed: 2016,
  });
}

/**
 * The paper has one more day, the iVIX's first. Unless the user's file has that day, it is inferred from the printed
 * mean. Undefined if the prices do not reach back to the day before.
 */
export function withFirstDay(market: Market): { market: Market; index: number; inferred: boolean } | undefined {
  const { prices, vix } = market.series as Record<string, Series>;
  const eve = prices.dates[prices.dates.indexOf(market.from) - 1];
  if (!eve) return undefined;
  const values = market.indices.vix as number[];
  const known = vix.values[vix.dates.indexOf(market.from)];
  const index = known ?? published('wu-zhou-2016', 'Table 1').rows.iVIX.mean.value * (values.length + 1) - sum(values);
  if (!(index > 0)) return undefined;
  const completed = { dates: [market.from, ...market.dates], values: [index, ...values] };
  return {
    market: marketFrom({ prices, vix: completed, from: eve, to: market.to }),
    index,
    inferred: known === undefined,
  };
}

/** The paper's 244 days, and why they are not ours. */
export function paperSample(market: Market, printed: PublishedTable): { market: Market; reason: string } | undefined {
  const whole = isPaperSample(market, printed.sample) ? withFirstDay(market) : undefined;
  if (!whole) return undefined;
  const origin = whole.inferred ? 'which the printed mean puts at' : 'when the iVIX was';
  return {
    market: whole.market,
    reason: `The paper has one more day, ${market.from}, ${origin} ${formatted(whole.index, 2)}. With that day we get the printed number.`,
  };
}
