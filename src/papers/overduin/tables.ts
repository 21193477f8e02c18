import { mean, sampleVariance } from 'simple-statistics';
import type { Result } from '../../core/estimate/evaluate';
import { jarqueBera } from '../../core/stats/diagnostics';
import { twoSidedStudent } from '../../core/stats/distributions';
import { moments } from '../../core/stats/moments';
import type { Table } from '../../present/table';
import { type Cause, compare, type Numbers } from '../compare';
import { marketOf, pricingTable, printedEstimateCauses, rowOf, STATISTICS } from '../fit-tables';
import type { Fits } from '../plan';
import { type PublishedTable, published } from '../published';
import { agrees } from '../tolerances';

const thesis = (table: string): PublishedTable => published('overduin-2024', table);

/** The test that gives the thesis's p-values. Welch's has the variance of the model's index in place of the errors'. */
export function thesisPValue(observed: number[], implied: number[]): number {
  const errors = observed.map((value, at) => value - implied[at]);
  const standardError = Math.sqrt((sampleVariance(observed) + sampleVariance(errors)) / errors.length);
  return twoSidedStudent(mean(errors) / standardError, errors.length - 1);
}

const kurtosisMisprint = ({ kurtosis }: Numbers): (Cause | undefined)[] => [
  agrees('moment', kurtosis, thesis('Table 1').rows.vix.kurtosis)
    ? { reason: 'A misprint: the thesis’s Table 1 gives our value for the same series.', covers: ['kurtosis'] }
    : undefined,
];

const ESTIMATES_BEHIND = { 'Table 3': 'Table 2', 'Table 5': 'Table 4', 'Table 7': 'Table 6' };

/** One of the thesis's three tables of pricing errors, with its own t-test. */
export const thesisPricingTable = (table: keyof typeof ESTIMATES_BEHIND, fits: Fits): Table =>
  pricingTable(thesis(table), fits, {
    estimates: [thesis(ESTIMATES_BEHIND[table])],
    pValue: thesisPValue,
    marketCauses: kurtosisMisprint,
    notes: [
      'The t-test is the thesis’s: its standard error adds the variances of the market’s index and of the errors.',
    ],
  });

/** The thesis's Table 8, from EGARCH fits named as in its Tables 4 and 6. */
export function residualTable(byMeasure: Record<'LRNVR' | 'mLRNVR', Fits>): Table {
  const statistics = ({ residuals }: Result): Numbers => {
    const { statistic, pValue } = jarqueBera(residuals);
    return { ...moments(residuals), jarqueBera: statistic, pValue };
  };
  const rows = Object.entries(byMeasure).flatMap(([measure, fits]) =>
    Object.entries(fits).map(([name, fit]) => ({
      ...rowOf(name, fit, fits),
      key: name.replace('EGARCH', measure),
      label: name.replace('EGARCH, ', ''),
      panel: measure,
      values: statistics(fit),
      causes: printedEstimateCauses(fit, thesis(measure === 'LRNVR' ? 'Table 4' : 'Table 6').rows[name], statistics),
    })),
  );
  const { variance, skewness, kurtosis } = STATISTICS;
  return compare({
    printed: thesis('Table 8'),
    title: 'The standardised residuals of EGARCH',
    market: marketOf(byMeasure.LRNVR),
    columns: {
      mean: { kind: 'moment', label: 'Mean' },
      skewness,
      variance,
      kurtosis,
      jarqueBera: { kind: 'statistic', label: 'Jarque-Bera' },
      pValue: { kind: 'pValue', label: 'p' },
    },
    rows,
  });
}
