// The words by which a column says what it holds, in the languages of the common download sites.

/** A pattern that finds any of the alternatives in `list` as a whole word. */
const words = (list: string): RegExp => new RegExp(`(?<![a-z])(?:${list})(?![a-z])`);

const CLOSE = words(
  'close|closing|clsprc|clsindex|dlyclose|closeprice|adjclose|last|lastprice|settle|settlement|spindx|schluss(?:kurs|stand)?|zuletzt|letzter|cierre|ultimo|' +
    'dernier|cloture|fermeture|chiusura|fechamento|slot(?:koers)?|laatste|zamkniecie|ostatnio|kapanis|senaste|' +
    'закрыти[ея]|收盘|收盤|終値|종가|현재가',
);
const PRICE = words('price|prc|value|level|kurs|preis|wert|cours|prix|precio|prezzo|preco|koers|цена');
const ADJUSTED = /adj|ajust|bereinigt|angepasst|复权|調整後/;
/** Another day's close, a transformed one, or another field of the quote. */
const NOT_THE_CLOSE =
  /%|前收|昨收|前日|전일|pre(?:v|vious)? ?close|(?<![a-z])(?:prev|next|tomorrow|pre(?![a-z])|prior|yest|(?:lag|lagged|lead|log|ln|diff|pct|[se]?ma)(?![a-z])|l\d?\.|change|chg|vortag|anterior|veille|preced|vorige|open|high|low|bid|ask|volume|updated|(?:date|time|ret|returns?)$|(?:traded?|market) value|value traded)/;
const DATE = words(
  'date|dates|datetime|timestamp|unix|epoch|daten|datenum|datadate|dlycaldt|trddt|tradedate|yyyymm|yyyymmdd|month|datum|fecha|data|day|time|period|caldt|dt|tag|jour|дата|日期|日付|날짜|일자',
);

const OPEN = words(
  'open|opening|eroffnung|erster|apertura|abertura|ouverture|ouv|otwarcie|acilis|открыти[ея]|开盘|開盤|始値|시가',
);
const LATER = words('next|lead|tomorrow|target|future|fwd|forward|ahead|label|y|t ?\\+ ?1');

/** Only this much of a heading is read, so that a huge cell cannot slow the patterns down. */
const LONGEST_HEADING = 200;

/** A heading in lower case, with spaces between words that were run together, as in ClosePrice and ETFCLOSE. */
function wordsOf(heading: string): string {
  const spaced = heading
    .slice(0, LONGEST_HEADING)
    .replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/g, ' ')
    .replace(/(?<=[a-z]{3})(?=(?:close|open|high|volume)$)/i, ' ');
  return plain(spaced);
}

/** Lower case, with no accents or width variants. */
export const plain = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC')
    .toLowerCase()
    .trim();

/** How surely a heading names the closing value. */
export const CLOSE_RANK = { none: 0, price: 1, adjusted: 2, close: 3 };

/** Text that is longer than this is a title, even if it speaks of a close. */
const LONGEST_CLOSE_HEADING = 40;

/** A heading's place in `CLOSE_RANK`, which is 0 unless it names a price of some kind. */
export function closeRank(heading: string): number {
  const text = wordsOf(heading);
  if (text.length > LONGEST_CLOSE_HEADING || NOT_THE_CLOSE.test(text)) return CLOSE_RANK.none;
  if (CLOSE.test(text)) return ADJUSTED.test(text) ? CLOSE_RANK.adjusted : CLOSE_RANK.close;
  return PRICE.test(text) ? CLOSE_RANK.price : CLOSE_RANK.none;
}

export const namesAdjustedClose = (heading: string): boolean => closeRank(heading) === CLOSE_RANK.adjusted;

export const namesOpen = (heading: string): boolean => OPEN.test(wordsOf(heading));

/** True of a column such as NextClose, which holds a later day's value. */
export const namesLaterValue = (heading: string): boolean => LATER.test(wordsOf(heading));

/** True of a change, a volume or a price other than the close. */
export const namesSomethingElse = (heading: string): boolean =>
  /^(?:open|high|low|vol\.|volume|change|chg)(?: ?%)?$/.test(plain(heading));

/** True of a heading that could name the VIX. Use it as a last resort, since 'vol' is as often a volume. */
export const namesVolatility = (heading: string): boolean =>
  words('i?vol|iv|implied|vola|volatility|[a-z]+vix').test(wordsOf(heading));

export const namesDate = (heading: string): boolean => DATE.test(wordsOf(heading));

const DATE_PARTS = {
  year: /^(?:year|yr|yyyy|y|jahr|annee|ano|anno|jaar|год|年)$/,
  month: /^(?:month|mon|mo|mth|mm|m|monat|mois|mes|mese|maand|месяц|月)$/,
  day: /^(?:day|dd|dy|d|dom|tag|jour|dia|giorno|dag|день|日)$/,
};

/** 'year', 'month' or 'day', if a heading names that part of a date. */
export function datePartNamed(heading: string): string | undefined {
  if (/\d/.test(heading)) return undefined;
  const text = plain(heading);
  const [part] = Object.entries(DATE_PARTS).find(([, names]) => names.test(text)) ?? [];
  return part;
}

const GENERIC = words(
  'px|index|total|daily|day|of|the|de|trade|traded|official|net|unit|share|usd|eur|gbp|adj|adjusted|dly|pi',
);

const isFieldWord = (word: string): boolean => CLOSE.test(word) || PRICE.test(word) || GENERIC.test(word);

/** What a heading says besides the field: 'spx' in 'SPX Close', and nothing in 'Last Price'. */
export function subjectOf(heading: string): string {
  const allWords = wordsOf(heading).split(/[^\p{L}\d]+/u);
  return allWords.filter((word) => !isFieldWord(word)).join(' ');
}

/** True of any field of a quote but its close, and of an identifier. */
export const namesOtherField = (heading: string): boolean =>
  NOT_THE_CLOSE.test(wordsOf(heading)) ||
  words('vol|turnover|amount|shares|shrout|dividends?|splits?|id|permno|code|count|yield').test(wordsOf(heading));

/** True of a close or a price, however long its heading. */
export const namesLevel = (heading: string): boolean =>
  !namesOtherField(heading) && [CLOSE, PRICE].some((known) => known.test(wordsOf(heading)));

/** Whether a text has a heading with letters outside ASCII that we know, which shows that it was decoded rightly. */
export function hasKnownHeading(text: string): boolean {
  const cells = text.split(/[,;\t|\r\n]/);
  const foreign = cells.filter((cell) => /[^\p{ASCII}]/u.test(cell));
  return foreign.some((cell) => closeRank(cell) > CLOSE_RANK.none || namesDate(cell));
}
