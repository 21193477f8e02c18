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
  const { step, transitionVariance } = densities;
  const random = new Random(spec.seed);
  const prices = [100];
  const index: number[] = [];
  for (let h = params.h0; prices.length < dates.length; ) {
    const volatility = Math.exp(0.5 * h);
    const shock = Math.sqrt(step) * random.normal();
    prices.push(
      prices[index.length] * Math.exp((params.mu - 0.5 * volatility * volatility) * step + volatility * shock),
    );
    h = densities.nextMean(h, volatility, shock) + Math.sqrt(transitionVariance) * random.normal();
    index.push(diffusionIndex(params, Math.exp(h), spec.tau) * Math.exp(params.delta * random.normal()));
  }
  const market = marketFrom({ prices: { dates, values: prices }, vix: { dates: dates.slice(1), values: index } });
  return { ...market, simulated: true };
}
