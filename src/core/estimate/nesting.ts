// Which specs are special cases of which. The global search sets out from the fit of each special case, and
// `likelihoodRatio` tests only against one. Both read the rule from here:
//   - a built-in model names the model that it nests, and the parameters at which it does;
//   - a component names the one that it nests, and each parameter that it adds has the value at which it does.
import type { ModelName } from '../models';
import { COMPONENTS } from '../models/components';
import type { Values } from '../models/model';
import { modelOf, processFor, type Spec } from './spec';

export interface SpecialCase {
  spec: Spec;
  /** From the special case's parameters to those at which the larger spec equals it. */
  embed(params: Values): Values;
  /** It is reached only as a parameter grows without limit, as the normal is from the t. */
  isLimit: boolean;
}

/** The order is that in which the search tries them. */
const NESTING_OPTIONS = ['measure', 'vixErrors', 'shocks', 'mean'] as const;

/** `params`, with each parameter that they lack at the value at which it nests. */
export function withNestingValues(params: Values, larger: Spec): Values {
  const filled = { ...params };
  for (const { name, nestsAt } of processFor(larger).declared) if (nestsAt !== undefined) filled[name] ??= nestsAt;
  return filled;
}

/** A changed spec, whose `fixed` and `bounds` keep only the parameters that it still has. */
function changed(spec: Spec, change: Partial<Spec>): Spec {
  const simpler = { ...spec, ...change };
  const { names } = processFor(simpler);
  const remaining = <Given extends object>(given: Given): Given =>
    Object.fromEntries(Object.entries(given).filter(([name]) => names.includes(name))) as Given;
  return { ...simpler, fixed: remaining(spec.fixed), bounds: remaining(spec.bounds) };
}

/** The specs that are one step simpler. */
export function specialCasesOf(spec: Spec): SpecialCase[] {
  const { nests, order } = modelOf(spec);
  const cases: SpecialCase[] = [];
  if (nests)
    cases.push({ spec: changed(spec, { model: nests.model as ModelName }), embed: nests.embed, isLimit: false });
  for (const option of NESTING_OPTIONS) {
    const component = COMPONENTS[option][spec[option]];
    if (!component.nests) continue;
    const simpler = changed(spec, { [option]: component.nests });
    const added = component.parameters.filter(({ name }) => !processFor(simpler).names.includes(name));
    const isLimit = added.some(({ nestsAt }) => !Number.isFinite(nestsAt));
    cases.push({ spec: simpler, embed: (params) => withNestingValues(params, spec), isLimit });
  }
  if (order && !spec.orderedComponents) {
    cases.push({ spec: { ...spec, orderedComponents: true }, embed: (params) => params, isLimit: false });
  }
  return cases;
}

/** The parameters at which the variance model of `larger` equals that of `smaller` at `params`, if any are known. */
export function embedded(params: Values, smaller: Spec, larger: Spec): Values | undefined {
  if (modelOf(smaller) === modelOf(larger)) return params;
  const simpler = specialCasesOf(larger).find(({ spec }) => spec.model !== larger.model);
  const inner = simpler && embedded(params, smaller, simpler.spec);
  return inner && simpler.embed(inner);
}

/**
 * The spec in which to look for `smaller` as a special case of `larger`. That is `larger` itself, unless its shocks reach
 * those of `smaller` only in a limit. No finite nu makes the t normal, so against a `smaller` with normal shocks, a
 * `larger` with t or skewed t shocks is given back with normal ones.
 */
export function atLimitFor(smaller: Spec, larger: Spec): Spec {
  const simplerShocks = specialCasesOf(larger).find(({ spec }) => spec.shocks !== larger.shocks);
  if (!simplerShocks || smaller.shocks === larger.shocks) return larger;
  const reached = atLimitFor(smaller, simplerShocks.spec);
  const laterStepIsLimit = reached !== simplerShocks.spec;
  return simplerShocks.isLimit || laterStepIsLimit ? reached : larger;
}
