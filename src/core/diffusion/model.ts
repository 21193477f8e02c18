// The GARCH diffusion of Wu and Zhou (2016). Equation numbers in this folder are the paper's.
//
//   dS / S = mu dt + sqrt(V) dW1,   dV = (alpha - beta V) dt + sigma V dW2,   corr(dW1, dW2) = rho.
//
// Under the risk-neutral measure alphaQ and betaQ replace alpha and beta. The variance V is not observed.
// One day is one Euler step of the log variance, from h = ln V at one close to h' at the next (14 to 16):
//
//   return  = (mu - V / 2) dt + sqrt(V) dW1
//   h'      = h + (alpha / V - beta - sigma^2 / 2) dt + sigma dW2
//   ln VIX' = ln(A + B V') / 2 + delta e,   where e is standard normal.
//
// So a day's return depends on the h of the close before it, and a day's VIX on the h of its own close.
import { finite, InputError, positive } from '../input';

export const DIFFUSION_PARAMETERS = ['mu', 'alpha', 'beta', 'sigma', 'rho', 'alphaQ', 'betaQ', 'delta', 'h0'] as const;
export type DiffusionParameter = (typeof DIFFUSION_PARAMETERS)[number];

/**
 * The parameters of dS / S = mu dt + sqrt(V) dW1 and dV = (alpha - beta V) dt + sigma V dW2, with time in years.
 * `rho` is the correlation of dW1 and dW2, and `alphaQ` and `betaQ` are the risk-neutral `alpha` and `beta`.
 * `delta` is the standard deviation of the log VIX's error, and `h0` is ln V at the close before the first return.
 */
export type DiffusionParams = Record<DiffusionParameter, number>;

/** The VIX and the iVIX look thirty calendar days ahead. */
export const ONE_MONTH = 30 / 365;

const LOG_TWO_PI = Math.log(2 * Math.PI);

/** Where |betaQ tau| is below this, the closed forms of A and B are nearly 0 / 0, and a Taylor series takes over. */
const SERIES_BELOW = 0.01;

/** A start for V leaves at least one part in this many of the squared VIX to B V, so that V is positive. */
const START_PARTS = 20;

/** One Newton step changes a log variance by at most this. */
const LONGEST_NEWTON_STEP = 1;

/**
 * The intercept A and the slope B in VIX^2 = A + B V (11). With x = betaQ tau,
 *   B = (1 - exp(-x)) / x   and   A = alphaQ tau (1 - B) / x.
 */
export function loadings(alphaQ: number, betaQ: number, tau: number): { intercept: number; slope: number } {
  const x = betaQ * tau;
  if (Math.abs(x) < SERIES_BELOW) {
    // (1 - B) / x = 1 / 2! - x / 3! + x^2 / 4! - x^3 / 5! + x^4 / 6! - ..., here in Horner's form.
    const series = (1 - (x / 3) * (1 - (x / 4) * (1 - (x / 5) * (1 - x / 6)))) / 2;
    return { intercept: alphaQ * tau * series, slope: 1 - x * series };
  }
  const slope = -Math.expm1(-x) / x;
  return { intercept: alphaQ * tau * ((1 - slope) / x), slope };
}

/**
 * The GARCH diffusion's VIX, in points: 100 times the root of the mean risk-neutral expected variance.
 * @param params The risk-neutral drift of the variance V is alphaQ - betaQ V.
 * @param variance Today's spot variance, as an annual fraction.
 * @param tau How far the VIX looks ahead, in years. The default is 30/365.
 * @example diffusionIndex({ alphaQ: 0.1, betaQ: 0 }, 0.04)
 */
export function diffusionIndex(
  params: Pick<DiffusionParams, 'alphaQ' | 'betaQ'>,
  variance: number,
  tau: number = ONE_MONTH,
): number {
  const alphaQ = finite('params.alphaQ', params?.alphaQ);
  const { intercept, slope } = loadings(alphaQ, finite('params.betaQ', params.betaQ), positive('tau', tau));
  const square = intercept + slope * positive('variance', variance);
  if (square >= 0) return 100 * Math.sqrt(square);
  const least = (-intercept / slope).toPrecision(3);
  throw new InputError(`With alphaQ = ${alphaQ} the VIX exists only for a variance above ${least}, not ${variance}.`);
}

/**
 * The three densities of one day (18): of the return, of the next h (the transition) and of the log VIX.
 * `volatility` is always exp(h / 2), which callers have at hand.
 */
export class Densities {
  /** A and B in VIX^2 = A + B V. */
  private readonly intercept: number;
  private readonly loading: number;
  /** The length of a day, in years. */
  readonly dt: number;
  /** The variance of h given the day's return and the h before it (20). */
  readonly transitionVariance: number;
  /** 1 / delta^2 */
  readonly vixPrecision: number;
  /** The h at and below which A + B V is not positive. */
  private readonly floor: number;
  private readonly meanReturn: number;
  /** alpha dt, the part of h's daily drift that is divided by V. */
  private readonly driftOverVariance: number;
  /** (beta + sigma^2 / 2) dt, the part that is subtracted whatever V is. */
  private readonly constantDrift: number;
  /** sigma rho, the response of h to the return's shock. */
  private readonly leverage: number;
  /** The terms of the two log densities that depend on neither h nor the data. */
  private readonly returnConstant: number;
  private readonly vixConstant: number;

  constructor(
    readonly params: DiffusionParams,
    { daysPerYear, tau }: { daysPerYear: number; tau: number },
  ) {
    const { mu, alpha, beta, sigma, rho, alphaQ, betaQ, delta } = params;
    const { intercept, slope } = loadings(alphaQ, betaQ, tau);
    this.intercept = intercept;
    this.loading = slope;
    this.dt = 1 / daysPerYear;
    this.transitionVariance = sigma * sigma * (1 - rho * rho) * this.dt;
    this.vixPrecision = 1 / (delta * delta);
    this.floor = Math.log(Math.max(0, -intercept / slope));
    this.meanReturn = mu * this.dt;
    this.driftOverVariance = alpha * this.dt;
    this.constantDrift = (beta + (sigma * sigma) / 2) * this.dt;
    this.leverage = sigma * rho;
    this.returnConstant = -(LOG_TWO_PI + Math.log(this.dt)) / 2;
    this.vixConstant = -LOG_TWO_PI / 2 - Math.log(delta);
  }

  /** The return less its mean, over the volatility: the day's increment of W1. */
  shock(logReturn: number, volatility: number): number {
    return (logReturn - this.meanReturn) / volatility + 0.5 * volatility * this.dt;
  }

  /** ln p(return | h) */
  returnLogDensity(h: number, shock: number): number {
    return this.returnConstant - 0.5 * (h + (shock * shock) / this.dt);
  }

  /** The mean of the next h given the return (19). With a shock of 0 it is the mean before the return is seen. */
  nextMean(h: number, volatility: number, shock: number): number {
    return h + this.driftOverVariance / (volatility * volatility) - this.constantDrift + this.leverage * shock;
  }

  /** The log VIX less the model's (16). It is infinite where the model has no VIX. */
  vixError(logVix: number, volatility: number): number {
    const square = this.intercept + this.loading * volatility * volatility;
    return square > 0 ? logVix - 0.5 * Math.log(square) : Infinity;
  }

  /** ln p(ln VIX | h) */
  vixLogDensity(error: number): number {
    return this.vixConstant - 0.5 * error * error * this.vixPrecision;
  }

  /** The h at which the model's VIX is the market's, or a low h if no variance gives so low a VIX. */
  impliedLogVariance(logVix: number): number {
    const square = Math.exp(2 * logVix);
    const fromVariance = Math.max(square - this.intercept, square / START_PARTS);
    return Math.log(fromVariance / this.loading);
  }

  /** The derivative by h of the model's log VIX. */
  vixSlope(volatility: number): number {
    const fromVariance = this.loading * volatility * volatility;
    return (0.5 * fromVariance) / (this.intercept + fromVariance);
  }

  /**
   * Stands in for minus the second derivative of `vixLogDensity` by h. With s for `vixSlope`, that is exactly
   *   s (s - error (1 - 2 s)) / delta^2,
   * which can be negative. Taking the hypotenuse of the two terms in the bracket makes it smooth, positive, and large
   * enough that Newton's method does not overshoot.
   */
  vixCurvature(error: number, vixSlope: number): number {
    const errorTerm = error * (1 - 2 * vixSlope);
    return vixSlope * Math.sqrt(vixSlope * vixSlope + errorTerm * errorTerm) * this.vixPrecision;
  }

  /** The derivative by h of `shock`. */
  shockSlope(volatility: number, shock: number): number {
    return 0.5 * (volatility * this.dt - shock);
  }

  /** The derivative by h of `nextMean`. */
  nextMeanSlope(volatility: number, shockSlope: number): number {
    return 1 - this.driftOverVariance / (volatility * volatility) + this.leverage * shockSlope;
  }

  /** h after a Newton step, which is cut short if it is long or would cross the floor. */
  afterNewtonStep(h: number, step: number): number {
    const limitedStep = Math.max(-LONGEST_NEWTON_STEP, Math.min(LONGEST_NEWTON_STEP, step));
    const halfwayToFloor = (h + this.floor) / 2;
    return Math.max(h + limitedStep, halfwayToFloor);
  }
}
