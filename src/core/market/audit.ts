// Checks for the faults that real downloads have. Each threshold lies beyond anything in clean index data since 1990.
import { misalignment, notDaily, paddedWeekends, repeatedValues, shiftedWeeks, shortWindow } from './audit-dates';
import { copiesPrices, rateFollowsMarket, wrongRateUnit, wrongSeries, wrongVixUnit } from './audit-identity';
import { maturitiesOf } from './audit-measures';
import { priceJumps, rateJumps, spikes, vixJumps } from './audit-moves';
import type { Market, SeriesName, Warning } from './market';

export { auditReturns } from './audit-returns';

/** The findings, each marked with the series at fault. */
const about = (series: SeriesName, ...found: Warning[][]): Warning[] =>
  found.flat().map((warning) => ({ ...warning, series }));

function rateWarnings(market: Market, isUnitKnown: boolean): Warning[] {
  const [wrong] = [...wrongSeries(market, 'rate'), ...rateFollowsMarket(market)];
  if (wrong) return [wrong];
  return [...(isUnitKnown ? [] : wrongRateUnit(market)), ...rateJumps(market)];
}

/**
 * What looks wrong in a market. Where a cause is known, its symptoms are not reported as faults of their own.
 * `isRateUnitKnown` leaves out the check of the rate's unit. `asked` is the window that the user asked for.
 */
export function audit(market: Market, asked: { from?: string; to?: string }, isRateUnitKnown = false): Warning[] {
  const maturities = maturitiesOf(market);
  const dailySeries: SeriesName[] = ['prices', ...maturities.map(([name]) => name)];
  const shifted = shiftedWeeks(market);
  const jumps = priceJumps(market);
  return [
    ...shifted,
    ...dailySeries.flatMap((name) => about(name, wrongSeries(market, name))),
    ...about('prices', shortWindow(market, asked), jumps, paddedWeekends(market)),
    ...about('rate', rateWarnings(market, isRateUnitKnown)),
    ...dailySeries.flatMap((name) => about(name, notDaily(market, name), repeatedValues(market, name))),
    ...spikes(market).filter(({ series }) => series !== 'prices' || jumps.length === 0),
    ...maturities.flatMap(([name, values]) =>
      about(
        name,
        shifted.length > 0 ? [] : misalignment(market, name, values),
        wrongVixUnit(market, name, values),
        vixJumps(market, name, values),
        copiesPrices(market, name, values),
      ),
    ),
  ];
}
