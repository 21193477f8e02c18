// Which column of a file of quotes holds what: by its heading, and where a word has two meanings by its cells.
import { InputError, quoted } from '../../core/input';
import { dateParts } from '../read/date-cells';
import { plain } from '../read/headings';
import { excerpt } from '../read/limits';
import { isMissing, looksNumeric } from '../read/number-cells';
import { type Grid, MOST_HEADINGS, type Row } from '../read/row';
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
  at: Partial<Record<Field, number>>;
  sides: Side[];
}

export const keyOf = (heading: string): string => plain(heading.slice(0, 100)).replace(/[^\p{L}\d]/gu, '');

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
  const all = headings.slice(0, 40).map(excerpt).join(', ');
  throw new InputError(`${file} has no column ${quoted(name)}. Its headings are ${all}. Check the option ${option}.`);
}

/** The columns that could hold a field, under the likeliest heading that any has. */
function finder(headings: string[], sample: Row[]): (field: Field, spellings?: (name: string) => string[]) => number[] {
  const keys = headings.slice(0, 500).map(keyOf);
  const fits = (field: Field, at: number): boolean => {
    const cells = sample.map((row) => row.cells[at] ?? '').filter((cell) => !isMissing(cell));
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
  const found = [...headings.slice(0, 500).keys()].filter((at) => {
    if (!heading.test(keyOf(headings[at]))) return false;
    const cells = sample.map((row) => row.cells[at] ?? '').filter((cell) => !isMissing(cell));
    return cells.filter(holds).length > cells.length / 2;
  });
  return found.length === 1 ? found[0] : undefined;
}

/** Footers and repeated headings come later than this. */
const FIRST_ROWS = 5;

const isPriced = ({ bid, ask, mid }: Side): boolean => (bid !== undefined && ask !== undefined) || mid !== undefined;

/** Calls beside puts: each heading names its side (C_BID, Put Ask), or the same headings come twice. */
function twoSides(headings: string[], above: string[], find: ReturnType<typeof finder>): Side[] | undefined {
  const types = ['call', 'put'] as const;
  const named = types.map((type): Side => {
    const marked = (name: string): string[] =>
      [type, `${type}s`, type[0]].flatMap((mark) => [mark + name, name + mark, ...(name === 'price' ? [mark] : [])]);
    const [bid, ask, mid, symbol] = (['bid', 'ask', 'mid', 'symbol'] as const).map((field) => find(field, marked)[0]);
    return { type, bid, ask, mid, symbol };
  });
  if (named.every(isPriced)) return named;
  // R and pandas number a heading that comes again.
  const twice = (field: Field): number[] => find(field, (name) => [name, `${name}1`, `${name}x`, `${name}y`]);
  const [bids, asks, mids] = [twice('bid'), twice('ask'), twice('mid')];
  if (!(bids.length === 2 && asks.length === 2) && (bids.length > 0 || mids.length !== 2)) return undefined;
  const first = [...headings, ...above].map((cell) => (cell.length > 1 ? typeNamed(cell) : undefined)).find(Boolean);
  const symbols = find('symbol', (name) => (name === 'calls' ? ['calls', 'puts'] : [name]));
  return (first === 'put' ? types.toReversed() : types).map((type, at) => ({
    type,
    bid: bids[at],
    ask: asks[at],
    mid: mids[at],
    symbol: symbols.length === 2 ? symbols[at] : undefined,
  }));
}

/** The layout if `rows[place]` is the heading row, or else what it lacks. */
function layoutAt(
  file: string,
  { rows, delimiter }: Grid,
  place: number,
  { columns: given = {}, expiry }: Given,
): Layout | string[] {
  const [named, ...sample] = withRowNames({ rows: rows.slice(place), delimiter });
  const headings = named.cells;
  const find = finder(headings, sample.slice(0, 300));
  const at: Layout['at'] = Object.fromEntries(Object.keys(NAMES).map((field) => [field, find(field as Field)[0]]));
  for (const [field, name] of Object.entries(given))
    if (name !== undefined) at[field as Field] = columnNamed(file, headings, name, 'columns');
  const first = sample.slice(0, FIRST_ROWS);
  for (const [field, { heading, holds }] of Object.entries(LIKENESSES))
    at[field as Field] ??= columnLike(headings, first, heading, holds);
  if (at.expiry === undefined || at.strike === undefined) at.symbol ??= columnLike(headings, first, /^/, isSymbol);
  const own: Side = { bid: at.bid, ask: at.ask, mid: at.mid, symbol: at.symbol };
  const isChosen = (given.bid ?? given.ask ?? given.mid) !== undefined;
  const pair = isChosen || at.type !== undefined ? undefined : twoSides(headings, rows[place - 1]?.cells ?? [], find);
  const sides = (pair ?? [own]).map((side): Side => {
    const hasSpread = side.bid !== undefined && side.ask !== undefined && given.mid === undefined;
    return hasSpread ? { ...side, mid: undefined } : { ...side, bid: undefined, ask: undefined };
  });
  const [{ symbol, type }] = sides;
  // A last sale is no stand-in for half of a spread, nor one side's prices for both.
  const hasBothSides = ['calls', 'puts'].every((name) => headings.some((heading) => keyOf(heading) === name));
  const isHalf = hasBothSides || (at.bid === undefined) !== (at.ask === undefined);
  const lacks = [
    ...((symbol ?? at.expiry ?? expiry) === undefined ? ['expiry'] : []),
    ...((symbol ?? at.strike) === undefined ? ['strike'] : []),
    ...((symbol ?? type ?? at.type) === undefined ? ['type'] : []),
    ...(sides.every(isPriced) && (pair || isChosen || !isHalf) ? [] : ['bid and ask, or mid']),
  ];
  if (lacks.length > 0) return lacks;
  return { delimiter, titles: rows.slice(0, place), heading: rows[place], headings, sample, at, sides };
}

const KNOWN = new Set(Object.values(NAMES).flatMap((names) => names.split(' ')));

export const looksLikeHeadings = (cells: string[]): boolean =>
  cells.slice(0, 500).filter((cell) => KNOWN.has(keyOf(cell))).length >= 2;

/** The first row, under any delimiter, whose headings name all that a quote needs. */
export function layoutOf(file: string, heads: Grid[], options: Given): Layout {
  const given = options.columns ?? {};
  let nearest = ['expiry', 'strike', 'type', 'bid and ask, or mid'];
  const wanted = Object.values(given).filter((name) => typeof name === 'string' && !/^\d+$/.test(name));
  let refusal: unknown;
  for (const head of heads) {
    const rows = head.rows.filter(({ cells }) => cells.some((cell) => cell !== ''));
    for (const [place, { cells }] of rows.slice(0, MOST_HEADINGS).entries()) {
      const isNamed = cells.length > 2 && Object.keys(given).length > 0 && (wanted.length > 0 || cells.every(isText));
      if (!isNamed && !looksLikeHeadings(cells)) continue;
      try {
        const layout = layoutAt(file, { rows, delimiter: head.delimiter }, place, options);
        if (!Array.isArray(layout)) return layout;
        if (layout.length < nearest.length) nearest = layout;
      } catch (error) {
        if (looksLikeHeadings(cells) || !refusal) refusal = error;
      }
    }
  }
  if (refusal && nearest.length === 4) throw refusal;
  if (nearest.join() === 'expiry') {
    throw new InputError(
      `${file} has no column for the expiry. If all its options share one, which the file's name may show, give it with the option expiry, ` +
        "such as '2024-03-28'. If a column does hold it, name that in columns, such as { expiry: 'T' }.",
    );
  }
  throw new InputError(
    `${file} has no heading row of option quotes: no column was found for the ${nearest.join('; the ')}. ` +
      "Rename the headings, or name them with the option columns, such as { strike: 'K' }.",
  );
}
