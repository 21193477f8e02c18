export { type DownloadOptions, type DownloadRecord, download, downloadRecords } from './download';
export { loadFit, saveFit } from './fit-file';
export { type LoadOptions, loadMarket } from './load';
export { type QuoteOptions, readOptions } from './quotes';
export { type ReadOptions, readSeries } from './read';
export type { SavedFit } from './saved-fit';
