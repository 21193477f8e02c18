import type { DiffusionResult } from '../core/diffusion/evaluate';
import type { DiffusionFit } from '../core/diffusion/fit';
import { DIFFUSION_PARAMETERS, type DiffusionParameter } from '../core/diffusion/model';
import { bracketedError } from './fit-table';
import { type Format, formatted } from './format';
import { sampleText } from './market-name';
import { withoutFolders } from './market-table';
import { type Cell, isSimulated, numberCell, type Row, type Table, textCell } from './table';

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

/** The parameters of a GARCH diffusion, what they imply, and its likelihood. */
export function diffusionSummary(result: DiffusionResult): Table {
  const { params, spec, market } = result;
  const fit = isDiffusionFit(result) ? result : undefined;
  const line = (label: string, value: number, format: Format, ...rest: Cell[]): Row => ({
    cells: [textCell(label), numberCell(value, format), ...rest],
  });
  const heading = (text: string): Row => ({ kind: 'heading', cells: [textCell(text)] });
  const measure = (name: string, alpha: number, beta: number): Row[] => [
    heading(`${name} measure`),
    ...(beta > 0 && alpha > 0
      ? [
          line('Half-life, days', (Math.LN2 / beta) * spec.daysPerYear, 1),
          line('Long-run volatility, % a year', 100 * Math.sqrt(alpha / beta), 2),
        ]
      : [{ cells: [textCell('Long-run volatility, % a year'), textCell('none')] }]),
  ];
  const status = fit ? (fit.converged ? '' : ': NOT CONVERGED') : ', at given parameters';
  return {
    kind: 'table',
    title: `GARCH diffusion on returns and the VIX${status}`,
    columns: fit ? ['', 'Estimate', 'Hessian s.e.'] : ['', 'Value'],
    rows: [
      ...DIFFUSION_PARAMETERS.map((name) =>
        line(name, params[name], 'auto', ...(fit ? [diffusionErrorCell(fit, name)] : [])),
      ),
      ...measure('Physical', params.alpha, params.beta),
      ...measure('Risk-neutral', params.alphaQ, params.betaQ),
      heading('Fit'),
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
