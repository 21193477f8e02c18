export { type OptionChain, readOptionChain } from '../../../files/option-chain';
export { smileFigures } from './figures';
export { priceQuoteDays } from './pricing';
export { loadQuoteDays } from './quote-days';
export { optionBucketTables, optionRmseTable, optionVerdictTable, quoteRulesTable } from './tables';
