// Brings each explorer on a page to life as it comes into view. scripts/bundle-explorer.mjs bundles it.
import { onKey } from './keys';
import { Panel } from './panel';

// Every output runs this script, and the page needs one listener.
const page = window as { garchVixPanelKeys?: typeof onKey };
page.garchVixPanelKeys ??= onKey;
addEventListener('keydown', page.garchVixPanelKeys, true);

const observer = new IntersectionObserver(
  (entries) => {
    for (const { target } of entries.filter(({ isIntersecting }) => isIntersecting)) {
      observer.unobserve(target);
      new Panel(target as HTMLElement, JSON.parse(target.querySelector('script')?.textContent ?? ''));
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
