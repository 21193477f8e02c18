// An article under the author's own name: as a page, and as LaTeX and Word.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { strFromU8, unzipSync } from 'fflate';
import { beforeAll, describe, expect, it } from 'vitest';
import { finding, table } from '../../dist';
import { standardWorks } from '../../dist/app/report/bibliography';
import { plainLatex } from '../../dist/present/latex-text';
import { findProgram } from '../../src/app/programs';
import { writePaper } from './paper';
import { cell, exported, header, tagged, words } from './report-support';
import { cli, lacks, prose, scratch, write } from './support';

const FRONT = '---\ntitle: Mine\n---';
const own = (...cells) =>
  exported({ n: [prose(FRONT), ...cells.map((each) => (typeof each === 'string' ? prose(each) : each))] });
const bodyOf = (html) => words(/<main>.*<\/main>/s.exec(html)[0]).trim();

describe('with front matter', () => {
  it('nothing is added, and the cells keep their order', () => {
    const { html, warnings } = own(
      'Before.\n\n## One',
      cell('', finding('Found.', { main: true })),
      '### Inner\n## Two {-}',
    );
    expect(header(html).trim()).toBe('Mine');
    expect(bodyOf(html)).toBe('Before. 1 One Found. 1.1 Inner Two');
    expect(warnings).toEqual([]);
  });

  it('it may stand in a raw cell, and a rule across the page is not taken for it', () => {
    const raw = {
      cell_type: 'raw',
      metadata: {},
      source: '---\nauthor: [A, B]\ndate: 2026-03-03\nnumber-sections: false\n---',
    };
    const { html } = exported({ n: [raw, prose('# One {#sec-one}\nSee @sec-one.')] });
    expect([header(html).trim(), bodyOf(html)]).toEqual(['AB2026-03-03', 'One See “One”.']);
    expect(header(exported({ n: [prose('---\nSome words\n---')] }).html)).toContain('GARCH models and the VIX');
  });

  it('the tags still move their cells', () => {
    const { html } = own(
      tagged('appendix', cell('', table([{ a: 1 }], { title: 'Far', name: 'far' }))),
      tagged('conclusion', prose('So.')),
      tagged('abstract', prose('In short.')),
      tagged('references', prose('- Abel, A. (2001). Mine.')),
      '# One\nSee @tbl-far.',
    );
    expect(header(html)).toMatch(/Abstract ?In short\./);
    expect(bodyOf(html)).toMatch(
      /^1 One See Table A1\. 2 Conclusion So\. References Abel.*Appendix A\. Further results Table A1\. Far/,
    );
  });

  it('YAML that does not parse is refused, with its place and its cure', () => {
    expect(() => exported({ n: [prose('---\ntitle: GARCH: a study\n---')] })).toThrow(/n, cell 1: .*in quotes/);
    expect(() => exported({ n: [prose('---\nbibliography: gone.bib\n---')] })).toThrow(/gone\.bib does not exist/);
    expect(exported({ n: [prose('---\nautor: A\n---')] }).warnings).toEqual([
      expect.stringContaining('Did you mean author?'),
    ]);
  });
});

it.each([
  ['See @tbl-erors.', 'Nothing in the report is named @tbl-erors. Did you mean @tbl-errors?'],
  ['See \\eqref{gone}.', 'Nothing in the report is named gone.'],
  ['As in [@duan1996].', 'No work has the key @duan1996. Did you mean @duan1995?'],
  ['$$a$$ {#eq-a} and $$b \\label{eq-a}$$', 'The name eq-a is already used in n, cell 3.'],
  ['$\\frac{1}$', 'The formula \\frac{1} does not parse.'],
  ['$$\\input{secret}$$', 'Undefined control sequence: \\input'],
  ['A note.[^a]', 'The footnote [^a] has no text.'],
  ['[^a]: Unused.', 'Nothing refers to the footnote [^a]'],
  ['A.[^a]\n\n[^a]: One.\n\n[^a]: Two.', 'has a text already'],
])('%s is a warning that names the notebook and the cell', (text, message) => {
  const { warnings } = own(cell('', table([{ a: 1 }], { name: 'errors' })), text);
  expect(warnings).toEqual([expect.stringContaining(message)]);
  expect(warnings[0]).toMatch(/^n, cell 3: /);
});

it('code, addresses and prices are not taken for references or formulas', () => {
  const { html, warnings } = own(
    '`@tbl-a` `$$x$$` me@example.org [me@example.org] [@duan1995](https://example.org) \\@b $5 and $6\n\n```\n$$ @c $$\n```',
  );
  expect(warnings).toEqual([]);
  expect(bodyOf(html)).toBe('@tbl-a $$x$$ me@example.org [me@example.org] @duan1995 @b $5 and $6 $$ @c $$');
});

it('two works of one author and year are told apart, and a key that is used twice is a warning', () => {
  const entry = (key, title) => `@misc{${key}, author={Abel, A.}, year=2001, title={${title}}}`;
  const bib = write(
    join(scratch(), 'a.bib'),
    [entry('x', 'Later'), entry('y', 'Earlier'), entry('y', 'Again')].join('\n'),
  );
  const { html, warnings } = exported({ n: [prose(`---\nbibliography: '${bib}'\n---\n@x [p. 3] and Abel [-@y].`)] });
  expect(bodyOf(html)).toMatch(/^Abel \(2001b, p\. 3\) and Abel \(2001a\)\. References Abel, A\. \(2001a\)\. Earlier/);
  expect(warnings).toEqual([expect.stringMatching(/^n, cell 1: The key y .* is used twice/)]);
});

it('a picture with a label is a numbered figure', () => {
  const { html } = own('![Of $x$](data:image/png;base64,AAAA){#fig-mine width=50%}\n\nSee [Fig. @fig-mine].');
  expect(bodyOf(html)).toMatch(/^Figure 1\. Of x ?See Fig\. 1\.$/);
});

it('every standard work has a key of its own', () => {
  const keys = standardWorks().map(({ key }) => key);
  expect(new Set(keys).size).toBe(keys.length);
  expect(keys).toEqual(expect.arrayContaining(['hao2009', 'fernandez1998', 'engle-ng1993']));
});

it('accents stay in LaTeX', () => {
  expect(plainLatex('é ñ ß ř')).toBe("{\\'{e}} {\\~{n}} {\\ss} {\\v{r}}");
});

describe('a whole paper', () => {
  const folder = scratch();
  const out = join(folder, 'report');
  const run = async (program, ...args) => (await promisify(execFile)(program, args, { cwd: out })).stdout;
  const flat = (text) => text.normalize('NFC').replace(/\s+/g, ' ');
  /** What each format must say, in this order. */
  const TEXT = new RegExp(
    [
      'Une étudiante',
      'Abstract',
      '1 Introduction The GARCH model of Bollerslev \\(1986\\)',
      '\\(Glosten et al\\., 1993; see also Francq and Zakoïan, 2010, ch\\. 10\\)',
      'Section 2 states the models, and Section 3 compares them\\. Appendix A has',
      'GARCH is Equation 1 with',
      'The expectation in \\(2\\) has a closed form, so \\(3\\) needs no simulation\\. Table 1 lists',
      'Figure 1 sets the two series beside the market’s, and Table 3',
      'Simulated market, 2015-01-02 to 2019-12-31',
      'References.*Fernández',
      '5% of \\$100, R&(?:amp;)?D, a_b, #1,.*\\\\input\\{secret\\}.*Zoë’s café in Győr',
      'Table A1\\. Signs in data ?A \\\\input\\{secret\\}',
    ].join('.*'),
  );
  let result: Awaited<ReturnType<typeof cli>>;
  beforeAll(async () => {
    writePaper(folder);
    result = await cli(['report', '--latex', '--docx'], folder);
  });

  it('is a page, and warns only of the one letter that pdflatex lacks', () => {
    expect(result).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^pdflatex has no letters for 中[^\n]*\n$/),
    });
    const text = words(readFileSync(join(out, 'report.html'), 'utf8'));
    expect(text).toMatch(TEXT);
    expect(text).toMatch(/SIMULATED.*one explanation.*next thing to try.*in points/);
    expect(text).not.toMatch(/How this report|Main findings|This report takes/);
  });

  it.skipIf(lacks({ pdflatex: findProgram(['pdflatex']), pdftotext: findProgram(['pdftotext']) }))(
    'compiles as LaTeX',
    async () => {
      const compile = () => run('pdflatex', '-halt-on-error', '-interaction=nonstopmode', 'report');
      await compile();
      expect(await run('bibtex', 'report')).not.toMatch(/warning|error/i);
      await compile();
      expect(await compile()).not.toMatch(/undefined|multiply/);
      expect(flat(await run('pdftotext', '-layout', 'report.pdf', '-'))).toMatch(TEXT);
    },
  );

  it('has real tables, equations and footnotes in Word', () => {
    const parts = unzipSync(readFileSync(join(out, 'report.docx')));
    const document = strFromU8(parts['word/document.xml']);
    const count = (tag) => document.split(tag).length - 1;
    expect(['<w:tbl>', '<m:oMathPara>', '<w:footnoteReference ', '<pic:pic>'].map(count)).toEqual([4, 3, 3, 1]);
    expect(strFromU8(parts['word/footnotes.xml'])).toContain('Fernández');
  });

  it.skipIf(lacks({ LibreOffice: findProgram(['soffice']) }))('opens in LibreOffice', async () => {
    const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'office'))}`;
    await run('soffice', profile, '--headless', '--convert-to', 'txt:Text (encoded):UTF8', 'report.docx');
    expect(flat(readFileSync(join(out, 'report.txt'), 'utf8'))).toMatch(TEXT);
  });
});
