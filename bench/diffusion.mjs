// Times the GARCH diffusion, and shows what starting from the index buys each sampler.
// GARCH_VIX_DATA names a folder with etf50.csv and ivix.csv. Without one the market is simulated.
import { filterDiffusion, fitDiffusion, loadMarket } from '../dist/index.js';
import { atPrintedEstimates, loadShanghai } from '../dist/papers/wu-zhou/index.js';
import { medianTime } from './timing.mjs';

const round = (value, digits) => Number(value.toFixed(digits));
const shanghai = await loadShanghai({ from: '2015-02-09', to: '2016-02-05' });
const long = await loadMarket({ from: '2011-01-04', to: '2023-12-29' });

console.table(
  [...(shanghai ? [[shanghai, 240]] : []), [long, 252]].map(([market, daysPerYear]) => {
    const began = performance.now();
    const { logLik } = fitDiffusion(market, { daysPerYear });
    return {
      days: market.returns.length,
      simulated: market.simulated,
      'ln L': round(logLik, 3),
      'first fit, ms': round(performance.now() - began, 0),
      'warm fit, ms': round(
        medianTime(() => fitDiffusion(market, { daysPerYear })),
        0,
      ),
    };
  }),
);

if (shanghai) {
  const printed = atPrintedEstimates(fitDiffusion(shanghai, { daysPerYear: 240 }));
  const filters = [
    { proposal: 'index', particles: 1000 },
    { proposal: 'transition', particles: 1000 },
    { proposal: 'transition', particles: 30_000 },
  ];
  const times = filters.map((options) => medianTime(() => filterDiffusion(printed, options)));
  console.table(
    filters.map((options, at) => ({
      ...options,
      'ln L less that of EIS': round(filterDiffusion(printed, options).logLik - printed.logLik, 3),
      ms: round(times[at], 0),
      'time ratio': round(times[at] / times[0], 1),
    })),
  );
}
