import { InputError } from '../input';
import { type Fit, type FitOptions, fit, fitProblem } from './fit';
import type { Data } from './sample';
import { checkedValues, type Params } from './spec';

export interface StartRun {
  /** As it was given. The fit's own `start` has the other parameters filled in. */
  start: Params;
  fit?: Fit;
  /** Why there is no fit from this start. */
  error?: string;
}

export interface Starts {
  kind: 'starts';
  runs: StartRun[];
}

/**
 * Runs one local search from each start, to show whether they reach the same maximum.
 *
 * `options` are those of `fit`, and each start may name any of the parameters. An infeasible start is reported in its
 * run's `error`, while a mistake in a name or an option throws.
 * @example show(fitFromStarts(market, { model: 'garch' }, [{ beta1: 0.5 }, { beta1: 0.95 }]))
 */
export function fitFromStarts(data: Data, options: FitOptions, starts: readonly Params[]): Starts {
  if (!Array.isArray(starts) || starts.length === 0) {
    throw new InputError('starts must list at least one start, such as [{ beta1: 0.5 }, { beta1: 0.95 }].');
  }
  const { spec } = fitProblem(data, options);
  for (const [at, start] of starts.entries()) checkedValues(`starts[${at}]`, start, spec);
  const run = (start: Params): StartRun => {
    try {
      return { start, fit: fit(data, { ...options, start: { ...options.start, ...start } }) };
    } catch (error) {
      if (error instanceof InputError) return { start, error: error.message };
      throw error;
    }
  };
  return { kind: 'starts', runs: starts.map(run) };
}
