import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CHART_STYLE } from '../../present/live-chart';
import { TABLE_STYLE } from '../../present/table-html';
import { dataUrl } from './markdown';
import { PAGE_STYLE } from './page-style';
import { PRINT_STYLE } from './print-style';

/** KaTeX's rarer faces, and the classes that ask for each. */
const RARE_FACES: Record<string, RegExp> = {
  AMS: /\b(?:amsrm|mathbb|textbb)\b/,
  Caligraphic: /\bmathcal\b/,
  Fraktur: /\b(?:math|text)(?:bold)?frak\b/,
  SansSerif: /\b(?:math|text)(?:bold|it)?sf(?:it)?\b/,
  Script: /\b(?:math|text)scr\b/,
  Typewriter: /\b(?:math|text)tt\b/,
};

/** KaTeX's style, with the fonts that `html` uses inside it. The text is set in the same face as the formulas. */
function mathStyle(html: string): string {
  const file = require.resolve('katex/dist/katex.min.css');
  return readFileSync(file, 'utf8').replace(
    /@font-face\{[^}]*?(fonts\/KaTeX_(\w+)-\w+\.woff2)[^}]*\}/g,
    (rule, font, face) =>
      RARE_FACES[face]?.test(html) === false
        ? ''
        : rule.replace(/src:[^;}]*/, `src:url(${dataUrl('font/woff2', readFileSync(join(dirname(file), font)))})`),
  );
}

export const reportStyle = (html: string): string =>
  [mathStyle(html), TABLE_STYLE, CHART_STYLE, PAGE_STYLE, PRINT_STYLE].join('\n');
