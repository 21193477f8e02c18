import { marketFrom } from '../../../src/core/market';
import { simulatedSeries } from '../../../src/core/market/simulated';

export const series = simulatedSeries();

export const simulatedMarket = (from: string, to: string) => marketFrom({ ...series, from, to });
