import { marketFrom } from '../../src/market';
import { simulatedSeries } from '../../src/market/simulated';

export const series = simulatedSeries();

export const simulatedMarket = (from: string, to: string) => marketFrom({ ...series, from, to });
