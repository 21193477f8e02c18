// The change from the physical to the risk-neutral measure: the values of the option `measure`.
import { multiply, type Node, subtract, variable } from '../numerics/compiler/graph';
import type { Component } from './parameter';

/** The world of the returns, or that in which options and the VIX are priced. */
export type Measure = 'physical' | 'risk-neutral';

export interface MeasureChange extends Component {
  /** The beta of the risk-neutral variance equation, if it is not the physical one. */
  riskNeutralBeta?(alpha: Node, beta: Node): Node;
  /** The amount by which beta is lowered, as text for an error message. `alpha` is the name to use for that parameter. */
  shiftText?(alpha: string): string;
}

/** The likelihood often keeps rising as the shift's parameter grows. This many times its scale stands in for infinity. */
export const BETA_SHIFT_LIMIT = 10_000;

/** Duan's (1995) locally risk-neutral valuation relationship: the shock moves, and the variance keeps its equation. */
const LRNVR: MeasureChange = { parameters: [] };

/** Zhang and Zhang's (2020) modification, in which also beta* = beta - sqrt(2) alpha lambda2. */
const mLRNVR: MeasureChange = {
  parameters: [
    {
      name: 'lambda2',
      role: 'beta-shift',
      start: 0,
      scale: ({ model, scales }) => 1 / scales[model.alpha as string],
      limits: [({ scales }) => -BETA_SHIFT_LIMIT * scales.lambda2, ({ scales }) => BETA_SHIFT_LIMIT * scales.lambda2],
      nestsAt: 0,
    },
  ],
  nests: 'LRNVR',
  riskNeutralBeta: (alpha, beta) => subtract(beta, multiply(Math.SQRT2, alpha, variable('lambda2'))),
  shiftText: (alpha) => `sqrt(2) ${alpha} lambda2`,
};

export const MEASURES = { LRNVR, mLRNVR };

export type MeasureName = keyof typeof MEASURES;
