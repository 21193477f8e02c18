// Heston and Nandi (2000) in closed form, by Lewis's (2001) single integral of the generating function.
//
// Under the risk-neutral measure h' = omega + beta h + alpha (z - gamma sqrt(h))^2. Let g(w) = E[(S_T / F)^(1/2 + i w)].
// In units of the forward F, and undiscounted, a call at the strike k = exp(x) is worth
//
//   1 - sqrt(k) / pi  times the integral over w > 0 of  Re[exp(-i w x) g(w)] / (w^2 + 1/4).
//
// A lognormal price whose log has the variance v has g(w) = exp(-v (w^2 + 1/4) / 2), for which this is Black's formula.
import type { HestonNandi } from '../models/model';
import { explosive, factorOn, type Scale } from '../simulate/ensemble';
import { normalCdf } from '../stats/distributions';
import type { TimeValue } from './outcomes';

/** Strikes further than this many standard deviations from the forward are worth nothing. */
const REACH = 40;

/** Below this share of the forward, a time value is rounding alone. */
const NEGLIGIBLE = 1e-13;

/** The integral ends where the integrand is below this, or after so many nodes. */
const NEGLIGIBLE_INTEGRAND = 1e-16;
const MOST_NODES = 200_000;

/** A variance of the log price beyond this comes from a model that explodes. */
const LARGEST_VARIANCE = 1e4;

const WORTHLESS: TimeValue = { mean: 0, error: 0, delta: 0 };

/** ln E[(S_T / F)^u] = A + B h at u = 1/2 + i w, by their backward recursion, as its real and imaginary parts. */
function logMoment(
  { omega, alpha, beta, gamma }: HestonNandi,
  h: number,
  volatilityScales: Float64Array,
  w: number,
): [number, number] {
  const persistence = beta + alpha * gamma * gamma;
  let [aRe, aIm, bRe, bIm] = [0, 0, 0, 0];
  for (let day = volatilityScales.length - 1; day >= 0; day--) {
    // The day's volatility is multiplied by k, which is 1 unless the model is anchored to the VIX.
    const k = volatilityScales[day];
    // With s = 1 - 2 alpha B and c = u k - 2 alpha gamma B, one day back gives
    //   A' = A + omega B - ln(s) / 2   and   B' = (beta + alpha gamma^2) B - u k^2 / 2 + c^2 / 2s.
    const sRe = 1 - 2 * alpha * bRe;
    const sIm = -2 * alpha * bIm;
    const sModulusSquared = sRe * sRe + sIm * sIm;
    const cRe = 0.5 * k - 2 * alpha * gamma * bRe;
    const cIm = w * k - 2 * alpha * gamma * bIm;
    const cSquaredRe = cRe * cRe - cIm * cIm;
    const cSquaredIm = 2 * cRe * cIm;
    aRe += omega * bRe - 0.25 * Math.log(sModulusSquared);
    aIm += omega * bIm - 0.5 * Math.atan2(sIm, sRe);
    bRe = persistence * bRe - 0.25 * k * k + (cSquaredRe * sRe + cSquaredIm * sIm) / (2 * sModulusSquared);
    bIm = persistence * bIm - 0.5 * w * k * k + (cSquaredIm * sRe - cSquaredRe * sIm) / (2 * sModulusSquared);
  }
  return [aRe + bRe * h, aIm + bIm * h];
}

/**
 * The time value at any strike, for one expiry. What is integrated is the difference from Black and Scholes at the same
 * E sqrt(S_T). It has no pole and dies away fast, so the trapezoid rule is exact to rounding.
 */
export function hestonNandiValues(
  model: HestonNandi,
  h: number,
  days: number,
  scale: Scale,
): (strike: number) => TimeValue {
  if (days === 0) return () => WORTHLESS;
  const volatilityScales = Float64Array.from({ length: days }, (_, day) => Math.sqrt(factorOn(scale, day)));
  // A lognormal price has ln E sqrt(S_T / F) = -variance / 8.
  const variance = -8 * logMoment(model, h, volatilityScales, 0)[0];
  if (!(variance > 0 && variance < LARGEST_VARIANCE)) throw explosive();
  const deviation = Math.sqrt(variance);
  // The trapezoid rule confuses log strikes that are 2 pi / step apart. This step makes that more than twice the reach.
  const step = Math.PI / (REACH * deviation + 2 * variance);
  // Each node holds [g(w) less the lognormal's] / (w^2 + 1/4). At w = 0 that is zero, by the choice of the variance.
  const nodes: { w: number; re: number; im: number }[] = [];
  for (let w = step; nodes.length < MOST_NODES; w += step) {
    const [re, im] = logMoment(model, h, volatilityScales, w);
    const denominator = w * w + 0.25;
    const lognormal = Math.exp((-variance * denominator) / 2);
    nodes.push({
      w,
      re: (Math.exp(re) * Math.cos(im) - lognormal) / denominator,
      im: (Math.exp(re) * Math.sin(im)) / denominator,
    });
    const integrandBound = (Math.exp(re) + lognormal) / denominator;
    if (!(integrandBound > NEGLIGIBLE_INTEGRAND)) break;
  }
  return (strike) => {
    // The strike is in units of the forward, so below 1 the put is the option that is out of the money.
    const sign = strike < 1 ? -1 : 1;
    const x = Math.log(strike);
    if (Math.abs(x) > REACH * deviation) return WORTHLESS;
    // The second sum is the integral for the delta, which is the derivative of F times the value by F.
    let [valueSum, deltaSum] = [0, 0];
    for (const { w, re, im } of nodes) {
      const [cos, sin] = [Math.cos(w * x), Math.sin(w * x)];
      valueSum += re * cos + im * sin;
      deltaSum += 0.5 * (re * cos + im * sin) - w * (im * cos - re * sin);
    }
    const weight = (Math.sqrt(strike) * step) / Math.PI;
    const blackDelta = sign * normalCdf(sign * (deviation / 2 - x / deviation));
    const blackValue = blackDelta - sign * strike * normalCdf(-sign * (deviation / 2 + x / deviation));
    const mean = blackValue - weight * valueSum;
    return mean < NEGLIGIBLE ? WORTHLESS : { mean, error: 0, delta: blackDelta - weight * deltaSum };
  };
}
