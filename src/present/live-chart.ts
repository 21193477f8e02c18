// Browser code that swaps a figure's picture for a live chart. With scripts off, or on paper, the picture stays.
import { PLOT_CONFIG } from './plot';

/** JSON that cannot close the script element which holds it. */
export const scriptJson = (value: unknown): string => JSON.stringify(value).replace(/</g, '\\u003c');

export const CHART_STYLE = [
  // A chart keeps its white paper in a dark theme, as its picture must.
  '.gv-chart{position:relative;container-type:inline-size;background:#fff}',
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

/** The plot in some HTML from `chartHtml`. */
export function plotIn(html: string): unknown {
  const json = /<div class="gv-chart">.*?<script type="application\/json">([^<]*)<\/script>/s.exec(html)?.[1];
  return json && JSON.parse(json);
}

/**
 * A script that draws each chart on the page as it comes into view, over its picture, so that nothing moves.
 * An output that is sent again, with its picture, takes over the chart that is drawn, and so keeps its zoom.
 * `loadPlotly` is the source of a function that promises the library.
 */
export const chartScript = (loadPlotly: string): string => `(() => {
  const drawn = (window.garchVixCharts ??= new Map());
  const draw = async (chart) => {
    const Plotly = await (window.garchVixPlotly ??= (${loadPlotly})());
    if (!chart.isConnected) return;
    const id = chart.parentNode.dataset.chart;
    const earlier = drawn.get(id)?.deref();
    const reused = earlier?.isConnected === false && earlier;
    const live = chart.appendChild(reused || Object.assign(document.createElement('div'), { className: 'gv-live' }));
    if (id) drawn.set(id, new WeakRef(live));
    const size = () => ({ width: chart.clientWidth, height: chart.clientHeight });
    if (!reused) {
      const { data, layout, config } = JSON.parse(chart.querySelector('script').textContent);
      const options = { ...config, ...${JSON.stringify(PLOT_CONFIG)}, responsive: false };
      // Left to itself, plotly rounds the date under the pointer to the axis's ticks, which are months or years.
      for (const { x, xaxis = 'x' } of data) {
        const axis = xaxis.replace('x', 'xaxis');
        if (/^\\d{4}-\\d\\d-\\d\\d$/.test(x?.[0])) layout[axis] = { hoverformat: '%Y-%m-%d', ...layout[axis] };
      }
      // A finger that drags must scroll the page. The chart's own buttons still zoom it.
      const touch = matchMedia('(any-pointer: coarse)').matches ? { dragmode: false } : {};
      await Plotly.newPlot(live, data, { ...layout, ...touch, ...size() }, options);
    }
    chart.classList.add('gv-drawn');
    const resize = () => chart.clientWidth > 0 && chart.clientWidth !== live.layout.width && Plotly.relayout(live, size());
    new ResizeObserver(resize).observe(chart);
  };
  const observer = new IntersectionObserver((entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      observer.unobserve(target);
      draw(target).catch(() => target.querySelector('.gv-live')?.remove());
    }
  }, { rootMargin: '400px' });
  for (const { parentNode: chart } of document.querySelectorAll('.gv-chart:not(.gv-seen)>script')) {
    chart.classList.add('gv-seen');
    if (drawn.has(chart.parentNode.dataset.chart)) draw(chart).catch(() => {});
    else observer.observe(chart);
  }
})();`;
