// A model confidence set in words.
import type { ForecastScore } from '../../core/forecast/scores';
import { groupedBy } from '../../core/market/quotes';
import { CARRY_TEXT } from './tables';

const listed = (items: unknown[], type: Intl.ListFormatType = 'conjunction'): string =>
  new Intl.ListFormat('en-GB', { type }).format(items.map(String));

const ahead = (horizons: number[], type?: Intl.ListFormatType): string =>
  `${listed(horizons, type)} ${horizons.join() === '1' ? 'day' : 'days'} ahead`;

const labelOf = ({ name, carry }: ForecastScore): string =>
  carry && carry !== 'none' ? `${name} ${CARRY_TEXT[carry]}` : name;

/** The outcome at one horizon. */
interface Contest {
  best: ForecastScore;
  /** The best forecaster's gain in RMSE over the best of those named. It is absent if one of them is in the set. */
  gain?: number;
}

function contestOf(scores: ForecastScore[], names: readonly string[]): Contest | undefined {
  const named = scores.filter(({ name }) => names.includes(name));
  if (named.length === 0) return undefined;
  const [best] = scores.toSorted((one, other) => Number(other.setPValue) - Number(one.setPValue));
  if (named.some(({ inSet }) => inSet)) return { best };
  const bestNamedRmse = Math.min(...named.map(({ relativeRmse }) => relativeRmse));
  return { best, gain: 1 - best.relativeRmse / bestNamedRmse };
}

const horizonsOf = (contests: Contest[]): number[] => contests.map(({ best }) => best.horizon);

/** Such as 'HAR beats the random walk 5 days ahead (by 2.1% of its RMSE)'. */
function winText(winner: string, loser: string, wins: Contest[]): string {
  const text = `${winner} beats ${loser} ${ahead(horizonsOf(wins))}`;
  if (wins[0].best.target !== 'vix') return text;
  const gains = wins.map(({ gain = 0 }) => `${(100 * gain).toFixed(1)}%`);
  return `${text} (by ${listed(gains)} of its RMSE)`;
}

/**
 * Says at which horizons the confidence set leaves out all of `names`, and who is best there. `scores` come from
 * `scoreForecasts` with a `confidence`, and `label` is what the clause calls the best of `names`.
 * @example forecastVerdict(scores, ['Random walk'], 'the random walk') // nothing beats the random walk 1 or 5 days ahead
 */
export function forecastVerdict(scores: ForecastScore[], names: readonly string[], label: string): string {
  const tested = scores.filter(({ inSet }) => inSet !== undefined);
  const byHorizon = groupedBy(tested, ({ horizon }) => horizon);
  const contests = [...byHorizon.values()].flatMap((group) => contestOf(group, names) ?? []);
  if (contests.length === 0) return `there are too few days to tell whether anything beats ${label}`;
  const unbeaten = horizonsOf(contests.filter(({ gain }) => gain === undefined));
  const lost = contests.filter(({ gain }) => gain !== undefined);
  if (lost.length === 0) return `nothing beats ${label} ${ahead(unbeaten, 'disjunction')}`;

  const byWinner = groupedBy(lost, ({ best }) => labelOf(best));
  const clauses = [...byWinner].map(([winner, wins], at) => winText(winner, at === 0 ? label : 'it', wins));
  if (clauses.length > 1) clauses.push(`and ${clauses.pop()}`);
  if (unbeaten.length > 0) clauses.push(`but nothing does ${ahead(unbeaten, 'disjunction')}`);
  return clauses.join(', ');
}
