// The cells that this kernel has run, as history_request asks for them. Earlier sessions are not kept.
import type { Content } from './wire';

const globPattern = (glob: string): RegExp =>
  new RegExp(
    `^${glob
      .replace(/[\\^$.|+()[\]{}]/g, '\\$&')
      .replaceAll('*', '.*')
      .replaceAll('?', '.')}$`,
    's',
  );

/** `sources[0]` is the cell with execution count 1. */
export function historyOf(sources: string[], query: Content): unknown[] {
  const { hist_access_type: access, session = 0, start = 1, stop, n, pattern = '*', unique, output } = query;
  let entries = sources.map((source, at) => ({ source, count: at + 1 }));
  if (access === 'range') {
    const inRange = (count: number): boolean => count >= Number(start) && (!stop || count < Number(stop));
    entries = entries.filter(({ count }) => (session === 0 || session === 1) && inRange(count));
  } else if (access === 'search') {
    const wanted = globPattern(String(pattern));
    entries = entries.filter(
      ({ source, count }) => wanted.test(source) && (!unique || sources.lastIndexOf(source) + 1 === count),
    );
  }
  if (access !== 'range' && typeof n === 'number') entries = entries.slice(Math.max(0, entries.length - n));
  return entries.map(({ source, count }) => [1, count, output ? [source, null] : source]);
}
