// The public face. Each folder's index lists what it gives to users.

export * from './core/diffusion';
export * from './core/estimate';
export * from './core/forecast';
export { InputError } from './core/input';
export * from './core/market';
export type { ModelName, ParameterName } from './core/models';
export * from './core/pricing';
export * from './core/stats';
export * from './files';
export * from './present';
