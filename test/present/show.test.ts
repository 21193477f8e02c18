import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import {
  backtest,
  configure,
  evaluate,
  fit,
  fitFromStarts,
  forecast,
  likelihoodSurface,
  loadMarket,
  profileLikelihood,
  progress,
  scoreForecasts,
  show,
  traceFigure,
  vixFigure,
} from '../../dist';
import { viewsOf } from '../../dist/present/show';
import { cellAt, outputsOf } from '../support/outputs';

let market;
beforeAll(async () => {
  vi.stubEnv('GARCH_VIX_DATA', '');
  market = await loadMarket({ from: '2015-01-02', to: '2019-12-31' });
});
afterEach(() => vi.unstubAllEnvs());

describe('a fit', () => {
  test('shows its start, and HAC errors when the VIX is used', () => {
    const joint = fit(market, { model: 'garch', start: { beta1: 0.7 } });
    const [view] = viewsOf(joint);
    expect(cellAt(view, 'beta1', 'Start').text).toBe('0.7000');
    expect(cellAt(view, 'beta1', 'HAC s.e.').value).toBe(joint.stdErrors.hac.beta1);
    expect(view.notes.join()).toContain(`converged in ${joint.iterations} iterations`);
    expect(viewsOf(fit(market, { model: 'garch', data: 'returns' }))[0].columns).toContain('Robust s.e.');
  });

  test('says why a parameter has no standard error', () => {
    const options = {
      model: 'garch',
      data: 'returns',
      measure: 'mLRNVR',
      fixed: { lambda1: 0.05 },
      bounds: { beta1: [0, 0.3] },
    };
    const [view] = viewsOf(fit(market, options));
    const reasons = ['lambda1', 'beta1', 'lambda2'].map((name) => cellAt(view, name, 'Robust s.e.').text);
    expect(reasons).toEqual(['fixed', 'on bound', 'unidentified']);
  });

  test('that did not converge is marked in every view', () => {
    const options = { model: 'garch', maxIterations: 1 };
    const stopped = fit(market, { ...options, start: { beta1: 0.5 } });
    expect(viewsOf(stopped)[0].title).toContain('NOT CONVERGED');
    expect(viewsOf({ stopped })[0].columns).toContain('stopped †');
    expect(viewsOf(fitFromStarts(market, options, [{ beta1: 0.5 }]))[0].rows[0].cells[0].text).toContain('†');
    expect(JSON.stringify(vixFigure({ stopped }).plot.layout)).toContain('not converged');
  });

  test('stands beside other models, with a blank for a parameter that it lacks', () => {
    const garch = fit(market, { model: 'garch' });
    const [view] = viewsOf({
      garch,
      egarch: fit(market, { model: 'egarch' }),
      given: evaluate(market, { model: 'garch', params: garch.params }),
    });
    expect(cellAt(view, 'kappa', 'garch').text).toBe('');
    expect(cellAt(view, 'beta1', 'given').value).toBe(garch.params.beta1);
  });

  test('to a plain array has no VIX rows', () => {
    const [view] = viewsOf(fit(market.returns, { model: 'garch', mean: 'constant' }));
    expect(view.rows.map(({ cells }) => cells[0].text).join()).not.toContain('VIX');
  });
});

test('every view of a simulated market is marked as simulated', () => {
  const result = fit(market, { model: 'garch', start: { beta1: 0.8 } });
  const views = [
    market,
    result,
    [result, result],
    vixFigure(result),
    traceFigure(result),
    profileLikelihood(result, 'beta1'),
    likelihoodSurface(result, 'alpha1', 'beta1', { points: 5 }),
    fitFromStarts(market, { model: 'garch' }, [{ beta1: 0.8 }]),
  ].flatMap(viewsOf);
  expect(views.map(({ simulated }) => simulated)).toEqual(Array(8).fill(true));
});

test('a refused start keeps its row, with the reason', () => {
  const [view] = viewsOf(fitFromStarts(market, { model: 'garch' }, [{ beta1: 0.8 }, { alpha1: 0.5, beta1: 0.9 }]));
  expect(view.rows).toHaveLength(2);
  expect(view.notes.join()).toMatch(/Row 2: .*stationarity/);
});

test('outside a notebook, show prints text', () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  show(market);
  expect(log.mock.calls[0][0]).toMatch(/^1,257 daily returns.*Simulated data/s);
  log.mockRestore();
});

test('a forgotten await is named', () => {
  expect(() => show(Promise.resolve())).toThrow('Put await before');
});

test('a progress bar is one output, updated in place and then cleared', () => {
  const outputs = outputsOf(() => {
    const advance = progress('Fitting');
    for (let done = 0; done <= 1000; done++) advance(done, 1000);
  });
  expect(outputs.filter(({ update }) => !update)).toHaveLength(1);
  expect(new Set(outputs.map(({ displayId }) => displayId)).size).toBe(1);
  expect(outputs.at(-1).data['text/plain']).toBe('');
});

test('settings from the command line are laid over the keys that a notebook has', () => {
  vi.stubEnv(
    'GARCH_VIX_SETTINGS',
    JSON.stringify({ sample: { to: '2020-12-31', files: { prices: '/home/me/a.csv' } }, paths: 9 }),
  );
  let settings: unknown;
  const [{ metadata }] = outputsOf(() => {
    settings = configure({ sample: { from: '2011-01-04', to: '2023-12-29' }, seed: 1 });
  });
  expect(settings).toEqual({
    sample: { from: '2011-01-04', to: '2020-12-31', files: { prices: '/home/me/a.csv' } },
    seed: 1,
  });
  expect(metadata['garch-vix'].settings.sample.files.prices).toBe('a.csv');
});

test('a backtest shows its refits and its errors', async () => {
  const result = await backtest(market, { models: ['garch'], from: '2019-10-01', workers: 1 });
  const [refits, errors] = viewsOf(result);
  const walk = scoreForecasts(result).find(({ name, horizon }) => name === 'Random walk' && horizon === 5);
  expect(cellAt(refits, 'garch', 'Windows').value).toBe(3);
  expect(cellAt(errors, 'Random walk', 'Day 5').value).toBe(walk.rmse);
  expect(errors.simulated).toBe(true);
});

test('a figure of several fits says so if any one of them is simulated', () => {
  const options = { model: 'garch', start: { beta1: 0.9 } } as const;
  const [real, simulated] = [fit({ ...market, simulated: false }, options), fit(market, options)];
  for (const draw of [vixFigure, traceFigure]) {
    expect(draw({ real }).simulated).toBe(false);
    expect(draw({ real, simulated }).simulated).toBe(true);
  }
});

test('a doubt that is passed on names its file without the folder', () => {
  const path = '/home/some one/spx.csv';
  const result = evaluate(market, {
    model: 'garch',
    params: { alpha0: 4e-6, alpha1: 0.1, beta1: 0.85, lambda1: 0.05 },
  });
  result.market = { ...market, series: { prices: { ...market.series.prices, source: { path } } } };
  result.warnings = [{ code: 'spike', message: `${path}, line 3, spikes.` }];
  expect(viewsOf(forecast(result))[0].text).toBe('Warning (spike): spx.csv, line 3, spikes.');
});
