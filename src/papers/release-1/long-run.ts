import { type Fit, fit } from '../../core/estimate/fit';
import { vixShare } from '../../core/estimate/spec';
import type { Market } from '../../core/market/market';
import { normalQuantile } from '../../core/stats/distributions';
import { type Figure, figure, type Panel } from '../../present/figure';
import { trustedErrors } from '../../present/fit-table';
import { mapWithProgress } from '../../present/progress';
import { longRunAsPrinted } from '../alfaro-inzunza/estimates';
import { figureTitle } from '../alfaro-inzunza/paper';
import { type Fits, marketOf } from '../fits';

/** Closer together near zero, where a little weight changes much. Each list leads away from equal weights. */
const LOWER = [0.35, 0.2, 0.1, 0.05, 0.02];
const HIGHER = [0.65, 0.8, 0.9];

/** Refits at each weight in turn, each search starting where the last one ended. */
function along(from: Fit, weights: number[]): Fit[] {
  let last = from;
  return weights.map((vixWeight) => {
    last = fit(from.market as Market, { ...from.spec, vixWeight, start: last.params });
    return last;
  });
}

function panelOf(middle: Fit, all: Fit[]): Panel {
  const { model, vixScale } = middle.spec;
  const given = all.filter(({ spec }) => spec.model === model && (spec.vixScale === vixScale || vixShare(spec) === 0));
  const sweep = [...given, ...along(middle, LOWER), ...along(middle, HIGHER)];
  sweep.sort((a, b) => vixShare(a.spec) - vixShare(b.spec));
  const line = (errors: number): (number | null)[] =>
    sweep.map((each) => {
      const { value, stdErrors } = longRunAsPrinted(each);
      const point = 100 * (value + (errors && errors * (stdErrors[trustedErrors(each.spec)] ?? Number.NaN)));
      return each.converged && Number.isFinite(point) ? Math.max(0, point) : null;
    });
  const reach = normalQuantile(0.975);
  const x = sweep.map(({ spec }) => vixShare(spec));
  return {
    title: `${model.toUpperCase()}, ${vixScale}`,
    series: [
      {
        name: 'Long-run volatility',
        x,
        y: line(0),
        style: 'line-points',
        band: { lower: line(-reach), upper: line(reach) },
      },
    ],
  };
}

/**
 * Figure 3: long-run volatility and its 95% band as the VIX's weight goes from 0 to 1, for each of the fits with equal
 * weights. A gap is a fit that did not converge, or has no long run.
 * @example show(longRunFigure(fits))
 */
export function longRunFigure(fits: Fits): Figure {
  const all = Object.values(fits);
  const middles = all.filter(({ spec }) => vixShare(spec) === 0.5);
  const panels = mapWithProgress('Refitting at each weight', middles, (middle) => panelOf(middle, all));
  // One range for all, set by the estimates: a band near a unit root would flatten every line.
  const estimates = panels.flatMap(({ series }) => Array.from(series[0].y)).filter((value) => value !== null);
  return figure({
    ...figureTitle(3, 'Long-run volatility by the weight on the VIX, with 95% bands'),
    xLabel: 'Weight on the VIX',
    yLabel: 'Percent a year',
    ...(estimates.length > 0 && { yRange: [0.7 * Math.min(...estimates), 1.45 * Math.max(...estimates)] }),
    panels,
    columns: 3,
    source: marketOf(fits),
  });
}
