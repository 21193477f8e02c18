/** A report with fewer parts is printed without its contents. */
export const PARTS_FOR_CONTENTS = 6;

/** The article on A4: a first page to itself, the contents, the text, and the appendices from a new page. */
export const PRINT_STYLE = `
@page { size: A4; margin: 18mm 18mm 20mm; @bottom-center { content: counter(page); font: 9pt KaTeX_Main, serif } }
@media print {
  html { font-size: 10.2pt; line-height: 1.34; print-color-adjust: exact }
  body { max-width: none; padding: 0 }
  p { orphans: 2; widows: 2 }
  p, ul, ol { margin: .55em 0 }
  h1 { margin: 0 0 .9rem; font-size: 1.9rem }
  h2 { font-size: 1.35rem }
  h3 { margin: 1.2rem 0 .3rem; font-size: 1.06rem }
  header:has(#findings li:nth-child(4)):not(:has(#findings li:nth-child(8))) { break-after: page }
  header .warning { margin: .4rem 0; padding: .3em .8em; font-size: .74rem }
  #abstract { margin-bottom: .7rem; font-size: .92rem; line-height: 1.28 }
  .keywords { margin-top: 0 }
  #findings { font-size: .88rem; line-height: 1.24 }
  #findings li { margin: .28em 0 }
  header h2 { margin-bottom: .25rem }
  header .exhibit { margin: .7rem 0 0 }

  #open-contents, .authored:not(.with-contents) #contents, .back, #contents ul, #contents button, .screen-only, details.code:not([open]), details.code summary { display: none }
  #contents { margin-top: 1rem; font: inherit }
  #contents h2 { font-size: 1.35rem; text-transform: none; letter-spacing: 0 }
  #contents ol { columns: 2; column-gap: 2.2em; font-size: .9rem; line-height: 1.25 }
  #contents ol > li { margin: 0 0 .25em }
  #contents ol a::after { content: ""; flex: 0 0 2em; margin-left: auto; text-align: right }
  body:not(.authored) #contents:not(:has(ol > li:nth-child(${PARTS_FOR_CONTENTS}))) { display: none }
  /* A heading over nothing but folded code or sliders. */
  h3:has(+ :is(details.code:not([open]), .screen-only):last-child),
  h3:has(+ :is(details.code:not([open]), .screen-only) + h3) { display: none }

  .chapter { margin-top: 1.9rem; padding: 0; border: 0 }
  .part { margin: 2.4rem 0 -1rem; font-size: 1.55rem }
  .authored .chapter { margin-top: 1.4rem }
  body:not(.authored) .chapter:not(.appendix) + .appendix:not(:last-child), #scores:has(tr:nth-child(20)) + #detail { margin-top: 0; break-before: page }
  .answer { margin: .5rem 0 .7rem; padding: .15rem .8rem }
  .exhibit { margin: .9rem 0 }
  figure, tr, li, .answer, .katex-display, .exhibit, .sliders { break-inside: avoid }
  /* A long table runs on under a repeated head, and keeps each estimate with the printed number. */
  .exhibit:has(tr:nth-child(15)) { break-inside: auto }
  .gv-detail, .gv-printed, .gv-heading + tr, tbody tr:nth-child(-n + 4), tbody tr:nth-last-child(-n + 2), .gv-note, .moved { break-before: avoid }
  .gv-title, .origin, p.caption, p:has(+ :is(ol, ul)) { break-after: avoid }
  .gv-table .gv-scroll tr > :last-child { padding-right: .9em }
  .gv-table .gv-scroll td { padding-top: .12em }
  table { line-height: 1.2 }
  body .gv-table .gv-note { margin-top: .2em; line-height: 1.22 }
  /* At this width a chart's labels are 7 pt. No other type is smaller, and no subscript is under 6 pt. */
  .gv-chart > img { width: auto; max-width: 94%; max-height: 235mm; margin: auto }
  pre { font-size: 7.2pt }
  code { font-size: max(.8em, 7pt) }
  body .gv-table sup, .symbol :is(sub, sup) { font-size: max(70%, 6.1pt / var(--fit, 1)) }
  .katex .sizing.size1, .katex .sizing.size3 { font-size: max(.7em, 6.1pt) !important }
  .sliders { padding: 0; border: 0 }
  .sliders :is(.gv-estimates, .gv-call) { display: none }
  .sliders .gv-explorer .gv-path > * { max-height: 110mm; width: auto; margin: auto }
  .scroll, .gv-table .gv-scroll, .katex-display, pre.output { overflow: visible }
  pre.output { white-space: pre-wrap }
  table, .katex-display > .katex { zoom: var(--fit, 1) }
}
`;
