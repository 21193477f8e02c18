import { type DiffusionFit, fitDiffusion } from '../../core/diffusion/fit';
import { DIFFUSION_PARAMETERS } from '../../core/diffusion/model';
import type { Market } from '../../core/market/market';
import { jarqueBera } from '../../core/stats/diagnostics';
import { moments } from '../../core/stats/moments';
import { diffusionErrorCell } from '../../present/diffusion';
import { formatted } from '../../present/format';
import type { Table } from '../../present/table';
import { type ComparedColumn, type ComparedRow, compare, type Numbers } from '../compare';
import { isPaperSample, type PublishedTable, published } from '../published';
import { withFirstDay } from './sample';

/** The paper's 244 days, and why they are not ours. */
function paperSample(market: Market, printed: PublishedTable): { market: Market; reason: string } | undefined {
  const whole = isPaperSample(market, printed.sample) ? withFirstDay(market) : undefined;
  if (!whole) return undefined;
  const origin = whole.inferred ? 'which the printed mean puts at' : 'when the iVIX was';
  return {
    market: whole.market,
    reason: `The paper has one more day, ${market.from}, ${origin} ${formatted(whole.index, 2)}. With that day we get the printed number.`,
  };
}

function described(values: number[]): Numbers {
  const { variance, ...rest } = moments(values);
  const { statistic, pValue } = jarqueBera(values);
  return { ...rest, standardDeviation: Math.sqrt(variance), jarqueBera: statistic, pValue };
}

/** Wu and Zhou's Table 1. */
export function shanghaiStatistics(market: Market): Table {
  const printed = published('wu-zhou-2016', 'Table 1');
  const whole = paperSample(market, printed);
  const row = (key: string, label: string, series: (market: Market) => number[]): ComparedRow => ({
    key,
    label,
    values: described(series(market)),
    causes: [whole && { reason: whole.reason, values: described(series(whole.market)) }],
  });
  const moment = (label: string): ComparedColumn => ({ kind: 'moment', label, digits: 4 });
  return compare({
    printed,
    title: 'Descriptive statistics',
    market,
    columns: {
      mean: moment('Mean'),
      min: moment('Min'),
      max: moment('Max'),
      standardDeviation: moment('Std. dev.'),
      skewness: moment('Skewness'),
      kurtosis: moment('Kurtosis'),
      jarqueBera: { kind: 'statistic', label: 'Jarque-Bera', digits: 3 },
      pValue: { kind: 'pValue', label: 'p-value' },
    },
    rows: [row('50ETF', 'Returns', ({ returns }) => returns), row('iVIX', 'Index', ({ indices }) => indices.vix ?? [])],
  });
}

/** Wu and Zhou's Table 2. On their sample a second row refits the model with their first day put back. */
export function diffusionEstimates(fit: DiffusionFit): Table {
  const printed = published('wu-zhou-2016', 'Table 2');
  const names = DIFFUSION_PARAMETERS.filter((name) => name !== 'h0');
  const row = (key: string, each: DiffusionFit): ComparedRow => ({
    key,
    label: `${each.market.returns.length} days`,
    values: { ...each.params, logLik: each.logLik },
    errors: { Hessian: Object.fromEntries(names.map((name) => [name, diffusionErrorCell(each, name)])) },
    converged: each.converged,
  });
  const whole = paperSample(fit.market, printed);
  const refit = whole && fitDiffusion(whole.market, { ...fit.spec, fixed: fit.fixed });
  const longer = refit && row('with the first day', refit);
  const cause =
    whole && refit?.converged
      ? { reason: whole.reason, values: longer?.values, errors: refit.stdErrors.hessian }
      : undefined;
  return compare({
    printed,
    title: 'Estimates of the GARCH diffusion',
    market: fit.market,
    columns: {
      ...Object.fromEntries(names.map((name) => [name, { kind: 'estimate', digits: 4 }])),
      logLik: { kind: 'logLik', label: 'ln L', digits: 3 },
    },
    rows: [{ ...row('GARCH diffusion', fit), causes: [cause] }, ...(longer ? [longer] : [])],
  });
}
