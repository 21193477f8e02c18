// How a notebook skips a section whose data it lacks.
import { InputError } from '../core/input';
import { type Bundle, METADATA_KEY } from './bundle';

/** Ends a cell that lacks its data. The kernel knows it by its name, since a cell may load another copy of this class. */
export class Skipped extends InputError {
  override name = 'Skipped';

  /** `lacking` is undefined where the reader has already been told. */
  constructor(readonly lacking?: string) {
    super(`This step needs ${lacking ?? 'data that are missing'}.`);
  }
}

export const isSkipped = (thrown: unknown): thrown is Skipped => (thrown as Error | undefined)?.name === 'Skipped';

/** An output that shows nothing, and tells the report that its cell was skipped. */
export const skippedBundle = (): Bundle => ({
  data: { 'text/html': '', 'text/plain': '' },
  metadata: { [METADATA_KEY]: { kind: 'skipped' } },
});

function isMissing(value: unknown): boolean {
  if (Array.isArray(value)) return value.length === 0;
  if (value instanceof Map || value instanceof Set) return value.size === 0;
  return value === undefined || value === null || value === false;
}

/**
 * Gives `value` back, unless it is missing, false or empty. Then a notebook skips the rest of this cell, and every later
 * cell that uses a name which a skipped cell declares. It says so once, and the report leaves out the text of those
 * sections. Leave out `what` if the call that made `value` has already said what is missing. In a script this throws.
 * @example const realised = needs(market.realised, 'realised variance')
 */
export function needs<Value>(value: Value, what?: string): Exclude<Value, undefined | null | false> {
  if (isMissing(value)) throw new Skipped(what);
  return value as Exclude<Value, undefined | null | false>;
}
