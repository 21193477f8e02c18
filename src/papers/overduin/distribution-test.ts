import type { Fit } from '../../core/estimate/fit';
import { processFor } from '../../core/estimate/spec';
import { chiSquareTest, type TestResult } from '../../core/stats/diagnostics';

const CLASSES = 20;

export const quantileOf = ({ spec, params }: Fit): ((probability: number) => number) =>
  processFor(spec).shocks.quantile(params);

/**
 * Pearson's test that the residuals follow the fit's own distribution of shocks, in twenty classes of equal probability.
 * Each shape parameter costs a degree of freedom. `below` and `above` are the shares beyond its 1% and 99% quantiles.
 * @example distributionTest(fit(market, { model: 'egarch', shocks: 't' })).pValue
 */
export function distributionTest(fit: Fit): TestResult & { below: number; above: number } {
  const { residuals, spec } = fit;
  const quantile = quantileOf(fit);
  const shareBelow = (probability: number): number => {
    const edge = quantile(probability);
    return residuals.filter((value) => value < edge).length / residuals.length;
  };
  const shares = [0, ...Array.from({ length: CLASSES - 1 }, (_, at) => shareBelow((at + 1) / CLASSES)), 1];
  const squares = shares.slice(1).reduce((sum, share, at) => sum + (share - shares[at] - 1 / CLASSES) ** 2, 0);
  const shapes = processFor(spec).shocks.parameters.filter(({ name }) => !(name in spec.fixed)).length;
  const test = chiSquareTest(residuals.length * CLASSES * squares, CLASSES - 1 - shapes);
  return { ...test, below: shareBelow(0.01), above: 1 - shareBelow(0.99) };
}
