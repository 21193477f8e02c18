// What garch-vix price says on standard error once it has written its prices.
import { mean, rootMeanSquare } from 'simple-statistics';
import { countUpTo } from '../../core/market/dates';
import type { Market } from '../../core/market/market';
import { countsText, type OptionQuote, type Quotes } from '../../core/market/quotes';
import { LIQUID } from '../../core/pricing/liquid';
import { grouped } from '../../files/read/limits';
import type { Method, PricedQuotes } from './price-day';
import type { ModelChoice } from './price-models';

/** What is kept of a day that was priced. */
type Outcome = Omit<PricedQuotes, 'csv' | 'warnings'> & { count: number };

/** What became of each day of quotes. */
export interface PricingLog {
  outcomes: Outcome[];
  /** The reason for each day that was not priced. */
  refusals: string[];
  /** The first warning of each kind, by its code. */
  warnings: Map<string, string>;
  /** The number of quotes that were left out, by cause. */
  dropped: Record<string, number>;
}

interface Settings {
  market: Market;
  choice: ModelChoice;
  method: Method;
}

function totalOf(days: Outcome[], field: 'count' | 'unreached' | 'anchored'): number {
  return days.reduce((sum, day) => sum + Number(day[field]), 0);
}

function anchoringText(days: Outcome[]): string {
  const anchored = totalOf(days, 'anchored');
  if (anchored === 0) return 'not anchored';
  return anchored < days.length ? `anchored on ${anchored} days` : 'anchored';
}

function scoreText(days: Outcome[]): string {
  const errors = days.flatMap((day) => day.errors);
  if (errors.length === 0) return `No quote is scored (${LIQUID})`;
  const sizes = `RMSE ${rootMeanSquare(errors).toFixed(2)} and mean error ${mean(errors).toFixed(2)}`;
  const score = `${sizes} volatility points on ${grouped(errors.length)} (${LIQUID})`;
  const unreached = totalOf(days, 'unreached');
  return unreached > 0 ? `${score}, without ${grouped(unreached)} that no path reached` : score;
}

function summaryOf({ outcomes, dropped }: PricingLog, { choice, method }: Settings): string {
  const { model } = choice.saved?.spec ?? choice.options;
  const shocks = method.shocks === 'historical' ? 'historical' : "the model's";
  const steps = [`${model}, ${shocks} shocks`];
  if (method.calibrate) steps.push('calibrated');
  steps.push(anchoringText(outcomes));
  const count = grouped(totalOf(outcomes, 'count'));
  const span = outcomes.length === 1 ? '1 day' : `${grouped(outcomes.length)} days`;
  return `Priced ${count} quotes of ${span} (${steps.join(', ')}). ${scoreText(outcomes)}. Dropped: ${countsText(dropped)}.`;
}

/** An underlying that is further than this share from the market's close may be another asset. */
const SPOT_TOLERANCE = 0.03;

function otherAssetCaution(market: Market, quotes: OptionQuote[]): string | undefined {
  // Neither a simulated market nor one given as returns has true prices to compare with.
  if (market.simulated || market.fromReturns) return undefined;
  const closeOn = (date: string): number => market.prices[countUpTo(market.dates, date) - 1];
  const isFarFromClose = ({ date, spot }: OptionQuote): boolean =>
    date <= market.to && Math.abs((spot ?? Number.NaN) / closeOn(date) - 1) > SPOT_TOLERANCE;
  const odd = quotes.find(isFarFromClose);
  if (!odd) return undefined;
  return `On ${odd.date} the quotes' underlying is at ${odd.spot} and the market at ${closeOn(odd.date)}. Check that they are one asset.`;
}

/** What a reader of the prices should know about the market and the model behind them. */
function cautionsOf(quotes: OptionQuote[], { market, choice: { saved } }: Settings): string[] {
  const [{ date, rate }] = quotes;
  const cautions: string[] = [];
  if (market.simulated) {
    cautions.push(
      'The market is SIMULATED, so these prices say nothing of real options. Name data with --dir or --prices.',
    );
  }
  const otherAsset = otherAssetCaution(market, quotes);
  if (otherAsset) cautions.push(otherAsset);
  if (!market.series.rate && rate === undefined) cautions.push('No --rate was given, so the risk-free rate is 0.');
  if (saved?.sample.simulated && !market.simulated) cautions.push('The saved fit was made on SIMULATED data.');
  const seenUpTo = saved?.sample.to ?? '';
  if (seenUpTo > date) {
    cautions.push(
      `The saved fit has seen returns up to ${seenUpTo}, so its prices of earlier quotes are not out of sample.`,
    );
  }
  return cautions;
}

/** A line for each warning, and then the summary with the reader's notes on the file. */
export function closingLines(log: PricingLog, quotes: Quotes, settings: Settings): string[] {
  const { refusals } = log;
  const skipped = refusals.length > 0 ? [`Days not priced: ${refusals.length}. ${refusals[0]}`] : [];
  const warnings = [...cautionsOf(quotes, settings), ...skipped, ...log.warnings.values()];
  const isWarning = (note: string): boolean => note.startsWith('Warning: ');
  const plainNotes = quotes.notes.filter((note) => !isWarning(note));
  return [
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...quotes.notes.filter(isWarning),
    [summaryOf(log, settings), ...plainNotes].join(' '),
  ];
}
