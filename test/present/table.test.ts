import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'papaparse';
import { expect, test } from 'vitest';
import { table } from '../../src/present/table';
import { tableCsv } from '../../src/present/table-csv';
import { withErrorsInCells } from '../../src/present/table-errors';
import { tableHtml } from '../../src/present/table-html';
import { tableLatex } from '../../src/present/table-latex';
import { tableText } from '../../src/present/table-text';

const rows = [
  { Model: 'GARCH', RMSE: 3.4512, Days: 3268, Converged: true },
  { Model: 'EGARCH', RMSE: -12.9, Days: 12, Converged: false },
];

test('a column gets one number of decimals, and whole numbers get none', () => {
  const texts = table(rows).rows.map(({ cells }) => cells.map(({ text }) => text));
  expect(texts).toEqual([
    ['GARCH', '3.45', '3,268', 'yes'],
    ['EGARCH', '−12.90', '12', 'no'],
  ]);
});

test('a column that mixes tiny and ordinary numbers loses neither', () => {
  expect(table([{ value: 2.5e-6 }, { value: -0.18 }]).rows.map(({ cells }) => cells[0].text)).toEqual([
    '2.50e-6',
    '−0.1800',
  ]);
});

test('decimal points line up in text, whatever the precision', () => {
  const mixed = table([{ Value: 0.5 }, { Value: '(0.0305)' }, { Value: '10,896.32' }], { digits: 1 });
  const points = tableText(mixed)
    .split('\n')
    .filter((line) => line.includes('.'))
    .map((line) => line.indexOf('.'));
  expect(points).toHaveLength(3);
  expect(new Set(points).size).toBe(1);
});

test('the text of the HTML is the text of the cells, with nothing added to line them up', () => {
  const texts = ['(5.6)', '34.9', '(0.0305)', '12%', '1.50e-6'];
  const html = tableHtml(table(texts.map((Value) => ({ Value }))));
  expect([...html.matchAll(/<td[^>]*>(.*?)<\/td>/g)].map(([, content]) => content)).toEqual(texts);
});

test('a number with an exponent is kept on one line by the markup alone', () => {
  const html = tableHtml(table([{ Value: '3.9412e-6' }, { Value: '0.25' }]));
  expect(html.match(/<td[^>]*white-space:nowrap[^>]*>[^<]*/g)).toEqual([expect.stringMatching(/3\.9412e-6$/)]);
});

test('every form of a simulated table says so', () => {
  const simulated = table(rows, { source: { market: { simulated: true } } });
  for (const form of [tableHtml, tableText, tableLatex, tableCsv]) {
    expect(form(simulated)).toContain('Simulated data');
    expect(form(table(rows))).not.toContain('Simulated');
  }
});

test('a CSV holds numbers that a spreadsheet can read, and no formulas', () => {
  const csv = tableCsv(table([{ '=name': '@SUM(A1)', Value: -1234.5, Error: '(0.03)' }], { digits: 1 }));
  expect(parse(csv.trim()).data).toEqual([
    ["'=name", 'Value', 'Error'],
    ["'@SUM(A1)", '-1234.5', '0.03'],
  ]);
});

test('a misspelt option or a list of numbers is refused', () => {
  expect(() => table(rows, { titel: 'x' })).toThrow("Did you mean 'title'?");
  expect(() => table([1, 2])).toThrow('a list of rows');
});

test.skipIf(spawnSync('pdflatex', ['--version']).error)('LaTeX compiles and fits the page, whatever it holds', () => {
  const awkward = '[a] \\input{x} 50% $1 #2 a_b ~ ^ & <> é λ − † ∞ 收盘价';
  const latex = tableLatex(
    table([{ [awkward]: awkward, Value: -1.5 }, { Value: '(0.125)' }], { title: awkward, notes: [awkward] }),
  );
  const tall = tableLatex(table(Array.from({ length: 90 }, (_, row) => ({ row }))));
  const folder = mkdtempSync(join(tmpdir(), 'garch-vix-'));
  try {
    const preamble = '\\documentclass{article}\\usepackage{booktabs}\\usepackage{graphicx}';
    writeFileSync(join(folder, 'table.tex'), `${preamble}\\begin{document}\n${latex}${tall}\\end{document}`);
    const log = execFileSync('pdflatex', ['-interaction=nonstopmode', '-halt-on-error', 'table.tex'], { cwd: folder });
    expect(String(log)).toContain('Output written');
    expect(String(log)).not.toContain('Float too large');
  } finally {
    rmSync(folder, { recursive: true });
  }
});

const estimates = (...rows) => ({
  ...table([]),
  columns: ['', 'alpha1', 'my_w'],
  rows: rows.map(([kind, ...texts]) => ({ kind, cells: texts.map((text) => ({ text })) })),
});

test('errors in rows of their own join their estimates, ours and the printed apart', () => {
  const { rows, notes } = withErrorsInCells(
    estimates(
      [undefined, 'GARCH', '0.10', '2.0'],
      ['detail', 'Hessian s.e.', '(0.01)', 'on bound'],
      ['detail', 'HAC s.e.', '(0.03)', ''],
      ['printed', 'printed', '0.11', '2.1'],
      ['printed', 'printed s.e.', '(0.02)', ''],
    ),
  );
  const lines = ({ text, below = [] }) => [text, ...below.map((each) => each.text)].join('|');
  expect(rows.map(({ cells }) => cells.map(lines))).toEqual([
    ['GARCH', '0.10|[0.01]|(0.03)', '2.0|on bound|'],
    ['printed', '0.11|(0.02)', '2.1'],
  ]);
  expect(notes).toEqual(['Under each estimate: [Hessian s.e.] and (HAC s.e.).']);
});

test('rows with different kinds of error keep their labels', () => {
  const { rows, notes } = withErrorsInCells(
    estimates(
      [undefined, 'A', '1'],
      ['detail', 'OPG s.e.', '(1)'],
      [undefined, 'B', '2'],
      ['detail', 'HAC s.e.', '(2)'],
    ),
  );
  expect(rows.map(({ cells }) => cells[0].below[0].text)).toEqual(['OPG s.e.', 'HAC s.e.']);
  expect(notes).toEqual([]);
});

test('errors in columns join the estimate before them, and never a label', () => {
  const joined = withErrorsInCells(table([{ Fit: 'A', rho: 0.5, 'HAC s.e.': 0.25, 'Mean error': 3 }], { digits: 2 }));
  expect(joined.columns).toEqual(['Fit', 'rho (HAC s.e.)', 'Mean error']);
  expect(joined.rows[0].cells[1]).toMatchObject({ text: '0.50', beside: [{ text: '(0.25)' }] });
  expect(withErrorsInCells(table([{ Fit: 'A', 'HAC s.e.': 1 }])).columns).toHaveLength(2);
});

test.each([
  ['alpha1', '$\\alpha_{1}$'],
  ['betaQ', '$\\beta^{Q}$'],
  ['vixRho', '$\\rho_{\\mathrm{VIX}}$'],
  ['gamma', '$\\gamma$'],
  ['theta_down', '$\\theta_{\\mathrm{down}}$'],
  ['my_alpha', 'my\\_alpha'],
  ['alphabet', 'alphabet'],
  ['Δw', '$\\Delta$w'],
  ['rho.csv', 'rho.csv'],
  ['delta below 0.15, chi-square', 'delta below 0.15, chi-square'],
])('LaTeX sets %s as %s', (name, latex) => {
  expect(tableLatex(table([{ [name]: 1 }]))).toContain(`\\toprule\n${latex} \\\\`);
});

test('a long LaTeX table goes on under the same number, with every row once', () => {
  const latex = tableLatex(
    table(
      Array.from({ length: 90 }, (_, row) => ({ row })),
      { title: 'Long' },
    ),
    'long',
  );
  expect(latex.match(/\\begin\{table\}|addtocounter|\\label\{tab:long\}/g)).toHaveLength(3 + 2 + 1);
  expect(latex.match(/^\d+(?= \\\\)/gm).map(Number)).toEqual(Array.from({ length: 90 }, (_, row) => row));
});
