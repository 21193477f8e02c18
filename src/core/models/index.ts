import { oneOf } from '../input';
import { acgarch } from './acgarch';
import { agarch } from './agarch';
import { cgarch } from './cgarch';
import { egarch } from './egarch';
import { garch } from './garch';
import type { VarianceModel } from './model';
import { tgarch } from './tgarch';

/** Every variance model. A new one needs its own file and an entry here. */
export const MODELS = [garch, tgarch, agarch, egarch, cgarch, acgarch];

type ParametersOf<Model> = Model extends VarianceModel<string, infer Parameter> ? Parameter : never;

export type ModelName = (typeof MODELS)[number]['name'];
export type ParameterName = ParametersOf<(typeof MODELS)[number]> | 'lambda1' | 'lambda2' | 'mu' | 'vixRho';

export function modelNamed(name: unknown): VarianceModel {
  const names = MODELS.map((model) => model.name);
  return MODELS[names.indexOf(oneOf('model', name, names))];
}
