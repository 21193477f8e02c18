// A model's regressors on simulated days. With the model's own shocks, each is at its expected value. With historical
// shocks, a series such as realised variance comes from the same past day as the shock, so that a large fall brings the
// burst of realised variance that came with it. What is drawn is that day's share: the series over its expected value.
import type { Likelihood } from '../estimate/likelihood';
import { E, type Regressor, Z } from '../models/model';
import type { Process } from '../models/process';
import { total, zeroColumns } from '../numerics/columns';
import { derivative } from '../numerics/compiler/derivative';
import { type Program, program } from '../numerics/compiler/generate';
import { dependsOn, multiply, nodeOf, variable } from '../numerics/compiler/graph';

/** For each regressor, its share on each past day. Undefined for one that stays at its expected value. */
export type Shares = (Float64Array | undefined)[];

/** Reads z and then the states, and writes each regressor's expected value. */
function expectedValuesLoop(process: Process): Program {
  const day = process.dayState();
  const inputs = [Z, ...day.states];
  const values = process.model.regressors.map(({ expected = nodeOf(Number.NaN) }) =>
    day.at(process.underMeasure(expected, 'physical'), multiply(day.volatility, Z), Z),
  );
  return program(() => ({
    scalars: process.parameters,
    reads: inputs.map((node, column) => [node, column] as const),
    writes: values.map((node, at) => [node, inputs.length + at] as const),
  }));
}

/** Each regressor's expected value on days that have these standardised shocks and begin with these states. */
export function expectedRegressors(
  process: Process,
  values: number[],
  z: Float64Array,
  states: Float64Array[],
): Float64Array[] {
  const expected = zeroColumns(process.model.regressors.length, z.length);
  process.once(expectedValuesLoop)(values, [z, ...states, ...expected], z.length);
  return expected;
}

/**
 * Drawing a regressor must not change the expected variance, or the paths would disagree with the model's VIX. Shares with
 * a mean of 1 ensure that only if h, and not ln h, is linear in the regressor. Neither its coefficient nor its expected
 * value may then depend on the day's shock or regressors.
 */
function canBeDrawn({ model }: Process, { name, expected }: Regressor): boolean {
  if (model.logarithmic || expected === undefined) return false;
  const randomInputs = [E, Z, ...model.regressors.map((each) => variable(each.name))];
  const coefficients = model.next.map((equation) => derivative(equation, variable(name)));
  return ![expected, ...coefficients].some((node) => dependsOn(node, randomInputs));
}

/** The shares in the rising order of their days' shocks, scaled to a mean of 1. A day that lacks the series has 1. */
export function historicalShares({ process, path, sample }: Likelihood, values: number[]): Shares {
  const { residuals, states } = path;
  const daysByShock = [...residuals.keys()].sort((a, b) => residuals[a] - residuals[b]);
  const expected = expectedRegressors(process, values, residuals, states);
  return (sample.regressors ?? []).map((observed, at) => {
    const shares = Float64Array.from(daysByShock, (t) =>
      Number.isNaN(observed[t]) ? 1 : observed[t] / expected[at][t],
    );
    // A series that changes sign has no share of its expected value.
    const hasShares = shares.every((share) => share >= 0 && share < Infinity) && total(shares) > 0;
    if (!hasShares || !canBeDrawn(process, process.model.regressors[at])) return undefined;
    const mean = total(shares) / shares.length;
    return shares.map((share) => share / mean);
  });
}

/**
 * The position of a draw among the rising historical shocks, from which it was taken. It is a binary search with a
 * product in place of an if, since the processor would guess a random draw's side wrongly half of the time.
 */
export function rankOf(draw: number, shocks: Float64Array): number {
  let first = 0;
  let candidates = shocks.length;
  while (candidates > 1) {
    const half = candidates >> 1;
    const isBeyondHalf = +(shocks[first + half - 1] < draw);
    first += half * isBeyondHalf;
    candidates -= half;
  }
  return first;
}
