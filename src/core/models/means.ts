// The conditional mean of the log return: the values of the option `mean`.
import { add, divide, multiply, type Node, nodeOf, subtract, type Term, variable } from '../numerics/compiler/graph';
import type { Model } from './model';
import type { Component, Parameter } from './parameter';

/** What a mean may use of the day. */
export interface DayTerms {
  model: Model;
  variance: Node;
  volatility: Node;
  /** Yesterday's return, for a mean that has `firstLag`. */
  lastReturn: Node;
}

export interface Mean extends Component {
  /** It describes the return in excess of the risk-free rate, which must therefore be a fraction. */
  isExcess: boolean;
  /** The return less its conditional mean. */
  shock(logReturn: Term, day: DayTerms): Node;
  /** How far the change of measure moves the standardised shock down. */
  priceOfRisk(day: DayTerms): Node;
  /** The unconditional mean, if it does not depend on the variance. The first day's variance is then taken about it. */
  level?: Node;
  /** The return that stands for the one before the sample, if the mean reads yesterday's. */
  firstLag?: Node;
}

const [LAMBDA1, MU, AR1] = ['lambda1', 'mu', 'ar1'].map(variable);

/** A daily Sharpe ratio beyond this is the luck of a short sample, and no place to start. */
const LARGEST_SHARPE_RATIO = 0.3;

const premiumIsOnVariance = (model: Model): boolean => model.definition.premium === 'variance';

const lambda1: Parameter = {
  name: 'lambda1',
  role: 'premium',
  scale: ({ model, variance }) => (premiumIsOnVariance(model) ? 1 / Math.sqrt(variance) : 1),
  start({ meanReturn, variance, scales }) {
    const sharpeRatio = meanReturn / Math.sqrt(variance);
    return scales.lambda1 * Math.max(-LARGEST_SHARPE_RATIO, Math.min(LARGEST_SHARPE_RATIO, sharpeRatio));
  },
};

const mu: Parameter = {
  name: 'mu',
  role: 'intercept',
  scale: ({ variance }) => Math.sqrt(variance),
  start: ({ meanReturn }) => meanReturn,
};

/** R = r + lambda1 sqrt(h) - h/2 + e (Duan 1995). Heston and Nandi (2000) put h in place of its root. */
const duan: Mean = {
  parameters: [lambda1],
  isExcess: true,
  shock(excessReturn, { model, variance, volatility }) {
    const lessPremium = multiply(multiply(-1, LAMBDA1), premiumIsOnVariance(model) ? variance : volatility);
    // The premium is added last for speed: the processor can add the other terms while it computes sqrt(h).
    return add(excessReturn, multiply(0.5, variance), lessPremium);
  },
  priceOfRisk: ({ model, volatility }) => (premiumIsOnVariance(model) ? multiply(LAMBDA1, volatility) : LAMBDA1),
};

/** R = mu + e */
const constant: Mean = {
  parameters: [mu],
  isExcess: false,
  shock: (logReturn) => subtract(logReturn, MU),
  priceOfRisk: () => nodeOf(0),
  level: MU,
};

const AR1_LEVEL = divide(MU, subtract(1, AR1));

/** R = mu + ar1 R(yesterday) + e */
const ar1: Mean = {
  parameters: [mu, { name: 'ar1', start: 0, limits: [-0.999, 0.999], nestsAt: 0 }],
  nests: 'constant',
  isExcess: false,
  shock: (logReturn, { lastReturn }) => subtract(logReturn, add(MU, multiply(AR1, lastReturn))),
  priceOfRisk: () => nodeOf(0),
  level: AR1_LEVEL,
  firstLag: AR1_LEVEL,
};

export const MEANS = { duan, constant, ar1 };

export type MeanName = keyof typeof MEANS;
