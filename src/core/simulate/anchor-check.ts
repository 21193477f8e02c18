// An anchor sets the variance that the model expects. Where the model is close to exploding, most of that expectation
// lies on paths too rare to be drawn, and the simulated variance falls short of it. This notices, and warns.
import type { Warning } from '../market/market';
import { totalVariances } from './anchor';
import { type Ensemble, factorOn, type Scale } from './ensemble';
import { dynamicsOf, type ModelState } from './model-state';

/** Of the variance up to a horizon. A tenth less variance is a twentieth less volatility. */
const LEAST_SHARE_OF_TOTAL = 0.9;

/** Of the variance on the horizon's own day, on which a future settles. One day's mean is noisier than the total. */
const LEAST_SHARE_ON_THE_DAY = 0.65;

export class AnchorCheck {
  /** By day, the scaled variance that the model expects, and the sum of that which the paths had. */
  private readonly expected: number[];
  private readonly simulated: number[];
  private readonly paths: number[];

  /** Paths with no anchor are not checked, and nor are those whose expected variance has no closed form. */
  constructor(
    state: ModelState,
    position: number,
    private readonly scale: Scale,
    days: number,
  ) {
    const totals = scale.length > 0 && dynamicsOf(state) ? totalVariances(state, position, Math.max(1, days)) : [];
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

  /** For a number that rests on the variance up to `days`, or with `onTheDay` on that of its last day. */
  warningsAt(days: number, onTheDay = false): Warning[] {
    if (days === 0 || days > this.expected.length) return [];
    const [total, last] = [this.share(0, days), this.share(days - 1, days)];
    const isShortOnTheDay = onTheDay && last < LEAST_SHARE_ON_THE_DAY;
    if (!(total < LEAST_SHARE_OF_TOTAL) && !isShortOnTheDay) return [];
    const [share, when] = isShortOnTheDay ? [last, `on day ${days}`] : [total, `over ${days} days`];
    const message =
      `The simulated paths have only ${Math.round(100 * share)}% of the anchor's variance ${when}, so this is too low. ` +
      'The rest lies on paths too rare to draw. Draw more paths, or use a less persistent model or normal shocks.';
    return [{ code: 'anchor-not-reached', message }];
  }
}
