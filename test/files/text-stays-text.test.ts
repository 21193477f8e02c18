// A heading is the file's own text, and it is shown in tables and may be used as a label.
import { createRequire } from 'node:module';
import { parse } from 'papaparse';
import { describe, expect, test } from 'vitest';
import { pictureOf } from '../../dist/present/picture';
import { marketFrom } from '../../src/core/market';
import { figure } from '../../src/present/figure';
import { marketTable } from '../../src/present/market-table';
import { tableBundle } from '../../src/present/outputs';
import { tableCsv } from '../../src/present/table-csv';
import { tableLatex } from '../../src/present/table-latex';
import { tableText } from '../../src/present/table-text';
import { between, csvOf, read, simulated } from './files';

async function tableHeaded(heading: string) {
  const content = csvOf(
    between(simulated.prices, '2020-01-01', '2020-03-31'),
    `Date,"${heading.replaceAll('"', '""')}"`,
  );
  return marketTable(marketFrom({ prices: await read(content) }));
}

// Pictures are drawn in a worker, which needs the build.
const { figureBundle } = createRequire(import.meta.url)('../../dist/present/outputs.js');

const MARKUP = '<img src=x onerror="go()"><b>&amp;';

describe('a heading from a file stays text', () => {
  test('in HTML', async () => {
    const html = String(tableBundle(await tableHeaded(`${MARKUP} $x$`)).data['text/html']);
    expect(html).toContain('onerror');
    expect(html).not.toMatch(/<img|<b>&|&amp;<|\$x\$/);
  });

  test('in LaTeX', async () => {
    expect(tableLatex(await tableHeaded('\\input{a}%&$_^^5c'))).toContain(
      '\\textbackslash{}input\\{a\\}\\%\\&\\$\\_\\textasciicircum{}\\textasciicircum{}5c',
    );
  });

  test.each(['=SUM(A1)', '+A1', '-A1', '@A1', '=1,"=2"'])('in CSV: %s', async (heading) => {
    expect(parse<string[]>(tableCsv(await tableHeaded(heading))).data[1][2]).toBe(`'${heading}`);
  });

  test('in a terminal', async () => {
    const text = tableText(await tableHeaded('a\x1b[2Jb\x07'));
    expect(text).toContain('a [2Jb');
    expect(text.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  });

  test('in the labels of a chart', () => {
    const series = [MARKUP, 'other'].map((name) => ({ name, x: [MARKUP, 'b'], y: [1, 2] }));
    const { data } = figureBundle(figure({ title: MARKUP, xLabel: MARKUP, yLabel: MARKUP, series }));
    expect(JSON.stringify(data['application/vnd.plotly.v1+json'])).not.toContain('<img src=x');
    const { svg } = pictureOf(data['application/vnd.plotly.v1+json']);
    expect(svg).toMatch(/&(?:lt|#60);img src=x/);
    expect(`${svg}${data['text/html'] ?? ''}`).not.toContain('<img src=x');
  });
});
