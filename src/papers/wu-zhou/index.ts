export { diffusionFigure, filteredVolatilityFigure, shanghaiFigure, volatilityPremiumFigure } from './figures';
export { loadShanghai } from './sample';
export { diffusionEstimates } from './tables';
