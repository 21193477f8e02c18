// The local searches behind the map of starts.
import { fit } from '../../core/estimate/fit';
import type { Data } from '../../core/estimate/sample';
import { InputError } from '../../core/input';
import { optionsOf } from './call';
import type { Axes, GridPoint, MapCell } from './map-grid';
import { maximumOf, type Setup } from './setup';

/** The very fit that a click on the point gives. */
export function cellAt(data: Data, setup: Setup, [x, y]: Axes, point: GridPoint): MapCell {
  const values = { ...setup.values, [x]: point.x, [y]: point.y };
  try {
    const end = fit(data, optionsOf({ ...setup, values }));
    return { ...point, end: { ...maximumOf(end), converged: end.converged } };
  } catch (error) {
    if (error instanceof InputError) return point;
    throw error;
  }
}
