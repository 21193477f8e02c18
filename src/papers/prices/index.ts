export { loadFuturesCurves, loadSkewness } from './cboe';
export { type Chain, loadChains, smileOf } from './chains';
export { priceErrors, priceErrorTable, quotedText } from './errors';
export { calmAndCrisisCurves, calmAndCrisisSmiles } from './figures';
export { evenly, type Prices, type QuotedDay } from './quoted-day';
export { loadRange } from './range';
export { forwardVolatility, polynomialSmile, regressionSmiles } from './rivals';
