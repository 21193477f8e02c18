export { type DownloadOptions, type DownloadRecord, download, downloadRecords } from './download';
export { marketFrom } from './join';
export { type LoadOptions, loadMarket } from './load';
export type { IndexName, Market, Series, Warning } from './market';
export { type ReadOptions, readSeries } from './read';
