import type { Bundle } from './bundle';

/** Sends a bundle to the notebook. With `update`, it replaces the output that was sent under `displayId`. */
export type Send = (bundle: Bundle, displayId?: string, update?: boolean) => void;

// The kernel and the cells may load different copies of this package, so they meet on the global object.
const KEY = Symbol.for('garch-vix.display');
const shared = globalThis as { [KEY]?: Send };

/** Called by the kernel, to have outputs sent to the notebook instead of printed. */
export function useDisplay(send: Send | undefined): void {
  shared[KEY] = send;
}

/** Undefined outside a notebook. */
export const currentDisplay = (): Send | undefined => shared[KEY];
