import { interquartileRange, sampleStandardDeviation } from 'simple-statistics';
import type { Fit } from '../../core/estimate/fit';
import { normalDensity, normalQuantile } from '../../core/stats/distributions';
import { autocorrelation } from '../../core/stats/moments';
import { type Figure, type FigureOptions, figure, type Panel } from '../../present/figure';
import { labelled } from '../../present/vix-figure';
import type { Fits } from '../fits';
import { withoutRepeats } from '../row-layout';
import { quantileOf } from './distribution-test';

const LONGEST_LAG = 20;
const LAGS = Array.from({ length: LONGEST_LAG }, (_, at) => at + 1);

/** Densities are drawn from -5 to 5 standard deviations. */
const GRID_EDGE = 5;
const POINTS_PER_UNIT = 16;
const GRID = Array.from({ length: 2 * GRID_EDGE * POINTS_PER_UNIT + 1 }, (_, at) => -GRID_EDGE + at / POINTS_PER_UNIT);

/** The two ends of a 95% band. */
const BAND_PROBABILITIES = [0.025, 0.975];

/** A Gaussian kernel estimate, with Silverman's bandwidth: 0.9 min(s, IQR / 1.34) n^(-1/5). */
function densityOf(values: number[]): number[] {
  const spread = Math.min(sampleStandardDeviation(values), interquartileRange(values) / 1.34);
  const bandwidth = 0.9 * spread * values.length ** -0.2;
  return GRID.map((point) => {
    const kernelSum = values.reduce((sum, value) => sum + normalDensity((point - value) / bandwidth), 0);
    return kernelSum / (values.length * bandwidth);
  });
}

const RANKS_PER_BLOCK = 50;

/**
 * The ranks that a QQ plot draws: all of the 50 most extreme at each end, every second of the next 50, and so on.
 * Towards the middle the points run together, so fewer of them look the same.
 */
function visibleRanks(count: number): number[] {
  const ranks = Array.from({ length: count }, (_, rank) => rank);
  return ranks.filter((rank) => {
    const placeFromEnd = 1 + Math.min(rank, count - 1 - rank);
    const step = Math.ceil(placeFromEnd / RANKS_PER_BLOCK);
    return rank % step === 0;
  });
}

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
    levels: BAND_PROBABILITIES.map((probability) => normalQuantile(probability) / Math.sqrt(residuals.length)),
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
    const probabilities = ranks.map((rank) => (rank + 0.5) / sorted.length);
    const expected = probabilities.map(quantileOf(fit));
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
 * Draws one view of the standardised residuals, with a panel for each fit.
 * @param view Their `'density'`, their `'autocorrelations'`, their path through `'time'`, or their `'quantiles'` against
 * those of the fitted distribution.
 * @param options `title` is the caption, and `name` names the exported files.
 * @example show(residualFigure('quantiles', { EGARCH: egarch }, { title: 'QQ plot' }))
 */
export function residualFigure(
  view: keyof typeof PANELS,
  fits: Fits,
  options: Pick<FigureOptions, 'title' | 'name'> = {},
): Figure {
  const panels = labelled(withoutRepeats(fits)).map(([title, fit]) => ({ title, ...PANELS[view](fit) }));
  // A path through time needs the whole width. Other panels stand in pairs, unless three would leave one alone.
  const sideBySide = panels.length === 3 ? 3 : 2;
  const columns = view === 'time' ? 1 : sideBySide;
  return figure({ ...options, panels, columns, source: Object.values(fits)[0] });
}
