// What goes where in the report, from notebooks made in memory.
import { inflateRawSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { figure, finding, marketFrom, table } from '../../dist';
import { lightSvg } from '../../dist/app/report/light-svg';
import { cell, exported, header, part, partIds, report, tagged, words } from './report-support';
import { code, notebookOf, prose } from './support';

const dates = Array.from({ length: 900 }, (_, day) => new Date(Date.UTC(2015, 0, 1 + day)))
  .filter((date) => date.getUTCDay() % 6 !== 0)
  .map((date) => date.toISOString().slice(0, 10));
const values = dates.map((_, at) => 100 + Math.sin(at * at));
const marketOf = (days) => marketFrom({ prices: { dates: dates.slice(0, days), values: values.slice(0, days) } });
const chart = (title) => figure({ title, series: [{ x: dates, y: values }] });
const small = (title, options = {}) => table([{ alpha1: 1 }], { title, ...options });
const score = { paper: 'Overduin 2024', table: 'Table 1', reproduced: 5, explained: 1, unexplained: 2 };

const STUDY = {
  one: [
    prose("# Is it so?\nAs Duan's (1995) model says. [More](two.ipynb#Exercises)"),
    tagged('abstract', prose('We look.')),
    cell('const hidden = 1', marketOf(300), small('Near'), chart('Second')),
    tagged('lead-figure', cell('', chart('Lead'))),
    tagged('appendix', cell('', { ...small('Far'), score })),
    cell('', finding('A detail.'), finding('Yes: beta1 is <b>high</b>.', { main: true })),
  ],
  two: [
    tagged('teaching', prose('# And then?\nPress Shift+Enter.')),
    cell('', marketOf(300), small('Later'), finding('No.', { main: true })),
    tagged('teaching', prose('## Exercises\nTry Nelson (1991).')),
    prose('## Left empty'),
    tagged('teaching', cell('const exercise = 1', small('Practice'))),
    tagged('references', prose('## References\n- Abel, A. (2001). *Mine*.')),
  ],
};

describe('an article', () => {
  const html = report(STUDY);

  it('has its parts in order', () => {
    expect(partIds(html).join(' ')).toBe('data one two conclusion references scores detail made-with');
  });

  it('opens with the abstract, the main findings as text, and one figure', () => {
    expect(header(html)).toMatch(
      /Abstract ?We look\. ?This report takes up two questions, on daily data of an unnamed market, from 2015 to 2016\./,
    );
    expect(header(html)).toMatch(/Is it so\? Yes: β1 is &#60;b&#62;high.*And then\? No\..*Figure 1\. Lead/);
    expect(header(html)).not.toContain('A detail');
    expect(words(html).match(/Yes: β1/g)).toHaveLength(2);
  });

  it('answers each question before anything else', () => {
    expect(part(html, 'one')).toMatch(
      /^2 Is it so\? Notebook: one\. Data: .*2015-01-01 to 2016-02-24; see Table 1\. Yes: .*A detail\. As Duan/,
    );
  });

  it('numbers the exhibits as they are read, and points to those that it moved', () => {
    expect(words(html).match(/(?:Table|Figure) [A-C]?\d\. (?:Lead|Near|Second|Later|Far|The series)/g)).toEqual([
      'Figure 1. Lead',
      'Table 1. The series',
      'Table 2. Near',
      'Figure 2. Second',
      'Table 3. Later',
      'Table B1. Far',
    ]);
    expect(part(html, 'one')).toContain('See Figure 1 at the opening: Lead. See Table B1 in the appendix: Far.');
  });

  it('leaves out teaching text and the headings that it empties, unless asked', () => {
    expect(html).not.toMatch(/Shift\+Enter|Practice|exercise|Left empty/);
    expect(html).toContain('<a href="#two">More</a>');
    const whole = report(STUDY, { teaching: true });
    expect(words(whole)).toMatch(/Shift\+Enter.*Exercises.*Left empty.*Table 4\. Practice/);
    expect(whole).toContain('<a href="#two-exercises">More</a>');
  });

  it('folds the code, unless asked', () => {
    expect(html).toContain('<details class="code"><summary>');
    expect(report(STUDY, { showCode: true })).toContain('<details class="code" open>');
  });

  it("lists the works that it names, and the notebooks' own", () => {
    expect(part(html, 'references').match(/\w+(?=, [A-Z.-]+ \(\d{4})/g)).toEqual(['Abel', 'Duan', 'Overduin']);
  });

  it('holds a series once however many charts draw it, to a 300th of its spread', () => {
    const packed = JSON.parse(String(inflateRawSync(Buffer.from(/id="gv-packed">([^<]*)/.exec(html)[1], 'base64'))));
    expect([packed.values.length, packed.lists.length, packed.scripts.length]).toEqual([2, 2, 2]);
    const { stepDecimals, steps } = packed.values[1].data[0].y;
    let level = 0;
    for (const [at, step] of packed.lists[steps.sharedList].entries()) {
      level += step;
      expect(Math.abs(level / 10 ** stepDecimals - values[at])).toBeLessThan(1 / 300);
    }
  });
});

it('several samples share one table of files, and each section names its own', () => {
  const html = report({ a: [cell('', marketOf(300))], b: [cell('', marketOf(400), marketOf(300), small('Next'))] });
  expect(words(html).match(/daily returns/g)).toHaveLength(2);
  expect(part(html, 'b')).toMatch(/\(sample A\).*\(sample B\); see Table 1\..*Table 3\. Next/);
});

it('a notebook with no tags, findings or title gets no abstract and no conclusion', () => {
  const html = report({ plain: [prose('Some text.'), cell('', small('Mine'), chart('Line'))] });
  expect(partIds(html)).toEqual(['plain', 'made-with']);
  expect(header(html).trim()).toBe('GARCH models and the VIX');
  expect(part(html, 'plain')).toMatch(/^1 plain .*Some text\. Table 1\. Mine.*Figure 1\. Line/);
});

it('the conclusion says what limits it: simulated data, changed settings and failed searches', () => {
  const settings = { data: {}, metadata: { 'garch-vix': { kind: 'settings', changed: ['seed = 7'] } } };
  const failed = small('Fits', { source: { simulated: true }, notes: ['† The search did not converge.'] });
  const conclusion = part(report({ a: [code('', settings), cell('', failed, finding('So.'))] }), 'conclusion');
  expect(conclusion).toMatch(/no evidence about any market.*seed = 7.*see the marks in Table 1\./);
  expect(conclusion).not.toContain('printed');
});

it('a main finding is never cut short, however many there are', () => {
  const text = `No. ${'The mean error of the model is 1.25 points on these days, by J. Doe and others. '.repeat(4)}The end.`;
  const html = report(
    Object.fromEntries([...'abcdefghijklmn'].map((name) => [name, [cell('', finding(text, { main: true }))]])),
  );
  expect(header(html).match(/The end\./g)).toHaveLength(14);
});

it('the abstract and the conclusion give the scorecard in words, with standard errors apart', () => {
  const values = { reproduced: 1200, close: 1, explained: 0, contradicted: 3, untestable: 0, unexplained: 4 };
  const tallies = { values, errors: { ...values, reproduced: 0 } };
  const html = report({ a: [cell('', { ...small('Far'), score: { ...score, tallies } }, finding('So.'))] });
  expect(header(html)).toContain(
    '1,208 numbers printed in Overduin (2024): 1,200 agree to the digits printed, 1 is close, 3 are contradicted by the papers’ own tables and 4 are unexplained.',
  );
  expect(part(html, 'conclusion')).toContain('Of eight printed standard errors, counted apart, 1 is close');
});

it('joint authors are cited without a year, but not with another year', () => {
  const html = report({
    a: [prose("A Diebold-Mariano test, Fernández and Steel's t, Hao and Zhang (2013), and Nelson.")],
  });
  expect(part(html, 'references').match(/\(\d{4}\)/g)).toEqual(['(1995)', '(1998)']);
});

it('a thinned line keeps its ends and its spikes', () => {
  const points = Array.from({ length: 5000 }, (_, at) => [at / 50, at === 1234 ? 3 : at === 4321 ? 97 : 50 + (at % 7)]);
  const path = /d="M(.*)"/.exec(lightSvg(`<path d="M${points.join('L')}"/>`))[1];
  const numbers = path.match(/-?[\d.]+/g).map(Number);
  const heights = [];
  for (const step of numbers.filter((_, at) => at % 2)) heights.push((heights.at(-1) ?? 0) + step);
  expect(heights.length).toBeLessThan(310);
  expect([heights[0], Math.min(...heights), Math.max(...heights), heights.at(-1)]).toEqual([50, 3, 97, 51]);
});

const filed = (market, files) => ({
  ...market,
  series: Object.fromEntries(
    Object.entries(files).map(([name, path]) => [
      name,
      { ...market.series.prices, source: { path, column: 'Close', sha256: path } },
    ]),
  ),
});
const noted = (notes, ...cells) => ({ ...notebookOf(...cells), metadata: { 'garch-vix': notes } });

it('notebooks are grouped into parts, and one may be an appendix', () => {
  const html = report({
    a: [prose('# Opening\nSee @sec-d and @sec-late.')],
    b: noted({ part: 'The <thesis>' }, prose('# B')),
    c: noted({ part: 'Beyond' }, prose('# C {#sec-late}')),
    '04-d': noted({ appendix: true }, prose('# D'), cell('', small('Aside'))),
    e: noted({ part: 'The <thesis>' }, prose('# E')),
  });
  expect(partIds(html).join(' ')).toBe('a b e c 04-d made-with');
  expect(words(html)).toMatch(
    /See Appendix A and Section 4\..*Part I\. The &#60;thesis&#62;2 B.*3 E.*Part II\. Beyond4 C.*Table A1\. Aside/,
  );
});

it('a finding names its sample, links to its exhibits and cites, and may conclude', () => {
  const sample = filed(marketOf(300), { prices: 'spx.csv' });
  const { html, warnings } = exported({
    a: [
      cell('', sample, small('Errors', { name: 'errors' })),
      cell('//| label: fig-line\nshow(chart)', chart('Line')),
      cell('', finding('High in @fig-line [@duan1995].', { main: true, sample, exhibit: ['errors', 'line'] })),
      cell('', finding('In sum, yes.', { conclusion: true }), finding('Lost.', { exhibit: 'gone' })),
    ],
  });
  expect(header(html)).toContain('on real daily data of the S&#38;P 500');
  expect(header(html)).toContain(
    'High in Figure 1 (Duan, 1995). (S&#38;P 500, 2015-01-01 to 2016-02-24; Table 2, Figure 1.)',
  );
  expect(part(html, 'conclusion')).toBe('3 Conclusion In sum, yes. ');
  expect(part(html, 'references')).toContain(
    'Duan, J.-C. (1995). The GARCH option pricing model. Mathematical Finance',
  );
  expect(warnings).toEqual([
    expect.stringMatching(/^a, cell 4: Nothing in the report is named @tbl-gone or @fig-gone/),
  ]);
});

it('the data section names the market, the publishers and every file, and gives no advice for a terminal', () => {
  const market = {
    ...filed(marketOf(300), { prices: 'nifty_indiavix.csv', vix: 'nifty_indiavix.csv', rate: 'mine.csv' }),
    notes: ['Passed over in the data folder: other.csv.'],
    warnings: [{ code: 'spike', message: 'vix spikes on 2015-03-02. Check that row.' }],
  };
  const html = report({ a: noted({ files: [{ file: 'vix_futures.csv', sha256: 'f' }] }, cell('', market)) });
  expect(part(html, 'data')).toMatch(
    /of the Nifty 50.*stands for the India VIX.*Nifty 50 pricesNational Stock Exchange of India/,
  );
  expect(part(html, 'data')).toMatch(/not recordedmine\.csv.*VIX futures settlementsCboevix_futures\.csv.*vix spikes/);
  expect(html).not.toMatch(/Check that row|Passed over/);
});

it('an experiment is labelled as simulated, and leaves the first page without a warning', () => {
  const study = { ...cell('', small('Draws', { source: { simulated: true } })), metadata: { tags: ['experiment'] } };
  const html = report({ a: [cell('', filed(marketOf(300), { prices: 'spx.csv' })), study] });
  expect(html).not.toContain('SIMULATED');
  expect(html).toContain('Simulated data: these numbers describe no real market.');
});

it('a report of real and simulated notebooks says which is which, and so does every finding', () => {
  const old = { data: {}, metadata: { 'garch-vix': { kind: 'finding', finding: { text: 'Made up.', main: true } } } };
  const html = report({
    a: [cell('', filed(marketOf(300), { prices: 'spx.csv' }), finding('True.', { main: true }))],
    b: [cell('', small('Draws', { source: { simulated: true } })), code('', old)],
  });
  expect(header(html)).toMatch(
    /The data are SIMULATED in b; real in a\..*True\.§3 b\. Made up\. \(On simulated data\.\)/,
  );
});

it('a table that several notebooks show is printed once', () => {
  const html = report({
    a: [cell('', small('Same'))],
    b: [cell('', small('Same', { name: 'again' })), prose('As @tbl-again shows.')],
  });
  expect(html.match(/<table/g)).toHaveLength(1);
  expect(part(html, 'b')).toContain('See Table 1: Same. As Table 1 shows.');
});

it('a table too wide for the page is set in blocks that repeat its labels', () => {
  const row = { Model: 'GARCH', ...Object.fromEntries(Array.from({ length: 24 }, (_, at) => [`c${at}`, 1000.5 + at])) };
  const text = part(report({ a: [cell('', table([row], { title: 'Wide', digits: 1 }))] }), 'a');
  expect([text.match(/GARCH/g).length, text.match(/Wide/g).length, text.match(/1,0\d\d\.5/g).length]).toEqual([
    2, 1, 24,
  ]);
});
