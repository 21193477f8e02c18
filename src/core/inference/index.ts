export type { ErrorKind } from './covariance';
export { likelihoodRatio } from './likelihood-ratio';
export { type Profile, type ProfileOptions, profileLikelihood } from './profile';
export { likelihoodSurface, type Surface, type SurfaceOptions } from './surface';
