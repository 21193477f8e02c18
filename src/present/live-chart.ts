// Browser code that swaps a figure's picture for a live chart. With scripts off, or on paper, the picture stays.

/** JSON that cannot close the script element which holds it. */
export const scriptJson = (value: unknown): string => JSON.stringify(value).replace(/</g, '\\u003c');

export const CHART_STYLE = [
  '.gv-chart{position:relative;container-type:inline-size}',
  '.gv-chart>img{display:block;width:100%;max-width:none;height:auto;margin:0}',
  '.gv-chart>.gv-live{position:absolute;inset:0}',
  '@media screen{.gv-chart.gv-drawn>img{visibility:hidden}}',
  // A chart that narrow has no room for its labels, where the picture just shrinks.
  '@container (width<520px){.gv-chart>.gv-live{display:none}.gv-chart.gv-drawn>img{visibility:visible}}',
  '@media print{.gv-chart>.gv-live{display:none}}',
].join('');

/** `picture` is an img element, and `plot` is plotly's `{ data, layout, config }`. */
export const chartHtml = (picture: string, plot: unknown): string =>
  `<div class="gv-chart">${picture}${plot ? `<script type="application/json">${scriptJson(plot)}</script>` : ''}</div>`;

/**
 * A script that draws each chart on the page as it comes into view, over its picture, so that nothing moves.
 * `loadPlotly` is the source of a function that promises the library.
 */
export const chartScript = (loadPlotly: string): string => `(() => {
  const draw = async (chart) => {
    const Plotly = await (window.garchVixPlotly ??= (${loadPlotly})());
    const { data, layout, config } = JSON.parse(chart.querySelector('script').textContent);
    const live = chart.appendChild(Object.assign(document.createElement('div'), { className: 'gv-live' }));
    const size = () => ({ width: chart.clientWidth, height: chart.clientHeight });
    const options = { ...config, displaylogo: false, responsive: false };
    await Plotly.newPlot(live, data, { ...layout, ...size() }, options);
    chart.classList.add('gv-drawn');
    new ResizeObserver(() => chart.clientWidth > 0 && Plotly.relayout(live, size())).observe(chart);
  };
  const observer = new IntersectionObserver((entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      observer.unobserve(target);
      draw(target).catch(() => target.querySelector('.gv-live')?.remove());
    }
  }, { rootMargin: '400px' });
  for (const { parentNode: chart } of document.querySelectorAll('.gv-chart:not(.gv-seen)>script')) {
    chart.classList.add('gv-seen');
    observer.observe(chart);
  }
})();`;
