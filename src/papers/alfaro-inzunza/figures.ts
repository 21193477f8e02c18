// The paper's Figures 1, 2, 4 and 5. Its Figure 3 is drawn in the notebook.
import { mean, sampleCorrelation } from 'simple-statistics';
import type { Market } from '../../core/market/market';
import type { TailProbability } from '../../core/pricing';
import { normalDensity } from '../../core/stats/distributions';
import { moments } from '../../core/stats/moments';
import { type Figure, type FigureSeries, figure, type Panel } from '../../present/figure';
import { formatted } from '../../present/format';
import { type Fits, fitsWhere, marketOf } from '../fits';
import type { FedProbabilities } from './fed';
import { figureTitle, isShown, rowLabel } from './paper';

/** Tail probabilities by the name of their row. */
export type Tails = Record<string, TailProbability[]>;

export const probabilitiesOf = (tail: TailProbability[]): number[] => tail.map(({ probability }) => probability);

const BINS = 80;

function densityPanel(values: number[]): Panel {
  const { min, max, mean: centre, variance } = moments(values);
  const width = (max - min) / BINS;
  const x = Array.from({ length: BINS }, (_, bin) => min + (bin + 0.5) * width);
  const y = x.map(() => 0);
  for (const value of values) y[Math.min(BINS - 1, Math.floor((value - min) / width))] += 1 / (values.length * width);
  const spread = Math.sqrt(variance);
  const normal = x.map((point) => normalDensity((point - centre) / spread) / spread);
  return {
    xLabel: 'Log return, percent',
    yLabel: 'Density',
    series: [
      { name: 'Returns', x, y, style: 'bars' },
      { name: 'Fitted normal', x, y: normal },
    ],
  };
}

/**
 * Figures 1 and 2: the returns, and the two series that come from option prices.
 * @example show(returnsAndOptionFigures(market, fed))
 */
export function returnsAndOptionFigures(market: Market, fed: FedProbabilities): Figure[] {
  const percent = market.returns.map((value) => 100 * value);
  const withMean = (title: string, yLabel: string, x: string[], y?: number[]): Panel[] =>
    y ? [{ title, yLabel, series: [{ x, y }], levels: [mean(y)] }] : [];
  return [
    figure({
      ...figureTitle(1, 'Daily returns and their distribution'),
      panels: [
        { yLabel: 'Log return, percent', series: [{ name: 'Returns', x: market.dates, y: percent }] },
        densityPanel(percent),
      ],
      columns: 2,
      source: market,
    }),
    figure({
      ...figureTitle(2, 'What option prices say, with the mean dotted'),
      panels: [
        ...withMean('The VIX', 'Points', market.dates, market.indices.vix),
        ...withMean('A large fall, by the Minneapolis Fed', 'Probability', fed.dates, fed.values),
      ],
      columns: 2,
      source: market,
    }),
  ];
}

/** A panel for each scale and weight. It has a line for each model, over the benchmark if there is one. */
function modelPanels(fits: Fits, x: string[], lineOf: (key: string) => number[], benchmark?: FigureSeries): Panel[] {
  return [...new Set(Object.keys(fits).map(rowLabel))].map((label) => {
    const keys = Object.keys(fits).filter((key) => rowLabel(key) === label);
    const lines = keys.map((key) => ({ name: fits[key].spec.model.toUpperCase(), x, y: lineOf(key) }));
    const marked = keys.every((key) => fits[key].converged) ? label : `${label} (not converged)`;
    if (!benchmark) return { title: marked, series: lines };
    const correlations = lines.map(({ y }) => formatted(sampleCorrelation(y, benchmark.y as number[]), 3));
    return { title: `${marked}: correlations ${correlations.join(', ')}`, series: [benchmark, ...lines] };
  });
}

/**
 * Figure 4: the implied VIX from returns alone, and with equal weights on each scale.
 * @example show(weightedVixFigure(fits))
 */
export function weightedVixFigure(fits: Fits): Figure {
  const market = marketOf(fits);
  const benchmark = { name: 'Market', x: market.dates, y: market.indices.vix as number[] };
  return figure({
    ...figureTitle(4, 'The model’s VIX and the market’s'),
    yLabel: 'VIX, points',
    panels: modelPanels(
      fitsWhere(fits, isShown),
      market.dates,
      (key) => fits[key].impliedVix.vix as number[],
      benchmark,
    ),
    columns: 2,
    source: market,
  });
}

/**
 * Figure 5: the models' probabilities of a large fall, over the Fed's.
 * @example show(tailFigure(fits, tails, fed))
 */
export function tailFigure(fits: Fits, tails: Tails, { dates, values }: FedProbabilities): Figure {
  const benchmark = values && { name: 'Minneapolis Fed', x: dates, y: values };
  return figure({
    ...figureTitle(5, 'The risk-neutral probability of a 20% fall'),
    yLabel: 'Probability',
    panels: modelPanels(fits, dates, (key) => probabilitiesOf(tails[key]), benchmark),
    columns: 2,
    source: marketOf(fits),
  });
}
