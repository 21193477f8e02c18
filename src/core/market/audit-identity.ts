// Whether each series is what it was given as, on the days that it claims.
import { median } from 'simple-statistics';
import { natureOf } from './audit-returns';
import { countUpTo, dayNumber, weekdayCounts } from './dates';
import { type Market, SERIES_NAMES, type SeriesName, type Warning } from './market';
import { seriesNamed } from './names';
import { RATE_UNITS } from './units';

const WORDS: Partial<Record<SeriesName, string>> = {
  prices: 'a price',
  rate: 'an interest rate',
  vix: 'a one-month volatility index',
};

/** A heading that names another series, or values that are another's. */
export function wrongSeries({ series, indices, rates, fromReturns }: Market, name: SeriesName): Warning[] {
  const { source, values = [] } = series[name] ?? {};
  const found = (cause: string): Warning[] => [
    { code: 'wrong-series', message: `${name} ${cause}. Check its file and column.` },
  ];
  const named = source && seriesNamed(source.column);
  // A volatility index can be modelled as a price, and other maturities are often headed just VIX or SPX.
  const isLoose = name === 'prices' ? !indices.vix && named !== 'rate' : name !== 'rate' && named === 'vix';
  const describesIndex = named === 'prices' && /vol|iv/i.test(source?.column ?? '');
  if (named && named !== name && !isLoose && !describesIndex) {
    return found(`is read from the column '${source.column}' of ${source.path}, which names ${WORDS[named] ?? named}`);
  }
  if (name === 'prices') {
    const areRatios = !fromReturns && natureOf(values) === 'ratios';
    return areRatios ? found('stays around one value as price ratios do, and those must be given as returns') : [];
  }
  const own = name === 'rate' ? rates : indices[name];
  const twin = Object.entries(indices).find(
    ([other, points]) =>
      (name === 'rate' || SERIES_NAMES.indexOf(other as SeriesName) < SERIES_NAMES.indexOf(name)) &&
      points.length >= 20 &&
      points.some((value) => value !== points[0]) &&
      points.every((value, t) => value === own?.[t]),
  );
  return twin ? found(`has the same values as ${twin[0]}`) : [];
}

/** By how many days a series' week is off Monday to Friday: -1 if it runs from Sunday to Thursday. */
function weekShift({ series, from, to }: Market, name: SeriesName): number {
  const all = series[name]?.dates ?? [];
  const dates = all.slice(Math.max(0, countUpTo(all, from) - 1), countUpTo(all, to));
  const [sundays, mondays, , wednesdays, , fridays, saturdays] = weekdayCounts(dates.map(dayNumber));
  const replaces = (weekend: number, weekday: number): boolean =>
    weekend > Math.max(2, wednesdays / 2) && wednesdays > 2 && weekday <= weekend / 20;
  return replaces(sundays, fridays) ? -1 : Number(replaces(saturdays, mondays));
}

/** Some markets do trade from Sunday to Thursday, so series that all agree on that are let be. */
export function shiftedWeeks(market: Market): Warning[] {
  const names = SERIES_NAMES.filter((name) => market.series[name] && name !== 'rate');
  const shifts = names.map((name) => weekShift(market, name));
  if (names.length > 1 && shifts.every((shift) => shift === -1)) return [];
  return names.flatMap((name, at) => {
    if (shifts[at] === 0) return [];
    const [days, way] = shifts[at] < 0 ? ['Sunday to Thursday', 'early'] : ['Tuesday to Saturday', 'late'];
    const message = `The rows of ${name} fall on ${days}. Unless its market trades on those days, its dates are a day ${way}, as when local times are written in UTC: export it with local dates.`;
    return [{ code: 'shifted-dates', message, series: name }];
  });
}

export function rateUnit({ series }: Market): Warning[] {
  const values = Array.from(series.rate?.values ?? [], Math.abs).filter((value) => value > 0);
  if (values.length === 0) return [];
  const typical = median(values);
  // Rates near zero are real, but they are quoted to three decimals at most and they move.
  const fine =
    values.filter((value) => Math.abs(value * 1000 - Math.round(value * 1000)) > 1e-3).length > values.length / 2;
  // No rate has stayed this low for four years, but one in percent a day always does.
  const staysLow = values.length > 1000 && values.every((value) => value < 0.07);
  const isDoubtful = fine || staysLow || /^rf$/i.test(series.rate?.source?.column ?? '');
  const small = values.every((value) => value < 0.2) && (isDoubtful || values.every((value) => value === values[0]));
  // Policy rates in whole percent exist, but they do not move from day to day.
  const moves = values.filter((value, at) => at > 0 && value !== values[at - 1]).length;
  const whole = moves > 10 + values.length / 10 && values.every((value) => Math.abs(value - Math.round(value)) < 1e-6);
  if (!small && !whole && typical < 25) return [];
  const units = small ? (['fraction', 'percent-a-day', 'fraction-a-day'] as const) : (['basis-points'] as const);
  const choices = [...units, 'percent' as const]
    .filter((unit) => unit === 'percent' || typical * RATE_UNITS[unit] < 25)
    .map((unit) => `'${unit}' for ${Number((typical * RATE_UNITS[unit]).toPrecision(3))}% a year`);
  const message = `The rate is typically ${typical.toPrecision(3)}, so its unit looks like ${small ? 'a fraction, or a rate a day' : 'basis points'}, but it was used as percent a year. Set rateUnit (--rate-unit): ${choices.join(', ')}.`;
  return [{ code: 'wrong-unit', message }];
}
