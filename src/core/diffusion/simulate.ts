import { marketFrom } from '../market/join';
import type { Market } from '../market/market';
import { Random } from '../stats/random';
import { Densities, type DiffusionParams, diffusionIndex } from './model';
import type { DiffusionSpec } from './spec';

/** A market drawn from equations (14) to (16), marked as simulated. The first of `dates` has a price and no return. */
export function simulatedDiffusion(
  params: DiffusionParams,
  dates: string[],
  spec: Pick<DiffusionSpec, 'daysPerYear' | 'tau' | 'seed'>,
): Market {
  const densities = new Densities(params, spec);
  const { dt, transitionVariance } = densities;
  const random = new Random(spec.seed);
  const prices = [100];
  const vix: number[] = [];
  let h = params.h0;
  for (let day = 1; day < dates.length; day++) {
    const volatility = Math.exp(0.5 * h);
    const shock = Math.sqrt(dt) * random.normal();
    const logReturn = (params.mu - 0.5 * volatility * volatility) * dt + volatility * shock;
    prices.push(prices[day - 1] * Math.exp(logReturn));
    h = densities.nextMean(h, volatility, shock) + Math.sqrt(transitionVariance) * random.normal();
    const vixError = params.delta * random.normal();
    vix.push(diffusionIndex(params, Math.exp(h), spec.tau) * Math.exp(vixError));
  }
  const market = marketFrom({ prices: { dates, values: prices }, vix: { dates: dates.slice(1), values: vix } });
  return { ...market, simulated: true };
}
