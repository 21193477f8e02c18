import { type DiffusionFit, fitDiffusion } from '../../core/diffusion/fit';
import { DIFFUSION_PARAMETERS } from '../../core/diffusion/model';
import { diffusionErrorCell } from '../../present/diffusion';
import { type ComparedRow, compare, type EstimatesTable, type StandardErrors } from '../compare';
import { published } from '../published';
import { paperSample } from './sample';

/**
 * Sets a fit of the GARCH diffusion beside the estimates in Wu and Zhou's Table 2. On their sample, a second row refits
 * the model with their first day put back.
 * @example show(diffusionEstimates(fitDiffusion(market, { daysPerYear: 240 })))
 */
export function diffusionEstimates(fit: DiffusionFit): EstimatesTable {
  const printed = published('wu-zhou-2016', 'Table 2');
  const names = DIFFUSION_PARAMETERS.filter((name) => name !== 'h0');
  const errorsOf = (each: DiffusionFit): StandardErrors =>
    Object.fromEntries(names.map((name) => [name, diffusionErrorCell(each, name)]));
  const row = (key: string, each: DiffusionFit): ComparedRow => ({
    key,
    label: `${each.market.returns.length} days`,
    values: { ...each.params, logLik: each.logLik },
    errors: errorsOf(each),
    errorsLabel: 'Hessian s.e.',
    comparedErrors: errorsOf(each),
    converged: each.converged,
  });
  const whole = paperSample(fit.market, printed);
  const refit = whole && fitDiffusion(whole.market, { ...fit.spec, fixed: fit.fixed });
  const longer = refit && row('with the first day', refit);
  const cause =
    whole && refit?.converged
      ? { reason: whole.reason, values: longer?.values, errors: refit.stdErrors.hessian }
      : undefined;
  return compare(
    {
      printed,
      title: 'Estimates of the GARCH diffusion',
      market: fit.market,
      columns: {
        ...Object.fromEntries(names.map((name) => [name, { kind: 'estimate', digits: 4 }])),
        logLik: { kind: 'logLik', label: 'ln L', digits: 3 },
      },
      rows: [{ ...row('GARCH diffusion', fit), causes: [cause] }, ...(longer ? [longer] : [])],
    },
    { title: 'Standard errors from the Hessian' },
  );
}
