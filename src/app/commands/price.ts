import { createReadStream, existsSync } from 'node:fs';
import { text as textOf } from 'node:stream/consumers';
import { mean, rootMeanSquare } from 'simple-statistics';
import type { FitOptions } from '../../core/estimate/fit';
import { InputError, oneOf, positive, wholeNumber } from '../../core/input';
import { type ContractOptions, contractsFrom } from '../../core/market/contracts';
import { countUpTo } from '../../core/market/dates';
import { isMarket, type Market } from '../../core/market/market';
import { countsText, groupedBy, type OptionQuote } from '../../core/market/quotes';
import { LIQUID } from '../../core/pricing/liquid';
import { loadFit } from '../../files/fit-file';
import { unreadable } from '../../files/read/file';
import { grouped } from '../../files/read/limits';
import { replaceFile } from '../../files/replace-file';
import { printable } from '../../present/html';
import { progress } from '../../present/progress';
import { DATA_FLAGS, dataNamed } from './fit-data';
import { checkLoadAlone, MODEL_FLAGS, modelOptions } from './fit-model';
import { numberIn, text } from './flags';
import { HEADINGS, type Method, type PricedQuotes, pricedQuotes } from './price-day';
import { type ModelChoice, modelsOn, whyNotOn } from './price-models';
import { marketFlags, QUOTE_FLAGS, quotesNamed } from './price-quotes';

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

function methodOf({ shocks = 'historical', paths = '20000', seed, ...values }: Values): Method {
  if (values.anchor && values['no-anchor']) throw new InputError('Give --anchor or --no-anchor, not both.');
  return {
    shocks:
      oneOf('value of --shocks', shocks, ['historical', 'normal', 'model']) === 'historical' ? 'historical' : 'model',
    anchor: values['no-anchor'] ? false : (values.anchor as true | undefined),
    calibrate: values.calibrate === true,
    paths: wholeNumber('--paths', numberIn('paths', paths), 4),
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

/** False once the reader has gone, as head does. */
const print = (csv: string): Promise<boolean> =>
  new Promise((resolve, reject) => {
    process.stdout.write(csv, (error) =>
      error && (error as NodeJS.ErrnoException).code !== 'EPIPE' ? reject(error) : resolve(!error),
    );
  });

type Outcome = Omit<PricedQuotes, 'csv' | 'warnings'> & { count: number };

function summaryOf(days: Outcome[], dropped: Record<string, number>, model: string, method: Method): string {
  const sum = (field: 'count' | 'unreached' | 'anchored'): number =>
    days.reduce((all, day) => all + Number(day[field]), 0);
  const errors = days.flatMap((day) => day.errors);
  const steps = [
    `${model}, ${method.shocks === 'historical' ? 'historical' : "the model's"} shocks`,
    ...(method.calibrate ? ['calibrated'] : []),
    sum('anchored') === 0
      ? 'not anchored'
      : `anchored${sum('anchored') < days.length ? ` on ${sum('anchored')} days` : ''}`,
  ];
  const unreached = sum('unreached') > 0 ? `, without ${grouped(sum('unreached'))} that no path reached` : '';
  const score =
    errors.length === 0
      ? `No quote is scored (${LIQUID})`
      : `RMSE ${rootMeanSquare(errors).toFixed(2)} and mean error ${mean(errors).toFixed(2)} volatility points on ${grouped(errors.length)} (${LIQUID})${unreached}`;
  const span = days.length === 1 ? '1 day' : `${grouped(days.length)} days`;
  return `Priced ${grouped(sum('count'))} quotes of ${span} (${steps.join(', ')}). ${score}. Dropped: ${countsText(dropped)}.`;
}

/** What a reader of the prices should know about the market and the model behind them. */
function cautions(market: Market, quotes: OptionQuote[], { saved }: ModelChoice): string[] {
  const [{ date, rate }] = quotes;
  const close = ({ date: day }: OptionQuote): number => market.prices[countUpTo(market.dates, day) - 1];
  const odd = quotes.find(
    (quote) => quote.date <= market.to && Math.abs((quote.spot ?? Number.NaN) / close(quote) - 1) > 0.03,
  );
  return [
    market.simulated &&
      'The market is SIMULATED, so these prices say nothing of real options. Name data with --dir or --prices.',
    odd &&
      !market.simulated &&
      !market.fromReturns &&
      `On ${odd.date} the quotes' underlying is at ${odd.spot} and the market at ${close(odd)}. Check that they are one asset.`,
    !market.series.rate && rate === undefined && 'No --rate was given, so the risk-free rate is 0.',
    saved?.sample.simulated && !market.simulated && 'The saved fit was made on SIMULATED data.',
    (saved?.sample.to ?? '') > date &&
      `The saved fit has seen returns up to ${saved?.sample.to}, so its prices of earlier quotes are not out of sample.`,
  ].filter((line) => typeof line === 'string');
}

export async function run(values: Values, names: string[]): Promise<void> {
  if (names.length !== 1) throw new InputError('Name one file of quotes, as in garch-vix price spx_quotedata.csv.');
  const [method, choice] = [methodOf(values), choiceOf(values)];
  const side = oneOf('value of --side', values.side ?? 'both', ['both', 'out-of-the-money']);
  const spot = values.spot === undefined ? undefined : positive('--spot', numberIn('spot', values.spot));
  if (values.out !== undefined) await checkReplaceable(values.out);
  const { data: market } = await dataNamed({ ...marketFlags(values), load: undefined, mean: undefined });
  if (!isMarket(market))
    throw new InputError(`${values.returns} has no dates, so no quote can be matched to it. Add a column of dates.`);
  const quotes = await quotesNamed(names[0], values);
  const days = [...groupedBy(quotes, ({ date }) => date).values()];
  if (spot !== undefined && days.length > 1)
    throw new InputError(`--spot is one day's price, and the file has ${days.length} days. Pick one with --dates.`);

  const dropped: Record<string, number> = { ...quotes.dropped };
  const drop = (cause: string, count: number): void => {
    dropped[cause] = (dropped[cause] ?? 0) + count;
  };
  const [modelOn, advance] = [modelsOn(market, choice), progress('Pricing')];
  const [outcomes, parts, refusals, warnings] = [
    [] as Outcome[],
    [] as Buffer[],
    [] as string[],
    new Map<string, string>(),
  ];
  const pricedOn = (day: OptionQuote[]): (PricedQuotes & Outcome) | string => {
    const [{ date }] = day;
    // A rate that was named prevails over the file's. A day outside the market is refused below, whatever its rate.
    const isCovered = date >= market.dates[0] && date <= market.to;
    const position = Math.max(0, countUpTo(market.dates, date) - 1);
    const rate =
      values.rate === undefined && isCovered && day[0].rate !== undefined ? undefined : market.rates[position] / 100;
    const terms = attempt(() => contractsFrom(day, { market, side, spot, rate } as ContractOptions));
    const refusal = whyNotOn(typeof terms === 'string' ? date : terms.date, market, choice);
    if (refusal || typeof terms === 'string') return refusal ?? (terms as string);
    if (terms.contracts.length === 0) return `No quote of ${date} can be priced: ${countsText(terms.dropped)}.`;
    const model = modelOn(terms.date);
    const priced = attempt(() => pricedQuotes(model, terms, method));
    if (typeof priced === 'string') return `On ${date}: ${priced}`;
    for (const [cause, count] of Object.entries(terms.dropped)) drop(cause, count);
    return { ...priced, warnings: [...terms.warnings, ...priced.warnings], count: terms.contracts.length };
  };
  process.stdout.on('error', () => {});
  for (const [at, day] of days.entries()) {
    advance(at, days.length);
    const priced = pricedOn(day);
    if (typeof priced === 'string') {
      refusals.push(priced);
      drop('on days that were not priced', day.length);
      continue;
    }
    const { csv, warnings: found, ...outcome } = priced;
    for (const { code, message } of found) if (!warnings.has(code)) warnings.set(code, `${day[0].date}: ${message}`);
    const lines = outcomes.push(outcome) === 1 ? `${HEADINGS}\n${csv}` : csv;
    if (values.out !== undefined) parts.push(Buffer.from(lines));
    else if (!(await print(lines))) return;
  }
  advance(days.length, days.length);
  if (outcomes.length === 0) throw new InputError(refusals[0]);
  if (values.out !== undefined) replaceFile(values.out, Buffer.concat(parts));

  const skipped = refusals.length > 0 ? [`Days not priced: ${refusals.length}. ${refusals[0]}`] : [];
  const remarks = [...cautions(market, quotes, choice), ...skipped, ...warnings.values()].map(
    (line) => `Warning: ${line}`,
  );
  const summary = summaryOf(outcomes, dropped, (choice.saved?.spec ?? choice.options).model as string, method);
  const isWarning = (note: string): boolean => note.startsWith('Warning: ');
  const noted = quotes.notes.filter(isWarning);
  const notes = quotes.notes.filter((note) => !isWarning(note));
  for (const line of [...remarks, ...noted, [summary, ...notes].join(' ')]) console.error(printable(line));
  if (outcomes.some(({ converged }) => !converged)) process.exitCode = 2;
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
