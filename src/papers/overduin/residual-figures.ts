import { interquartileRange, sampleStandardDeviation } from 'simple-statistics';
import type { Fit } from '../../core/estimate/fit';
import { normalDensity, normalQuantile } from '../../core/stats/distributions';
import { autocorrelation } from '../../core/stats/moments';
import { type Figure, type FigureOptions, figure, type Panel } from '../../present/figure';
import { labelled } from '../../present/vix-figure';
import type { Fits } from '../fits';
import { withoutRepeats } from '../row-layout';
import { quantileOf } from './distribution-test';

const LAGS = Array.from({ length: 20 }, (_, at) => at + 1);
const GRID = Array.from({ length: 161 }, (_, at) => -5 + at / 16);

/** A Gaussian kernel estimate, with Silverman's bandwidth. */
function densityOf(values: number[]): number[] {
  const spread = Math.min(sampleStandardDeviation(values), interquartileRange(values) / 1.34);
  const width = 0.9 * spread * values.length ** -0.2;
  return GRID.map(
    (x) => values.reduce((sum, value) => sum + normalDensity((x - value) / width), 0) / (values.length * width),
  );
}

/** All of the 50 most extreme at each end. Further in, the points of a QQ plot run together, so fewer look the same. */
const visibleRanks = (count: number): number[] =>
  Array.from({ length: count }, (_, rank) => rank).filter(
    (rank) => rank % Math.ceil((1 + Math.min(rank, count - 1 - rank)) / 50) === 0,
  );

const PANELS = {
  density: ({ residuals }: Fit): Panel => ({
    xLabel: 'Standardised residual',
    yLabel: 'Density',
    series: [
      { name: 'Residuals', x: GRID, y: densityOf(residuals) },
      { name: 'Standard normal', x: GRID, y: GRID.map(normalDensity), style: 'dashed' },
    ],
  }),
  autocorrelations: ({ residuals }: Fit): Panel => ({
    xLabel: 'Lag, days',
    yLabel: 'Autocorrelation',
    levels: [0.025, 0.975].map((tail) => normalQuantile(tail) / Math.sqrt(residuals.length)),
    series: [{ x: LAGS, y: LAGS.map((lag) => autocorrelation(residuals, lag)), style: 'bars' }],
  }),
  time: ({ residuals, market }: Fit): Panel => ({
    yLabel: 'Standardised residual',
    series: [{ x: market?.dates ?? residuals.map((_, at) => at + 1), y: residuals }],
  }),
  quantiles: (fit: Fit): Panel => {
    const { residuals } = fit;
    const sorted = residuals.toSorted((a, b) => a - b);
    const ranks = visibleRanks(sorted.length);
    const expected = ranks.map((rank) => (rank + 0.5) / sorted.length).map(quantileOf(fit));
    const ends = [expected[0], expected[expected.length - 1]];
    return {
      xLabel: 'Fitted quantile',
      yLabel: 'Residual quantile',
      series: [
        { name: 'Residuals', x: expected, y: ranks.map((rank) => sorted[rank]), style: 'points' },
        { name: 'Fitted distribution', x: ends, y: ends, style: 'dashed' },
      ],
    };
  },
};

/**
 * One view of the standardised residuals, with a panel for each fit.
 * @example show(residualFigure('quantiles', { EGARCH: egarch }, { title: 'QQ plot' }))
 */
export function residualFigure(
  view: keyof typeof PANELS,
  fits: Fits,
  options: Pick<FigureOptions, 'title' | 'name'> = {},
): Figure {
  const panels = labelled(withoutRepeats(fits)).map(([title, fit]) => ({ title, ...PANELS[view](fit) }));
  return figure({
    ...options,
    panels,
    columns: view === 'time' ? 1 : panels.length === 3 ? 3 : 2,
    source: Object.values(fits)[0],
  });
}
