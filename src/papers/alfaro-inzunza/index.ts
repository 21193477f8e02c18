export { fedThresholdCheck, loadFedProbabilities } from './fed';
export { returnsAndOptionFigures, type Tails, tailFigure, weightedVixFigure } from './figures';
