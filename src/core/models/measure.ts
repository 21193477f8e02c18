import { constant, type Duals, difference, product } from './dual';
import type { Values } from './model';

export type Side = 'physical' | 'risk-neutral';

/**
 * The parameters that drive expected variance under a measure. Under the risk-neutral one, lambda1 shifts the shock
 * (Duan 1995) and the mLRNVR replaces beta1 by beta1 - sqrt(2) alpha1 lambda2 (Zhang and Zhang 2020). On the
 * risk-neutral variance path that beta drives the returns too.
 */
export function under(side: Side, params: Duals, variancePath?: string): Duals {
  if (side === 'physical')
    return { ...(variancePath === 'risk-neutral' ? under('risk-neutral', params) : params), lambda1: constant(0) };
  const { alpha1, beta1, lambda1 = constant(0), lambda2 } = params;
  return { ...params, lambda1, beta1: lambda2 ? difference(beta1, product(Math.SQRT2, alpha1, lambda2)) : beta1 };
}

export const constants = (params: Values): Duals =>
  Object.fromEntries(Object.entries(params).map(([name, value]) => [name, constant(value)]));

export function valuesOf(params: Duals): Values {
  const values: Values = {};
  for (const name in params) values[name] = params[name].value;
  return values;
}
