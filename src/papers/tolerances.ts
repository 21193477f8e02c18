/**
 * How near is close: one rule for each kind of number, the same for every paper. `relative` is a share of the printed
 * value. They are tight enough to tell one day more or less in the VIX's horizon from the likelihood.
 */
export const TOLERANCES = {
  estimate: { text: 'estimates, half of the smaller standard error', relative: 0, absolute: 0 },
  standardError: { text: 'standard errors, 10%', relative: 0.1, absolute: 0 },
  logLik: { text: 'log-likelihoods, 2 points', relative: 0, absolute: 2 },
  indexPoints: { text: 'VIX levels and pricing errors, 0.5% or 0.02 points', relative: 0.005, absolute: 0.02 },
  moment: { text: 'other moments, 1%', relative: 0.01, absolute: 0 },
  statistic: { text: 'test statistics, 1%', relative: 0.01, absolute: 0 },
  correlation: { text: 'correlations, 0.002', relative: 0, absolute: 0.002 },
  probability: { text: 'probabilities and shares, 0.002', relative: 0, absolute: 0.002 },
  pValue: { text: 'p-values, 10%', relative: 0.1, absolute: 0 },
} as const;

export type NumberKind = keyof typeof TOLERANCES;

export const TOLERANCE_NOTE = `Close is one off in the last digit, or within: ${Object.values(TOLERANCES)
  .map(({ text }) => text)
  .join('; ')}.`;

/** A number as a paper prints it. */
export interface Printed {
  value: number;
  /** Half a unit of the last printed digit. */
  rounding: number;
  text: string;
}

export const roundsTo = (ours: number | undefined, { value, rounding }: Printed): boolean =>
  Math.abs((ours ?? Number.NaN) - value) <= rounding * (1 + 1e-9);

/** Whether our number is at least close to the printed one. `stdErrors` are an estimate's, the paper's and ours. */
export function agrees(
  kind: NumberKind,
  ours: number | undefined,
  printed: Printed,
  ...stdErrors: (number | undefined)[]
): boolean {
  const { relative, absolute } = TOLERANCES[kind];
  const known = stdErrors.filter((error): error is number => kind === 'estimate' && Number.isFinite(error));
  const allowed = [3 * printed.rounding, absolute, relative * Math.abs(printed.value)];
  if (known.length > 0) allowed.push(Math.min(...known) / 2);
  return Math.abs((ours ?? Number.NaN) - printed.value) <= Math.max(...allowed);
}
