// A backtest's options, checked and turned into forecasters and windows.
import { fitProblem } from '../estimate/fit';
import { type ModelOptions, resolveSpec, type Spec } from '../estimate/spec';
import { checkKeys, checkList, InputError, oneOf, quoted, wholeNumber } from '../input';
import { checkedDate } from '../market/dates';
import { isMarket, type Market, type Warning } from '../market/market';
import { type Window, windowsOf } from '../market/refit-schedule';
import { type ModelName, PAPERS_MODELS } from '../models';
import type { ModelDefinition } from '../models/model';
import { BENCHMARKS, type BenchmarkName, RANDOM_WALK } from './benchmarks';
import { FORECAST_OPTIONS, type ForecastOptions, resolveForecastOptions } from './forecast';
import type { Design } from './forecaster';
import { checkedLevel, leastSampleFor } from './value-at-risk';

export interface BacktestOptions extends ForecastOptions {
  /** Models, or options of `fit` with an optional `name`. The default is the papers' six, fitted jointly. */
  models?: readonly (ModelName | ModelDefinition | (ModelOptions & { name?: string }))[];
  /**
   * The benchmarks beside the random walk, which always runs. The default is `['ARIMA', 'HAR', 'Scaled VIX']`, and with
   * `riskLevels` also `'EWMA'` and `'Historical simulation'`. `'Realised HAR'` needs a market with realised variance.
   */
  benchmarks?: readonly BenchmarkName[];
  /** Also gives the one-day value at risk and expected shortfall at these levels, such as `[0.01]`, for `scoreRisk`. */
  riskLevels?: readonly number[];
  /** The first day on which forecasts are made. The default is once a window is full, or after 1,260 returns. */
  from?: string;
  /** `'expanding'`, the default, or the number of returns in a rolling window. */
  window?: 'expanding' | number;
  /** `'month'`, the default, or a number of trading days. */
  refitEvery?: 'month' | number;
  /** Threads. The default is one a core, and 1 starts none. The results do not depend on it. */
  workers?: number;
  /** Told how many refits are done. If it throws, the backtest stops with that error. */
  onProgress?(done: number, total: number): void;
}

export interface Plan {
  /** The models, then the benchmarks, which have no spec. */
  forecasters: { name: string; spec?: Spec }[];
  windows: Window[];
  design: Design;
  /** About benchmarks that were asked for and cannot run. */
  warnings: Warning[];
  workers?: number;
}

const LEAST_WINDOW = 50;
const FIVE_YEARS = 1260;
const MOST_WORKERS = 256;

const USUAL_BENCHMARKS: BenchmarkName[] = ['ARIMA', 'HAR', 'Scaled VIX'];
const RISK_BENCHMARKS: BenchmarkName[] = ['EWMA', 'Historical simulation'];

function riskLevelsOf(given: unknown = []): number[] {
  checkList('riskLevels', given, '[0.01, 0.05]');
  return [...new Set((given as unknown[]).map((level) => checkedLevel('A risk level', level)))];
}

/** A benchmark that lacks what it needs is left out, with a warning if it was asked for by name. */
function benchmarksOf(
  market: Market,
  design: Design,
  given: BacktestOptions['benchmarks'],
): { names: string[]; warnings: Warning[] } {
  const list = given ?? [...USUAL_BENCHMARKS, ...(design.riskLevels.length > 0 ? RISK_BENCHMARKS : [])];
  checkList('benchmarks', list, "['HAR', 'EWMA']");
  const names: string[] = [];
  const warnings: Warning[] = [];
  for (const name of new Set([RANDOM_WALK, ...list])) {
    const benchmark = BENCHMARKS[oneOf('benchmark', name, Object.keys(BENCHMARKS) as BenchmarkName[])];
    const forecasterOrNeed = benchmark(market, design);
    if (typeof forecasterOrNeed !== 'string') {
      names.push(name);
    } else if (given) {
      warnings.push({ code: 'left-out', message: `${name} is left out, since it needs ${forecasterOrNeed}.` });
    }
  }
  return { names, warnings };
}

function modelsOf(market: Market, given: BacktestOptions['models'], benchmarks: string[]): Plan['forecasters'] {
  const list = given ?? Object.keys(PAPERS_MODELS);
  checkList('models', list, "['garch', { model: 'egarch', data: 'returns' }]");
  const taken = new Set(benchmarks);
  return (list as (string | Partial<ModelDefinition>)[]).map((entry) => {
    const benchmark = Object.keys(BENCHMARKS).find((name) => name.toLowerCase() === String(entry).toLowerCase());
    if (benchmark) throw new InputError(`${benchmark} is a benchmark. Give it as benchmarks: ['${benchmark}'].`);
    const isBareModel = typeof entry === 'string' || entry?.equations;
    const options = (isBareModel ? { model: entry } : entry) as ModelOptions & { name?: string };
    const spec = resolveSpec(options, ['name'], market);
    const name = String(options.name ?? spec.model);
    if (taken.has(name)) {
      throw new InputError(
        `Two forecasters are called '${name}'. Give each its own, as in { model: '${spec.model}', name: 'mine' }.`,
      );
    }
    taken.add(name);
    // What is wrong with the whole market or the options is an error now, not a failure in every window.
    fitProblem(market, spec);
    return { name, spec };
  });
}

/** The position of the first day on which forecasts are made. */
function firstOrigin({ dates }: Market, from: string | undefined, window: 'expanding' | number): number {
  const needed = window === 'expanding' ? LEAST_WINDOW : window;
  if (from === undefined) {
    const days = window === 'expanding' ? FIVE_YEARS : window;
    if (days <= dates.length) return days - 1;
    throw new InputError(
      `The first window takes ${days} returns, but the market has ${dates.length}. ` +
        `Load more data, or set ${window === 'expanding' ? 'from' : 'a shorter window'}.`,
    );
  }
  const date = checkedDate('from', from);
  const origin = dates.findIndex((each) => each >= date);
  if (origin < 0)
    throw new InputError(`from (${date}) is after the market's last day, ${dates.at(-1)}. Set an earlier one.`);
  if (origin + 1 >= needed) return origin;
  const cure = needed <= dates.length ? `Set from to ${dates[needed - 1]} or later, or load` : 'Load';
  throw new InputError(
    `The first window needs ${needed} returns, but there are ${origin + 1} up to ${dates[origin]}. ${cure} earlier data.`,
  );
}

/** A window of n historical shocks has no quantile at a level below 1 / n. */
function fewShocksWarnings(windows: Window[], { riskLevels }: Design): Warning[] {
  return riskLevels.flatMap((level) => {
    const needed = leastSampleFor(level);
    const short = windows.filter(({ first, origin }) => origin + 1 - first < needed);
    if (short.length === 0) return [];
    const message =
      `Historical shocks at a level of ${level} need ${needed} returns, and ${short.length} of ${windows.length} windows ` +
      'have fewer, so they give no value at risk on those days. Use a longer window or a higher level.';
    return [{ code: 'few-shocks', message }];
  });
}

function wordOrDays<Word extends string>(what: string, value: unknown, word: Word, least: number): Word | number {
  if (typeof value === 'number') return wholeNumber(what, value, least);
  if (value === undefined || value === word) return word;
  throw new InputError(`${what} must be '${word}' or a number of days, but is ${quoted(value)}.`);
}

export function planOf(market: Market, options: BacktestOptions): Plan {
  if (!isMarket(market)) {
    throw new InputError('A backtest needs dates, so its first argument must be a market. Use await loadMarket().');
  }
  checkKeys('option', options, [
    'models',
    'benchmarks',
    'riskLevels',
    'from',
    'window',
    'refitEvery',
    'workers',
    'onProgress',
    ...FORECAST_OPTIONS,
  ]);
  if (!['function', 'undefined'].includes(typeof options.onProgress)) {
    throw new InputError('onProgress must be a function, such as (done, total) => console.log(done, total).');
  }
  const window = wordOrDays('window', options.window, 'expanding', LEAST_WINDOW);
  const refitEvery = wordOrDays('refitEvery', options.refitEvery, 'month', 1);
  const design = { ...resolveForecastOptions(options), riskLevels: riskLevelsOf(options.riskLevels) };
  const { names, warnings } = benchmarksOf(market, design, options.benchmarks);
  const forecasters = [...modelsOf(market, options.models, names), ...names.map((name) => ({ name }))];
  const schedule = { firstOrigin: firstOrigin(market, options.from, window), window, refitEvery };
  const windows = windowsOf(market.dates, schedule);
  return {
    forecasters,
    windows,
    design,
    warnings: [...warnings, ...fewShocksWarnings(windows, design)],
    workers: options.workers === undefined ? undefined : wholeNumber('workers', options.workers, 1, MOST_WORKERS),
  };
}
