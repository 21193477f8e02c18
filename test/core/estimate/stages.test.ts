// For each stage of the global search, a sample on which the search ends lower without it. The samples are single years
// of the simulated market, since short ones have the most maxima.
import { expect, it } from 'vitest';
import { defineModel, fit, marketFrom } from '../../../src';
import { fitProblem } from '../../../src/core/estimate/fit';
import { Likelihood } from '../../../src/core/estimate/likelihood';
import { STAGES, searchGlobally } from '../../../src/core/estimate/search/global';
import { simulatedSeries } from '../../../src/core/market/simulated';

const series = simulatedSeries();
const marketOf = (year) => marketFrom({ ...series, from: `${year}-01-05`, to: `${year}-12-30` });

function lossWithout(stage, market, options) {
  const { sample, spec, space, maxIterations } = fitProblem(market, options);
  const maximumWith = (stages) => searchGlobally(new Likelihood(sample, spec), space, maxIterations, stages)[0].value;
  const all = Object.values(STAGES);
  return maximumWith(all) - maximumWith(all.filter((each) => each !== STAGES[stage]));
}

const CASES = [
  ['fromSpecialCases', 2003, { model: 'cgarch', measure: 'mLRNVR' }, 10],
  ['fromOtherStarts', 1992, { model: 'cgarch', data: 'vix' }, 10],
  ['alongPremium', 2002, { model: 'egarch', data: 'vix' }, 5],
  ['continueLeader', 2017, { model: 'agarch', data: 'returns' }, 0.01],
  ['acrossBreakpoints', 1993, { model: 'acgarch' }, 1],
];

it.each(CASES)('the search ends lower without %s', (stage, year, options, leastLoss) => {
  expect(lossWithout(stage, marketOf(year), options)).toBeGreaterThan(leastLoss);
});

// Given all their iterations, the other stages make up for this one on every sample that has been tried.
it('a short search ends lower without fromTypicalStart, which alone uses the start that the author gave', () => {
  const market = marketOf(1992);
  const { params } = fit(market, { model: 'garch' });
  const model = defineModel({ name: 'own', equations: ["h' = alpha0 + alpha1 * e^2 + beta1 * h"], start: params });
  expect(lossWithout('fromTypicalStart', market, { model, maxIterations: 1 })).toBeGreaterThan(0.1);
});

it('has a case for every stage', () => {
  expect(['fromTypicalStart', ...CASES.map(([stage]) => stage)]).toEqual(Object.keys(STAGES));
});
