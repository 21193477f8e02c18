export { conclusionsTable } from './conclusions';
export { dataTable, describedSeries, latenessFigure, THESIS_DAYS, thesisMarket } from './data';
export { residualFigure } from './residual-figures';
export { residualTable, thesisPricingTable } from './tables';
