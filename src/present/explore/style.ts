// The panel's style sheet. The class gv-2 keeps it off older saved panels, which bring their own.
// Beside the sliders the still picture would shrink past reading, so it only keeps its place until the first frame.
export const STYLE = `
&{max-width:1000px;line-height:1.35}
& .gv-panel{display:flex;flex-wrap:wrap;gap:0 16px}
& .gv-inputs{flex:1 1 100%}
&.gv-alive .gv-inputs{flex:1 1 290px;font-size:12.5px;font-family:system-ui,sans-serif}
& .gv-path{flex:9 1 380px;min-width:0;overflow:hidden;font-family:sans-serif}
& .gv-path>*{display:block;max-width:100%;height:auto;margin:0}
& [data-x]{cursor:pointer}
& .gv-row{display:flex;flex-wrap:wrap;align-items:center;gap:5px 6px;margin:0 0 8px}
& .gv-lists{gap:5px 10px}
& .gv-lists .gv-row{margin:0 0 0 auto;gap:4px}
& .gv-sliders{display:grid;grid-template-columns:auto minmax(60px,1fr) 6.2em auto;gap:8px 6px;align-items:center;margin:4px 0 12px}
& .gv-inputs label{display:flex;flex-direction:row;align-items:center;gap:3px;margin:0;font-weight:400}
& input{min-width:0;margin:0;accent-color:#2b8cd6}
& :is(select,button,input[type=number]){font:inherit;color:inherit;background:#8881;border:1px solid #8886;border-radius:4px;padding:2px 5px;height:auto;appearance:auto}
& input[type=number]{appearance:textfield}
& input::-webkit-inner-spin-button{display:none}
& option{color:#000;background:#fff}
& button{cursor:pointer}
& button:hover{background:#8883}
& :focus-visible{outline:2px solid #2b8cd6;outline-offset:1px}
& [aria-invalid=true]{outline:2px solid #d55e00}
& p.gv-verdict{border-left:4px solid #2b8cd6;background:#2b8cd61a;padding:.4em .8em;margin:.3em 0;text-align:left;font-size:92%}
& .gv-table p.gv-note{max-width:none;font-size:84%}
&.gv-refused p.gv-verdict,& p.gv-unwritten{border-left:4px solid #d55e00;background:#d55e001a;padding:.4em .8em}
&.gv-refused :is(.gv-vix,.gv-progress,.gv-path>img,.gv-estimates),& [inert]{opacity:.35}
& p.gv-keeping{font-size:12px;margin:.4em 0;opacity:.85;text-align:left}
& pre.gv-call{white-space:pre-wrap;word-break:normal;margin:.4em 0;padding:.5em .8em;background:#8881;color:inherit;font-size:12px}
& [hidden]{display:none}
@media screen{&.gv-alive:not(.gv-refused) .gv-path>img{visibility:hidden;height:290px}}
@media print{& :is(.gv-inputs,.gv-keeping){display:none}& .gv-path>*{margin:auto}}
`
  .replaceAll('&', '.gv-explorer.gv-2')
  .replaceAll('\n', '');
