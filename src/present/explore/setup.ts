// The sliders for one choice of model, data and measure: their values, their ranges and the best maximum known.
import type { Result } from '../../core/estimate/evaluate';
import { type FitOptions, fit, fitProblem, fittedLogLik } from '../../core/estimate/fit';
import type { Data } from '../../core/estimate/sample';
import { largerShare, type Spec, vixShare } from '../../core/estimate/spec';
import { completeStart, typicalStarts } from '../../core/estimate/start';
import type { Values } from '../../core/models/model';
import { picked, type Start } from './call';
import { type Range, rangeOf } from './ranges';

export interface Maximum {
  /** What maxima are ranked by. It is the log-likelihood, unless returns and the VIX have unequal weights. */
  objective: number;
  logLik: number;
  params: Values;
}

export interface Setup extends Start {
  /** Without `start` and `fixed`. */
  options: FitOptions;
  ranges: Record<string, Range>;
  /** The highest maximum found so far. */
  best: Maximum;
}

const START_DIGITS = 3;

export const isWeighted = (spec: Spec): boolean => ![0, 0.5, 1].includes(vixShare(spec));

/** With equal weights a fit's own objective is half of its log-likelihood, which is the more familiar number. */
export const objectiveScale = (spec: Spec): number => (isWeighted(spec) ? 1 : 1 / largerShare(spec));

export const maximumOf = (result: Result): Maximum => ({
  objective: result.objective * objectiveScale(result.spec),
  logLik: fittedLogLik(result),
  params: result.params as Values,
});

const rounded = (values: Values, digits: number): Values =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, Number(value.toPrecision(digits))]));

/** The given start, completed with round numbers. It throws, naming the rule, if the start is infeasible. */
export function startOf(data: Data, given: FitOptions): Start {
  const { start, sample, space } = fitProblem(data, given);
  const exact = space.paramsAt(completeStart(start, space, sample));
  const round = { ...rounded(exact, START_DIGITS), ...start, ...space.fixed };
  return {
    values: space.allows(space.pointOf(round)) ? round : exact,
    held: space.names.filter((name) => name in space.fixed),
  };
}

/** A maximum's parameters to as few digits as still lead back to it, so that they read well in a cell. */
export function shortestStart(data: Data, { options, best }: Setup): Values {
  const { space } = fitProblem(data, options);
  const leadsBack = (start: Values): boolean =>
    space.allows(space.pointOf(start)) && maximumOf(fit(data, { ...options, start })).objective > best.objective - 1e-3;
  return [4, 6, 9].map((digits) => rounded(best.params, digits)).find(leadsBack) ?? best.params;
}

/** Runs the global search. The start need not be feasible. */
export function setupOf(data: Data, given: FitOptions, { values, held }: Start): Setup {
  const { start: _start, fixed: _fixed, ...rest } = given;
  const { spec, sample, space } = fitProblem(data, rest);
  // A model of the user's own goes by its name, as the others do in the list of models.
  const options = typeof given.model === 'string' ? rest : { ...rest, model: spec.model, definition: spec.definition };
  const best = maximumOf(fit(data, options));
  const points = [values, best.params, ...typicalStarts(space, sample)];
  return {
    options,
    values: picked(values, space.names),
    held: space.names.filter((name) => held.includes(name)),
    ranges: Object.fromEntries(space.names.map((name) => [name, rangeOf(name, space, points)])),
    best,
  };
}
