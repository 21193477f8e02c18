export { smileFigures } from './figures';
export { type OptionChain, readOptionChain } from './option-chain';
export { priceQuoteDays } from './pricing';
export { loadQuoteDays } from './quote-days';
export { optionBucketTables, optionRmseTable, optionVerdictTable, quoteRulesTable } from './tables';
