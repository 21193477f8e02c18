// How an outside series enters a generated loop, so that one loop serves the days that have it and the days that do not.
import { type Node, variable } from '../numerics/compiler/graph';
import type { Model } from './model';

/**
 * A regressor in a loop is `value` plus `expectedShare` times its expected value. So a day that has it is (x, 0), and one
 * that lacks it, as every future day does, is (0, 1).
 */
export interface RegressorInput<Column> {
  value: Column;
  expectedShare: Column;
}

export const regressorInputs = (model: Model): RegressorInput<Node>[] =>
  model.regressors.map((_, at) => ({ value: variable(`#regressor ${at}`), expectedShare: variable(`#share ${at}`) }));

/** From a series with NaN on the days that lack it. */
export const regressorInputOf = (series: Float64Array): RegressorInput<Float64Array> => ({
  value: series.map((value) => (Number.isNaN(value) ? 0 : value)),
  expectedShare: series.map((value) => (Number.isNaN(value) ? 1 : 0)),
});
