// The public face. Each folder's index lists what it gives to users.

export * from './core/checks';
export * from './core/diffusion';
export * from './core/estimate';
export * from './core/forecast';
export * from './core/inference';
export { InputError } from './core/input';
export * from './core/market';
export { defineModel, type ModelName, type ParameterName } from './core/models';
export type { ModelDefinition } from './core/models/model';
export * from './core/pricing';
export * from './core/simulate';
export * from './core/stats';
export * from './files';
export * from './present';
export { confidenceBand, rollingFits } from './present/long-checks';
export { backtest } from './threads';
