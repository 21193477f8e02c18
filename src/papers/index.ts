// What the notebooks use to set the papers' printed numbers beside ours.

export * from './alfaro-inzunza';
export { estimatesTable, pricingTable } from './fit-tables';
export * from './options';
export * from './out-of-sample';
export * from './overduin';
export { type Fits, fitRows, type Plan, pick, plan, revised } from './plan';
export { type PublishedTable, published } from './published';
export { errorsOf, summary } from './summary';
export * from './wu-zhou';
export { printedGain, variancePathTable } from './zhang-zhang';
