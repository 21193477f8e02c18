// What is amiss with a set of parameters, whether or not a search gave them.
import type { Warning } from '../market/market';
import type { Values } from '../models/model';
import { dot } from '../numerics/columns';
import type { Likelihood } from './likelihood';
import { isIntegrated } from './space';

/** A persistence that is 1 by construction may be this far above it by rounding. */
const ROUNDING = 1e-9;

/** The residuals' mean square should be 1. A factor of 30 off that is a mistake in units, and not a poor fit. */
const WRONG_UNITS = 10 ** 1.5;

/** A relative error in an expectation above this can show in a printed persistence. */
const INEXACT = 1e-5;

const MEASURES = ['risk-neutral', 'physical'] as const;

/** Why even tomorrow's expected variance is infinite, if it is, as that of z^4 is under a t with 4 degrees of freedom. */
export function infiniteMean({ process }: Likelihood, values: number[]): string | undefined {
  if (!MEASURES.some((measure) => process.dynamics(measure)?.(values).persistence() === Infinity)) return undefined;
  return "Tomorrow's expected variance is infinite, since the shocks' tails are too heavy for these equations. Check the parameters.";
}

function explosion({ process }: Likelihood, values: number[]): string | undefined {
  for (const measure of MEASURES) {
    const persistence = process.dynamics(measure)?.(values).persistence() ?? 0;
    if (!(persistence > 1 + ROUNDING)) continue;
    const cause = process.once(isIntegrated)
      ? "The model is integrated, so a fit does not hold its persistence below 1. With mean: 'constant' it is 1 under both measures."
      : 'Check the parameters.';
    return `The ${measure} persistence is ${persistence.toFixed(4)}, so expected variance grows without limit. ${cause}`;
  }
  return undefined;
}

function wrongUnits({ path }: Likelihood): string | undefined {
  const meanSquare = dot(path.residuals, path.residuals) / path.days;
  if (!(meanSquare > WRONG_UNITS || meanSquare < 1 / WRONG_UNITS)) return undefined;
  return `The standardised residuals have a mean square of ${meanSquare.toPrecision(2)}, not 1. Check that the parameters and the returns are in the same unit.`;
}

function inexactIntegral({ process, path }: Likelihood, values: number[]): string | undefined {
  const errors = MEASURES.filter((measure) => !process.whyNoExpectation(measure)).map(
    (measure) => process.dynamics(measure)?.(values).integrationError(path.first()) ?? 0,
  );
  const error = Math.max(0, ...errors);
  if (!(error > INEXACT)) return undefined;
  return (
    `The mean of an equation over the shock may be off by a share of ${error.toPrecision(1)}, and the persistence and ` +
    'the implied VIX with it. The equation is too steep or rough in the shock, or its mean is barely finite.'
  );
}

/** `likelihood` stands at `params`, and `impliedVix` has a list for each maturity. */
export function parameterWarnings(likelihood: Likelihood, params: Values, impliedVix: number[][]): Warning[] {
  const { process, names } = likelihood;
  const values = names.map((name) => params[name]);
  const warnings: Warning[] = [];
  const warn = (code: string, message: string | undefined): void => {
    if (message) warnings.push({ code, message });
  };
  warn('explosive', infiniteMean(likelihood, values) ?? explosion(likelihood, values));
  warn('explosive', process.model.trouble?.(params));
  if (impliedVix.some((points) => points.includes(Number.NaN))) {
    const message = 'On some days the expected variance is negative or overflows, so the implied index is NaN.';
    warn('explosive', `${message} Check the data.`);
  }
  warn('units', wrongUnits(likelihood));
  warn('inexact', inexactIntegral(likelihood, values));
  const noVix = process.whyNoExpectation('risk-neutral');
  warn('no-vix', noVix && `${noVix} It therefore implies no VIX.`);
  return warnings;
}
