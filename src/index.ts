export { evaluate } from './estimate/evaluate';
export { fit } from './estimate/fit';
export { marketFrom } from './market/join';
export { loadMarket } from './market/load';
export { readSeries } from './market/read';
