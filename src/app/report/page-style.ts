const SANS = 'system-ui, "Segoe UI", Helvetica, Arial, sans-serif';
const MONO = 'ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace';

/** The width of the text in rem, which is the same on a wide screen and on paper. */
const MEASURE = 48;

/** Paper cannot scroll. This notes by how much each table and formula must shrink there to fit the text's width. */
export const FIT_SCRIPT = `addEventListener('load', () => document.fonts.ready.then(() => {
  const room = ${MEASURE - 0.5} * parseFloat(getComputedStyle(document.documentElement).fontSize);
  const items = [...document.querySelectorAll('table, .katex-display > .katex')];
  for (const item of items) item.style.width = 'min-content';
  const widths = items.map((item) => item.matches('table') ? item.offsetWidth : item.scrollWidth);
  items.forEach((item, at) => {
    item.style.width = '';
    if (widths[at] > room) item.style.setProperty('--fit', room / widths[at]);
  });
}));`;

/** A journal's page: one column of serif text, ruled tables, and code that keeps in the background. */
export const PAGE_STYLE = `
html { background: #fff; color: #1a1a1a; font: 18px/1.5 KaTeX_Main, Cambria, "Times New Roman", serif; text-size-adjust: 100% }
body { max-width: ${MEASURE}rem; margin: 0 auto; padding: 3rem 1.2rem 5rem; overflow-wrap: break-word }
h1, h2, h3, h4 { line-height: 1.2; break-after: avoid }
h1 { margin: 1rem 0 2rem; font-size: 2.1rem; font-weight: 400; text-align: center; text-wrap: balance }
h2 { margin: 0 0 1rem; font-size: 1.55rem }
h3 { margin: 2.2rem 0 .6rem; font-size: 1.18rem }
h4, h5, h6 { margin: 1.6rem 0 .4rem; font-size: 1rem; font-style: italic }
p, ul, ol { margin: .75em 0 }
a[href] { color: #17558a; text-decoration: none }
a[href]:hover { text-decoration: underline }
img { max-width: 100% }
blockquote { margin: 1em 0; padding-left: 1em; border-left: 2px solid #ccc }
.chapter, nav { margin-top: 3.5rem; padding-top: 2rem; border-top: 1px solid #ccc }
.warning { padding: .7em 1em; border: 1px solid #b45309; background: #fff7e6; font: 600 .85rem/1.45 ${SANS} }
.scroll { overflow-x: auto }
.number { margin-right: .3em; color: #666; font-weight: 400 }
.sources { font-size: .85rem }

nav ol, nav ul { margin: 0; padding: 0; list-style: none }
nav ol > li { margin-top: .6em; break-inside: avoid }
nav ol > li > a { font-weight: 700 }
nav ul { padding-left: 1.2em; font-size: .85rem }
nav ul li { display: inline-block }
nav ul li:not(:last-child)::after { content: "\\b7"; margin: 0 .45em; color: #777 }

.katex { font-size: 1em }
.katex-display { margin: .8em 0; padding: .25em 0; overflow: auto hidden }

code, pre { font-family: ${MONO} }
code { font-size: .8em }
pre { margin: 1rem 0; padding: .6rem .8rem; background: #f6f6f4; font-size: .635rem; line-height: 1.5; white-space: pre-wrap; overflow-wrap: anywhere }
pre code { font-size: inherit }
pre.output { padding: 0 .8rem; border-left: 2px solid #ddd; background: none; white-space: pre; overflow-x: auto }
pre.stderr { border-color: #c2410c; color: #9a3412; white-space: pre-wrap }
.hljs-keyword, .hljs-built_in { color: #17558a }
.hljs-string, .hljs-regexp { color: #1d6b4f }
.hljs-number, .hljs-literal { color: #9a4a00 }
.hljs-comment { color: #666; font-style: italic }

table { border-collapse: collapse; border-block: 2px solid; font-size: .82rem; line-height: 1.3 }
th, td { padding: .25em .6em; text-align: left; vertical-align: baseline }
thead th { border-bottom: 1px solid }
.exhibit, #made-with .gv-table { margin: 1.6rem 0 }
.gv-table .gv-scroll table { width: 100% }
.gv-table .gv-title, figcaption { font-size: .92rem; line-height: 1.35 }
.gv-table .gv-note { font-size: .78rem; line-height: 1.35; max-width: none }
#scorecard tbody tr:last-child { border-top: 1px solid; font-weight: 700 }
figure { margin: 0 }
figcaption { margin-top: .4rem; font-weight: 600 }
.notice, .settings { margin: .8rem 0; font-size: .88rem }

/* A table too wide for the text spreads into both margins before it scrolls. */
@media screen and (min-width: 960px) {
  .exhibit .gv-table .gv-scroll { margin-inline: calc(50% - 50vw + 1.5rem) }
  .exhibit .gv-table .gv-scroll table { width: ${MEASURE}rem; margin-inline: auto }
}

@media screen and (max-width: 640px) {
  html { font-size: 17px }
  body { padding: 1rem .9rem 3rem }
  h1 { font-size: 1.7rem }
  h2 { font-size: 1.35rem }
  pre { font-size: .7rem; white-space: pre; overflow-x: auto }
  /* A shadow marks an edge behind which there is more. */
  .scroll, .gv-scroll, .katex-display {
    background: linear-gradient(to left, #fff 50%, #fff0) right / 2rem 100% no-repeat local,
      linear-gradient(to left, #0003, #0000) right / .6rem 100% no-repeat;
  }
  table { font-size: .76rem }
  #scorecard table { font-size: .68rem }
  #scorecard :is(th, td) { padding-inline: .3em; white-space: normal }
  figure > .scroll { margin-inline: -.9rem; outline: 0 }
  figure > .scroll:focus-within .gv-chart { min-width: 760px }
  .scroll + figcaption::after { content: "Tap the figure to enlarge it."; display: block; color: #666; font-size: .78rem; font-weight: 400 }
}

@page { size: A4; margin: 20mm 18mm; @bottom-center { content: counter(page); font: 9pt KaTeX_Main, serif } }
@media print {
  html { font-size: 10.2pt; print-color-adjust: exact }
  body { max-width: none; padding: 0 }
  nav { margin: 0; padding: 0; border: 0; break-after: page }
  header:has(#scorecard) { break-after: page }
  .chapter { margin-top: 3rem; padding: 0; border: 0 }
  figure, tr, li, pre.source, .katex-display, .exhibit { break-inside: avoid }
  /* A long table runs on under a repeated head, and keeps each estimate with its errors and the printed number. */
  .exhibit:has(tr:nth-child(25)) { break-inside: auto }
  .gv-detail, .gv-printed, .gv-heading + tr, tbody tr:nth-child(-n + 4) { break-before: avoid }
  .gv-title, p:has(+ .katex-block) { break-after: avoid }
  .gv-note { break-before: avoid }
  .gv-table .gv-scroll tr > :last-child { padding-right: .9em }
  figure { max-width: 90%; margin-inline: auto }
  .scroll, .gv-table .gv-scroll, .katex-display, pre.output { overflow: visible }
  pre.output { white-space: pre-wrap }
  table, .katex-display > .katex { zoom: var(--fit, 1) }
}
`;
