import type { DiffusionResult } from '../../core/diffusion/evaluate';
import type { FilteredDiffusion } from '../../core/diffusion/particle-filter';
import type { Market } from '../../core/market/market';
import { type Figure, figure, type Panel } from '../../present/figure';

const caption = (market: Market, number: number, text: string): { title: string; name: string; source: Market } => ({
  title: `${text} (after Wu and Zhou 2016, Figure ${number})`,
  name: `wu-zhou-2016-figure-${number}`,
  source: market,
});

const volatilityPanel = ({ dates, indices }: Market, { volatility }: FilteredDiffusion): Panel => ({
  yLabel: '% a year',
  series: [
    { name: 'Filtered volatility', x: dates, y: volatility },
    { name: 'VIX', x: dates, y: indices.vix ?? [] },
  ],
});

const premiumPanel = ({ dates }: Market, { premium }: FilteredDiffusion): Panel => ({
  yLabel: 'Variance a year',
  levels: [0],
  series: [{ name: 'Premium', x: dates, y: premium }],
});

/**
 * Draws the market's log returns and its volatility index, as in Wu and Zhou's Figure 1.
 * @example show(shanghaiFigure(market))
 */
export const shanghaiFigure = (market: Market): Figure =>
  figure({
    ...caption(market, 1, 'Returns and the volatility index'),
    panels: [
      { yLabel: 'Log return', series: [{ x: market.dates, y: market.returns }] },
      { yLabel: 'VIX, points', series: [{ x: market.dates, y: market.indices.vix ?? [] }] },
    ],
  });

/**
 * Draws the volatility that the particle filter infers, beside the VIX, as in Wu and Zhou's Figure 2.
 * @example show(filteredVolatilityFigure(diffusion, filterDiffusion(diffusion)))
 */
export const filteredVolatilityFigure = ({ market }: DiffusionResult, filtered: FilteredDiffusion): Figure =>
  figure({ ...caption(market, 2, 'The filtered volatility'), ...volatilityPanel(market, filtered) });

/**
 * Draws the filtered volatility risk premium through time, as in Wu and Zhou's Figure 3.
 * @example show(volatilityPremiumFigure(diffusion, filterDiffusion(diffusion)))
 */
export const volatilityPremiumFigure = ({ market }: DiffusionResult, filtered: FilteredDiffusion): Figure =>
  figure({ ...caption(market, 3, 'The volatility risk premium'), ...premiumPanel(market, filtered) });

/**
 * Draws the filtered volatility and its risk premium in one figure, for a market that Wu and Zhou did not study.
 * @example show(diffusionFigure(diffusion, filterDiffusion(diffusion)))
 */
export const diffusionFigure = ({ market }: DiffusionResult, filtered: FilteredDiffusion): Figure =>
  figure({
    title: `The GARCH diffusion’s volatility and premium, ${market.from} to ${market.to}`,
    name: 'garch-diffusion-volatility-and-premium',
    panels: [volatilityPanel(market, filtered), premiumPanel(market, filtered)],
    source: market,
  });
