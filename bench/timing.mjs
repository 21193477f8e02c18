/** The median milliseconds of `work`, after a quarter of a second to warm up. */
export function medianTime(work) {
  const timesFor = (budget, least) => {
    const times = [];
    for (const began = performance.now(); times.length < least || performance.now() - began < budget; ) {
      const start = performance.now();
      work();
      times.push(performance.now() - start);
    }
    return times.sort((a, b) => a - b);
  };
  timesFor(250, 1);
  const times = timesFor(300, 3);
  return times[times.length >> 1];
}

/**
 * Runs the measurements in turn three times, and gives each one's quickest `{ ms }`. A shared machine has slow spells,
 * and one that fell on a single side would halve or double a ratio.
 */
export function byTurns(...measurements) {
  const rounds = Array.from({ length: 3 }, () => measurements.map((measure) => measure()));
  return measurements.map((_, at) => rounds.map((round) => round[at]).sort((a, b) => a.ms - b.ms)[0]);
}
