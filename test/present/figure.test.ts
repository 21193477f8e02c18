import { expect, test } from 'vitest';
import { figure, show } from '../../dist';
import { PLOTLY_TYPE } from '../../dist/present/bundle';
import { pictureLater, pictureOf } from '../../dist/present/picture';
import { outputsOf } from '../support/outputs';

const line = (name) => ({ name, x: [1, 2, 3], y: [2, 1, 3] });

test('a figure is sent as plotly after its caption, and can be drawn as SVG and PNG', () => {
  const chart = figure({
    title: 'Two lines',
    yLabel: 'Points',
    series: [line('first'), line('a < b')],
    source: { simulated: true },
  });
  const [caption, { data, metadata }] = outputsOf(() => show(chart));
  expect(caption.data['text/plain']).toBe('Two lines');
  expect(data[PLOTLY_TYPE].data).toHaveLength(2);
  const picture = pictureOf(data[PLOTLY_TYPE]);
  for (const label of ['first', 'a &#60; b', 'Points', 'Simulated data']) expect(picture.svg).toContain(`>${label}<`);
  const png = Buffer.from(picture.png, 'base64');
  expect(png.toString('latin1', 1, 4)).toBe('PNG');
  expect(png.readUInt32BE(16)).toBe(1.5 * metadata['image/png'].width);
  expect(metadata['garch-vix']).toMatchObject({ kind: 'figure', title: 'Two lines', simulated: true });
});

test('the same figure gives the same picture, even among others', async () => {
  const plots = ['one', 'two'].map((name) => figure({ series: [line(name), line('more')] }).plot);
  expect(await Promise.all(plots.map(pictureLater))).toEqual(plots.map(pictureOf));
});

test('a name keeps its colour across panels, and is in the legend once', () => {
  const { data } = figure({ panels: [{ series: [line('a'), line('b')] }, { series: [line('b')] }] }).plot;
  expect(data[2].line.color).toBe(data[1].line.color);
  expect(data[0].line.color).not.toBe(data[1].line.color);
  expect(data.map(({ showlegend }) => showlegend)).toEqual([true, true, false]);
});

test('a band is not drawn across a gap', () => {
  const band = { lower: [0, 0, null, 0, 0], upper: [2, 2, null, 2, 2] };
  const { data } = figure({ series: [{ x: [1, 2, 3, 4, 5], y: [1, 1, 1, 1, 1], band }] }).plot;
  expect(data.filter(({ fill }) => fill).map(({ x }) => x)).toEqual([
    [1, 2, 2, 1],
    [4, 5, 5, 4],
  ]);
});

test('series of unequal length, and unknown options, are refused', () => {
  expect(() => figure({ series: [{ name: 'VIX', x: [1, 2], y: [1] }] })).toThrow('VIX has 2 x and 1 y values');
  expect(() => figure({ series: [{ ...line('a'), style: 'bar' }] })).toThrow("Did you mean 'bars'?");
  expect(() => figure({ title: 'Empty' })).toThrow('needs series');
});
