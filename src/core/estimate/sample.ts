// From a market, or an array of returns, to the checked columns that a likelihood reads. They are copies.
import { checkNumbers, InputError } from '../input';
import { auditReturns } from '../market/audit';
import { type IndexName, isMarket, type Market, type Warning } from '../market/market';
import type { Observations } from '../models/filter';
import { MEANS } from '../models/means';
import { total } from '../numerics/columns';
import { regressorColumns } from './regressors';
import { type Initial, modelOf, type Spec, vixShare } from './spec';
import { type Unit, unitOf } from './unit';

/** A market, or plain log returns with no rate and no VIX. */
export type Data = Market | ArrayLike<number>;

/** The columns that a likelihood reads. */
export interface Sample extends Observations {
  /** The market's VIX as daily variance, one column a maturity. Empty if one is missing and the objective does not need it. */
  observed: Float64Array[];
  unit: Unit;
  /** What looks wrong in the series that the objective uses. */
  warnings: Warning[];
}

/** A day's rate is the annual one over this, whatever `daysPerYear` is, as in the papers that the project replicates. */
const RATE_DAYS = 365;

/** Rates, dividend yields and the VIX are quoted in percent a year. */
const PERCENT = 100;

/** Rounding gives a constant series a variance that is not quite zero, but below this share of its squared mean. */
const CONSTANT_SERIES = 1e-18;

function checkColumn(name: string, values: number[], { returns }: Market): void {
  if (values?.length !== returns.length) {
    throw new InputError(`${name} has ${values?.length ?? 0} values for ${returns.length} returns. Use marketFrom.`);
  }
  checkNumbers(name, values);
}

/** The log returns with the day's dividend yield added and its risk-free rate taken off. */
export function excessReturns(market: Market): Float64Array {
  checkColumn('rates', market.rates, market);
  const { rates, dividendYields } = market;
  if (dividendYields) checkColumn('dividendYields', dividendYields, market);
  const returns = new Float64Array(market.returns);
  for (let t = 0; t < returns.length; t++) {
    const netRate = rates[t] - (dividendYields?.[t] ?? 0);
    returns[t] -= netRate / (PERCENT * RATE_DAYS);
  }
  return returns;
}

function vixColumns(data: Data, spec: Spec): Float64Array[] {
  const names = Object.keys(spec.maturities) as IndexName[];
  const missing = names.find((name) => !isMarket(data) || !data.indices[name]);
  if (missing && vixShare(spec) === 0) return [];
  if (!isMarket(data)) {
    throw new InputError("An array of returns has no VIX. Use data: 'returns', or pass a market from loadMarket.");
  }
  if (missing) {
    const reason = data.joins?.[missing]?.unavailable ?? `This market has no ${missing} series. Supply one.`;
    throw new InputError(`${reason} To fit without it, change maturities or use data: 'returns'.`);
  }
  return names.map((name) => vixColumn(name, data, spec));
}

/** The VIX as a daily variance: (VIX / 100)^2 / daysPerYear. */
function vixColumn(name: IndexName, market: Market, spec: Spec): Float64Array {
  const points = market.indices[name] as number[];
  checkColumn(name, points, market);
  const at = points.findIndex((value) => value <= 0);
  if (at >= 0) throw new InputError(`Position ${at} of ${name} is ${points[at]}, but an index is above zero. Mend it.`);
  if (vixShare(spec) > 0 && points.every((value) => value === points[0])) {
    throw new InputError(`${name} is constant at ${points[0]}, so it says nothing about variance. Check the column.`);
  }
  const column = new Float64Array(points);
  for (let t = 0; t < column.length; t++) column[t] = (column[t] * column[t]) / (PERCENT * PERCENT * spec.daysPerYear);
  return column;
}

/** The returns' unit, and the warnings about the series that the fit uses. */
function unitAndWarnings(data: Data, returns: Float64Array, spec: Spec): Pick<Sample, 'unit' | 'warnings'> {
  if (!isMarket(data)) {
    const faults = auditReturns(returns);
    const { unit, warnings } = spec.unit ? { unit: spec.unit, warnings: [] } : unitOf(returns);
    return { unit, warnings: [...faults, ...warnings] };
  }
  if (spec.unit === 'percent') throw new InputError("A market's returns are fractions. Leave out unit: 'percent'.");
  const regressors = modelOf(spec).regressors.map(({ name }) => name);
  const used = ['prices', 'rate', ...(vixShare(spec) > 0 ? Object.keys(spec.maturities) : []), ...regressors];
  const warnings = (data.warnings ?? []).filter(({ series = 'prices' }) => used.includes(series));
  return { unit: 'fraction', warnings: warnings.map((warning) => ({ ...warning })) };
}

function checkedReturns(data: Data, leastDays: number): Float64Array {
  const given = isMarket(data) ? data.returns : data;
  if (!(Array.isArray(given) || ArrayBuffer.isView(given))) {
    const cure = data instanceof Promise ? 'Put await before loadMarket.' : 'Use loadMarket or marketFrom.';
    throw new InputError(`The first argument must be a market or an array of returns. ${cure}`);
  }
  checkNumbers('the returns', given);
  const days = given.length;
  if (days < leastDays) {
    throw new InputError(`The sample is too short: ${days} returns, where at least ${leastDays} are needed. Widen it.`);
  }
  return new Float64Array(given);
}

function meanAndVariance(returns: Float64Array): Pick<Sample, 'average' | 'variance'> {
  const average = total(returns) / returns.length;
  let squares = 0;
  for (let t = 0; t < returns.length; t++) squares += (returns[t] - average) * (returns[t] - average);
  const variance = squares / (returns.length - 1);
  if (variance > CONSTANT_SERIES * average * average) return { average, variance };
  throw new InputError('The returns are constant, so there is no variance to model. Check the price column.');
}

export function sampleOf(data: Data, spec: Spec, leastDays: number, initial?: Initial): Sample {
  const returns = checkedReturns(data, leastDays);
  const { average, variance } = meanAndVariance(returns);
  const { unit, warnings } = unitAndWarnings(data, returns, spec);
  const { isExcess } = MEANS[spec.mean];
  if (isExcess && unit === 'percent') {
    throw new InputError(
      `The returns have a standard deviation of ${Math.sqrt(variance).toPrecision(3)} a day, so they look like percent. ` +
        "Duan's mean needs fractions: divide them by 100, or use mean: 'constant'. If they are fractions, give unit: 'fraction'.",
    );
  }
  const regressors = regressorColumns(data, modelOf(spec));
  return {
    returns: isExcess && isMarket(data) ? excessReturns(data) : returns,
    average,
    variance,
    initial,
    regressors: regressors.columns,
    observed: vixColumns(data, spec),
    unit,
    warnings: [...warnings, ...regressors.warnings],
  };
}
