import type { Market, Warning } from '../market/market';
import { snapshot } from '../market/snapshot';
import { BENCHMARKS, meanSquare } from './benchmarks';
import type { Chain, ChainResult } from './chain';
import type { Output, Refit } from './forecaster';
import { type BacktestOptions, planOf } from './plan';
import { slice } from './windows';

/** By horizon, one value for each of the backtest's `dates`. */
export type ByHorizon = Record<number, number[]>;

export interface ForecastSeries extends Output {
  /** The model's or the benchmark's. */
  name: string;
  values: ByHorizon;
}

export interface Backtest {
  /** The days at whose close the forecasts were made. */
  dates: string[];
  horizons: number[];
  /** The VIX at the horizon, and the mean squared return up to it. NaN where that is after the market's last day. */
  actual: { vix?: ByHorizon; variance: ByHorizon };
  forecasts: ForecastSeries[];
  /** Every window of every forecaster, failed ones too. */
  refits: Refit[];
  warnings: Warning[];
  market: Market;
}

/**
 * Each refit starts from the one before, and every 24th searches globally, so that no chain is stuck on a lesser
 * maximum for long. Chains run in parallel, and since their length is fixed the workers cannot change a result.
 */
const CHAIN_LENGTH = 24;

const OUTCOMES: Record<string, string> = {
  failed: 'failed',
  'not-converged': 'did not converge',
  explosive: 'is explosive',
  'short-sample': 'rests on too few days',
};

/** One warning for each kind of trouble in one forecaster's windows. */
export function refitWarnings(refits: Refit[]): Warning[] {
  return Object.entries(OUTCOMES).flatMap(([code, outcome]) => {
    const reasonIn = ({ status, message, warnings }: Refit): string | undefined =>
      status === code ? message : warnings?.find((warning) => warning.code === code)?.message;
    const found = refits.filter(reasonIn);
    if (found.length === 0) return [];
    const [{ name, to }] = found;
    const count = `${found.length} of ${refits.length} windows`;
    return {
      code,
      message: `${name} ${outcome} in ${count}, first in the one that ends on ${to}. ${reasonIn(found[0])}`,
    };
  });
}

/** Gives the chains' results in their order, and tells `advance` how many windows it has just finished. */
export type Runner = (chains: Chain[], advance: (windows: number) => void, workers?: number) => Promise<ChainResult[]>;

export async function backtestWith(run: Runner, given: Market, options: BacktestOptions): Promise<Backtest> {
  const plan = planOf(given, options);
  const market = snapshot(given);
  const { windows } = plan;
  const horizons = [...plan.options.horizons];
  const columns = slice(market, 0, market.dates.length);
  const benchmarks = Object.keys(BENCHMARKS).filter((name) => BENCHMARKS[name](market, horizons));
  const entrants = [...plan.models, ...benchmarks.map((name) => ({ name }))];
  const chains: Chain[] = [];
  for (const entrant of entrants) {
    for (let at = 0; at < windows.length; at += CHAIN_LENGTH) {
      chains.push({
        ...entrant,
        market: columns,
        windows: windows.slice(at, at + CHAIN_LENGTH),
        options: plan.options,
      });
    }
  }
  let done = 0;
  const advance = (finished: number): void => {
    done += finished;
    options.onProgress?.(done, entrants.length * windows.length);
  };
  advance(0);
  const results = await run(chains, advance, plan.workers);
  const joined = entrants.map(({ name }): ChainResult & { name: string } => {
    const own = results.filter((_, at) => chains[at].name === name);
    return { ...own[0], name, refits: own.flatMap(({ refits }) => refits), days: own.flatMap(({ days }) => days) };
  });

  const byHorizon = (values: (horizon: number, at: number) => number[]): ByHorizon =>
    Object.fromEntries(horizons.map((horizon, at) => [horizon, values(horizon, at)]));
  const origins = [...market.dates.keys()].slice(windows[0].origin);
  const outcomes = (outcome: (origin: number, last: number) => number): ByHorizon =>
    byHorizon((horizon) =>
      origins.map((t) => (t + horizon < market.dates.length ? outcome(t, t + horizon) : Number.NaN)),
    );
  const { vix } = market.indices;
  return {
    dates: market.dates.slice(windows[0].origin),
    horizons,
    actual: {
      ...(vix && { vix: outcomes((_, last) => vix[last]) }),
      variance: outcomes((origin, last) => meanSquare(market.returns, origin + 1, last + 1)),
    },
    forecasts: joined.flatMap(({ name, outputs, days }) =>
      outputs.map((output, row) => ({
        name,
        ...output,
        values: byHorizon((_, at) => days.map((day) => day[row]?.[at] ?? Number.NaN)),
      })),
    ),
    refits: joined.flatMap(({ refits }) => refits),
    warnings: joined.flatMap(({ refits }) => refitWarnings(refits)),
    market,
  };
}
