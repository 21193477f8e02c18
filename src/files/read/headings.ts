// The words by which a column says what it holds, in the languages of the common download sites.

const words = (list: string): RegExp => new RegExp(`(?<![a-z])(?:${list})(?![a-z])`);

const CLOSE = words(
  'close|closing|clsprc|clsindex|dlyclose|closeprice|adjclose|last|lastprice|settle|settlement|spindx|schluss(?:kurs|stand)?|zuletzt|letzter|cierre|ultimo|' +
    'dernier|cloture|fermeture|chiusura|fechamento|slot(?:koers)?|laatste|zamkniecie|ostatnio|kapanis|senaste|' +
    'закрыти[ея]|收盘|收盤|終値|종가',
);
const PRICE = words('price|prc|value|level|kurs|preis|wert|cours|prix|precio|prezzo|preco|koers|цена');
const ADJUSTED = /adj|ajust|bereinigt|angepasst|复权|調整後/;
const NOT_THE_CLOSE =
  /%|前收|昨收|前日|(?<![a-z])(?:prev|prior|change|chg|vortag|anterior|veille|preced|vorige|open|high|low|bid|ask|volume|updated|(?:date|time|returns?)$|(?:traded?|market) value|value traded)/;
const DATE = words(
  'date|dates|datetime|timestamp|datum|fecha|data|day|time|period|caldt|dt|tag|jour|дата|日期|日付|날짜',
);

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
  // Words may be run together, as in ClosePrice.
  const text = plain(heading.slice(0, 100).replace(/(?<=[a-z])(?=[A-Z])/g, ' '));
  if (text.length > 40 || NOT_THE_CLOSE.test(text)) return 0;
  if (CLOSE.test(text)) return ADJUSTED.test(text) ? 2 : 3;
  return Number(PRICE.test(text));
}

/** True of a change, a volume or a price other than the close. */
export const namesSomethingElse = (heading: string): boolean =>
  /^(?:open|high|low|vol\.|volume|change|chg)(?: ?%)?$/.test(plain(heading));

export const namesDate = (heading: string): boolean => DATE.test(plain(heading));

export const hasKnownHeading = (text: string): boolean =>
  text.split(/[,;\t|\r\n]/).some((cell) => /[^\p{ASCII}]/u.test(cell) && (closeRank(cell) > 0 || namesDate(cell)));
