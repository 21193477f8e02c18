// What a heading says about the series under it.
import type { SeriesName } from './market';

/** Only this many characters of a heading are searched for a name. */
const LONGEST_HEADING = 100;

/** Matches any of the alternatives in `list` as a whole word, in either case. */
const words = (list: string): RegExp => new RegExp(`(?<![a-z0-9])(?:${list})(?![a-z0-9])`, 'i');

/** Words may be run together, as in LogReturn. */
const withSpaces = (heading: string): string => heading.slice(0, LONGEST_HEADING).replace(/(?<=[a-z])(?=[A-Z])/g, ' ');

/** Tickers and FRED's codes. The first match counts, since the VIX's full name has the S&P 500 in it. */
const CODES: [SeriesName, RegExp][] = [
  ['vix9d', words('vix[ _]?9d|vxst')],
  ['vix3m', words('vix[ _]?3m|vxv(?:cls)?')],
  ['vix6m', words('vix[ _]?6m|vxmt')],
  ['vix1y', words('vix[ _]?1y')],
  ['vix', words('(?:cboe)?vix(?:cls)?|vx[ndo](?:cls)?|rvx(?:cls)?|vstoxx|v2tx|ivix|dvol')],
  [
    'rate',
    words(
      '[dw]?tb\\d+(?:wk|yr|ms)?|[dw]?gs\\d+(?:mo?)?|dff|effr|fedfunds|sofr|sonia|eonia|estr|[a-z]*ibor|irx|ir3tib\\w+|usd\\w{3}d156n|' +
        'riflg\\w+|(?<!mkt.)rf|risk.?free|t.?bill',
    ),
  ],
  ['prices', words('sp500|gspc|spx|spindx|s&p ?(?:500|comp)|nasdaq(?:100|com)|ndx|djia|nikkei225')],
];

/** The kind of series that a heading names, if it names one. */
export const seriesNamed = (heading: string): SeriesName | undefined =>
  CODES.find(([, code]) => code.test(heading.slice(0, LONGEST_HEADING)))?.[0];

const LOG = words('log|ln|cc|l(?:og|n)_?r(?:et(?:urn)?s?)?|lret|dl(?:og|n)[a-z]*|continuous(?:ly)?');

/** CRSP, Compustat, pandas, quantmod, Tushare and the quote pages all give simple returns. */
const SIMPLE = words(
  'simple|arithmetic|discrete|retx|[ve]wret[dx]|sprtrn|dly ?retx?|dretwd|pct[ _.]?(?:change|chg)|chg_pct_1d|' +
    '(?:change|chg|var\\.?) ?%|% ?(?:change|chg)|daily\\.returns|mkt.?rf|涨跌幅',
);
const RETURN = words('r|rets?|returns?|rtn|rendite|rendement|rendimiento|retorno|收益率');

/** How surely a heading names returns: 2 for total returns, 1 for those without dividends or of a whole market, else 0. */
export function returnRank(heading: string): number {
  const text = withSpaces(heading);
  const isCumulative = /index|cum/i.test(text);
  const isLogPrice = LOG.test(text) && /price|close/i.test(text) && !/ret|diff|^d/i.test(text);
  const namesReturns = RETURN.test(text) || SIMPLE.test(text) || LOG.test(text);
  if (isCumulative || isLogPrice || !namesReturns) return 0;
  const isSecondChoice = /retx|wret|sprtrn|mkt/i.test(text);
  return isSecondChoice ? 1 : 2;
}

export function returnKindNamed(heading: string): 'log' | 'simple' | undefined {
  if (LOG.test(withSpaces(heading))) return 'log';
  return heading === 'RET' || SIMPLE.test(withSpaces(heading)) ? 'simple' : undefined;
}

/** From the last choice to the first: any realised measure, the five-minute one, and a kernel, which is most robust to noise. */
const REALISED_HEADINGS = [/^rv|reali[sz]ed/i, /^rv_?5(?:min)?$/i, /^rk(?:_parzen)?$|kernel/i];

/** How good a choice a heading is for realised variance, from 1 to 3. It is 0 if it names something else. */
export const realisedRank = (heading: string): number =>
  REALISED_HEADINGS.findLastIndex((name) => name.test(heading)) + 1;

/** The market's return less the rate, as in Fama and French's files of factors. */
export const namesExcessReturn = (heading: string): boolean => /^(?:mkt|rm).?rf$|excess|^ex_?ret/i.test(heading);
