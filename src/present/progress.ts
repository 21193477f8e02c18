import { randomUUID } from 'node:crypto';
import { METADATA_KEY } from './bundle';
import { currentDisplay } from './display';
import { inertHtml } from './html';

const MILLISECONDS_BETWEEN_UPDATES = 150;

/**
 * Gives a function that moves a progress bar, in a notebook or a terminal. The bar goes when the work is done.
 * @example
 * const models = ['garch', 'egarch'] as const;
 * const advance = progress('Fitting');
 * for (const [at, model] of models.entries()) {
 *   fit(market, { model });
 *   advance(at + 1, models.length);
 * }
 */
export function progress(label: string): (done: number, total: number) => void {
  const displayId = randomUUID();
  let lastUpdate: number | undefined;
  return (done, total) => {
    const finished = done >= total;
    if (lastUpdate === undefined ? finished : !finished && Date.now() - lastUpdate < MILLISECONDS_BETWEEN_UPDATES)
      return;
    const text = finished ? '' : `${label}: ${done} of ${total}`;
    const send = currentDisplay();
    if (send) {
      const html = text && `<progress value="${Number(done)}" max="${Number(total)}"></progress> ${inertHtml(text)}`;
      const metadata = { [METADATA_KEY]: { kind: 'progress' as const, progress: { label, done, total } } };
      send({ data: { 'text/html': html, 'text/plain': text }, metadata }, displayId, lastUpdate !== undefined);
    } else if (process.stderr.isTTY) {
      process.stderr.write(`\r\x1b[K${text}`);
    }
    lastUpdate = Date.now();
  };
}

/** Maps a list under a progress bar. */
export function mapWithProgress<Item, Value>(
  label: string,
  items: readonly Item[],
  work: (item: Item) => Value,
): Value[] {
  const advance = progress(label);
  advance(0, items.length);
  return items.map((item, at) => {
    const value = work(item);
    advance(at + 1, items.length);
    return value;
  });
}
