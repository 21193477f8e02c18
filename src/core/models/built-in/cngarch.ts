import { modelFrom, notNegative } from '../model';

/** The component NGARCH: Engle and Lee's two components, each with the asymmetry of Engle and Ng. */
export const cngarch = modelFrom(
  {
    name: 'cngarch',
    equations: [
      "h' = q' + beta1 * (h - q) + alpha1 * h * (z^2 - 1 - 2 * theta * z)",
      "q' = alpha0 + rho * q + phi * h * (z^2 - 1 - 2 * theta2 * z)",
    ],
    start: { alpha0: 5e-7, alpha1: 0.04, beta1: 0.93, theta: 1.5, rho: 0.995, phi: 0.015, theta2: 0.4 },
    // The thetas are bounded because alpha1 theta can stay finite as alpha1 vanishes.
    bounds: { ...notNegative('alpha0', 'alpha1', 'beta1', 'phi'), rho: [0, 1], theta: [-20, 20], theta2: [-20, 20] },
  },
  {
    ordering: 'rho >= beta1',
    starts: [
      { alpha1: 0.03, beta1: 0.96, theta: 1.5, rho: 0.999, phi: 0.005, theta2: 0 },
      { alpha1: 0.03, beta1: 0.7, theta: 1.5, rho: 0.98, phi: 0.04, theta2: 0.8 },
      { alpha1: 0.05, beta1: 0.85, theta: 0, rho: 0.99, phi: 0.02, theta2: 0 },
      { alpha0: 0, alpha1: 0.05, beta1: 0.95, theta: 1, rho: 0.9995, phi: 0, theta2: 0 },
    ],
    nests: {
      model: 'agarch',
      embed: ({ alpha1, beta1, theta, ...rest }) => ({
        ...rest,
        ...{ alpha1: 0, beta1: 0, theta: 0, phi: alpha1, theta2: theta },
        rho: beta1 + alpha1 * (1 + theta * theta),
      }),
    },
  },
);
