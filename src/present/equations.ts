// A model's equations, typeset.
import { type ModelOptions, modelOf } from '../core/estimate/spec';
import type { ModelDefinition } from '../core/models/model';
import { type Bundle, METADATA_KEY } from './bundle';

export interface Equations {
  kind: 'equations';
  latex: string;
  text: string;
}

export const isEquations = (value: unknown): value is Equations =>
  (value as Equations | undefined)?.kind === 'equations';

/** Of what `defineModel` gave, or of a result's `spec`. Undefined for anything else. */
export function equationsOf(value: unknown): Equations | undefined {
  const given = Object(value);
  const isDefinition = Array.isArray(given.equations) && 'start' in given;
  if (!isDefinition && !('model' in given && 'variancePath' in given && 'maturities' in given)) return undefined;
  const { latex, definition } = modelOf(isDefinition ? { model: given as ModelDefinition } : (given as ModelOptions));
  const expected = Object.entries(definition.regressors ?? {}).flatMap(([name, text]) =>
    text ? `E[${name}] = ${text}` : [],
  );
  return { kind: 'equations', latex, text: [...definition.equations, ...expected].join('\n') };
}

export const equationsBundle = ({ latex, text }: Equations): Bundle => ({
  data: { 'text/latex': `$$${latex}$$`, 'text/plain': text },
  metadata: { [METADATA_KEY]: { kind: 'equations' } },
});
