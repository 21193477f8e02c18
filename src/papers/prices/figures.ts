// The market's prices and some methods', on the calmest and the wildest of the days.
import { type Figure, figure, type Panel } from '../../present/figure';
import type { Chain } from './chains';
import type { Prices, QuotedDay } from './quoted-day';

/** Fewer make no smile. */
const LEAST_STRIKES = 6;

function extremes(days: QuotedDay[]): number[] {
  const level = (at: number): number => days[at].indices.vix ?? days[at].quoted[0];
  const order = [...days.keys()].sort((a, b) => level(a) - level(b));
  return [...new Set([...order.slice(0, 1), ...order.slice(-1)])];
}

/** `kept` are the positions of the day's quotes that are drawn, against `x`. */
function panelOf(days: QuotedDay[], prices: Prices, day: number, kept: number[], x: number[]): Panel {
  const part = (values: number[] = []): number[] => kept.map((at) => values[at]);
  const methods = Object.entries(prices).map(([name, values]) => ({ name, x: part(x), y: part(values[day]) }));
  return { series: [{ name: 'Market', x: part(x), y: part(days[day].quoted), style: 'points' }, ...methods] };
}

/** The smiles nearest to one month and to six. No days give no figure. */
export function calmAndCrisisSmiles(chains: Chain[], prices: Prices): Figure[] {
  const panels = extremes(chains).flatMap((day) => {
    const { date, days, moneyness } = chains[day];
    const full = days.filter((expiry) => days.filter((each) => each === expiry).length >= LEAST_STRIKES);
    const nearest = (target: number): number =>
      (full.length > 0 ? full : days).toSorted((a, b) => Math.abs(a - target) - Math.abs(b - target))[0];
    return [...new Set([21, 126].map(nearest))].map((expiry) => {
      const kept = [...days.keys()].filter((at) => days[at] === expiry).sort((a, b) => moneyness[a] - moneyness[b]);
      const strikes = moneyness.map((each) => 100 * Math.exp(each));
      return { ...panelOf(chains, prices, day, kept, strikes), title: `${date}, ${expiry} trading days` };
    });
  });
  if (panels.length === 0) return [];
  const title = chains.length > 1 ? 'Smiles on the calmest and the wildest of the tested days' : 'The day’s smiles';
  const labels = { xLabel: 'Strike, % of the forward', yLabel: 'Volatility, %' };
  return [figure({ title, name: 'smiles', ...labels, panels, columns: 2, source: chains[0] })];
}

/** The futures curves. No days give no figure. */
export function calmAndCrisisCurves(curves: QuotedDay[], prices: Prices): Figure[] {
  const panels = extremes(curves).map((day) => {
    const { date, days } = curves[day];
    return { ...panelOf(curves, prices, day, [...days.keys()], days), title: date };
  });
  if (panels.length === 0) return [];
  const title = curves.length > 1 ? 'Futures on the calmest and the wildest day' : 'The day’s futures';
  const labels = { xLabel: 'Trading days to expiry', yLabel: 'Points' };
  return [figure({ title, name: 'futures-curves', ...labels, panels, columns: 2, source: curves[0] })];
}
