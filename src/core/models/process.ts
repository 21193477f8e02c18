// A process is what a fit estimates: the equations of one day (day-equations.ts), with each parameter's start, scale and
// limits, and with the way in which its expected variance moves.
import { lazily } from '../numerics/lazy';
import { type ClosedForm, closedFormOf } from './closed-form';
import type { Structure } from './components';
import { DayEquations } from './day-equations';
import type { DynamicsAt } from './dynamics';
import type { Measure } from './measures';
import type { Model } from './model';
import type { Parameter, Role } from './parameter';
import { varianceParameters } from './typical-day';

export class Process extends DayEquations {
  /** Every parameter, in the order of `names`. */
  readonly declared: Parameter[] = [...varianceParameters(this), ...this.optionParameters];
  private readonly closedForms: Record<Measure, () => ClosedForm> = {
    physical: lazily(() => closedFormOf(this, 'physical')),
    'risk-neutral': lazily(() => closedFormOf(this, 'risk-neutral')),
  };

  /** The name of the parameter that has this role, if the options add one. */
  nameOf(role: Role): string | undefined {
    return this.declared.find((parameter) => parameter.role === role)?.name;
  }

  /** How the expected variance moves. Undefined if it has no closed form. */
  dynamics(measure: Measure): DynamicsAt | undefined {
    return this.closedForms[measure]().dynamicsAt;
  }

  /** Why the variance expected under a measure cannot be given, if it cannot. */
  whyNoExpectation(measure: Measure): string | undefined {
    return this.closedForms[measure]().whyNoExpectation;
  }
}

const processes = new WeakMap<Model, Map<string, Process>>();

/** The one process for a model and its options, which keeps all that has been compiled for them. */
export function processOf(model: Model, { mean, shocks, measure, variancePath, vixErrors }: Structure): Process {
  const known = processes.get(model) ?? new Map<string, Process>();
  const key = `${mean} ${shocks} ${measure} ${variancePath} ${vixErrors}`;
  const process = known.get(key) ?? new Process(model, { mean, shocks, measure, variancePath, vixErrors });
  processes.set(model, known.set(key, process));
  return process;
}
