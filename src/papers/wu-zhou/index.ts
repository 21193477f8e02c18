export { atPrintedEstimates, diffusionProfiles, premiumSigns, printedErrorsCheck, samplerComparison } from './checks';
export { diffusionFigure, filteredVolatilityFigure, shanghaiFigure, volatilityPremiumFigure } from './figures';
export { loadShanghai } from './sample';
export { diffusionEstimates, shanghaiStatistics } from './tables';
