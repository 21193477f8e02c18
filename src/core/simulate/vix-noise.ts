// Errors for a simulated VIX, as large and as persistent as those of a result.
//
// The market's VIX is the model's times exp(sigma u), so it is never negative and misses by more when it is high. Each
// maturity's u is a standard normal AR(1), and on any day they are correlated as the result's errors are.
import { mean, rootMeanSquare } from 'simple-statistics';
import type { Result } from '../estimate/evaluate';
import { vixShare } from '../estimate/spec';
import type { IndexName, Market } from '../market/market';
import { eigenpairs, inner, plusScaled, zeros } from '../numerics/vectors';
import { autocorrelation } from '../stats/moments';
import type { Random } from '../stats/random';

/** The errors run this many days before the sample, to forget that they began at zero. */
const BURN_IN = 1000;

/**
 * A fit compares VIX^p with the model's, where p depends on `vixScale`, and 0 stands for the logarithm. The errors must
 * have a mean of zero on that scale. E[exp(p sigma u)] = exp((p sigma)² / 2), so p sigma² / 2 is taken off the log VIX.
 */
const POWERS = { log: 0, level: 1, squared: 2 };

interface Noise {
  /** The mean of the market's VIX over that of the model's, which is 1 for a fit to the VIX. */
  ratio: number;
  /** The root mean square of the errors about that, in points. */
  spread: number;
  /** Their autocorrelation at one day. */
  persistence: number;
  /** The errors over `spread`. */
  standardised: number[];
}

function noiseOf(result: Result, name: IndexName): Noise {
  const observed = result.market?.indices[name] as number[];
  const implied = result.impliedVix[name] as number[];
  // A fit to the VIX takes its errors to have no mean, so its parameters are the truth of the simulated market.
  const ratio = vixShare(result.spec) > 0 ? 1 : mean(observed) / mean(implied);
  const errors = observed.map((level, day) => level - ratio * implied[day]);
  const spread = rootMeanSquare(errors);
  if (spread === 0) return { ratio, spread, persistence: 0, standardised: errors };
  const persistence = autocorrelation(errors, 1);
  return { ratio, spread, persistence, standardised: errors.map((error) => error / spread) };
}

/** For each maturity, `days` values of u. */
function simulatedErrors(noises: Noise[], days: number, random: Random): number[][] {
  // Two AR(1) series have the correlation c if their innovations have the covariance c (1 − ρ₁ρ₂).
  const covarianceOf = (one: Noise, other: Noise): number => {
    const correlation = inner(one.standardised, other.standardised) / one.standardised.length;
    return correlation * (1 - one.persistence * other.persistence);
  };
  const covariance = noises.map((one) => noises.map((other) => covarianceOf(one, other)));
  // The innovations are drawn by principal components, since this matrix need not be positive definite.
  const components = eigenpairs(covariance).filter(({ value }) => value > 0);
  const paths = noises.map((): number[] => []);
  let today = zeros(noises.length);
  for (let day = -BURN_IN; day < days; day++) {
    today = today.map((value, at) => noises[at].persistence * value);
    for (const { value, vector } of components) today = plusScaled(today, Math.sqrt(value) * random.normal(), vector);
    if (day >= 0) for (const [at, path] of paths.entries()) path.push(today[at]);
  }
  return paths;
}

/** Adds errors to `implied`, the model's VIX on the simulated returns. The result's market must have each maturity. */
export function withNoise(result: Result, implied: Market['indices'], random: Random): Market['indices'] {
  const entries = Object.entries(implied) as [IndexName, number[]][];
  if (entries.length === 0) return {};
  const noises = entries.map(([name]) => noiseOf(result, name));
  const errors = simulatedErrors(noises, entries[0][1].length, random);
  const noisy = entries.map(([name, levels], at) => {
    const { ratio, spread } = noises[at];
    // A lognormal factor with a mean of 1 has the variance exp(sigma²) − 1.
    const sigma = Math.sqrt(Math.log1p((spread / (ratio * rootMeanSquare(levels))) ** 2));
    const shift = (POWERS[result.spec.vixScale] * sigma ** 2) / 2;
    return [name, levels.map((level, day) => ratio * level * Math.exp(sigma * errors[at][day] - shift))];
  });
  return Object.fromEntries(noisy);
}
