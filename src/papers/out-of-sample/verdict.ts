// A model confidence set in words.
import type { ForecastScore } from '../../core/forecast/scores';
import { CARRY_TEXT } from './tables';

const listed = (items: unknown[], type: Intl.ListFormatType = 'conjunction'): string =>
  new Intl.ListFormat('en-GB', { type }).format(items.map(String));

const ahead = (horizons: number[], type?: Intl.ListFormatType): string =>
  `${listed(horizons, type)} ${horizons.join() === '1' ? 'day' : 'days'} ahead`;

const labelOf = ({ name, carry }: ForecastScore): string =>
  carry && carry !== 'none' ? `${name} ${CARRY_TEXT[carry]}` : name;

/** At one horizon, the best forecaster, and its gain in RMSE over the best of `names` if all of those are out of the set. */
function contestOf(field: ForecastScore[], names: readonly string[]): { best: ForecastScore; gain?: number }[] {
  const own = field.filter(({ name }) => names.includes(name));
  if (own.length === 0) return [];
  const [best] = field.toSorted((one, other) => Number(other.setPValue) - Number(one.setPValue));
  if (own.some(({ inSet }) => inSet)) return [{ best }];
  return [{ best, gain: 1 - best.relativeRmse / Math.min(...own.map(({ relativeRmse }) => relativeRmse)) }];
}

/**
 * Says at which horizons the confidence set leaves out all of `names`, and who is best there. `scores` come from
 * `scoreForecasts` with a `confidence`, and `label` is what the clause calls the best of `names`.
 * @example forecastVerdict(scores, ['Random walk'], 'the random walk') // nothing beats the random walk 1 or 5 days ahead
 */
export function forecastVerdict(scores: ForecastScore[], names: readonly string[], label: string): string {
  const placed = scores.filter(({ inSet }) => inSet !== undefined);
  const contests = [...new Set(placed.map(({ horizon }) => horizon))].flatMap((horizon) =>
    contestOf(
      placed.filter((score) => score.horizon === horizon),
      names,
    ),
  );
  if (contests.length === 0) return `there are too few days to tell whether anything beats ${label}`;
  const unbeaten = contests.filter(({ gain }) => gain === undefined).map(({ best }) => best.horizon);
  const lost = contests.filter(({ gain }) => gain !== undefined);
  if (lost.length === 0) return `nothing beats ${label} ${ahead(unbeaten, 'disjunction')}`;
  const wins = [...new Set(lost.map(({ best }) => labelOf(best)))].map((winner, at) => {
    const own = lost.filter(({ best }) => labelOf(best) === winner);
    const gains = own.map(({ gain = 0 }) => `${(100 * gain).toFixed(1)}%`);
    const size = own[0].best.target === 'vix' ? ` (by ${listed(gains)} of its RMSE)` : '';
    return `${winner} beats ${at === 0 ? label : 'it'} ${ahead(own.map(({ best }) => best.horizon))}${size}`;
  });
  const clauses = [wins.slice(0, -1).join(', '), wins.at(-1)].filter(Boolean).join(', and ');
  return `${clauses}${unbeaten.length > 0 ? `, but nothing does ${ahead(unbeaten, 'disjunction')}` : ''}`;
}
