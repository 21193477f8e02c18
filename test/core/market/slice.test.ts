import { expect, it } from 'vitest';
import { loadMarket, marketFrom, sliceMarket } from '../../../src';

process.env.GARCH_VIX_DATA = '';
const whole = await loadMarket({ from: '2005-01-03', to: '2014-12-31' });

it.each([
  [{ from: '2006-03-01', to: '2007-06-29' }],
  // A Saturday and a Sunday, and dates on which longer maturities begin to cover the sample.
  [{ from: '2011-06-04', to: '2013-06-09' }],
  [{ to: '2008-12-31' }],
  [{ from: '2010-01-04' }],
])('gives the market that loadMarket gives for %o', async (dates) => {
  expect(sliceMarket(whole, dates)).toEqual(await loadMarket({ from: whole.from, to: whole.to, ...dates }));
});

it('does so on a calendar of weekdays too', async () => {
  const weekdays = await loadMarket({ from: '2005-01-03', to: '2008-12-31', calendar: 'weekdays' });
  const dates = { from: '2006-07-04', to: '2007-12-25' };
  expect(sliceMarket(weekdays, dates)).toEqual(await loadMarket({ ...dates, calendar: 'weekdays' }));
});

it('splits the returns at a date with none lost or shared', () => {
  const [before, after] = [sliceMarket(whole, { to: '2009-03-09' }), sliceMarket(whole, { from: '2009-03-09' })];
  expect([...before.returns, ...after.returns]).toEqual(whole.returns);
});

it('keeps what was edited, and shares no list with the market that it was cut from', () => {
  const edited = { ...whole, returns: whole.returns.map((value) => 2 * value), indices: {} };
  const slice = sliceMarket(edited, { to: '2005-12-30' });
  expect(slice.returns).toEqual(edited.returns.slice(0, slice.returns.length));
  expect(slice.indices).toEqual({});
  sliceMarket(whole).returns[0] = 1;
  expect(whole.returns[0]).not.toBe(1);
});

it('names the market’s dates when the slice is empty, and warns when it is cut short', () => {
  expect(() => sliceMarket(whole, { from: '2020-01-02' })).toThrow('this market runs from 2005-01-03 to 2014-12-31');
  expect(() => sliceMarket(whole, { form: '2010-01-04' })).toThrow("Did you mean 'from'");
  expect(sliceMarket(whole, { from: '2000-01-03' }).warnings.map(({ code }) => code)).toContain('short-window');
});

it('does not say that a file limits the window of a slice', () => {
  const { prices, vix } = whole.series;
  const shortVix = { dates: vix.dates.slice(0, 3000), values: vix.values.slice(0, 3000) };
  const open = marketFrom({ prices, vix: shortVix });
  expect(open.notes.join()).toContain('limits the window');
  expect(sliceMarket(open, { to: open.dates[500] }).notes).toBeUndefined();
});

it('keeps a note that only quotes the words of one about the window', () => {
  const notes = ["prices.csv: The column 'which limits the window' was read."];
  expect(sliceMarket({ ...whole, notes }, { to: '2005-12-30' }).notes).toEqual(notes);
});
