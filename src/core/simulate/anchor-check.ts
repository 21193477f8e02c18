// An anchor sets the variance that the model expects. Where the model is close to exploding, most of that expectation
// lies on paths too rare to be drawn, and the simulated variance falls short of it. This notices, and warns.
import type { Warning } from '../market/market';
import { totalVariances } from './anchor';
import { type Ensemble, factorOn, type Scale } from './ensemble';
import { dynamicsOf, type ModelState } from './model-state';

/** The paths must have this share of the expected variance up to a horizon. That is 95% of the volatility. */
const LEAST_SHARE_OF_TOTAL = 0.9;

/** They must have this share of it on the day on which a future settles. It is lower, since one day's mean is noisier. */
const LEAST_SHARE_ON_THE_DAY = 0.65;

export class AnchorCheck {
  /** By day, the scaled variance that the model expects. */
  private readonly expected: number[];
  /** By day, the scaled variance summed over the paths that have been observed. */
  private readonly simulated: number[];
  /** By day, how many paths have been observed. */
  private readonly paths: number[];

  /** Paths with no anchor are not checked, and nor are those whose expected variance has no closed form. */
  constructor(
    state: ModelState,
    position: number,
    private readonly scale: Scale,
    days: number,
  ) {
    const isChecked = scale.length > 0 && dynamicsOf(state) !== undefined;
    const totals = isChecked ? totalVariances(state, position, Math.max(1, days)) : [];
    this.expected = totals.slice(1).map((total, day) => factorOn(scale, day) * (total - totals[day]));
    this.simulated = this.expected.map(() => 0);
    this.paths = this.expected.map(() => 0);
  }

  /** Call before the paths take the step of `day`, which is 0 for the first. */
  observe(ensemble: Ensemble, day: number): void {
    if (day >= this.expected.length) return;
    this.simulated[day] += factorOn(this.scale, day) * ensemble.meanVariance() * ensemble.size;
    this.paths[day] += ensemble.size;
  }

  /** The share of the expected variance that the paths had, from day `first` up to but not including `end`. */
  private share(first: number, end: number): number {
    let simulated = 0;
    let expected = 0;
    for (let day = first; day < end; day++) {
      simulated += this.simulated[day] / this.paths[day];
      expected += this.expected[day];
    }
    return simulated / expected;
  }

  /**
   * The warning, if any, for a result at a horizon of `days`. An option's price depends on the total variance up to then.
   * A VIX future's depends on the variance of the last day too, and `alsoLastDay` checks that.
   */
  warningsAt(days: number, { alsoLastDay = false } = {}): Warning[] {
    if (days === 0 || days > this.expected.length) return [];
    const shareOfTotal = this.share(0, days);
    const shareOnTheDay = this.share(days - 1, days);
    const isShortInTotal = shareOfTotal < LEAST_SHARE_OF_TOTAL;
    const isShortOnTheDay = alsoLastDay && shareOnTheDay < LEAST_SHARE_ON_THE_DAY;
    if (!isShortInTotal && !isShortOnTheDay) return [];
    const share = isShortOnTheDay ? shareOnTheDay : shareOfTotal;
    const when = isShortOnTheDay ? `on day ${days}` : `over ${days} days`;
    const message =
      `The simulated paths have only ${Math.round(100 * share)}% of the anchor's variance ${when}, so this is too low. ` +
      'The rest lies on paths too rare to draw. Draw more paths, or use a less persistent model or normal shocks.';
    return [{ code: 'anchor-not-reached', message }];
  }
}
