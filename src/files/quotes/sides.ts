// The price columns of a row of quotes, which holds one option or a call beside a put.
import type { Field, Finder, GivenColumns } from './columns';
import { typeNamed } from './symbols';

/** The columns of one quote in a row. A row of calls beside puts has two. */
export interface Side extends Partial<Record<'bid' | 'ask' | 'mid' | 'symbol', number>> {
  type?: 'call' | 'put';
}

export const isPriced = ({ bid, ask, mid }: Side): boolean =>
  (bid !== undefined && ask !== undefined) || mid !== undefined;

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
export function twoSides(headings: string[], rowAbove: string[], find: Finder): Side[] | undefined {
  const marked = TYPES.map((type) => markedSide(type, find));
  return marked.every(isPriced) ? marked : repeatedSides([...headings, ...rowAbove], find);
}

/** A side keeps its bid and ask if it has both, unless the user named a column of prices. Otherwise it keeps its mid. */
export function withOneKindOfPrice(side: Side, given: GivenColumns): Side {
  const usesSpread = side.bid !== undefined && side.ask !== undefined && given.mid === undefined;
  return usesSpread ? { ...side, mid: undefined } : { ...side, bid: undefined, ask: undefined };
}
