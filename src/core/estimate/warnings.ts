// The warnings that make a result's numbers untrustworthy. Whatever is computed from the result repeats them.
import { withoutFolders } from '../market/file-names';
import type { Market, Warning } from '../market/market';

/** What is computed from a result has `warnings` only if there is reason to doubt that result. */
export interface WithWarnings {
  warnings?: Warning[];
}

/** These leave the numbers trustworthy, so they are not repeated. */
const HARMLESS = ['at-bound', 'unidentified', 'no-vix', 'quotes-left-out'];

/** These concern the search, and stay true of its estimates on other data. */
const LASTING = ['not-converged', 'short-sample'];

/** Folders are taken out of the messages here, because a price or a forecast has no market that knows them later. */
export const warningsToRepeat = ({ warnings = [], market }: WithWarnings & { market?: Market }): Warning[] =>
  warnings
    .filter(({ code }) => !HARMLESS.includes(code))
    .map((each) => ({ ...each, message: withoutFolders(each.message, market) }));

/** Gives `value` the warnings of the results behind it. */
export function withWarnings<Value extends object>(value: Value, ...results: WithWarnings[]): Value & WithWarnings {
  const warnings = results.flatMap(warningsToRepeat);
  return warnings.length > 0 ? Object.assign(value, { warnings }) : value;
}

/** Estimates leave their fit as a plain `params` object, so the warnings are filed under that object. */
const warningsByParams = new WeakMap<object, Warning[]>();

export function rememberWarnings(fit: WithWarnings & { params: object }): void {
  warningsByParams.set(
    fit.params,
    warningsToRepeat(fit).filter(({ code }) => LASTING.includes(code)),
  );
}

/** The lasting warnings of the fit that gave this very `params` object. */
export const inheritedWarnings = (params: object): Warning[] => warningsByParams.get(params) ?? [];
