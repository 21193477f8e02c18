export { asInThesis, type ThesisConventions } from './conventions';
export { latenessFigure, thesisMarket, thesisSeries } from './data';
export { distributionTest } from './distribution-test';
export { residualFigure } from './residual-figures';
