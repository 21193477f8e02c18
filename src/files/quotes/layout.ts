// Finds the heading row of a file of quotes, or says what the likeliest row lacks.
import { InputError } from '../../core/input';
import { type Grid, hasContent, MOST_HEADINGS, type Row } from '../read/row';
import { withRowNames } from '../read/row-names';
import {
  EXAMINED,
  type FieldColumns,
  fieldColumns,
  finder,
  type GivenColumns,
  isText,
  keyOf,
  looksLikeHeadings,
} from './columns';
import { isPriced, type Side, twoSides, withOneKindOfPrice } from './sides';

/** The options of `readOptions` that stand in for headings. */
interface Given {
  columns?: GivenColumns;
  expiry?: string;
}

export interface Layout {
  delimiter?: string;
  titles: Row[];
  heading: Row;
  /** The headings, each over its own column. */
  headings: string[];
  /** The first rows of quotes. */
  sample: Row[];
  at: FieldColumns;
  sides: Side[];
}

/** Whether the headings show that there are prices which were not found: half of a spread, or a second side. */
function showsMorePrices(headings: string[], at: FieldColumns): boolean {
  const keys = headings.map(keyOf);
  const namesBothSides = keys.includes('calls') && keys.includes('puts');
  const hasHalfOfSpread = (at.bid === undefined) !== (at.ask === undefined);
  return namesBothSides || hasHalfOfSpread;
}

/** What every quote needs, in the words of the message that asks for it. */
const NEEDS = { expiry: 'expiry', strike: 'strike', type: 'type', price: 'bid and ask, or mid' };

/** The layout if `rows[place]` is the heading row, or else what it lacks. */
function layoutAt(
  file: string,
  { rows, delimiter }: Grid,
  place: number,
  { columns: given = {}, expiry }: Given,
): Layout | string[] {
  const [{ cells: headings }, ...sample] = withRowNames({ rows: rows.slice(place), delimiter });
  const find = finder(headings, sample.slice(0, EXAMINED.rows));
  const at = fieldColumns(file, headings, sample, find, given);

  const isPriceGiven = (given.bid ?? given.ask ?? given.mid) !== undefined;
  const isOneQuoteARow = isPriceGiven || at.type !== undefined;
  const pair = isOneQuoteARow ? undefined : twoSides(headings, rows[place - 1]?.cells ?? [], find);
  const single: Side = { bid: at.bid, ask: at.ask, mid: at.mid, symbol: at.symbol };
  const sides = (pair ?? [single]).map((side) => withOneKindOfPrice(side, given));

  const [{ symbol, type }] = sides;
  const lacks: string[] = [];
  if ((symbol ?? at.expiry ?? expiry) === undefined) lacks.push(NEEDS.expiry);
  if ((symbol ?? at.strike) === undefined) lacks.push(NEEDS.strike);
  if ((symbol ?? type ?? at.type) === undefined) lacks.push(NEEDS.type);
  // A last sale must not stand in for half of a spread, nor one side's prices for both.
  const isIncomplete = !pair && !isPriceGiven && showsMorePrices(headings, at);
  if (isIncomplete || !sides.every(isPriced)) lacks.push(NEEDS.price);
  if (lacks.length > 0) return lacks;
  return { delimiter, titles: rows.slice(0, place), heading: rows[place], headings, sample, at, sides };
}

/** The first row, under any delimiter, whose headings name all that a quote needs. */
export function layoutOf(file: string, heads: Grid[], options: Given): Layout {
  const given = Object.values(options.columns ?? {});
  const isHeadingGiven = given.some((name) => typeof name === 'string' && !/^\d+$/.test(name));
  // Where the user names columns, a row can be the headings without having any word that we know.
  const couldBeGivenHeadings = (cells: string[]): boolean =>
    cells.length > 2 && given.length > 0 && (isHeadingGiven || cells.every(isText));

  // If no row will do, the message is about the one that came nearest.
  const allNeeds = Object.values(NEEDS);
  let leastLacking = allNeeds;
  let refusal: unknown;
  for (const head of heads) {
    const rows = head.rows.filter(hasContent);
    for (const [place, { cells }] of rows.slice(0, MOST_HEADINGS).entries()) {
      if (!couldBeGivenHeadings(cells) && !looksLikeHeadings(cells)) continue;
      try {
        const layout = layoutAt(file, { rows, delimiter: head.delimiter }, place, options);
        if (!Array.isArray(layout)) return layout;
        if (layout.length < leastLacking.length) leastLacking = layout;
      } catch (error) {
        if (looksLikeHeadings(cells) || !refusal) refusal = error;
      }
    }
  }
  if (refusal && leastLacking.length === allNeeds.length) throw refusal;
  if (leastLacking.join() === NEEDS.expiry) {
    throw new InputError(
      `${file} has no column for the expiry. If all its options share one, which the file's name may show, give it with the option expiry, ` +
        "such as '2024-03-28'. If a column does hold it, name that in columns, such as { expiry: 'T' }.",
    );
  }
  throw new InputError(
    `${file} has no heading row of option quotes: no column was found for the ${leastLacking.join('; the ')}. ` +
      "Rename the headings, or name them with the option columns, such as { strike: 'K' }.",
  );
}
