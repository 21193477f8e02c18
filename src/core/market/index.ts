export { type ContractOptions, contractsFrom, type DayContracts, type QuotedContract } from './contracts';
export { marketFrom } from './join';
export type { IndexLevels } from './levels';
export type { IndexName, Market, Series, Warning } from './market';
export type { OptionQuote, Quotes } from './quotes';
export { type SliceOptions, sliceMarket } from './slice';
