/** One rule for each kind of number, the same for every paper. `relative` is a share of the printed value. */
export const TOLERANCES = {
  estimate: { text: 'estimates, 1% or one printed standard error', relative: 0.01, absolute: 0 },
  standardError: { text: 'standard errors, 25%', relative: 0.25, absolute: 0 },
  logLik: { text: 'log-likelihoods, 0.03%', relative: 0.0003, absolute: 0 },
  indexPoints: { text: 'index levels and pricing errors, 2% or 0.05 points', relative: 0.02, absolute: 0.05 },
  moment: { text: 'other moments, 3%', relative: 0.03, absolute: 0 },
  statistic: { text: 'test statistics, 5%', relative: 0.05, absolute: 0 },
  correlation: { text: 'correlations, 0.01', relative: 0, absolute: 0.01 },
  probability: { text: 'probabilities and shares, 0.01', relative: 0, absolute: 0.01 },
  pValue: { text: 'p-values, the same side of 5%', relative: 0, absolute: 0 },
} as const;

export type NumberKind = keyof typeof TOLERANCES;

export const TOLERANCE_NOTE = `A number is reproduced when ours rounds to it or lies within its tolerance: ${Object.values(
  TOLERANCES,
)
  .map(({ text }) => text)
  .join('; ')}.`;

/** A number as a paper prints it. */
export interface Printed {
  value: number;
  /** Half a unit of the last printed digit. */
  rounding: number;
  text: string;
}

/** Whether our number counts as the printed one. `stdError` is the one printed beside an estimate. */
export function agrees(kind: NumberKind, ours: number | undefined, printed: Printed, stdError = 0): boolean {
  if (ours === undefined || Number.isNaN(ours)) return false;
  if (kind === 'pValue') return ours < 0.05 === printed.value < 0.05;
  const { relative, absolute } = TOLERANCES[kind];
  const allowed = Math.max(
    printed.rounding,
    absolute,
    relative * Math.abs(printed.value),
    kind === 'estimate' ? stdError : 0,
  );
  return Math.abs(ours - printed.value) <= allowed;
}
