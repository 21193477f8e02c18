// Errors on real option quotes and VIX futures, as docs/simulation.md reports them. It needs $GARCH_VIX_DATA.
// $GARCH_VIX_SHIFT moves the sampled days along, and $GARCH_VIX_PARTS picks among options, calibrated, futures and weekly.
import * as library from '../dist/index.js';
import * as helpers from '../dist/replicate.js';

const { calibrate, carryForward, fit, loadMarket, priceOptions, priceVixFutures, refitYearly, show } = library;
const { forwardVolatility, polynomialSmile, priceErrors, priceErrorTable, regressionSmiles, smileOf } = helpers;
const shift = Number(process.env.GARCH_VIX_SHIFT ?? 0);
const wanted = (part) => (process.env.GARCH_VIX_PARTS ?? part).includes(part);
const market = await loadMarket({ from: '1993-01-04', to: '2023-12-29' });
const modelOn = refitYearly(market, (past) => fit(past, { model: 'cngarch', data: 'returns' }));
const jointOn = refitYearly(market, (past) => fit(past, { model: 'cngarch' }));
const smile = (model, chain, options) =>
  smileOf(chain, priceOptions(model, { ...chain.terms, paths: 20_000, ...options }));

/** Every `step`th day of each year, from its `first`. */
function sampled(days, [from, to], first, step) {
  const years = Array.from({ length: to - from + 1 }, (_, at) => String(from + at));
  return years.flatMap((year) =>
    days
      .filter(({ date }) => date.startsWith(year))
      .filter((_, at) => at >= first + shift && (at - first - shift) % step === 0),
  );
}

function options(chains) {
  const tested = sampled(chains, [2004, 2015], 0, 4);
  const models = tested.map(({ date }) => modelOn(date));
  const smiles = (optionsOf) => tested.map((chain, day) => smile(models[day], chain, optionsOf(chain)));
  const lowered = (share) =>
    smiles(({ indices }) => ({
      shocks: 'historical',
      anchor: Object.fromEntries(Object.entries(indices).map(([name, level]) => [name, share * level])),
    }));
  const shares = Object.fromEntries([0.98, 0.97, 0.96, 0.95, 0.94].map((share) => [share, lowered(share)]));
  const early = priceErrors(
    tested.filter(({ date }) => date < '2011'),
    shares,
  );
  const [best] = Object.keys(early).sort((a, b) => early[a].rmse - early[b].rmse);
  const methods = {
    'Black-Scholes at the VIX': tested.map(({ quoted, indices }) => quoted.map(() => indices.vix)),
    'Regression on earlier quotes': regressionSmiles(chains, tested),
    Model: smiles(() => ({})),
    Anchored: smiles(() => ({ anchor: true })),
    'Anchored, historical shocks': smiles(() => ({ anchor: true, shocks: 'historical' })),
    [`The same, to ${best} of the indices`]: shares[best],
  };
  show(priceErrorTable(tested, methods, { title: 'Options', laterFrom: 2011 }));
}

function calibrated(chains) {
  const tested = sampled(chains, [2005, 2015], 5, 16).filter(({ weekLater }) => weekLater);
  const began = performance.now();
  const models = tested.map((chain) => calibrate(modelOn(chain.date), { ...chain.terms, shocks: 'historical' }));
  const seconds = (performance.now() - began) / 1000 / models.length;
  const notes = [`${models.filter(({ converged }) => converged).length} converged, in ${seconds.toFixed(1)} s each.`];
  const fresh = { seed: 2, paths: 100_000 };
  const sameDay = {
    Calibrated: tested.map((chain, day) => smile(models[day], chain, fresh)),
    Polynomial: tested.map((chain) => polynomialSmile(chain)),
  };
  show(priceErrorTable(tested, sameDay, { title: 'The same day', laterFrom: 2011, notes }));
  const later = tested.map(({ weekLater }) => weekLater);
  for (const indices of [false, true]) {
    const weekOn = {
      Calibrated: later.map((chain, day) =>
        smile(carryForward(models[day], market, { to: chain.date, indices }), chain),
      ),
      Polynomial: later.map((chain, day) => polynomialSmile(tested[day], chain, { withIndices: indices })),
    };
    show(priceErrorTable(later, weekOn, { title: `A week on${indices ? ', with the indices' : ''}`, laterFrom: 2011 }));
  }
}

function futures(curves) {
  const tested = sampled(curves, [2011, 2023], 10, 40);
  const models = tested.map(({ date }) => jointOn(date));
  const priced = (options) =>
    tested.map(({ days }, day) =>
      priceVixFutures(models[day], { days, paths: 20_000, ...options }).map(({ price }) => price),
    );
  const methods = {
    'The VIX': tested.map(({ quoted, indices }) => quoted.map(() => indices.vix)),
    'Forward variance': tested.map(forwardVolatility),
    Model: priced({}),
    Anchored: priced({ anchor: true }),
    'Anchored, historical shocks': priced({ anchor: true, shocks: 'historical' }),
  };
  show(priceErrorTable(tested, methods, { title: 'VIX futures' }));
}

/** The two best methods on many more days, and so on fewer paths. */
function weekly(chains, curves) {
  const wednesdays = chains.filter(({ date }) => date >= '2004');
  const options = { anchor: true, shocks: 'historical', paths: 4000 };
  const smiles = wednesdays.map((chain) => smile(modelOn(chain.date), chain, options));
  show(priceErrorTable(wednesdays, { Anchored: smiles }, { title: 'Options, every week', by: ['year'] }));
  const fifths = curves.filter(({ date }, at) => date >= '2011' && at % 5 === 0);
  const anchored = fifths.map(({ date, days }) =>
    priceVixFutures(jointOn(date), { days, anchor: true, paths: 2000 }).map(({ price }) => price),
  );
  const methods = { Anchored: anchored, 'Forward variance': fifths.map(forwardVolatility) };
  show(priceErrorTable(fifths, methods, { title: 'VIX futures, every week', by: ['year'] }));
}

const chains = market.simulated ? [] : await helpers.loadChains(market);
if (chains.length > 100 && wanted('options')) options(chains);
if (chains.length > 100 && wanted('calibrated')) calibrated(chains);
const curves = await helpers.loadFuturesCurves(market);
if (wanted('futures')) futures(curves);
if (wanted('weekly')) weekly(chains, curves);
