// The time from moving a slider of explore() to the frame that shows its fit, in Chromium.

import { chromium } from 'playwright-core';
import { median, quantile } from 'simple-statistics';
import { chromiumOptions, findChromium } from '../dist/app/report/pdf.js';
import { explore, loadMarket } from '../dist/index.js';
import { explorerBundle } from '../dist/present/explore/output.js';

const TARGET_MILLISECONDS = 100;

/** Runs in the page. The second animation frame begins once the first has been painted. */
async function moveSlider(moves) {
  const slider = document.querySelector('[aria-label="beta1 slider"]');
  const times = [];
  for (let move = 0; move < moves; move++) {
    const began = performance.now();
    const drawn = new Promise((done) =>
      new MutationObserver(done).observe(document.querySelector('.gv-path'), { childList: true }),
    );
    slider.stepDown();
    slider.dispatchEvent(new Event('input'));
    await drawn;
    await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
    times.push(performance.now() - began);
  }
  return times;
}

const market = await loadMarket({ from: '2011-01-04', to: '2023-12-29' });
const browser = await chromium.launch({ executablePath: findChromium(), args: chromiumOptions() });
const rows = [];
const cases = ['garch', 'tgarch', 'agarch', 'egarch', 'cgarch', 'acgarch'].map((model) => [model, { model }]);
cases.push(['cgarch, while its map fills in', { model: 'cgarch', map: ['beta1', 'rho'] }]);
for (const [model, options] of cases) {
  const page = await browser.newPage();
  await page.setContent(explorerBundle(explore(market, options)).data['text/html']);
  await page.locator('.gv-path svg').waitFor();
  const times = await page.evaluate(moveSlider, 21);
  const [middle, slow] = [median(times), quantile(times, 0.9)].map(Math.round);
  rows.push({ model, 'median, ms': middle, '90%, ms': slow, 'of the target': middle / TARGET_MILLISECONDS });
  await page.close();
}
await browser.close();
console.log(`Joint fits to ${market.returns.length} ${market.simulated ? 'simulated ' : ''}days`);
console.table(rows);
