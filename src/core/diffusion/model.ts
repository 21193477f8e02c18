// The GARCH diffusion of Wu and Zhou (2016), in Euler steps of the log variance h = ln V:
//   dS / S = mu dt + sqrt(V) dW1,   dV = (alpha - beta V) dt + sigma V dW2,   corr(dW1, dW2) = rho.
// Under the risk-neutral measure alphaQ and betaQ replace alpha and beta. Equation numbers are the paper's.
import { finite, InputError, positive } from '../input';

export const DIFFUSION_PARAMETERS = ['mu', 'alpha', 'beta', 'sigma', 'rho', 'alphaQ', 'betaQ', 'delta', 'h0'] as const;
export type DiffusionParameter = (typeof DIFFUSION_PARAMETERS)[number];

/** Rates are annual. `delta` is the standard deviation of the log VIX's error, and `h0` the first log variance. */
export type DiffusionParams = Record<DiffusionParameter, number>;

/** The VIX and the iVIX look thirty calendar days ahead. */
export const ONE_MONTH = 30 / 365;

const LOG_TWO_PI = Math.log(2 * Math.PI);

/** A and B in VIX^2 = A + B V (11). Near betaQ = 0 the closed form is 0 / 0, so its series takes over. */
export function loadings(alphaQ: number, betaQ: number, tau: number): { intercept: number; slope: number } {
  const x = betaQ * tau;
  const share = Math.abs(x) < 0.01 ? (1 - (x / 3) * (1 - (x / 4) * (1 - (x / 5) * (1 - x / 6)))) / 2 : undefined;
  const slope = share === undefined ? -Math.expm1(-x) / x : 1 - x * share;
  return { intercept: alphaQ * tau * (share ?? (1 - slope) / x), slope };
}

/**
 * The VIX, in points, when the annual spot variance is `variance`. It looks `tau` years ahead, by default 30/365.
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

/** The three densities of one day (18). `volatility` is always exp(h / 2), which callers have at hand. */
export class Densities {
  readonly intercept: number;
  readonly slope: number;
  /** The length of a day, in years. */
  readonly step: number;
  /** The variance of h given the day's return and the h before it (20). */
  readonly transitionVariance: number;
  readonly vixPrecision: number;
  /** The h at and below which A + B V is not positive. */
  readonly floor: number;
  private readonly meanReturn: number;
  private readonly pull: number;
  private readonly decay: number;
  private readonly leverage: number;
  private readonly returnConstant: number;
  private readonly vixConstant: number;

  constructor(
    readonly params: DiffusionParams,
    { daysPerYear, tau }: { daysPerYear: number; tau: number },
  ) {
    const { mu, alpha, beta, sigma, rho, alphaQ, betaQ, delta } = params;
    const { intercept, slope } = loadings(alphaQ, betaQ, tau);
    this.intercept = intercept;
    this.slope = slope;
    this.step = 1 / daysPerYear;
    this.transitionVariance = sigma * sigma * (1 - rho * rho) * this.step;
    this.vixPrecision = 1 / (delta * delta);
    this.floor = Math.log(Math.max(0, -intercept / slope));
    this.meanReturn = mu * this.step;
    this.pull = alpha * this.step;
    this.decay = (beta + (sigma * sigma) / 2) * this.step;
    this.leverage = sigma * rho;
    this.returnConstant = -(LOG_TWO_PI + Math.log(this.step)) / 2;
    this.vixConstant = -LOG_TWO_PI / 2 - Math.log(delta);
  }

  /** The return less its mean, over the volatility: the day's increment of W1. */
  shock(logReturn: number, volatility: number): number {
    return (logReturn - this.meanReturn) / volatility + 0.5 * volatility * this.step;
  }

  /** ln p(return | h) */
  ofReturn(h: number, shock: number): number {
    return this.returnConstant - 0.5 * (h + (shock * shock) / this.step);
  }

  /** The mean of the next h given the return (19). With a shock of 0 it is the mean before the return is seen. */
  nextMean(h: number, volatility: number, shock: number): number {
    return h + this.pull / (volatility * volatility) - this.decay + this.leverage * shock;
  }

  /** The log VIX less the model's (16). It is infinite where the model has no VIX. */
  vixError(logVix: number, volatility: number): number {
    const square = this.intercept + this.slope * volatility * volatility;
    return square > 0 ? logVix - 0.5 * Math.log(square) : Infinity;
  }

  /** ln p(ln VIX | h) */
  ofVix(error: number): number {
    return this.vixConstant - 0.5 * error * error * this.vixPrecision;
  }

  /** The h at which the model's VIX is the market's, or a low one if the market's is below the model's reach. */
  implied(logVix: number): number {
    const square = Math.exp(2 * logVix);
    return Math.log(Math.max(square - this.intercept, square / 20) / this.slope);
  }

  /** The derivative by h of the model's log VIX. */
  vixSlope(volatility: number): number {
    const part = this.slope * volatility * volatility;
    return (0.5 * part) / (this.intercept + part);
  }

  /**
   * Stands in for minus the second derivative of `ofVix`, which has a second term that can be of either sign. The
   * hypotenuse of the two is smooth, positive, and large enough that Newton's method does not overshoot.
   */
  vixCurvature(error: number, vixSlope: number): number {
    const second = error * (1 - 2 * vixSlope);
    return vixSlope * Math.sqrt(vixSlope * vixSlope + second * second) * this.vixPrecision;
  }

  /** The derivative by h of `shock`. */
  shockSlope(volatility: number, shock: number): number {
    return 0.5 * (volatility * this.step - shock);
  }

  /** The derivative by h of `nextMean`. */
  nextMeanSlope(volatility: number, shockSlope: number): number {
    return 1 - this.pull / (volatility * volatility) + this.leverage * shockSlope;
  }

  /** h after a Newton step, which is cut short if it is long or would cross the floor. */
  moved(h: number, step: number): number {
    return Math.max(h + Math.max(-1, Math.min(1, step)), (h + this.floor) / 2);
  }
}
