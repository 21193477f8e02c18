import { InputError, oneOf } from '../input';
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

/** What other packages call our models. */
const ELSEWHERE: [RegExp, ModelName][] = [
  [/^gjr(garch)?$/, 'tgarch'],
  [/^na?garch$/, 'agarch'],
  [/^csgarch$|^component/, 'cgarch'],
  [/^sgarch$/, 'garch'],
];

export function modelNamed(name: unknown): VarianceModel {
  const [, ours] =
    ELSEWHERE.find(([theirs]) =>
      theirs.test(
        String(name)
          .toLowerCase()
          .replace(/[^a-z]/g, ''),
      ),
    ) ?? [];
  if (ours) throw new InputError(`Unknown model '${name}'. Did you mean '${ours}'? That is its name here.`);
  const names = MODELS.map((model) => model.name);
  return MODELS[names.indexOf(oneOf('model', name, names))];
}
