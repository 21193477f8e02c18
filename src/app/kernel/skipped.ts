// A cell that lacks its data is skipped, and so is every later cell that reads one of its names.
import { currentDisplay } from '../../present/display';
import { Skipped, skippedBundle } from '../../present/needs';
import { notice } from '../../present/notice';

/**
 * Makes reading `name` skip the cell that reads it, until a cell gives it a value. It is not enumerable, so the
 * kernel's own passes over the names never read it.
 */
export function markSkipped(names: Record<string, unknown>, name: string): void {
  const plain = { configurable: true, enumerable: true, writable: true };
  Object.defineProperty(names, name, {
    configurable: true,
    enumerable: false,
    get() {
      throw new Skipped();
    },
    set(value) {
      Object.defineProperty(names, name, { ...plain, value });
    },
  });
}

/** Says what is lacking, if this is the first cell to lack it, and marks the cell for the report. */
export function showSkipped({ lacking }: Skipped): void {
  const { show } = require('../../present/show') as typeof import('../../present/show');
  if (lacking) show(notice(`This part is skipped, since it needs ${lacking}.`));
  currentDisplay()?.(skippedBundle());
}
