// What the notebooks use to set the papers' printed numbers beside ours.

export * from './alfaro-inzunza';
export type { EstimatesTable } from './compare';
export { contradictionsTable } from './contradictions';
export { estimatesTable, pricingTable } from './fit-tables';
export type { Fits } from './fits';
export * from './out-of-sample';
export * from './overduin';
export * from './prices';
export { isPaperSample, type PublishedTable, printedEstimates, published, rowName } from './published';
export * from './release-1';
export { seriesTable } from './series-table';
export { errorsOf, summary } from './summary';
export * from './wu-zhou';
