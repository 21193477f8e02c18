// Times our fits beside their peers in one run: warm, one thread, the same start and the same maximum.
// GARCH_VIX_DATA names the market data. GARCH_VIX_BASELINE names a SciPy script that reads one case a line, with its
// "start", and prints {"ms", "objective"}. R's fGarch is timed if it is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fit, loadMarket, readSeries } from '../dist/index.js';
import { byTurns, medianTime } from './timing.mjs';

const MODELS = ['garch', 'tgarch', 'agarch', 'egarch', 'cgarch', 'acgarch'];
const FIVE = ['vix9d', 'vix', 'vix3m', 'vix6m', 'vix1y'];
const round = (value, digits = 1) => Number(value.toFixed(digits));
const market = await loadMarket({ from: '2011-01-04', to: '2023-12-29' });
console.log(
  market.simulated ? 'SIMULATED data: set GARCH_VIX_DATA to compare with the peers.' : 'Real data, 2011-2023.',
);

// Every model runs first, as in a notebook, so that no call site enjoys having seen only one.
for (const model of MODELS) fit(market, { model });

function baseline(reference, start) {
  const script = process.env.GARCH_VIX_BASELINE;
  if (!script || market.simulated) return undefined;
  const run = spawnSync('python3', [script], { input: JSON.stringify({ ...reference, start }), encoding: 'utf8' });
  if (run.status !== 0) throw new Error(`The baseline failed: ${run.stderr ?? run.error}`);
  return JSON.parse(run.stdout);
}

const cases = readFileSync(new URL('../test/fixtures/cases.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line))
  .filter(({ from }) => from === '2011-01-04');
console.table(
  cases.map((reference) => {
    const { model, vixWeight, measure, maturities } = reference;
    const spec = { model, vixWeight, measure, maturities };
    // Both programs begin at the library's default start.
    const { start } = fit(market, { ...spec, start: { lambda1: 0.05 } });
    const [peer, { ms }] = byTurns(
      () => baseline(reference, start),
      () => ({ ms: medianTime(() => fit(market, { ...spec, start })) }),
    );
    return {
      fit: `${model} ${measure} weight ${vixWeight} x${Object.keys(maturities).length}`,
      'local ms': round(ms),
      ...(peer && {
        'SciPy ms': round(peer.ms),
        ratio: round(peer.ms / ms),
        'objective gain': round(fit(market, { ...spec, start }).objective - peer.objective, 3),
      }),
      'global ms': round(
        medianTime(() => fit(market, spec)),
        0,
      ),
    };
  }),
);

// The peer lacks these two, so they have times only.
console.table(
  ['cngarch', 'hngarch'].flatMap((model) =>
    [{ data: 'returns' }, { data: 'vix' }, {}, { maturities: FIVE }].map((options) => ({
      fit: `${model} ${options.data ?? 'both'} x${options.maturities?.length ?? 1}`,
      'local ms': round(medianTime(() => fit(market, { model, ...options, start: { lambda1: 0.05 } }))),
      'global ms': round(
        medianTime(() => fit(market, { model, ...options })),
        0,
      ),
    })),
  ),
);

/** In a new process nothing has been compiled yet, by us or by Node. */
function firstFit(options) {
  const program = `const { fit, loadMarket } = require(${JSON.stringify(fileURLToPath(new URL('../dist', import.meta.url)))});
    loadMarket({ from: '2011-01-04', to: '2023-12-29' }).then((market) => {
      const began = performance.now();
      fit(market, ${JSON.stringify(options)});
      console.log(performance.now() - began);
    });`;
  const [{ ms }] = byTurns(() => ({ ms: Number.parseFloat(spawnSync(process.execPath, ['-e', program]).stdout) }));
  return round(ms, 0);
}
console.table(
  ['garch', 'egarch', 'cngarch'].map((model) => ({
    'the first fit of a process': model,
    'local ms': firstFit({ model, start: { lambda1: 0.05 } }),
    'global ms': firstFit({ model }),
  })),
);

const benchmarkFile = join(process.env.GARCH_VIX_DATA ?? 'data', 'dem2gbp.csv');
if (existsSync(benchmarkFile)) {
  const { values } = await readSeries(benchmarkFile);
  const program = `suppressMessages(library(fGarch)); x <- read.csv(commandArgs(TRUE)[1])[[1]]
    f <- function() garchFit(~garch(1, 1), x, trace = FALSE); invisible(f())
    cat(1000 * median(replicate(21, system.time(f(), FALSE)[["elapsed"]])), -f()@fit$llh)`.replaceAll('\n', ';');
  const fGarch = () => {
    const run = spawnSync('Rscript', ['-e', program, benchmarkFile], { encoding: 'utf8' });
    if (run.status !== 0) return undefined;
    const [ms, objective] = run.stdout.split(' ').map(Number);
    return { ms, objective };
  };
  // fGarch's own start: the sample mean, a tenth of the variance, 0.1 and 0.8.
  const mu = values.reduce((sum, value) => sum + value, 0) / values.length;
  const variance = values.reduce((sum, value) => sum + (value - mu) ** 2, 0) / (values.length - 1);
  const starts = { "fGarch's start": { mu, alpha0: 0.1 * variance, alpha1: 0.1, beta1: 0.8 }, global: undefined };
  console.table(
    Object.entries(starts).map(([name, start]) => {
      const run = () => fit(values, { model: 'garch', mean: 'constant', start });
      const [peer, { ms }] = byTurns(fGarch, () => ({ ms: medianTime(run) }));
      const compared = peer && {
        'fGarch ms': peer.ms,
        ratio: round(peer.ms / ms),
        'objective gain': round(run().objective - peer.objective, 3),
      };
      return { 'DEM/GBP': name, ms: round(ms, 2), ...(compared ?? { fGarch: 'not installed' }) };
    }),
  );
}

const repeated = (times) => {
  const longer = (values) => Array.from({ length: times }, () => values).flat();
  const indices = Object.fromEntries(FIVE.map((name) => [name, longer(market.indices[name])]));
  return {
    ...market,
    dates: longer(market.dates),
    returns: longer(market.returns),
    rates: longer(market.rates),
    indices,
  };
};
console.table(
  [1, 3, 10].map((times) => {
    const data = repeated(times);
    const run = () => fit(data, { model: 'egarch', maturities: FIVE, start: { lambda1: 0.05 } }).stdErrors;
    const ms = medianTime(run);
    globalThis.gc?.();
    globalThis.gc?.();
    const before = process.memoryUsage().arrayBuffers;
    run();
    const held = (process.memoryUsage().arrayBuffers - before) / 2 ** 20;
    return {
      'five-maturity EGARCH with errors, days': data.returns.length,
      ms: round(ms, 0),
      'MB of arrays': round(held),
    };
  }),
);
