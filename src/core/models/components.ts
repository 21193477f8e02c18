// The options that shape a process's equations, and the components among which each chooses.
import { MEANS, type MeanName } from './means';
import { MEASURES, type MeasureName } from './measures';
import type { Component } from './parameter';
import { SHOCKS, type ShockName } from './shocks';
import { VIX_ERRORS, type VixErrorsName } from './vix-errors';

/** The options that shape the equations. */
export interface Structure {
  mean: MeanName;
  shocks: ShockName;
  measure: MeasureName;
  variancePath: 'physical' | 'separate' | 'risk-neutral';
  vixErrors: VixErrorsName;
}

export type ComponentOption = Exclude<keyof Structure, 'variancePath'>;

/** The values of each option that chooses a component, in the order in which their parameters are listed. */
export const COMPONENTS: Record<ComponentOption, Record<string, Component>> = {
  mean: MEANS,
  shocks: SHOCKS,
  measure: MEASURES,
  vixErrors: VIX_ERRORS,
};

export const COMPONENT_OPTIONS = Object.keys(COMPONENTS) as ComponentOption[];
