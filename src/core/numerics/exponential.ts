// The exponential of the generated loops. EGARCH needs one a day, and cannot begin the next day before it is done.
// Math.exp is a call out of the loop, where this is compiled into it. With x = k / 64 + r,
//   exp(x) = exp(k / 64) (1 + r + r^2 / 2! + ... + r^6 / 6!),
// where the first factor comes from a table. As |r| <= 1 / 128, the next term is below the rounding of a number.

const STEPS_A_UNIT = 64;

/** The table covers the logarithm of any volatility. Beyond it, Math.exp takes over. */
const REACH = 32;
const ENTRY_OF_ZERO = REACH * STEPS_A_UNIT;

const TABLE = Float64Array.from({ length: 2 * ENTRY_OF_ZERO + 1 }, (_, entry) =>
  Math.exp((entry - ENTRY_OF_ZERO) / STEPS_A_UNIT),
);

export function exponential(x: number): number {
  if (!(x > -REACH && x < REACH)) return Math.exp(x);
  // For a positive number, adding a half and dropping the fraction is rounding.
  const entry = (x * STEPS_A_UNIT + (ENTRY_OF_ZERO + 0.5)) | 0;
  const r = x - (entry - ENTRY_OF_ZERO) / STEPS_A_UNIT;
  // The terms are grouped in pairs, which the processor computes side by side.
  const square = r * r;
  const fromFourth = 1 / 24 + r * (1 / 120) + square * (1 / 720);
  const fromSecond = 1 / 2 + r * (1 / 6) + square * fromFourth;
  return TABLE[entry] + TABLE[entry] * (r + square * fromSecond);
}
