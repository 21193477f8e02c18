// What the page does for itself. It reads right without any of this.
import { MEASURE } from './page-style';

/** Notes by how much each table and formula must shrink to fit the text's width, since paper cannot scroll. */
const FIT = `{
const fit = () => {
  const room = ${MEASURE - 0.5} * parseFloat(getComputedStyle(document.documentElement).fontSize);
  const items = [...document.querySelectorAll('table, .katex-display > .katex')];
  for (const item of items) {
    item.style.removeProperty('--fit');
    item.style.width = 'min-content';
  }
  const widths = items.map((item) => item.matches('table') ? item.offsetWidth : item.scrollWidth);
  items.forEach((item, at) => {
    item.style.width = '';
    if (widths[at] > room) item.style.setProperty('--fit', room / widths[at]);
  });
};
addEventListener('load', () => document.fonts.ready.then(fit));
// Printing may begin first, and would then shrink every page to the widest table.
addEventListener('beforeprint', fit);
}`;

/** Marks the part that is being read, and closes the popover when an entry is chosen. */
const CONTENTS = `{
  const contents = document.getElementById('contents');
  const entries = [...contents.querySelectorAll('ol > li')];
  const parts = [...document.querySelectorAll('main > .chapter')];
  const mark = () => {
    const reading = parts.findLastIndex((part) => part.getBoundingClientRect().top < innerHeight / 3);
    entries.forEach((entry, at) => entry.classList.toggle('reading', at === reading));
  };
  addEventListener('scroll', mark, { passive: true });
  contents.addEventListener('click', ({ target }) => target.closest('a') && contents.togglePopover?.(false));

  const folds = [...document.querySelectorAll('details.code')];
  const button = Object.assign(document.createElement('button'), { type: 'button' });
  const name = () => { button.textContent = folds.every(({ open }) => open) ? 'Fold all code' : 'Show all code'; };
  button.onclick = () => {
    const open = !folds.every((fold) => fold.open);
    for (const fold of folds) fold.open = open;
  };
  addEventListener('toggle', name, true);
  name();
  if (folds.length > 0) contents.append(button);
}`;

export const PAGE_SCRIPT = `${FIT}\n${CONTENTS}`;
