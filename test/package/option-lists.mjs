// The options that each public function takes, read from the error that it gives for an unknown one.
import { fileURLToPath } from 'node:url';

const UNKNOWN = { 'no such option': 1 };

/** For each function, a call of it with these options. */
function callsOf(library, replicate, market) {
  const garch = library.fit(market, { model: 'garch' });
  const given = library.fromParameters({ model: 'garch', params: garch.params, state: { h: 1e-4 } });
  const diffusion = library.fitDiffusion(market);
  const tested = () => library.backtest(market, { models: [{ model: 'garch' }], from: market.dates.at(-40) });
  const alone = ['loadMarket', 'marketFrom', 'download', 'defineModel', 'fromParameters', 'figure'];
  const contracts = ['blackScholes', 'impliedVolatility'];
  const onMarket = ['fit', 'evaluate', 'backtest', 'fitDiffusion', 'evaluateDiffusion'];
  const onFit = ['forecast', 'valueAtRisk', 'expectedVolatility', 'vixFigure', 'priceOptions', 'calibrate'];
  const simulations = ['simulatePaths', 'tailProbabilities', 'priceVixFutures'];
  const withFirst = (names, ...first) => names.map((name) => [name, (options) => library[name](...first, options)]);
  return Object.fromEntries([
    ...withFirst([...alone, ...contracts]),
    ...withFirst(onMarket, market),
    ...withFirst([...onFit, ...simulations], garch),
    ...withFirst(['readSeries', 'readOptions'], fileURLToPath(new URL('../fixtures/two-prices.csv', import.meta.url))),
    ...withFirst(['table', 'contractsFrom'], []),
    ...withFirst(['finding'], 'A result.'),
    ...withFirst(['modelConfidenceSet'], { first: [1, 2, 3], second: [3, 2, 1] }),
    ...withFirst(['profileLikelihood'], garch, 'beta1'),
    ...withFirst(['likelihoodSurface'], garch, 'alpha1', 'beta1'),
    ...withFirst(['carryForward'], given, market),
    ...withFirst(['filterDiffusion'], diffusion),
    ['scoreForecasts', async (options) => library.scoreForecasts(await tested(), options)],
    ['asInThesis', (options) => replicate.asInThesis(market, { model: 'garch' }, options)],
  ]);
}

export async function optionLists(library, replicate) {
  const market = await library.loadMarket({ from: '2021-01-04', to: '2022-12-30' });
  const lists = {};
  for (const [name, call] of Object.entries(callsOf(library, replicate, market))) {
    try {
      await call(UNKNOWN);
    } catch ({ message }) {
      const choices = message.split('Choose from')[1] ?? '';
      lists[name] = [...choices.matchAll(/'(\w+)'/g)].map(([, option]) => option);
    }
  }
  return lists;
}
