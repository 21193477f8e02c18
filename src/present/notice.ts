/** A sentence or two set apart from the results, such as what is missing and where to put it. */
export interface Notice {
  kind: 'notice';
  text: string;
}

/**
 * Makes a notice, which `show` sets apart from the results. Use it to say that a step was skipped, and why.
 * @example show(notice('This section needs vix3m.csv in the data folder.'))
 */
export const notice = (text: string): Notice => ({ kind: 'notice', text });

export const isNotice = (value: unknown): value is Notice => (value as Notice | undefined)?.kind === 'notice';
