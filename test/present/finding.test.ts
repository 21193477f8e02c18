import { afterEach, expect, test, vi } from 'vitest';
import { finding, loadMarket, show, table } from '../../src';
import { forgetLoaded } from '../../src/files/loaded';
import { useDisplay } from '../../src/present/display';
import { isShowable } from '../../src/present/show';

afterEach(() => useDisplay(undefined));

function bundlesOf(...values) {
  const bundles = [];
  useDisplay((bundle) => bundles.push(bundle));
  show(...values);
  return bundles;
}

test('a finding is shown as text, whatever it holds, and the report can read it back', () => {
  const text = 'A <b>gap</b> of $3 or $4 & *more*.';
  const [{ data, metadata }] = bundlesOf(finding(text, { main: true }));
  expect(data['text/html']).toContain('<b>Main finding.</b> A &#60;b&#62;gap&#60;/b&#62; of <span>$</span>3');
  expect(metadata['garch-vix']).toEqual({ kind: 'finding', finding: { text, main: true } });
});

test('a cell may end with a finding or a list of them', () => {
  expect(isShowable(finding('One.'))).toBe(true);
  expect(bundlesOf([finding('One.'), finding('Two\n   lines.')]).map(({ data }) => data['text/plain'])).toEqual([
    'Finding. One.',
    'Finding. Two lines.',
  ]);
});

test('outside a notebook a finding is printed', () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  show(finding('One.'));
  expect(log).toHaveBeenCalledWith('Finding. One.\n');
  log.mockRestore();
});

test('what is not a sentence, or not an option, is refused', () => {
  expect(() => finding(' ')).toThrow('takes a sentence');
  expect(() => finding(3)).toThrow('takes a sentence');
  expect(() => finding('One.', { mian: true })).toThrow('main');
  expect(() => finding('One.', { main: 'yes' })).toThrow('true or false');
});

test('a finding names its sample and links to its exhibits', async () => {
  const market = await loadMarket({ from: '2015-01-02', to: '2015-12-31' });
  const source = { path: '/data/spx.csv' };
  const real = { ...market, simulated: false, series: { prices: { source } } };
  const [{ data, metadata }] = bundlesOf(finding('See @fig-fit.', { sample: { market: real }, exhibit: 'errors' }));
  expect(data['text/plain']).toBe('Finding. See @fig-fit. (S&P 500, 2015-01-02 to 2015-12-31.)');
  expect(data['text/html']).toMatch(/Figure “<a href="#exhibit-fit">.*<a href="#exhibit-errors">/);
  expect(metadata['garch-vix'].finding).toMatchObject({ exhibits: ['errors'], data: 'real' });
  expect(bundlesOf(table([{ a: 1 }], { name: 'errors' }))[0].data['text/html']).toContain('id="exhibit-errors"');
  expect(() => finding('One.', { sample: 'spx' })).toThrow('a market, or a fit');
  expect(() => finding('One.', { exhibit: [3] })).toThrow('name of a table');
});

test('a finding on simulated data says so unasked', async () => {
  forgetLoaded();
  vi.stubEnv('GARCH_VIX_DATA', '');
  await loadMarket();
  vi.unstubAllEnvs();
  const [{ data, metadata }] = bundlesOf(finding('One.'));
  expect(data['text/plain']).toBe('Finding. One. (On simulated data.)');
  expect(metadata['garch-vix'].simulated).toBe(true);
});
