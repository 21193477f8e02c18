import { afterEach, expect, test, vi } from 'vitest';
import { finding, show } from '../../src';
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
