// Times option chains and tail probabilities on the simulated market, each beside the slower way of getting the same.

import { simulatedSeries } from '../dist/core/market/simulated.js';
import { fit, marketFrom, priceOptions, tailProbabilities } from '../dist/index.js';

const MODELS = ['garch', 'tgarch', 'agarch', 'egarch', 'cgarch', 'acgarch'];
const round = (value, digits = 0) => Number(value.toFixed(digits));
const market = marketFrom({ ...simulatedSeries(), from: '2007-01-03', to: '2022-12-30' });
const dates = Array.from({ length: 383 }, (_, at) => market.dates[Math.floor((at * market.dates.length) / 383)]);
const contracts = Array.from({ length: 1000 }, (_, at) => ({
  type: at % 2 ? 'call' : 'put',
  strike: 70 + 0.6 * Math.floor(at / 12),
  days: 21 * (1 + (at % 12)),
}));
const price = (result, some, paths) => priceOptions(result, { spot: 100, rate: 0.04, contracts: some, paths });
const tail = (result, some) => tailProbabilities(result, { days: 180, dates: some, paths: 2000 });

/** The least processor time of three runs, in milliseconds. Other work on the machine disturbs it less than the clock. */
function cpuTime(work) {
  const times = [1, 2, 3].map(() => {
    const before = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000;
  });
  return Math.min(...times);
}

// Every model runs first, as in a notebook, so that no call site enjoys having seen only one.
const results = MODELS.map((model) => fit(market, { model }));
for (const result of results) price(result, contracts, 2000);

console.log('1,000 contracts out to a year with 100,000 paths; 383 dates with 2,000 paths of 180 steps.');
console.table(
  results.map((result) => {
    const chain = cpuTime(() => price(result, contracts, 100_000));
    const one = cpuTime(() => price(result, [{ type: 'put', strike: 100, days: 252 }], 100_000));
    const series = cpuTime(() => tail(result, dates));
    const alone = cpuTime(() => tail(result, dates.slice(0, 1)));
    return {
      model: result.spec.model,
      'chain, ms': round(chain),
      'chain / one contract': round(chain / one, 2),
      '383 dates, ms': round(series),
      'date by date / together': round((383 * alone) / series, 1),
    };
  }),
);
