// Tables 3 and 4, and the statistics that they share with Tables 5 and 6.
import { quantile } from 'simple-statistics';
import type { Fit } from '../../core/estimate/fit';
import { moments } from '../../core/stats/moments';
import type { Table } from '../../present/table';
import { type Cause, type ComparedColumn, compare } from '../compare';
import { describeSeries, marketOf, STATISTICS } from '../fit-tables';
import type { Fits } from '../plan';
import { fitsWhere, isShown, modelOf, printedTable, rowLabel } from './plan';

export function distributionOf(values: number[]): Record<string, number> {
  const { variance, kurtosis, ...rest } = moments(values);
  const [p10, p25, median, p75, p90] = quantile(values, [0.1, 0.25, 0.5, 0.75, 0.9]);
  return { ...rest, sd: Math.sqrt(variance), kurtosis: kurtosis - 3, p10, p25, median, p75, p90 };
}

/** `level` is the kind of the numbers that are in the series' own units. */
export function distributionColumns(level: ComparedColumn['kind']): Record<string, ComparedColumn> {
  const inUnits = (label: string): ComparedColumn => ({ kind: level, label });
  return {
    mean: inUnits('Mean'),
    sd: { kind: 'moment', label: 'SD', digits: level === 'probability' ? 3 : 2 },
    skewness: STATISTICS.skewness,
    kurtosis: { kind: 'moment', label: 'Excess kurt.' },
    min: inUnits('Min'),
    p10: inUnits('10%'),
    p25: inUnits('25%'),
    median: inUnits('Median'),
    p75: inUnits('75%'),
    p90: inUnits('90%'),
    max: inUnits('Max'),
  };
}

const otherWeight = (vixAlone?: Fit): Cause | undefined =>
  vixAlone && {
    reason: 'This is the number of the fit to the VIX alone, where the paper’s text has equal weights.',
    values: distributionOf(vixAlone.impliedVix.vix as number[]),
  };

/**
 * Table 3 (GARCH) or Table 4 (TGARCH): the distribution of the implied VIX beside the market's.
 * @example show(vixDistributionTable('Table 3', fits))
 */
export function vixDistributionTable(name: 'Table 3' | 'Table 4', fits: Fits): Table {
  const model = modelOf(name);
  const market = marketOf(fits);
  const described = (values: number[] = []): Record<string, number> => ({
    ...describeSeries(values),
    ...distributionOf(values),
  });
  const { ar1, ar10, ar30 } = STATISTICS;
  const shown = fitsWhere(fits, (fit) => fit.spec.model === model && isShown(fit));
  return compare({
    printed: printedTable(name),
    title: `The VIX implied by ${model.toUpperCase()}`,
    market,
    columns: { ...distributionColumns('indexPoints'), ar1, ar10, ar30 },
    rows: [
      { key: 'Cboe VIX', label: 'Market VIX', values: described(market.indices.vix) },
      ...Object.entries(shown).map(([key, { impliedVix, converged }]) => ({
        key,
        label: rowLabel(key),
        converged,
        values: described(impliedVix.vix),
        causes: [() => otherWeight(fits[key.replace(/0\.5$/, '1')])],
      })),
    ],
  });
}
