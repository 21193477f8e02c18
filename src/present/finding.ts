import { checkKeys, InputError } from '../core/input';
import { isMarket, type Market } from '../core/market/market';
import { type DataKind, loadedData } from '../files/loaded';
import { nameOfMarket } from './market-name';

/** A possessive's apostrophe. A quotation is matched first, so that the end of 'returns' is not taken for one. */
const POSSESSIVE = /((?<!\w)'[^']*'(?!\w))|(?<=\w\w)'(?=s\b)|(?<=\ws)'(?= )/g;

export interface FindingOptions {
  /** A main finding is also on the report's first page. */
  main?: boolean;
  /** Puts the finding in the report's conclusion, and not in its notebook's section. */
  conclusion?: boolean;
  /** The market or the fit that it was found on. The market's name and dates are then shown with the finding. */
  sample?: Market | { market?: Market };
  /** The `name` of the table or figure that holds its numbers, or a list of names. Each is shown as a link. */
  exhibit?: string | readonly string[];
}

/** A finding as a notebook stores it. Earlier releases stored only `text` and `main`. */
export interface FindingRecord {
  text: string;
  main: boolean;
  conclusion?: boolean;
  sample?: { market: string; from: string; to: string };
  exhibits?: string[];
  /** That of the sample, or else of the markets that the notebook had loaded. */
  data?: DataKind;
}

/** A result in a few sentences. A report prints it under the notebook's question. */
export interface Finding extends FindingRecord {
  kind: 'finding';
}

function sampleOf(sample: FindingOptions['sample']): Pick<FindingRecord, 'sample' | 'data'> {
  if (sample === undefined) {
    const data = loadedData();
    return data ? { data } : {};
  }
  const market = isMarket(sample) ? sample : sample?.market;
  if (!isMarket(market)) throw new InputError('The option sample of finding is a market, or a fit to one.');
  return {
    sample: { market: nameOfMarket(market), from: market.from, to: market.to },
    data: market.simulated ? 'simulated' : 'real',
  };
}

/**
 * States a result in plain text. Compute its numbers and its verdict, so that it is true of whatever data it is run on.
 * In a report, `@tbl-NAME`, `@fig-NAME`, `@sec-NAME` and `[@key]` in the text become references.
 * @example
 * const percent = (100 * result.persistence).toFixed(1);
 * show(finding(`Of a shock to the variance, ${percent}% is left the next day.`, { sample: market }));
 */
export function finding(text: string, options: FindingOptions = {}): Finding {
  checkKeys('option', options, ['main', 'conclusion', 'sample', 'exhibit']);
  if (typeof text !== 'string' || text.trim() === '') {
    throw new InputError("finding takes a sentence or two as text, such as finding('EGARCH fits best.').");
  }
  const { main = false, conclusion = false, sample, exhibit = [] } = options;
  for (const [name, value] of Object.entries({ main, conclusion })) {
    if (typeof value !== 'boolean') throw new InputError(`The option ${name} of finding is true or false.`);
  }
  const exhibits = [exhibit].flat();
  if (exhibits.some((name) => typeof name !== 'string' || name === '')) {
    throw new InputError("The option exhibit of finding is the name of a table or a figure, such as 'errors'.");
  }
  // A template string may run over several indented lines, and toFixed writes a hyphen for the minus sign.
  return {
    kind: 'finding',
    text: text
      .trim()
      .replace(/\s+/g, ' ')
      .replace(/(?<=[ (])-(?=\d)/g, '−')
      .replace(POSSESSIVE, (_, quotation) => quotation ?? '’'),
    main,
    ...(conclusion && { conclusion }),
    ...(exhibits.length > 0 && { exhibits }),
    ...sampleOf(sample),
  };
}

export const isFinding = (value: unknown): value is Finding =>
  (value as Finding | undefined)?.kind === 'finding' && typeof (value as Finding).text === 'string';

export const findingLabel = ({ main, conclusion }: FindingRecord): string =>
  conclusion ? 'Conclusion.' : main ? 'Main finding.' : 'Finding.';

/** What a finding was found on, such as "S&P 500, 2011-01-04 to 2023-12-29". Empty for real data that it does not name. */
export function findingBasis({ sample, data }: FindingRecord): string {
  if (sample) return `${sample.market}, ${sample.from} to ${sample.to}`;
  if (data === 'mixed') return 'From a notebook that uses simulated data as well as real';
  return data === 'simulated' ? 'On simulated data' : '';
}
