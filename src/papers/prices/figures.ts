// The market's prices and some methods', on the calmest and the wildest of the days.
import { type Figure, figure, type Panel } from '../../present/figure';
import type { Chain } from './chains';
import type { Prices, QuotedDay } from './quoted-day';

/** An expiry with fewer strikes than this shows no smile. */
const LEAST_STRIKES = 6;

/** One month and six months, in trading days. */
const DRAWN_MATURITIES = [21, 126];

/** The positions of the days with the lowest and the highest VIX. A day without a VIX counts by its first quote. */
function extremes(days: QuotedDay[]): number[] {
  if (days.length < 2) return [...days.keys()];
  const level = (at: number): number => days[at].indices.vix ?? days[at].quoted[0];
  const calmestFirst = [...days.keys()].sort((one, other) => level(one) - level(other));
  return [calmestFirst[0], calmestFirst[days.length - 1]];
}

/** The chain's maturities that are nearest to those that are drawn. One with enough strikes is preferred. */
function drawnMaturities({ days }: Chain): number[] {
  const strikesAt = (maturity: number): number => days.filter((each) => each === maturity).length;
  const wellQuoted = days.filter((maturity) => strikesAt(maturity) >= LEAST_STRIKES);
  const candidates = wellQuoted.length > 0 ? wellQuoted : days;
  const nearest = DRAWN_MATURITIES.map((target) => {
    const nearestFirst = candidates.toSorted((one, other) => Math.abs(one - target) - Math.abs(other - target));
    return nearestFirst[0];
  });
  return [...new Set(nearest)];
}

/** `kept` are the positions of the day's quotes that are drawn, against `x`. */
function panelOf(days: QuotedDay[], prices: Prices, day: number, kept: number[], x: number[]): Panel {
  const part = (values: number[] = []): number[] => kept.map((at) => values[at]);
  const methods = Object.entries(prices).map(([name, values]) => ({ name, x: part(x), y: part(values[day]) }));
  return { series: [{ name: 'Market', x: part(x), y: part(days[day].quoted), style: 'points' }, ...methods] };
}

/**
 * Draws the market's smiles and each method's, on the days with the lowest and the highest VIX, at the maturities nearest
 * to one month and to six. The result is a list that is empty if there are no days.
 * @example show(calmAndCrisisSmiles(chains, { Polynomial: chains.map((chain) => polynomialSmile(chain)) }))
 */
export function calmAndCrisisSmiles(chains: Chain[], prices: Prices): Figure[] {
  const panels = extremes(chains).flatMap((day) => {
    const { date, days, moneyness } = chains[day];
    const strikes = moneyness.map((logStrike) => 100 * Math.exp(logStrike));
    return drawnMaturities(chains[day]).map((maturity) => {
      const kept = [...days.keys()].filter((at) => days[at] === maturity);
      kept.sort((one, other) => moneyness[one] - moneyness[other]);
      return { ...panelOf(chains, prices, day, kept, strikes), title: `${date}, ${maturity} trading days` };
    });
  });
  if (panels.length === 0) return [];
  const title = chains.length > 1 ? 'Smiles on the calmest and the wildest of the tested days' : 'The day’s smiles';
  const labels = { xLabel: 'Strike, % of the forward', yLabel: 'Volatility, %' };
  return [figure({ title, name: 'smiles', ...labels, panels, columns: 2, source: chains[0] })];
}

/**
 * Draws the market's VIX futures curve and each method's, on the days with the lowest and the highest VIX. The result is a
 * list that is empty if there are no days.
 * @example show(calmAndCrisisCurves(curves, { 'Forward volatility': curves.map(forwardVolatility) }))
 */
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
