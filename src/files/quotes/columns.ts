// Which column of a file of quotes holds what: by its heading, and where a word has two meanings by its cells.
import { InputError, quoted } from '../../core/input';
import { dateParts } from '../read/date-parts';
import { plain } from '../read/headings';
import { excerpt } from '../read/limits';
import { isMissing, looksNumeric } from '../read/number-cells';
import { cellsOf, type Grid, hasContent, MOST_HEADINGS, type Row } from '../read/row';
import { withRowNames } from '../read/row-names';
import { settlementNamed, symbolParts, typeNamed } from './symbols';

/** Headings without spaces or punctuation, the likeliest first. The end of the day comes before DataShop's 15:45. */
const NAMES = {
  date: 'quotedatetime quotereadtime quotedate date tradedate tradingdate datadate asofdate asof snapshotdate snapshot downloaddate fetchdate pricedate valuationdate datetime timestamp quotetime quoteunixtime tdate day datum fecha 日期 交易日期',
  expiry:
    'expiry expiration expirationdate expirydate expiredate exdate expdate expirdate expirydt exp expires maturity maturitydate expireunix verfall verfallstag vencimiento echeance 到期日',
  type: 'type optiontype cpflag callput putcall cp pc right opttype optiontyp contracttype callorput putorcall side kind flag option typ tipo',
  strike: 'strike strikeprice strikepr strikes exerciseprice k basispreis 行权价',
  bid: 'bid bideod bestbid bidprice closebid bidclose pxbid bid1545 geld',
  ask: 'ask askeod bestoffer bestask offer askprice offerprice closeask askclose pxask ask1545 brief',
  mid: 'mid midprice midquote midpoint mark markprice price optionprice premium settlementprice settleprice settle settlement close last lastprice lastsale',
  spot: 'spot spotprice underlyinglast underlyingprice underlyingclose underlyingvalue underlyingmid stockprice stkpx indexlevel indexprice underlying s s0',
  forward: 'forward forwardprice fwd f',
  rate: 'rate riskfreerate riskfree interestrate rf r',
  settlement: 'settlement settle amsettlement amsetflag settlementtype settlementtime ampm',
  symbol:
    'contractsymbol optionsymbol symbol optionroot contract contractname contractid instrumentname instrument instid ticker option calls puts',
  root: 'root optionroot rootsymbol',
  underlying: 'underlyingsymbol underlying secid ticker actsymbol symbol',
  lastTrade: 'lasttradedate lasttradedateedt lasttradedateest lasttradetime lastupdate lastupdated',
  lastDate: 'lastdate',
  spotBid: 'underlyingbid underlyingbideod underlyingbid1545',
  spotAsk: 'underlyingask underlyingaskeod underlyingask1545',
  activeSpot: 'activeunderlyingprice activeunderlyingprice1545',
};

type Field = keyof typeof NAMES;

/** For a field that no name above finds: what its heading has in it, and what its cells are. */
const LIKENESSES: Partial<Record<Field, { heading: RegExp; holds: (cell: string) => boolean }>> = {
  expiry: { heading: /expir|maturity/, holds: (cell) => dateParts(cell) !== undefined },
  spot: {
    heading: /^(?:unadjusted)?(?:underlying|stock|index|spot|und|ul)(?:price|close|closing|last|px|level){1,2}$/,
    holds: looksNumeric,
  },
  lastTrade: { heading: /^last(?:trade|sale)d?(?:date|time|at|on)/, holds: (cell) => dateParts(cell) !== undefined },
};

/** Those that the option `columns` can name. */
export const FIELDS = [
  'date',
  'expiry',
  'type',
  'strike',
  'bid',
  'ask',
  'mid',
  'spot',
  'forward',
  'rate',
  'settlement',
] as const;
export type GivenColumns = Partial<Record<(typeof FIELDS)[number], string | number>>;

/** The options of `readOptions` that stand in for headings. */
interface Given {
  columns?: GivenColumns;
  expiry?: string;
}

/** The columns of one quote in a row. A row of calls beside puts has two. */
export interface Side extends Partial<Record<'bid' | 'ask' | 'mid' | 'symbol', number>> {
  type?: 'call' | 'put';
}

export interface Layout {
  delimiter?: string;
  titles: Row[];
  heading: Row;
  /** The headings, each over its own column. */
  headings: string[];
  /** The first rows of quotes. */
  sample: Row[];
  /** The column of each field that the file has. */
  at: Partial<Record<Field, number>>;
  sides: Side[];
}

/** Only this much of a table is examined, so that a huge file is recognised or refused quickly. */
const EXAMINED = { characters: 100, columns: 500, rows: 300 };

/** A message lists at most this many headings. */
const MOST_LISTED = 40;

/** A heading in the form of `NAMES`: in lower case, with only its letters and digits. */
export const keyOf = (heading: string): string =>
  plain(heading.slice(0, EXAMINED.characters)).replace(/[^\p{L}\d]/gu, '');

const presentCells = (rows: Row[], column: number): string[] =>
  cellsOf(rows, column).filter((cell) => !isMissing(cell));

const isText = (cell: string): boolean => !looksNumeric(cell);
const isSymbol = (cell: string): boolean => symbolParts(cell) !== undefined;

/** What some cell must be, where a heading has several meanings. */
const HOLDS: Partial<Record<Field, (cell: string) => boolean>> = {
  type: (cell) => typeNamed(cell) !== undefined,
  mid: looksNumeric,
  spot: looksNumeric,
  forward: looksNumeric,
  rate: looksNumeric,
  settlement: (cell) => settlementNamed(cell) !== undefined,
  symbol: isSymbol,
  root: (cell) => /^\^?[A-Z]{1,6}\d?$/i.test(cell),
};

export function columnNamed(file: string, headings: string[], name: string | number, option: string): number {
  const byName = headings.findIndex((heading) => keyOf(heading) === keyOf(String(name)));
  const at = byName < 0 ? Number(name) - 1 : byName;
  if (headings[at] !== undefined) return at;
  const all = headings.slice(0, MOST_LISTED).map(excerpt).join(', ');
  throw new InputError(`${file} has no column ${quoted(name)}. Its headings are ${all}. Check the option ${option}.`);
}

/**
 * Finds the columns that could hold a field, under the likeliest of its names that any column has. `spellings` gives
 * the forms of a name to look for.
 */
type Finder = (field: Field, spellings?: (name: string) => string[]) => number[];

function finder(headings: string[], sample: Row[]): Finder {
  const keys = headings.slice(0, EXAMINED.columns).map(keyOf);
  const fits = (field: Field, at: number): boolean => {
    const cells = presentCells(sample, at);
    if (field === 'underlying') return keys[at] === 'secid' || (cells.some(isText) && !cells.some(isSymbol));
    // Under the heading settle, a number is a price.
    if (field === 'settlement' && !keys[at].startsWith('am') && !cells.some(isText)) return false;
    return sample.length === 0 || !HOLDS[field] || cells.some(HOLDS[field]);
  };
  return (field, spellings = (name) => [name]) => {
    for (const name of NAMES[field].split(' ')) {
      const names = spellings(name);
      const found = [...keys.keys()].filter((at) => names.includes(keys[at]) && fits(field, at));
      if (found.length > 0) return found;
    }
    return [];
  };
}

/** The only column whose heading matches and most of whose cells pass, if there is just one. */
function columnLike(
  headings: string[],
  sample: Row[],
  heading: RegExp,
  holds: (cell: string) => boolean,
): number | undefined {
  const found = [...headings.slice(0, EXAMINED.columns).keys()].filter((at) => {
    if (!heading.test(keyOf(headings[at]))) return false;
    const cells = presentCells(sample, at);
    return cells.filter(holds).length > cells.length / 2;
  });
  return found.length === 1 ? found[0] : undefined;
}

/** Footers and repeated headings come later than this. */
const FIRST_ROWS = 5;

const isPriced = ({ bid, ask, mid }: Side): boolean => (bid !== undefined && ask !== undefined) || mid !== undefined;

const TYPES = ['call', 'put'] as const;

/** The columns whose headings name one type of option, such as C_BID or Put Ask. */
function markedSide(type: 'call' | 'put', find: Finder): Side {
  const marks = [type, `${type}s`, type[0]];
  const spellings = (name: string): string[] => {
    const marked = marks.flatMap((mark) => [mark + name, name + mark]);
    // A column that is headed only Call holds the call's price.
    return name === 'price' ? [...marked, ...marks] : marked;
  };
  const column = (field: Field): number => find(field, spellings)[0];
  return { type, bid: column('bid'), ask: column('ask'), mid: column('mid'), symbol: column('symbol') };
}

/** The two sides of a table whose headings come twice. Calls are on the left, unless `labels` name the puts first. */
function repeatedSides(labels: string[], find: Finder): Side[] | undefined {
  // R and pandas add a suffix to a heading that comes again.
  const suffixed = (name: string): string[] => [name, `${name}1`, `${name}x`, `${name}y`];
  const bids = find('bid', suffixed);
  const asks = find('ask', suffixed);
  const mids = find('mid', suffixed);
  const hasTwoSpreads = bids.length === 2 && asks.length === 2;
  const hasTwoPrices = bids.length === 0 && mids.length === 2;
  if (!hasTwoSpreads && !hasTwoPrices) return undefined;

  const words = labels.filter((label) => label.length > 1);
  const firstType = words.map((word) => typeNamed(word)).find(Boolean);
  const leftToRight = firstType === 'put' ? TYPES.toReversed() : TYPES;
  const symbols = find('symbol', (name) => (name === 'calls' ? ['calls', 'puts'] : [name]));
  return leftToRight.map((type, at) => ({
    type,
    bid: bids[at],
    ask: asks[at],
    mid: mids[at],
    symbol: symbols.length === 2 ? symbols[at] : undefined,
  }));
}

/** Calls beside puts: each heading names its side, or the same headings come twice. */
function twoSides(headings: string[], rowAbove: string[], find: Finder): Side[] | undefined {
  const marked = TYPES.map((type) => markedSide(type, find));
  return marked.every(isPriced) ? marked : repeatedSides([...headings, ...rowAbove], find);
}

const ANY_HEADING = /^/;

/** The column of each field: the one that the user named, or else one with a known heading, or else a similar one. */
function fieldColumns(
  file: string,
  headings: string[],
  sample: Row[],
  find: Finder,
  given: GivenColumns,
): Layout['at'] {
  const at: Layout['at'] = {};
  for (const field of Object.keys(NAMES) as Field[]) at[field] = find(field)[0];
  for (const [field, name] of Object.entries(given)) {
    if (name !== undefined) at[field as Field] = columnNamed(file, headings, name, 'columns');
  }
  const firstRows = sample.slice(0, FIRST_ROWS);
  for (const [field, { heading, holds }] of Object.entries(LIKENESSES)) {
    at[field as Field] ??= columnLike(headings, firstRows, heading, holds);
  }
  const needsSymbol = at.expiry === undefined || at.strike === undefined;
  if (needsSymbol) at.symbol ??= columnLike(headings, firstRows, ANY_HEADING, isSymbol);
  return at;
}

/** A side keeps its bid and ask if it has both, unless the user named a column of prices. Otherwise it keeps its mid. */
function withOneKindOfPrice(side: Side, given: GivenColumns): Side {
  const usesSpread = side.bid !== undefined && side.ask !== undefined && given.mid === undefined;
  return usesSpread ? { ...side, mid: undefined } : { ...side, bid: undefined, ask: undefined };
}

/** Whether the headings show that there are prices which were not found: half of a spread, or a second side. */
function showsMorePrices(headings: string[], at: Layout['at']): boolean {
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

const KNOWN = new Set(Object.values(NAMES).flatMap((names) => names.split(' ')));

export const looksLikeHeadings = (cells: string[]): boolean =>
  cells.slice(0, EXAMINED.columns).filter((cell) => KNOWN.has(keyOf(cell))).length >= 2;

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
