import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CHART_STYLE } from '../../present/live-chart';
import { TABLE_STYLE } from '../../present/table-html';
import { dataUrl } from './markdown';
import { PAGE_STYLE } from './page-style';

/** KaTeX's style with its fonts inside. The text is set in the same face as the formulas. */
function mathStyle(): string {
  const file = require.resolve('katex/dist/katex.min.css');
  return readFileSync(file, 'utf8').replace(
    /src:url\((fonts\/[\w-]+\.woff2)\)[^;}]*/g,
    (_, font: string) => `src:url(${dataUrl('font/woff2', readFileSync(join(dirname(file), font)))})`,
  );
}

export const reportStyle = (): string => [mathStyle(), TABLE_STYLE, CHART_STYLE, PAGE_STYLE].join('\n');
