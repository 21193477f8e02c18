// The public face. Each folder's index lists what it gives to users.

export * from './diffusion';
export * from './estimate';
export * from './forecast';
export { InputError } from './input';
export * from './market';
export type { ModelName, ParameterName } from './models';
export * from './present';
export * from './simulate';
export * from './stats';
export * from './store';
