// ARIMA(p, d, q) by conditional least squares, with p and q at most 2, d at most 1, and the orders chosen by BIC.

import { dot, gram, total, zeroColumns } from '../numerics/columns';
import { maximise, type Problem } from '../numerics/optimiser';
import { inner, zeros } from '../numerics/vectors';

/** w_t = ar . (w_(t-1), w_(t-2)) + e_t + ma . (e_(t-1), e_(t-2)), where w is the series less `mean`, or its change. */
export interface Arima {
  order: [p: number, d: number, q: number];
  /** Two each, with zeros beyond the order. */
  ar: number[];
  ma: number[];
  mean: number;
  /** Of the one-step errors. */
  variance: number;
  bic: number;
}

/** Every order is judged on the same days: those with three before them. */
const FIRST_DAY = 3;

/**
 * An AR(2) is stationary inside the triangle ar1 + ar2 < 1, ar2 - ar1 < 1, ar2 > -1. Each row here is one side of it,
 * written as 1 + row . ar > 0. An MA(2) is invertible where -ma lies in the same triangle.
 */
const TRIANGLE_SIDES = [
  [-1, -1],
  [1, -1],
  [0, 1],
];

/** This replaces the 1 in those inequalities, which keeps every root off the unit circle. */
const ALMOST_ONE = 0.9999;

const MOST_ITERATIONS = 40;

/** At zero the AR and MA polynomials cancel, and the likelihood is flat along a ridge. This start lies off it. */
const START_AR = 0.8;
const START_MA = -0.7;

/** The series w: the deviations from the mean if d is 0, and the changes if d is 1. */
const transformed = (series: Float64Array, d: number, mean: number): Float64Array =>
  series.map((value, t) => (d === 0 ? value - mean : value - series[Math.max(0, t - 1)]));

/** Removes the moving average from `column` in place, with zeros before the first day. */
function removeMovingAverage(column: Float64Array, ma: number[]): Float64Array {
  // The unary plus, here and in `errorsOf`, lets the engine keep a plain double through the loop.
  const first = +ma[0];
  const second = +ma[1];
  column.fill(0, 0, FIRST_DAY);
  if (first === 0 && second === 0) return column;
  let last = 0;
  let before = 0;
  for (let t = FIRST_DAY; t < column.length; t++) {
    const value = column[t] - second * before - first * last;
    column[t] = value;
    before = last;
    last = value;
  }
  return column;
}

/** The one-step errors e_t, written to `into`. */
function errorsOf(w: Float64Array, ar: number[], ma: number[], into: Float64Array): Float64Array {
  const first = +ar[0];
  const second = +ar[1];
  for (let t = FIRST_DAY; t < w.length; t++) into[t] = w[t] - first * w[t - 1] - second * w[t - 2];
  return removeMovingAverage(into, ma);
}

/** The slopes of the constraints that keep an ARMA(p, q) stationary and invertible. */
function constraintSlopes(p: number, q: number): number[][] {
  const slopes = TRIANGLE_SIDES.flatMap((side) => {
    const onAr = [...side.slice(0, p), ...zeros(q)];
    const onMa = [...zeros(p), ...side.slice(0, q).map((entry) => -entry)];
    return [onAr, onMa];
  });
  // A side that involves only coefficients beyond the order constrains nothing.
  return slopes.filter((slope) => slope.some((entry) => entry !== 0));
}

/** Least squares for one order, by Gauss-Newton steps. A point is the p AR coefficients and then the q MA ones. */
function fitOrder(w: Float64Array, p: number, q: number): Pick<Arima, 'ar' | 'ma' | 'variance'> {
  const days = w.length - FIRST_DAY;
  const padded = (values: number[]): number[] => [values[0] ?? 0, values[1] ?? 0];
  const split = (point: number[]): number[][] => [padded(point.slice(0, p)), padded(point.slice(p))];
  const [errors, ...regressors] = zeroColumns(1 + p + q, w.length);
  // `problem.value` sets these and `errors`. The gradient and the curvature read them.
  let [ar, ma] = split([]);
  let variance = 0;
  const slopes = constraintSlopes(p, q);
  const problem: Problem = {
    lower: zeros(p + q).fill(-Infinity),
    upper: zeros(p + q).fill(Infinity),
    constraints: (point) => slopes.map((slope) => ({ value: ALMOST_ONE + inner(slope, point), slope })),
    value(point: number[]): number {
      [ar, ma] = split(point);
      errorsOf(w, ar, ma, errors);
      variance = dot(errors, errors) / days;
      return -0.5 * days * Math.log(variance);
    },
    // Minus the derivative of e_t by a coefficient is its lagged series, with the moving average removed.
    gradient: () =>
      regressors.map((regressor, at) => {
        const [source, lag] = at < p ? [w, at + 1] : [errors, at - p + 1];
        regressor.set(source.subarray(0, -lag), lag);
        return dot(removeMovingAverage(regressor, ma), errors) / variance;
      }),
    curvature: () => gram(regressors).map((row) => row.map((value) => value / variance)),
  };
  const startAr = [START_AR, 0].slice(0, p);
  const startMa = [p > 0 ? START_MA : 0, 0].slice(0, q);
  const start = [...startAr, ...startMa];
  const maximum = p + q > 0 ? maximise(problem, start, { maxIterations: MOST_ITERATIONS }) : undefined;
  // Evaluating the likelihood at the estimate leaves its coefficients and variance in the three variables.
  problem.value(maximum?.point ?? start);
  return { ar, ma, variance };
}

/** The order with the least BIC. With d = 0 the mean is the sample's; with d = 1 there is no drift. */
export function fitArima(series: Float64Array): Arima {
  const mean = total(series) / series.length;
  const days = series.length - FIRST_DAY;
  const fits = [1, 0].flatMap((d) => {
    const w = transformed(series, d, mean);
    return [0, 1, 2].flatMap((p) =>
      [0, 1, 2].map((q): Arima => {
        const fitted = fitOrder(w, p, q);
        const meanParameters = d === 0 ? 1 : 0;
        const bic = days * Math.log(fitted.variance) + (p + q + meanParameters) * Math.log(days);
        return { order: [p, d, q], mean, ...fitted, bic };
      }),
    );
  });
  return fits.reduce((best, next) => (next.bic < best.bic ? next : best));
}

function cumulated(values: number[]): number[] {
  const sums = [...values];
  for (let at = 1; at < sums.length; at++) sums[at] += sums[at - 1];
  return sums;
}

/** The next `days` of w, summed if the model is in changes, from its last two values and errors. */
function extrapolated({ order, ar, ma }: Arima, w: number[], errors: number[], days: number): number[] {
  const path = [...w];
  for (let day = 0; day < days; day++) {
    // Only the first two errors are known. Later ones are expected to be zero.
    const moving = ma[0] * (errors[day + 1] ?? 0) + ma[1] * (errors[day] ?? 0);
    path.push(ar[0] * path[day + 1] + ar[1] * path[day] + moving);
  }
  return order[1] === 0 ? path.slice(2) : cumulated(path.slice(2));
}

/** Forecasts from any day of `series`, which begins where the fitted one did. They use no later day. */
export function arimaForecaster(
  model: Arima,
  series: Float64Array,
  days: number,
): (origin: number) => { mean: number; variance: number }[] {
  const d = model.order[1];
  const w = transformed(series, d, model.mean);
  const errors = errorsOf(w, model.ar, model.ma, new Float64Array(w.length));
  // The impulse responses are the path after an error of 1. In changes, that first 1 stays in every later level.
  const laterResponses = extrapolated(model, [0, 1], [0, 1], days - 1);
  const responses = [1, ...laterResponses.map((value) => (d === 0 ? value : value + 1))];
  // The variance of a forecast is the sum of the squared impulse responses, times that of one error.
  const variances = cumulated(responses.map((response) => model.variance * response * response));
  return (t) =>
    extrapolated(model, [w[t - 1], w[t]], [errors[t - 1], errors[t]], days).map((value, day) => ({
      mean: value + (d === 0 ? model.mean : series[t]),
      variance: variances[day],
    }));
}
