// How often the global search ends below the best of many random starts, on windows that no paper uses.
// GARCH_VIX_DATA names the market data. The Nasdaq-100 joins in if that folder has ndx.csv and vxn.csv.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../dist/core/stats/random.js';
import { fit, fitFromStarts, loadMarket } from '../dist/index.js';

const STARTS = 20;
const OBJECTIVES = [{ data: 'returns' }, { data: 'vix' }, { data: 'both' }, { data: 'both', measure: 'mLRNVR' }];
const dir = process.env.GARCH_VIX_DATA;
const years = (first, last) => ({ from: `${first}-01-05`, to: `${last}-11-30` });
const windows = [years(2008, 2008), years(2020, 2020), years(1993, 1999), years(2009, 2011), years(2015, 2022)];
if (dir && existsSync(join(dir, 'vxn.csv'))) {
  const nasdaq = { dir, files: { prices: 'ndx.csv', rate: 'dtb3.csv', vix: 'vxn.csv' } };
  windows.push(...[years(2020, 2020), years(2002, 2009), years(2016, 2018)].map((span) => ({ ...span, ...nasdaq })));
}

const random = new Random(1);
const between = (from, to) => from + (to - from) * random.uniform();
const logBetween = (from, to) => from * (to / from) ** random.uniform();

/** Each model's own parameters, given the shock's share of a persistence. */
const components = (news, persistence) => {
  const rho = 1 - logBetween(0.0005, 0.2);
  return { rho, alpha1: rho * news, beta1: rho * (persistence - news), phi: logBetween(0.001, 0.15) };
};
const SHAPES = {
  garch: (news) => ({ alpha1: news }),
  tgarch: (news) => ({ alpha1: news * between(0, 0.5), theta: news * between(0, 1) }),
  agarch: (news, _, theta = between(-1, 3)) => ({ theta, alpha1: news / (1 + theta ** 2) }),
  egarch: (_, beta1) => ({ beta1, alpha1: between(-0.3, 0.1), kappa: between(0, 0.4) }),
  cgarch: components,
  acgarch: (news, persistence) => ({ ...components(news, persistence), alpha1: news / 3, theta: news }),
};

function randomStart(model, { measure }) {
  const persistence = 1 - logBetween(0.002, 0.7);
  const news = persistence * logBetween(0.01, 0.6);
  const premiums = { lambda1: between(-0.5, 1.2), ...(measure && { lambda2: between(-1, 0.3) }) };
  return { beta1: persistence - news, ...premiums, ...SHAPES[model](news, persistence) };
}

const markets = await Promise.all(windows.map(loadMarket));
console.log(markets[0].simulated ? 'SIMULATED data.' : 'Real data.');
console.table(
  Object.keys(SHAPES).map((model) => {
    const outcomes = markets.flatMap((market) =>
      OBJECTIVES.map((objective) => {
        const options = { model, ...objective };
        const found = [];
        while (found.length < STARTS) {
          const [run] = fitFromStarts(market, options, [randomStart(model, objective)]).runs;
          if (run.fit) found.push(run.fit.objective);
        }
        const global = fit(market, options);
        return { gap: Math.max(...found) - global.objective, converged: global.converged };
      }),
    );
    return {
      model,
      fits: outcomes.length,
      'over 0.1 short': outcomes.filter(({ gap }) => gap > 0.1).length,
      'largest gap': Number(Math.max(0, ...outcomes.map(({ gap }) => gap)).toFixed(2)),
      'not converged': outcomes.filter(({ converged }) => !converged).length,
    };
  }),
);
