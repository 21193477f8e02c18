// Brings each explorer on a page to life as it comes into view. scripts/bundle-explorer.mjs bundles it.
import type { FitOptions } from '../../core/estimate/fit';
import { choice, element, parameterControls } from './controls';
import { fitter } from './fitter';
import type { Setup } from './frame';
import type { Stored } from './index';
import type { Reply } from './worker';

function bringToLife(root: HTMLElement, { data, setup: first, choices, chosen }: Stored): void {
  const part = (name: string): HTMLElement => root.querySelector(`.gv-${name}`) as HTMLElement;
  const [controls, chart, verdict, estimates, call] = ['controls', 'path', 'verdict', 'estimates', 'call'].map(part);
  const sliders = element('div', { className: 'gv-sliders' });
  let initial = first;
  let setup = structuredClone(first);
  /** Whether the sliders belong to the model, data and measure that are chosen. */
  let current = true;

  const width = (): number => Math.max(300, Math.floor(chart.clientWidth) || 560);
  const refit = (): void => {
    if (current) ask({ wanted: setup, width: width() });
  };
  const setSliders = (to: Setup): void => {
    setup = structuredClone(to);
    sliders.replaceChildren(...parameterControls(setup, refit));
  };

  const ask = fitter(root, data, ({ setup: fresh, call: text, frame, error }: Reply, isLatest) => {
    if (!current && !isLatest) return;
    if (fresh) {
      [initial, current, sliders.inert] = [fresh, true, false];
      setSliders(fresh);
    }
    if (text) call.textContent = text;
    verdict.textContent = frame?.verdict ?? error ?? '';
    root.classList.toggle('gv-refused', !frame);
    root.ariaBusy = String(!isLatest);
    if (!frame) return;
    if (frame.best.logLik > setup.best.logLik) setup.best = frame.best;
    chart.innerHTML = frame.svg;
    estimates.innerHTML = frame.html;
  });

  const choose = (name: string, value: string): void => {
    chosen[name] = value;
    // Values carry over to another measure or other data, but they would mean something else in another model.
    const from = [setup, first].find(({ options }) => options.model === chosen.model);
    const { bounds: _, ...shared } = first.options;
    const fixed = from && Object.fromEntries(from.held.map((held) => [held, from.values[held]]));
    const wanted = { ...(from?.options ?? shared), ...chosen, start: from?.values, fixed } as FitOptions;
    [current, sliders.inert, root.ariaBusy] = [false, true, 'true'];
    verdict.textContent = 'Searching for the best maximum…';
    ask({ wanted, width: width() });
  };
  const button = (text: string, onclick: () => void): HTMLElement =>
    element('button', { type: 'button', onclick }, text);
  const restart = (values: Setup['values'], held: string[]): void => {
    setSliders({ ...setup, values, held });
    refit();
  };
  const copy = (): void => {
    getSelection()?.selectAllChildren(call);
    navigator.clipboard?.writeText(call.textContent ?? '').catch(() => {});
  };

  const selects = Object.entries(choices).map(([name, all]) =>
    choice(name, all, chosen[name], (to) => choose(name, to)),
  );
  const buttons = [
    button('Reset', () => restart(initial.values, initial.held)),
    button('Start at the best', () => restart(setup.best.params, [])),
    button('Copy the call', copy),
  ];
  const row = (members: HTMLElement[]): HTMLElement => element('div', { className: 'gv-row' }, ...members);
  controls.replaceChildren(row(selects), sliders, row(buttons));
  verdict.role = 'status';
  root.classList.add('gv-alive');
  setSliders(first);
  // This reports the first size too, which draws the first frame.
  let drawnAt: number | undefined;
  new ResizeObserver(() => {
    if (chart.clientWidth === 0 || drawnAt === width()) return;
    drawnAt = width();
    refit();
  }).observe(chart);
}

const page = window as { garchVixKeys?: (event: KeyboardEvent) => void };
// Jupyter would take arrows, digits and letters as its own shortcuts. Escape and Enter still lead back to it.
page.garchVixKeys ??= (event) => {
  const leaves =
    event.key === 'Escape' || (event.key === 'Enter' && (event.shiftKey || event.ctrlKey || event.metaKey));
  if (!leaves && (event.target as Element).closest?.('.gv-controls')) event.stopPropagation();
};
addEventListener('keydown', page.garchVixKeys, true);

const observer = new IntersectionObserver(
  (entries) => {
    for (const { target } of entries.filter(({ isIntersecting }) => isIntersecting)) {
      observer.unobserve(target);
      bringToLife(target as HTMLElement, JSON.parse(target.querySelector('script')?.textContent ?? ''));
    }
  },
  { rootMargin: '400px' },
);
// A saved output keeps the script that it was made with, and each script takes only outputs of its own build.
declare const BUILD: string;
for (const { parentElement: root } of document.querySelectorAll(
  `.gv-explorer:not(.gv-seen)>script[data-build="${BUILD}"]`,
)) {
  root?.classList.add('gv-seen');
  if (root) observer.observe(root);
}
