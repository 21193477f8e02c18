// The tables and figures of the checks that follow a fit.
import type { Band, BreakTest, VuongTest, WaldTest } from '../core/checks';
import { isResult } from '../core/estimate/evaluate';
import { type Fit, isFit } from '../core/estimate/fit';
import type { WithWarnings } from '../core/estimate/warnings';
import type { NewsImpact } from '../core/simulate';
import { normalQuantile } from '../core/stats/distributions';
import { type Figure, figure, type Panel } from './figure';
import { ERROR_NAMES, specText, trustedErrors } from './fit-table';
import { formatted } from './format';
import { nameOfMarket } from './market-name';
import { type Notice, notice } from './notice';
import { type Table, table } from './table';

type View = Table | Figure | Notice;

const warningsOf = ({ warnings = [] }: WithWarnings): string[] => [
  ...new Set(warnings.map(({ code, message }) => `Warning (${code}): ${message}`)),
];

function pText(pValue: number): string {
  const text = formatted(pValue, 'p');
  return text.startsWith('<') ? `p ${text}` : `p = ${text}`;
}

function chiSquareNote({ statistic, degreesOfFreedom, pValue, errors }: WaldTest | BreakTest): string {
  const degrees = `${degreesOfFreedom} ${degreesOfFreedom === 1 ? 'degree' : 'degrees'} of freedom`;
  return `The Wald statistic, with ${ERROR_NAMES[errors]} errors, is ${formatted(statistic, 2)} on ${degrees}: ${pText(pValue)}.`;
}

function waldTable(test: WaldTest): Table {
  const errors = `${ERROR_NAMES[test.errors]} s.e.`;
  const rows = test.restrictions.map(({ text, gap, stdError }) => ({
    Restriction: text,
    'Left less right': gap,
    [errors]: stdError,
    t: gap / stdError,
  }));
  return table(rows, {
    title: `A Wald test in ${specText(test.spec)}`,
    digits: { 'Left less right': 'auto', [errors]: 'auto', t: 2 },
    notes: [chiSquareNote(test), ...warningsOf(test)],
    source: test,
  });
}

function breakTable(test: BreakTest): Table {
  const [first, second] = test.samples.map((days, at) => (days ? `${days.from} to ${days.to}` : `Fit ${at + 1}`));
  const errors = `${ERROR_NAMES[test.errors]} s.e.`;
  const rows = test.changes.map((change) => ({
    '': change.name,
    [first]: change.first,
    [second]: change.second,
    Change: change.second - change.first,
    [errors]: change.stdError ?? change.leftOut,
    t: change.stdError && (change.second - change.first) / change.stdError,
  }));
  const isPartial = test.changes.some(({ leftOut }) => leftOut);
  return table(rows, {
    title: `A test of a break in ${specText(test.spec)}`,
    digits: { [first]: 'auto', [second]: 'auto', Change: 'auto', [errors]: 'auto', t: 2 },
    notes: [
      chiSquareNote(test),
      ...(isPartial ? ['A parameter that lacks a standard error in either fit is left out of the test.'] : []),
      ...warningsOf(test),
    ],
    source: test,
  });
}

function vuongTable(test: VuongTest): Table {
  const [first, second] = test.specs.map(specText);
  const errors = `${ERROR_NAMES[test.errors]} s.e.`;
  const row = {
    'Gap in ln L': test.difference,
    [errors]: test.stdError,
    Statistic: test.statistic,
    'p-value': test.pValue,
  };
  return table([row], {
    title: 'Vuong’s test between two models',
    digits: { 'Gap in ln L': 1, [errors]: 1, Statistic: 2 },
    notes: [`A positive gap favours ${first}, and a negative one ${second}.`, ...warningsOf(test)],
    source: test,
  });
}

/** A band of no more entries than this is easier to read as a table. */
const LONGEST_BAND_TABLE = 12;

function bandViews(band: Band): View[] {
  const { estimate, lower, upper, dates } = band;
  const title = `The estimate with its ${Number((100 * band.level).toPrecision(6))}% band, from ${ERROR_NAMES[band.errors]} errors`;
  const held = Object.entries(band.held).map(
    ([name, reason]) => `${name} is ${reason}, so the band takes it as known.`,
  );
  const notes = [...held, ...warningsOf(band)];
  if (estimate.length <= LONGEST_BAND_TABLE) {
    const rows = estimate.map((value, at) => ({ Estimate: value, Lower: lower[at], Upper: upper[at] }));
    return [table(rows, { title, digits: 'auto', notes, source: band })];
  }
  const series = [{ x: dates ?? estimate.map((_, at) => at + 1), y: estimate, band: { lower, upper } }];
  return [...notes.map(notice), figure({ title, series, source: band })];
}

/** In percent, with the variance as a volatility over a year. */
function newsImpactViews(curves: [label: string, NewsImpact][]): View[] {
  const series = curves.map(([name, { shock, variance, unit, spec }]) => {
    const toPercent = unit === 'percent' ? 1 : 100;
    const volatility = variance.map((value) => toPercent * Math.sqrt(spec.daysPerYear * value));
    return { name, x: shock.map((value) => toPercent * value), y: volatility };
  });
  const chart = figure({
    title: 'News impact: tomorrow’s volatility after a shock on an average day',
    xLabel: 'Today’s return less its mean, %',
    yLabel: 'Volatility, % a year',
    series,
    source: { simulated: curves.some(([, { simulated }]) => simulated) },
  });
  return [...new Set(curves.flatMap(([, curve]) => warningsOf(curve)))].map<View>(notice).concat(chart);
}

/** Fewer fits than this make no line, and are set side by side. */
const LEAST_ROLLING_FITS = 3;

/** Fits of one model to windows of one length that move forward, however the list was made. */
function areRolling(values: unknown[]): values is Fit[] {
  if (values.length < LEAST_ROLLING_FITS || !values.every((value) => isResult(value) && isFit(value))) return false;
  const fits = values as Fit[];
  return fits.slice(1).every(({ market, spec, returns }, at) => {
    const before = fits[at];
    const movesOn = market && before.market && market.to > before.market.to;
    return movesOn && returns.length === before.returns.length && JSON.stringify(spec) === JSON.stringify(before.spec);
  });
}

function rollingViews(fits: Fit[]): View[] {
  const [{ spec, params, returns, market }] = fits;
  const kind = trustedErrors(spec);
  const x = fits.map((each) => each.market?.to as string);
  const line = (name: string, errors: number): (number | null)[] =>
    fits.map((each) => {
      const shift = errors === 0 ? 0 : errors * (each.stdErrors[kind][name] ?? Number.NaN);
      return each.converged && !Number.isNaN(shift) ? (each.params[name] as number) + shift : null;
    });
  const reach = normalQuantile(0.975);
  const panels = Object.keys(params)
    .filter((name) => !(name in spec.fixed))
    .map((name): Panel => {
      const band = { lower: line(name, -reach), upper: line(name, reach) };
      return { title: name, series: [{ x, y: line(name, 0), band }] };
    });
  const failed = fits.filter(({ converged }) => !converged).length;
  const title =
    `${specText(spec)}${market ? `, ${nameOfMarket(market)}` : ''}: estimates from the ${formatted(returns.length, 0)} ` +
    `returns up to each date, with 95% bands from ${ERROR_NAMES[kind]} errors`;
  return [
    ...(failed > 0 ? [notice(`${failed} of the ${fits.length} searches did not converge, and leave gaps.`)] : []),
    figure({ title, panels, columns: panels.length > 4 ? 3 : 2, source: market }),
  ];
}

const isNewsImpact = (value: unknown): value is NewsImpact => (value as NewsImpact | undefined)?.kind === 'news-impact';

/** Undefined for a value that is no check. */
export function checkViews(value: unknown): View[] | undefined {
  const check = value as WaldTest | BreakTest | VuongTest | Band | undefined;
  if (check?.kind === 'wald-test') return [waldTable(check)];
  if (check?.kind === 'break-test') return [breakTable(check)];
  if (check?.kind === 'vuong-test') return [vuongTable(check)];
  if (check?.kind === 'band') return bandViews(check);
  if (Array.isArray(value) && areRolling(value)) return rollingViews(value);
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return undefined;

  const entries = isNewsImpact(value) ? Object.entries([value]) : Object.entries(value);
  if (entries.length === 0 || !entries.every(([, entry]) => isNewsImpact(entry))) return undefined;
  const isNamed = !isNewsImpact(value) && !Array.isArray(value);
  return newsImpactViews(entries.map(([key, curve]) => [isNamed ? key : specText(curve.spec), curve]));
}
