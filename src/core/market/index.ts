export { marketFrom } from './join';
export type { IndexName, Market, Series, Warning } from './market';
