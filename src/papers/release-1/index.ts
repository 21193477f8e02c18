// Helpers that only the notebooks of version 0.1 use. Programs written against it keep working; nothing new goes here.

export { meanVixCheck, vixOnlyCheck } from './alfaro-inzunza';
export { conclusionsTable } from './conclusions';
export { longRunFigure } from './long-run';
export * from './options';
export {
  allMaturities,
  maturityForecastTable,
  oneMaturity,
  rollingForecastTable,
  varianceForecastTable,
  vixForecastTable,
} from './out-of-sample';
export { fitRows, type Plan, pick, plan, revised, weightPlan } from './plan';
export * from './tables';
export { tailSummary, tailsOf } from './tails';
export { atPrintedEstimates, diffusionProfiles, premiumSigns, printedErrorsCheck, samplerComparison } from './wu-zhou';
export { printedGain, variancePathTable } from './zhang-zhang';
