// The words by which a column says what it holds, in the languages of the common download sites.

const words = (list: string): RegExp => new RegExp(`(?<![a-z])(?:${list})(?![a-z])`);

const CLOSE = words(
  'close|closing|clsprc|clsindex|dlyclose|closeprice|adjclose|last|lastprice|settle|settlement|spindx|schluss(?:kurs|stand)?|zuletzt|letzter|cierre|ultimo|' +
    'dernier|cloture|fermeture|chiusura|fechamento|slot(?:koers)?|laatste|zamkniecie|ostatnio|kapanis|senaste|' +
    'закрыти[ея]|收盘|收盤|終値|종가|현재가',
);
const PRICE = words('price|prc|value|level|kurs|preis|wert|cours|prix|precio|prezzo|preco|koers|цена');
const ADJUSTED = /adj|ajust|bereinigt|angepasst|复权|調整後/;
const NOT_THE_CLOSE =
  /%|前收|昨收|前日|전일|pre(?:v|vious)? ?close|(?<![a-z])(?:prev|next|tomorrow|pre(?![a-z])|prior|yest|(?:lag|lagged|lead|log|ln|diff|pct|[se]?ma)(?![a-z])|l\d?\.|change|chg|vortag|anterior|veille|preced|vorige|open|high|low|bid|ask|volume|updated|(?:date|time|ret|returns?)$|(?:traded?|market) value|value traded)/;
const DATE = words(
  'date|dates|datetime|timestamp|unix|epoch|daten|datenum|datadate|dlycaldt|trddt|tradedate|yyyymm|yyyymmdd|month|datum|fecha|data|day|time|period|caldt|dt|tag|jour|дата|日期|日付|날짜|일자',
);

const OPEN = words(
  'open|opening|eroffnung|erster|apertura|abertura|ouverture|ouv|otwarcie|acilis|открыти[ея]|开盘|開盤|始値|시가',
);
const LATER = words('next|lead|tomorrow|target|future|fwd|forward|ahead|label|y|t ?\\+ ?1');

/** Words may be run together, as in ClosePrice, ETFPreClose and ETFCLOSE. */
const parted = (heading: string): string =>
  heading
    .slice(0, 200)
    .replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/g, ' ')
    .replace(/(?<=[a-z]{3})(?=(?:close|open|high|volume)$)/i, ' ');

/** Lower case, with no accents or width variants. */
export const plain = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC')
    .toLowerCase()
    .trim();

/** How surely a heading names the closing value: 3 for the close, 2 adjusted, 1 a price, 0 anything else. */
export function closeRank(heading: string): number {
  const text = plain(parted(heading));
  if (text.length > 40 || NOT_THE_CLOSE.test(text)) return 0;
  if (CLOSE.test(text)) return ADJUSTED.test(text) ? 2 : 3;
  return Number(PRICE.test(text));
}

export const namesAdjustedClose = (heading: string): boolean => closeRank(heading) === 2;

export const namesOpen = (heading: string): boolean => OPEN.test(plain(parted(heading)));

/** True of a column such as NextClose, which holds a later day's value. */
export const namesLaterValue = (heading: string): boolean => LATER.test(plain(parted(heading)));

/** True of a change, a volume or a price other than the close. */
export const namesSomethingElse = (heading: string): boolean =>
  /^(?:open|high|low|vol\.|volume|change|chg)(?: ?%)?$/.test(plain(heading));

/** Alone, 'vol' is as often a volume. */
export const namesVolatility = (heading: string): boolean =>
  words('i?vol|iv|implied|vola|volatility|[a-z]+vix').test(plain(parted(heading)));

export const namesDate = (heading: string): boolean => DATE.test(plain(parted(heading)));

const DATE_PARTS = {
  year: /^(?:year|yr|yyyy|y|jahr|annee|ano|anno|jaar|год|年)$/,
  month: /^(?:month|mon|mo|mth|mm|m|monat|mois|mes|mese|maand|месяц|月)$/,
  day: /^(?:day|dd|dy|d|dom|tag|jour|dia|giorno|dag|день|日)$/,
};

export const datePartNamed = (heading: string): string | undefined =>
  /\d/.test(heading) ? undefined : Object.entries(DATE_PARTS).find(([, names]) => names.test(plain(heading)))?.[0];

const GENERIC = words(
  'px|index|total|daily|day|of|the|de|trade|traded|official|net|unit|share|usd|eur|gbp|adj|adjusted|dly|pi',
);

/** What a heading says besides the field: 'spx' in 'SPX Close', and nothing in 'Last Price'. */
export const subjectOf = (heading: string): string =>
  plain(parted(heading))
    .split(/[^\p{L}\d]+/u)
    .filter((word) => ![CLOSE, PRICE, GENERIC].some((known) => known.test(word)))
    .join(' ');

/** True of any field of a quote but its close, and of an identifier. */
export const namesOtherField = (heading: string): boolean =>
  NOT_THE_CLOSE.test(plain(parted(heading))) ||
  words('vol|turnover|amount|shares|shrout|dividends?|splits?|id|permno|code|count|yield').test(plain(parted(heading)));

/** True of a close or a price, however long its heading. */
export const namesLevel = (heading: string): boolean =>
  !namesOtherField(heading) && [CLOSE, PRICE].some((known) => known.test(plain(parted(heading))));

export const hasKnownHeading = (text: string): boolean =>
  text.split(/[,;\t|\r\n]/).some((cell) => /[^\p{ASCII}]/u.test(cell) && (closeRank(cell) > 0 || namesDate(cell)));
