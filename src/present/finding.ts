import { checkKeys, InputError } from '../core/input';

/** A possessive's apostrophe. A quotation is matched first, so that the end of 'returns' is not taken for one. */
const POSSESSIVE = /((?<!\w)'[^']*'(?!\w))|(?<=\w\w)'(?=s\b)|(?<=\ws)'(?= )/g;

/** A result in a few sentences. A report prints it under the notebook's question. */
export interface Finding {
  kind: 'finding';
  text: string;
  /** A notebook's main finding is also on the report's first page and in its conclusion. */
  main: boolean;
}

/**
 * States a result in plain text. Compute its numbers and its verdict, so that it is true of whatever data it is run on.
 * @example show(finding(`The model's VIX is ${gap < 0 ? 'below' : 'above'} the market's.`, { main: true }))
 */
export function finding(text: string, options: { main?: boolean } = {}): Finding {
  checkKeys('option', options, ['main']);
  if (typeof text !== 'string' || text.trim() === '') {
    throw new InputError("finding takes a sentence or two as text, such as finding('EGARCH fits best.').");
  }
  const { main = false } = options;
  if (typeof main !== 'boolean') throw new InputError('The option main of finding is true or false.');
  // A template string may run over several indented lines, and toFixed writes a hyphen for the minus sign.
  return {
    kind: 'finding',
    text: text
      .trim()
      .replace(/\s+/g, ' ')
      .replace(/(?<=[ (])-(?=\d)/g, '−')
      .replace(POSSESSIVE, (_, quotation) => quotation ?? '’'),
    main,
  };
}

export const isFinding = (value: unknown): value is Finding =>
  (value as Finding | undefined)?.kind === 'finding' && typeof (value as Finding).text === 'string';

export const findingLabel = ({ main }: Finding): string => (main ? 'Main finding.' : 'Finding.');
