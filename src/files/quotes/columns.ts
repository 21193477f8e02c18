// Which column of a file of quotes holds what: by its heading, and where a word has two meanings by its cells.
import { InputError, quoted } from '../../core/input';
import { dateParts } from '../read/date-parts';
import { plain } from '../read/headings';
import { excerpt } from '../read/limits';
import { isMissing, looksNumeric } from '../read/number-cells';
import { cellsOf, type Row } from '../read/row';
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

export type Field = keyof typeof NAMES;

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

/** The column of each field that a file has. */
export type FieldColumns = Partial<Record<Field, number>>;

/** Only this much of a table is examined, so that a huge file is recognised or refused quickly. */
export const EXAMINED = { characters: 100, columns: 500, rows: 300 };

/** A message lists at most this many headings. */
const MOST_LISTED = 40;

/** A heading in the form of `NAMES`: in lower case, with only its letters and digits. */
export const keyOf = (heading: string): string =>
  plain(heading.slice(0, EXAMINED.characters)).replace(/[^\p{L}\d]/gu, '');

const presentCells = (rows: Row[], column: number): string[] =>
  cellsOf(rows, column).filter((cell) => !isMissing(cell));

export const isText = (cell: string): boolean => !looksNumeric(cell);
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
export type Finder = (field: Field, spellings?: (name: string) => string[]) => number[];

export function finder(headings: string[], sample: Row[]): Finder {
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

const ANY_HEADING = /^/;

/** The column of each field: the one that the user named, or else one with a known heading, or else a similar one. */
export function fieldColumns(
  file: string,
  headings: string[],
  sample: Row[],
  find: Finder,
  given: GivenColumns,
): FieldColumns {
  const at: FieldColumns = {};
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

const KNOWN = new Set(Object.values(NAMES).flatMap((names) => names.split(' ')));

export const looksLikeHeadings = (cells: string[]): boolean =>
  cells.slice(0, EXAMINED.columns).filter((cell) => KNOWN.has(keyOf(cell))).length >= 2;
