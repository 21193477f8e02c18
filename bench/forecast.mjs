// Times monthly refits of every model over 2016-2023, on one thread and on all, and checks that the numbers agree.
// GARCH_VIX_DATA names the market data.
import { availableParallelism } from 'node:os';
import { isDeepStrictEqual } from 'node:util';
import { backtest, loadMarket } from '../dist/index.js';

const round = (value) => Number(value.toFixed(1));
const market = await loadMarket({ from: '2011-01-04', to: '2023-12-29' });
console.log(market.simulated ? 'SIMULATED data: set GARCH_VIX_DATA for the real market.' : 'Real data, 2011-2023.');

const runs = [];
for (const workers of new Set([1, availableParallelism()])) {
  const [began, used] = [performance.now(), process.cpuUsage()];
  const result = await backtest(market, { from: '2016-01-01', workers });
  const { user, system } = process.cpuUsage(used);
  runs.push({ workers, result, seconds: (performance.now() - began) / 1e3, cpu: (user + system) / 1e6 });
}

console.table(
  runs.map(({ workers, result, seconds, cpu }) => ({
    workers,
    'model refits': result.refits.filter(({ search }) => search).length,
    'not ok': result.refits.filter(({ status }) => status !== 'ok').length,
    seconds: round(seconds),
    'CPU seconds': round(cpu),
    'speed-up': round(runs[0].seconds / seconds),
    'same numbers': isDeepStrictEqual(result.forecasts, runs[0].result.forecasts),
  })),
);
