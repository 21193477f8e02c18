import { loadMarket } from '../../../src';
import { evaluate } from '../../../src/core/estimate';
import { Random } from '../../../src/core/stats/random';
import { dataDir } from '../../support/data';
import { NEXT, TRUE } from '../models/equations';

export const FIVE = ['vix9d', 'vix', 'vix3m', 'vix6m', 'vix1y'];

export const realMarket = (from, to, more = {}) => loadMarket({ dir: dataDir, from, to, ...more });

export const nasdaq = (from, to) =>
  realMarket(from, to, { files: { prices: 'ndx.csv', rate: 'dtb3.csv', vix: 'vxn.csv' } });

export const codes = (result) => result.warnings.map(({ code }) => code);

export const warning = (result, wanted) => result.warnings.find(({ code }) => code === wanted)?.message;

export const relative = (value, target) => Math.abs(value / target - 1);

/**
 * A simulated market in which a model is true. Each index is the model's own plus an error with a deviation of `noise`
 * points and autocorrelation `errorRho`; the errors of different maturities are correlated.
 */
export function trueMarket(model, options = {}) {
  const { days = 1000, seed = 1, params = TRUE[model], next = NEXT[model], maturities = ['vix'] } = options;
  const { noise = 0.7, errorRho = 0, draw = (random) => random.normal() } = options;
  const random = new Random(seed);
  const rate = 2;
  const returns = [];
  for (let state = [1e-4, 1e-4]; returns.length < days; ) {
    const [h, q] = state;
    const e = Math.sqrt(h) * draw(random);
    returns.push(rate / 36_500 + params.lambda1 * Math.sqrt(h) - h / 2 + e);
    state = next(params, h, q, e);
  }
  const dates = returns.map((_, day) => `day ${day}`);
  const market = { dates, returns, rates: returns.map(() => rate), indices: {}, simulated: true, warnings: [] };
  const measure = 'lambda2' in params ? 'mLRNVR' : 'LRNVR';
  const { impliedVix } = evaluate(market, { model, params, measure, maturities, data: 'returns' });
  const common = random.normals(days);
  for (const name of maturities) {
    let error = 0;
    market.indices[name] = impliedVix[name].map((points, day) => {
      const innovation = noise * (0.6 * common[day] + 0.8 * random.normal());
      error = day === 0 ? innovation : errorRho * error + Math.sqrt(1 - errorRho ** 2) * innovation;
      return points + error;
    });
  }
  return market;
}
