// One helper for each table, over the general ones.
import type { Market } from '../../core/market/market';
import type { Table } from '../../present/table';
import type { FedProbabilities } from '../alfaro-inzunza/fed';
import { probabilitiesOf, type Tails } from '../alfaro-inzunza/figures';
import { printedTable } from '../alfaro-inzunza/paper';
import { describeSeries, estimatesTable, pricingTable } from '../fit-tables';
import { type Fits, marketOf } from '../fits';
import { thesisSeries } from '../overduin/data';
import { mapValues, published } from '../published';
import { seriesTable } from '../series-table';

/** The trading days that the thesis's text gives each index. `asInThesis` has those that its numbers need. */
export const THESIS_DAYS = { vix9d: 7, vix: 21, vix3m: 63, vix6m: 121, vix1y: 252 };

/** The summary statistics of each series in Table 1 of Overduin (2024), as numbers. */
export const describedSeries = (market: Market): Record<string, Record<string, number>> =>
  mapValues(thesisSeries(market), describeSeries);

/** Table 1 of Overduin (2024), which describes the data, beside our own statistics. */
export const dataTable = (market: Market): Table =>
  seriesTable(published('overduin-2024', 'Table 1'), thesisSeries(market), market);

/** One of the tables of VIX pricing errors in Overduin (2024), beside the errors of these fits. */
export const thesisPricingTable = (table: 'Table 3' | 'Table 5' | 'Table 7', fits: Fits): Table =>
  pricingTable(published('overduin-2024', table), fits);

/** Table 8 of Overduin (2024), which describes EGARCH's standardised residuals under each measure, beside ours. */
export function residualTable(byMeasure: Record<'LRNVR' | 'mLRNVR', Fits>): Table {
  const fits: Fits = {};
  for (const [measure, each] of Object.entries(byMeasure))
    for (const [name, fit] of Object.entries(each)) fits[name.replace('EGARCH', measure)] = fit;
  const series = mapValues(fits, ({ residuals }) => residuals);
  return seriesTable(published('overduin-2024', 'Table 8'), series, fits, 'The standardised residuals of EGARCH');
}

/** One of Alfaro and Inzunza's tables of estimates, beside these fits. */
export const weightedEstimatesTable = (name: 'Table 1' | 'Table 2', fits: Fits): Table =>
  estimatesTable(printedTable(name), fits);

/** One of Alfaro and Inzunza's tables that describe the implied VIX, beside that of these fits. */
export function vixDistributionTable(name: 'Table 3' | 'Table 4', fits: Fits): Table {
  const series = { 'Cboe VIX': marketOf(fits).indices.vix, ...mapValues(fits, ({ impliedVix }) => impliedVix.vix) };
  return seriesTable(printedTable(name), series, fits, 'The implied index');
}

/** One of Alfaro and Inzunza's tables that describe the probability of a 20% fall, beside ours. */
export function tailDistributionTable(
  name: 'Table 5' | 'Table 6',
  fits: Fits,
  tails: Tails,
  fed: FedProbabilities,
): Table {
  const series = { 'Minneapolis Fed': fed.values, ...mapValues(tails, probabilitiesOf) };
  return seriesTable(printedTable(name), series, fits, 'The probability of a 20% fall');
}

/** Wu and Zhou's Table 1, which describes the 50ETF's returns and the iVIX, beside our own statistics. */
export const shanghaiStatistics = (market: Market): Table =>
  seriesTable(published('wu-zhou-2016', 'Table 1'), { '50ETF': market.returns, iVIX: market.indices.vix }, market);
