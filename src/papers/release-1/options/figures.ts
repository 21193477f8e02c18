import { oneOf } from '../../../core/input';
import { type Figure, type FigureSeries, figure, type Panel } from '../../../present/figure';
import { BENCHMARK, hasFailed, METHODS, modelsOf, type PricedDay, volatilitiesOf } from './pricing';

function smilePanel(day: PricedDay, model: string, days: number): Panel {
  const due = [...day.quotes.keys()].filter((at) => day.quotes[at].days === days);
  const x = due.map((at) => day.quotes[at].strike / day.quotes[at].forward);
  const lines = [...Object.keys(METHODS), BENCHMARK].flatMap((method): FigureSeries[] => {
    const volatilities = volatilitiesOf(day, model, method);
    const name = hasFailed([day], model, method) ? `${method} (not converged)` : method;
    const style = method === BENCHMARK ? 'dashed' : 'line';
    return volatilities ? [{ name, x, y: due.map((at) => 100 * volatilities[at]), style }] : [];
  });
  const market = { name: 'Market', x, y: due.map((at) => 100 * day.quotes[at].impliedVol), style: 'points' } as const;
  return { title: `${days} days`, series: [market, ...lines] };
}

/**
 * One figure a day: the market's smile and one model's, by maturity.
 * @example show(smileFigures(priced, 'egarch'))
 */
export function smileFigures(days: PricedDay[], model: string): Figure[] {
  return days.map((day) =>
    figure({
      title: `The market’s smile and ${oneOf('model', model, modelsOf(days)).toUpperCase()}’s on ${day.market.to}, by trading days to expiry`,
      name: `smiles-${model}-${day.market.to}`,
      xLabel: 'Strike / forward',
      yLabel: 'Implied volatility, %',
      panels: [...new Set(day.quotes.map((quote) => quote.days))].map((due) => smilePanel(day, model, due)),
      columns: 3,
      source: day.market,
    }),
  );
}
