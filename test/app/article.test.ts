// What goes where in the report, from notebooks made in memory.
import { inflateRawSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { figure, finding, marketFrom, show, table } from '../../dist';
import { exhibitsOf } from '../../dist/app/report/exhibits';
import { reportHtml } from '../../dist/app/report/html';
import { lightSvg } from '../../dist/app/report/light-svg';
import { scoredOf } from '../../dist/app/report/scores';
import { useDisplay } from '../../dist/present/display';
import { code, notebookOf, prose } from './support';

function cell(source, ...values) {
  const outputs = [];
  useDisplay((bundle) => outputs.push(bundle.data['application/vnd.plotly.v1+json'] ? drawn(bundle) : bundle));
  show(...values);
  useDisplay(undefined);
  return code(source, ...outputs);
}
const drawn = (bundle) => ({ ...bundle, data: { ...bundle.data, 'image/png': 'AAAA' } });
const tagged = (tag, each) => ({ ...each, metadata: { tags: [tag] } });

function report(notebooks, options = {}) {
  const named = Object.entries(notebooks).map(([name, cells]) => ({
    name,
    path: `${name}.ipynb`,
    notebook: notebookOf(...cells),
  }));
  const exhibits = exhibitsOf(named);
  return reportHtml(named, exhibits, scoredOf(exhibits), { origins: [], ...options }).live;
}

const words = (html) =>
  html
    .replace(/<(style|script|nav).*?<\/\1>/gs, '')
    .replace(/<[^>]*>/g, '')
    .replace(/\s+/g, ' ');
const header = (html) => words(/<header>.*<\/header>/s.exec(html)[0]);
const part = (html, id) => words(new RegExp(`<section[^>]* id="${id}">.*?</section>`, 's').exec(html)[0]);
const partIds = (html) => [...html.matchAll(/<section[^>]* id="(.*?)"/g)].map(([, id]) => id);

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
      /Abstract ?We look\. ?This report takes up two questions, on daily data from 2015 to 2016\./,
    );
    expect(header(html)).toMatch(/Is it so\? Yes: β1 is &#60;b&#62;high.*And then\? No\..*Figure 1\. Lead/);
    expect(header(html)).not.toContain('A detail');
    expect(part(html, 'conclusion')).toMatch(/Is it so\? Yes: .* \(Section 2\) And then\? No\. \(Section 3\)/);
  });

  it('answers each question before anything else', () => {
    expect(part(html, 'one')).toMatch(/^2 Is it so\? Notebook: one\. Data: Table 1\. Yes: .*A detail\. As Duan/);
  });

  it('numbers the exhibits as they are read, and points to those that it moved', () => {
    expect(words(html).match(/(?:Table|Figure) [A-C]?\d\. (?:Lead|Near|Second|Later|Far|299)/g)).toEqual([
      'Figure 1. Lead',
      'Table 1. 299',
      'Table 2. Near',
      'Figure 2. Second',
      'Table 3. Later',
      'Table B1. Far',
    ]);
    expect(part(html, 'one')).toContain('See Figure 1 on the first page: Lead. See Table B1 in the appendix: Far.');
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
  expect(part(html, 'b')).toMatch(/samples A and B of Table 1\..*Table 3\. Next/);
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
  expect(conclusion).toMatch(/So\..*no evidence about any market.*seed = 7.*see the marks in Table 1\./);
  expect(conclusion).not.toContain('printed');
});

it('many long findings are cut to whole sentences on the first page, and stand whole in the conclusion', () => {
  const text = `No. ${'The mean error of the model is 1.25 points on these days, by J. Doe and others. '.repeat(4)}The end.`;
  const html = report(
    Object.fromEntries([...'abcdefghijklmn'].map((name) => [name, [cell('', finding(text, { main: true }))]])),
  );
  expect(header(html).length).toBeLessThan(3600);
  expect(header(html).match(/No\. The mean error/g)).toHaveLength(14);
  expect(header(html)).not.toMatch(/J\.(?! Doe)/);
  expect(part(html, 'conclusion').match(/The end\./g)).toHaveLength(14);
});

it('the abstract and the conclusion give the scorecard in words, with standard errors apart', () => {
  const values = { reproduced: 1200, close: 1, explained: 0, contradicted: 3, untestable: 0, unexplained: 4 };
  const tallies = { values, errors: { ...values, reproduced: 0 } };
  const html = report({ a: [cell('', { ...small('Far'), score: { ...score, tallies } }, finding('So.'))] });
  expect(header(html)).toContain(
    '1,208 numbers printed in Overduin 2024: 1,200 agree to the digits printed, 1 is close, 3 are contradicted by the papers’ own tables and 4 are unexplained.',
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
