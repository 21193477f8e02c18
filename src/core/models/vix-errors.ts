// How the gap between the market's VIX and the model's moves from day to day: the values of the option `vixErrors`.
import { PERSISTENCE_CEILING } from './dynamics';
import type { Component } from './parameter';

/** Independent errors, as the papers assume. */
const iid: Component = { parameters: [] };

/** error = vixRho error(yesterday) + innovation, with one vixRho for all maturities. */
const ar1: Component = {
  parameters: [
    {
      name: 'vixRho',
      role: 'error-correlation',
      start: 0.5,
      limits: [-PERSISTENCE_CEILING, PERSISTENCE_CEILING],
      nestsAt: 0,
    },
  ],
  nests: 'iid',
};

export const VIX_ERRORS = { iid, ar1 };

export type VixErrorsName = keyof typeof VIX_ERRORS;
