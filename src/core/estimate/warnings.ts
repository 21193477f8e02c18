// The warnings that make a result's numbers untrustworthy. Whatever is computed from the result repeats them.
import { withoutFolders } from '../market/file-names';
import type { Market, Warning } from '../market/market';

/** What is computed from a result has `warnings` only if there is reason to doubt that result. */
export interface WithWarnings {
  warnings?: Warning[];
}

/** These take nothing from the numbers that there are. */
const HARMLESS = ['at-bound', 'unidentified', 'no-vix', 'quotes-left-out'];

/** These concern the search, and stay true of its estimates on other data. */
const LASTING = ['not-converged', 'short-sample'];

/** Their messages name no folder, since what repeats them has no market by which a display could find one. */
export const warningsToRepeat = ({ warnings = [], market }: WithWarnings & { market?: Market }): Warning[] =>
  warnings
    .filter(({ code }) => !HARMLESS.includes(code))
    .map((each) => ({ ...each, message: withoutFolders(each.message, market) }));

/** Gives `value` the doubts of the results behind it. */
export function withWarnings<Value extends object>(value: Value, ...results: WithWarnings[]): Value & WithWarnings {
  const warnings = results.flatMap(warningsToRepeat);
  return warnings.length > 0 ? Object.assign(value, { warnings }) : value;
}

/** Estimates leave their fit as a plain `params` object, so the doubts are filed under that object. */
const doubtsByParams = new WeakMap<object, Warning[]>();

export function rememberWarnings(fit: WithWarnings & { params: object }): void {
  doubtsByParams.set(
    fit.params,
    warningsToRepeat(fit).filter(({ code }) => LASTING.includes(code)),
  );
}

export const inheritedWarnings = (params: object): Warning[] => doubtsByParams.get(params) ?? [];
