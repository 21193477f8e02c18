const SANS = 'system-ui, "Segoe UI", Helvetica, Arial, sans-serif';
const MONO = 'ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace';

/** The width of the text in rem, which is the same on a wide screen and on paper. */
export const MEASURE = 48;

/** A journal's page: one column of serif text, ruled tables, and code that keeps in the background. */
export const PAGE_STYLE = `
html { background: #fff; color: #1a1a1a; font: 17px/1.5 KaTeX_Main, Cambria, "Times New Roman", serif; text-size-adjust: 100% }
body { max-width: ${MEASURE}rem; margin: 0 auto; padding: 3rem 1.2rem 5rem; overflow-wrap: break-word }
h1, h2, h3, h4 { line-height: 1.2; break-after: avoid }
h1 { margin: 0 0 1.6rem; font-size: 2.1rem; font-weight: 400; text-align: center; text-wrap: balance }
h2 { margin: 0 0 .5rem; font-size: 1.5rem }
h3 { margin: 2.2rem 0 .6rem; font-size: 1.18rem }
h4, h5, h6 { margin: 1.6rem 0 .4rem; font-size: 1rem; font-style: italic }
p, ul, ol { margin: .75em 0 }
a[href] { color: #17558a; text-decoration: none }
a[href]:hover { text-decoration: underline }
img { max-width: 100% }
blockquote { margin: 1em 0; padding-left: 1em; border-left: 2px solid #ccc }
.chapter { margin-top: 3.5rem; padding-top: 2rem; border-top: 1px solid #ccc }
.warning { padding: .7em 1em; border: 1px solid #b45309; background: #fff7e6; font: 600 .85rem/1.45 ${SANS} }
.scroll { overflow-x: auto }
.number { margin-right: .3em; color: #666; font-weight: 400 }
.sources { font-size: .85rem }

header h2 { margin: 0 0 .4rem; font-size: 1rem }
#abstract { margin: 0 2.2rem 1.6rem; font-size: .96rem; text-align: justify }
#abstract h2 { text-align: center }
#abstract > p { display: inline }
#abstract > p::after { content: " " }
#findings ul { margin: 0; padding-left: 1.5em; list-style: none }
#findings li { margin: .45em 0; text-indent: -1.5em }
.basis { color: #555; font-size: .88em }
.stale { padding: .2em .8em; border-left: 3px solid #b45309; background: #fff7e6; font: .78rem/1.45 ${SANS}; break-after: avoid }
.unparsed { color: #9a3412 }
.part { margin: 4.5rem 0 -2.5rem; color: #17558a; font-size: 1.7rem; text-align: center; break-after: avoid }
.subtitle { margin: -1rem 0 1.4rem; font-size: 1.3rem; text-align: center; text-wrap: balance }
.byline { margin-bottom: 1.6rem; text-align: center }
.byline p { margin: .3em 0 }
.authors { display: flex; flex-wrap: wrap; justify-content: center; gap: 0 3em; font-size: 1.1rem }
.keywords { margin: -1rem 2.2rem 1.6rem; font-size: .92rem }
.authored .chapter { margin-top: 2.4rem; padding: 0; border: 0 }
.authored #abstract > p { display: block; margin: 0 0 .5em }
.picture { text-align: center }
.picture figcaption { text-align: left }
.exhibit > .scroll > table { width: 100% }
.note-mark { line-height: 0 }
#notes { margin-top: 2.5rem; font-size: .86rem }
#notes::before { content: ""; display: block; width: 35%; border-top: 1px solid }
#notes ol { padding-left: 1.5em }
#notes p { margin: .3em 0 }
.origin { margin: 0; color: #666; font-size: .8rem }
.answer { margin: .9rem 0 1.2rem; padding: .1rem 1rem; border-left: 3px solid #17558a; background: #f1f6fa }
.answer p:not(.main) { font-size: .94rem }
.moved { font-size: .9rem; font-style: italic }
.works { padding: 0; list-style: none; font-size: .92rem }
.works li { margin: .3em 0; padding-left: 1.5em; text-indent: -1.5em }

#contents { display: block; position: static; width: auto; margin: 0; padding: 0; border: 0; background: none; color: inherit; font: .78rem/1.3 ${SANS} }
#contents h2 { font-size: .72rem; letter-spacing: .06em; text-transform: uppercase }
#contents a { display: flex; color: inherit }
#contents .number { flex: 0 0 1.7em; margin: 0 }
#contents :is(ol, ul) { margin: 0; padding: 0; list-style: none }
#contents li { margin: .5em 0 }
#contents .in-part { display: block; margin: 1em 0 .4em }
#contents ul { display: none; padding-left: 1.7em; color: #555 }
#contents ul li { margin: .35em 0 0 .5em }
#contents button, #open-contents { padding: .45em .9em; border: 1px solid #bbb; border-radius: 1em; background: #fff; color: inherit; font: .75rem ${SANS}; cursor: pointer }
#contents button { margin-top: .7em }
@media screen {
  #contents .reading > a { color: #17558a; font-weight: 600 }
  #contents .reading ul { display: block }
}
@media screen and (min-width: 1150px) {
  html { padding-left: 16rem }
  #contents { position: fixed; inset: 0 auto 0 max(1.2rem, 50vw - 32rem); box-sizing: border-box; width: 14.5rem; height: 100vh; padding: 3.2rem .5rem 1rem 0; overflow-y: auto }
  #open-contents { display: none }
}
@media screen and (max-width: 1149.9px) {
  #open-contents { position: fixed; z-index: 1010; right: .9rem; bottom: .9rem; padding: .75em 1.2em; box-shadow: 0 1px 6px #0003 }
  #contents:not(:popover-open) { display: none }
  #contents:popover-open { position: fixed; inset: auto .6rem 3.6rem auto; box-sizing: border-box; width: min(24rem, 100vw - 1.2rem); max-height: calc(100dvh - 4.5rem); padding: 1rem; border: 1px solid #bbb; border-radius: 6px; background: #fff; box-shadow: 0 2px 16px #0004; font-size: .86rem }
}

.katex { font-size: 1em }
.katex-display { margin: .8em 0; padding: .25em 0; overflow: auto hidden }

code, pre { font-family: ${MONO} }
code { font-size: .8em }
details.code { margin: .5rem 0 }
details.code summary { width: fit-content; color: #666; font: .72rem/1.6 ${SANS}; cursor: pointer }
details.code pre { margin: .3rem 0 }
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
.exhibit, .sliders { margin: 1.6rem 0 }
.gv-table .gv-scroll table { width: 100% }
body .gv-table .gv-title, figcaption, .caption { font-size: .9rem; font-weight: 400; line-height: 1.35 }
.label { font-weight: 700 }
.gv-table span[data-pad]::after { content: attr(data-pad); visibility: hidden }
.gv-beside { display: inline-block }
.gv-below, .gv-beside { opacity: .8 }
.symbol i { font-family: KaTeX_Math, serif }
.gv-table .symbol sup { width: auto }
.symbol :is(sub, sup) { font-size: 70%; line-height: 0 }
body .gv-table .gv-note { font-size: .78rem; line-height: 1.35; max-width: none }
#scorecard tbody tr:is(:last-child, :has(+ .gv-heading)) { border-top: 1px solid; font-weight: 700 }
figure { margin: 0 }
figcaption { margin-top: .4rem }
.sliders { padding: .2rem 1rem .6rem; border: 1px solid #ddd; border-radius: 4px }
.sliders .gv-estimates .gv-title { display: none }
.notice { margin: .8rem 0; font-size: .88rem }

/* A table too wide for the text shrinks, as far as it can still be read, before it scrolls. */
@media screen and (min-width: 641px) {
  table { zoom: max(var(--fit, 1), .75) }
}

@media screen and (max-width: 640px) {
  body { padding: 1.4rem .9rem 4rem }
  #abstract { margin-inline: 0; text-align: left }
  .sliders { padding-inline: .5rem }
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
`;
