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
