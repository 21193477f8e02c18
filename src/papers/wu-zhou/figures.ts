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

/** Wu and Zhou's Figure 1. */
export const shanghaiFigure = (market: Market): Figure =>
  figure({
    ...caption(market, 1, 'Returns and the volatility index'),
    panels: [
      { yLabel: 'Log return', series: [{ x: market.dates, y: market.returns }] },
      { yLabel: 'VIX, points', series: [{ x: market.dates, y: market.indices.vix ?? [] }] },
    ],
  });

/** Their Figure 2. */
export const filteredVolatilityFigure = ({ market }: DiffusionResult, filtered: FilteredDiffusion): Figure =>
  figure({ ...caption(market, 2, 'The filtered volatility'), ...volatilityPanel(market, filtered) });

/** Their Figure 3. */
export const volatilityPremiumFigure = ({ market }: DiffusionResult, filtered: FilteredDiffusion): Figure =>
  figure({ ...caption(market, 3, 'The volatility risk premium'), ...premiumPanel(market, filtered) });

/** Both, for a market that the paper did not study. */
export const diffusionFigure = ({ market }: DiffusionResult, filtered: FilteredDiffusion): Figure =>
  figure({
    title: `The GARCH diffusion’s volatility and premium, ${market.from} to ${market.to}`,
    name: 'garch-diffusion-volatility-and-premium',
    panels: [volatilityPanel(market, filtered), premiumPanel(market, filtered)],
    source: market,
  });
