export { vixDistributionTable } from './distributions';
export { meanVixCheck, vixOnlyCheck, weightedEstimatesTable } from './estimates';
export { fedThresholdCheck, loadFedProbabilities } from './fed';
export { returnsAndOptionFigures, tailFigure, weightedVixFigure } from './figures';
export { longRunFigure } from './long-run';
export { weightPlan } from './plan';
export { tailDistributionTable, tailSummary, tailsOf } from './tails';
