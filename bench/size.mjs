// How often each test rejects a true hypothesis at 5%, and how often a 95% band holds the truth, on simulated markets.
// The truth is joint GARCH or EGARCH on 2011-2023, with errors in the VIX as large and as persistent as that fit's.
import {
  breakTest,
  confidenceBand,
  evaluate,
  fit,
  loadMarket,
  simulateMarket,
  sliceMarket,
  vuongTest,
  waldTest,
} from '../dist/index.js';

const MARKETS = Number(process.env.MARKETS ?? 400);
const BAND_DRAWS = 120;
const LEVEL = 0.05;

const market = await loadMarket({ from: '2011-01-04', to: '2023-12-29' });
const percent = (count, of = MARKETS) => `${((100 * count) / of).toFixed(1)}%`;

/**
 * Vuong's hypothesis is that two wrong models are equally wrong. GARCH markets are symmetric, so that holds for two
 * AGARCH models whose asymmetries are fixed at opposite values, if neither has a premium.
 */
function vuongOnEquals(truth, seed) {
  const symmetric = evaluate(market, { ...truth.spec, params: { ...truth.params, lambda1: 0 } });
  const sample = simulateMarket(symmetric, { seed });
  const { lambda1: _, ...start } = truth.params;
  const [left, right] = [0.2, -0.2].map((theta) =>
    fit(sample, { model: 'agarch', fixed: { theta, lambda1: 0 }, start }),
  );
  return (errors) => vuongTest(left, right, { errors });
}

function study(model) {
  const truth = fit(market, { model });
  const { spec, params } = truth;
  const all = Object.entries(params).map(([name, value]) => `${name} = ${value}`);
  const counts = {};
  const count = (name, amount) => {
    counts[name] = (counts[name] ?? 0) + amount;
  };
  for (let seed = 1; seed <= MARKETS; seed++) {
    const sample = simulateMarket(truth, { seed });
    const refit = (days) => fit(sliceMarket(sample, days), { ...spec, start: params });
    const [whole, before, after] = [{}, { to: '2020-02-19' }, { from: '2020-02-19' }].map(refit);
    const tests = {
      'Wald, lambda1': (errors) => waldTest(whole, `lambda1 = ${params.lambda1}`, { errors }),
      'Wald, beta1': (errors) => waldTest(whole, `beta1 = ${params.beta1}`, { errors }),
      'Wald, all parameters': (errors) => waldTest(whole, all, { errors }),
      'Break in 2020': (errors) => breakTest(before, after, { errors }),
      ...(model === 'garch' && { Vuong: vuongOnEquals(truth, seed) }),
    };
    const trueVix = evaluate(sample, { ...spec, params }).impliedVix.vix;
    for (const errors of ['hac', 'robust']) {
      for (const [name, test] of Object.entries(tests))
        count(`${name}, ${errors}: rejects`, test(errors).pValue < LEVEL);
      const options = { errors, seed, draws: BAND_DRAWS, onProgress() {} };
      const { lower, upper } = confidenceBand(whole, ({ impliedVix }) => impliedVix.vix, options);
      const held = trueVix.filter((level, day) => lower[day] <= level && level <= upper[day]);
      count(`Band for the VIX, ${errors}: holds`, held.length / trueVix.length);
    }
  }
  console.log(
    `${model.toUpperCase()}, on ${MARKETS} markets simulated from a fit to ${market.simulated ? 'simulated' : 'real'} data`,
  );
  for (const name of Object.keys(counts).sort()) console.log(`  ${name} ${percent(counts[name])}`);
}

study('garch');
study('egarch');
