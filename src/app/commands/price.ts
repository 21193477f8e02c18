import { createReadStream, existsSync } from 'node:fs';
import { text as textOf } from 'node:stream/consumers';
import type { FitOptions } from '../../core/estimate/fit';
import { InputError, oneOf, positive, wholeNumber } from '../../core/input';
import { type ContractOptions, contractsFrom } from '../../core/market/contracts';
import { countUpTo } from '../../core/market/dates';
import { isMarket, type Market } from '../../core/market/market';
import { countsText, groupedBy, type OptionQuote } from '../../core/market/quotes';
import { loadFit } from '../../files/fit-file';
import { unreadable } from '../../files/read/file';
import { replaceFile } from '../../files/replace-file';
import { printable } from '../../present/html';
import { progress } from '../../present/progress';
import { DATA_FLAGS, dataNamed } from './fit-data';
import { checkLoadAlone, MODEL_FLAGS, modelOptions } from './fit-model';
import { numberIn, text } from './flags';
import { HEADINGS, type Method, type PricedQuotes, pricedQuotes } from './price-day';
import { type ModelChoice, modelsOn, whyNotOn } from './price-models';
import { marketFlags, QUOTE_FLAGS, quotesNamed } from './price-quotes';
import { closingLines, type PricingLog } from './price-summary';

const flag = { type: 'boolean' } as const;

export const takesNames = true;

export const options = {
  ...DATA_FLAGS,
  ...MODEL_FLAGS,
  ...QUOTE_FLAGS,
  ...{ 'fit-from': text, load: text, spot: text, side: text, shocks: text, paths: text, seed: text, out: text },
  ...{ anchor: flag, 'no-anchor': flag, calibrate: flag },
} as const;

export const usage = `Usage: garch-vix price QUOTES [options]

Prices a file of option quotes, of one day or many, and writes CSV: each quote, the model's price, its error and delta,
and both implied volatilities. A summary goes to standard error. No fit sees a day after the quote's.

Quotes: Cboe's quote table, OptionMetrics, OptionsDX, Cboe DataShop, yfinance, or a plain table
  --from, --to DATE         the first and the last day of quotes to price
  --dates DATE,...          just these days
  --side NAME               both, out-of-the-money (default: both)
  --spot NUMBER             the underlying's price (default: the file's, else the market's close)
  --date DATE               the day, for a file that does not say
  --expiry DATE             the expiry of all the options, for a file that does not say
  --columns FIELD=NAME,...  headings that are not recognised, as strike=K,mid=Price
  --stale-after DAYS        how old a last trade may be, where the file has its time (default: 0)
  --quote-rate-unit NAME    fraction, percent, for the file's own rates

The market, as for garch-vix fit
  --dir DIR                 a data folder (default with no files: $GARCH_VIX_DATA, data/, a simulated market)
  --prices FILE             or --returns FILE; with --vix FILE and the other indices, and --rate FILE or NUMBER
  --date-order quotes:dmy   the flags for an ambiguous file take the prefix quotes: too

The model
  --model NAME              default: cngarch, fitted to returns. The other model flags of garch-vix fit apply
  --fit-from DATE           default: the ten years before each year of quotes
  --load FILE               a saved fit, instead of fitting

Pricing
  --shocks NAME             historical, normal (default: historical)
  --anchor, --no-anchor     agree with the day's indices (default: where there are any, unless calibrated)
  --calibrate               fit the model to each day's own quotes
  --paths N                 default: 20000
  --seed N                  default: 1
  --out FILE                default: standard output

The exit status is 2 if a fit or a calibration did not converge.`;

type Values = Record<string, unknown> & Partial<Record<'load' | 'out' | 'spot' | 'paths' | 'seed' | 'shocks', string>>;

const LEAST_PATHS = 4;

function methodOf({ shocks = 'historical', paths = '20000', seed, ...values }: Values): Method {
  if (values.anchor && values['no-anchor']) throw new InputError('Give --anchor or --no-anchor, not both.');
  oneOf('value of --shocks', shocks, ['historical', 'normal', 'model']);
  return {
    shocks: shocks === 'historical' ? 'historical' : 'model',
    anchor: values['no-anchor'] ? false : (values.anchor as true | undefined),
    calibrate: values.calibrate === true,
    paths: wholeNumber('--paths', numberIn('paths', paths), LEAST_PATHS),
    seed: seed === undefined ? undefined : wholeNumber('--seed', numberIn('seed', seed), 0),
  };
}

function choiceOf(values: Values): ModelChoice {
  const given = modelOptions({ ...values, shocks: undefined });
  checkLoadAlone(values, given);
  const usesIndices = (given.maturities ?? given.vixWeight ?? given.measure) !== undefined;
  return {
    options: { model: 'cngarch', ...(!usesIndices && { data: 'returns' }), ...given } as FitOptions,
    saved: values.load === undefined ? undefined : loadFit(values.load),
    expanding: values['fit-from'] !== undefined,
  };
}

/** Only an earlier output is replaced, so that a slip cannot cost a file of quotes. */
async function checkReplaceable(path: string): Promise<void> {
  if (!existsSync(path)) return;
  const start = await textOf(createReadStream(path, { end: HEADINGS.length - 1 })).catch((error) => {
    throw unreadable(path, error);
  });
  if (start !== '' && start !== HEADINGS)
    throw new InputError(
      `${path} exists and is not an output of this command, so it was left alone. Choose another name.`,
    );
}

/** Writes to standard output, and gives false if the reader has closed the pipe, as `head` does. */
function print(csv: string): Promise<boolean> {
  return new Promise((resolve, reject) => {
    process.stdout.write(csv, (error) => {
      if (!error) resolve(true);
      else if ((error as NodeJS.ErrnoException).code === 'EPIPE') resolve(false);
      else reject(error);
    });
  });
}

/** What the flags ask for. */
interface Job {
  market: Market;
  choice: ModelChoice;
  method: Method;
  side: ContractOptions['side'];
  spot?: number;
  isRateNamed: boolean;
  modelOn: ReturnType<typeof modelsOn>;
}

/** The rate for a day's quotes, or undefined where the file's own is used. A rate that was named prevails. */
function rateFor({ date, rate }: OptionQuote, { market, isRateNamed }: Job): number | undefined {
  // A day outside the market is refused later, whatever its rate.
  const isCovered = date >= market.dates[0] && date <= market.to;
  if (!isRateNamed && isCovered && rate !== undefined) return undefined;
  const position = Math.max(0, countUpTo(market.dates, date) - 1);
  return market.rates[position] / 100;
}

type PricedDay = PricedQuotes & { count: number; dropped: Record<string, number> };

/** One day's prices, or why it cannot be priced. */
function pricedDay(quotes: OptionQuote[], job: Job): PricedDay | string {
  const { market, choice, method, side, spot } = job;
  const [{ date }] = quotes;
  const rate = rateFor(quotes[0], job);
  const terms = attempt(() => contractsFrom(quotes, { market, side, spot, rate }));
  if (typeof terms === 'string') return whyNotOn(date, market, choice) ?? terms;
  const refusal = whyNotOn(terms.date, market, choice);
  if (refusal) return refusal;
  const { contracts, dropped } = terms;
  if (contracts.length === 0) return `No quote of ${date} can be priced: ${countsText(dropped)}.`;

  const model = job.modelOn(terms.date);
  const priced = attempt(() => pricedQuotes(model, terms, method));
  if (typeof priced === 'string') return `On ${date}: ${priced}`;
  return { ...priced, warnings: [...terms.warnings, ...priced.warnings], count: contracts.length, dropped };
}

export async function run(values: Values, names: string[]): Promise<void> {
  if (names.length !== 1) throw new InputError('Name one file of quotes, as in garch-vix price spx_quotedata.csv.');
  const method = methodOf(values);
  const choice = choiceOf(values);
  const side = oneOf('value of --side', values.side ?? 'both', ['both', 'out-of-the-money']) as Job['side'];
  const spot = values.spot === undefined ? undefined : positive('--spot', numberIn('spot', values.spot));
  if (values.out !== undefined) await checkReplaceable(values.out);
  const { data: market } = await dataNamed({ ...marketFlags(values), load: undefined, mean: undefined });
  if (!isMarket(market))
    throw new InputError(`${values.returns} has no dates, so no quote can be matched to it. Add a column of dates.`);
  const quotes = await quotesNamed(names[0], values);
  const days = [...groupedBy(quotes, ({ date }) => date).values()];
  if (spot !== undefined && days.length > 1)
    throw new InputError(`--spot is one day's price, and the file has ${days.length} days. Pick one with --dates.`);

  const isRateNamed = values.rate !== undefined;
  const job: Job = { market, choice, method, side, spot, isRateNamed, modelOn: modelsOn(market, choice) };
  const log: PricingLog = { outcomes: [], refusals: [], warnings: new Map(), dropped: { ...quotes.dropped } };
  const drop = (cause: string, count: number): void => {
    log.dropped[cause] = (log.dropped[cause] ?? 0) + count;
  };
  const fileParts: Buffer[] = [];
  const advance = progress('Pricing');
  // `print` handles a failed write. Without a listener, Node would also end the process.
  process.stdout.on('error', () => {});
  for (const [at, day] of days.entries()) {
    advance(at, days.length);
    const priced = pricedDay(day, job);
    if (typeof priced === 'string') {
      log.refusals.push(priced);
      drop('on days that were not priced', day.length);
      continue;
    }
    const { csv, warnings, dropped, ...outcome } = priced;
    for (const [cause, count] of Object.entries(dropped)) drop(cause, count);
    for (const { code, message } of warnings) {
      if (!log.warnings.has(code)) log.warnings.set(code, `${day[0].date}: ${message}`);
    }
    const lines = log.outcomes.length === 0 ? `${HEADINGS}\n${csv}` : csv;
    log.outcomes.push(outcome);
    if (values.out !== undefined) fileParts.push(Buffer.from(lines));
    else if (!(await print(lines))) return;
  }
  advance(days.length, days.length);
  if (log.outcomes.length === 0) throw new InputError(log.refusals[0]);
  if (values.out !== undefined) replaceFile(values.out, Buffer.concat(fileParts));

  for (const line of closingLines(log, quotes, job)) console.error(printable(line));
  if (log.outcomes.some(({ converged }) => !converged)) process.exitCode = 2;
}

/** What `work` gives, or why it refuses: one bad day does not stop a panel. */
function attempt<Value>(work: () => Value): Value | string {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
