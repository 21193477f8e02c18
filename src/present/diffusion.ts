import type { DiffusionResult } from '../core/diffusion/evaluate';
import type { DiffusionFit } from '../core/diffusion/fit';
import { DIFFUSION_PARAMETERS, type DiffusionParameter } from '../core/diffusion/model';
import { bracketedError } from './fit-table';
import { type Format, formatted } from './format';
import { sampleText } from './market-name';
import { withoutFolders } from './market-table';
import { type Cell, headingRow, isSimulated, numberCell, type Row, type Table, textCell } from './table';

export { isDiffusionResult } from '../core/diffusion/evaluate';

const isDiffusionFit = (result: DiffusionResult): result is DiffusionFit => 'converged' in result;

/** A standard error in brackets, or the reason that there is none. */
export function diffusionErrorCell({ stdErrors, fixed, warnings }: DiffusionFit, name: DiffusionParameter): Cell {
  const value = stdErrors.hessian[name];
  if (value !== undefined) return { text: bracketedError(formatted(value, 'auto'), 'hessian'), value };
  if (name in fixed) return textCell('fixed');
  const isBound = warnings.some(({ code, message }) => code === 'at-bound' && message.startsWith(`${name} `));
  return textCell(isBound ? 'on bound' : 'n/a');
}

const line = (label: string, value: number, format: Format): Row => ({
  cells: [textCell(label), numberCell(value, format)],
});

/** With a drift of alpha - beta V, the variance reverts to alpha / beta, and a shock halves in ln 2 / beta years. */
function reversionRows(alpha: number, beta: number, daysPerYear: number): Row[] {
  const longRunLabel = 'Long-run volatility, % a year';
  const reverts = beta > 0 && alpha > 0;
  if (!reverts) return [{ cells: [textCell(longRunLabel), textCell('none')] }];
  return [
    line('Half-life, days', (Math.LN2 / beta) * daysPerYear, 1),
    line(longRunLabel, 100 * Math.sqrt(alpha / beta), 2),
  ];
}

function statusOf(result: DiffusionResult): string {
  if (!isDiffusionFit(result)) return ', at given parameters';
  return result.converged ? '' : ': NOT CONVERGED';
}

/** The parameters of a GARCH diffusion, what they imply, and its likelihood. */
export function diffusionSummary(result: DiffusionResult): Table {
  const { params, spec, market } = result;
  const fit = isDiffusionFit(result) ? result : undefined;
  const parameterRows = DIFFUSION_PARAMETERS.map((name) => {
    const row = line(name, params[name], 'auto');
    if (fit) row.cells.push(diffusionErrorCell(fit, name));
    return row;
  });
  return {
    kind: 'table',
    title: `GARCH diffusion on returns and the VIX${statusOf(result)}`,
    columns: fit ? ['', 'Estimate', 'Hessian s.e.'] : ['', 'Value'],
    rows: [
      ...parameterRows,
      headingRow('Physical measure'),
      ...reversionRows(params.alpha, params.beta, spec.daysPerYear),
      headingRow('Risk-neutral measure'),
      ...reversionRows(params.alphaQ, params.betaQ, spec.daysPerYear),
      headingRow('Fit'),
      line('Log-likelihood', result.logLik, 3),
      line('Its Monte Carlo error', result.logLikError, 3),
      line('Effective draws', result.effectiveDraws, 1),
    ],
    notes: [
      ...result.warnings.map(({ code, message }) => `Warning (${code}): ${withoutFolders(message, market)}`),
      `${sampleText(market)}: ${formatted(market.returns.length, 0)} returns, ${spec.daysPerYear} a year.`,
      `Importance sampling with ${spec.draws} draws, ${spec.iterations} iterations and seed ${spec.seed}.`,
    ],
    hints: ['dV = (alpha - beta V) dt + sigma V dW.'],
    simulated: isSimulated(result),
  };
}
