// An object literal as a list of entries that can be edited and printed again. Comments stay with their entries,
// and an entry that is not edited keeps its text.
import type * as TypeScript from '@tslab/typescript-for-tslab';
import { ts } from '../../kernel/compiler';

export interface Entry {
  /** Undefined for a spread or a computed key, which may stand for any name. */
  name?: string;
  /** The entry as it is printed. It is empty once the entry is removed, which leaves its comments. */
  text: string;
  /** The entry as it was written. */
  node?: TypeScript.ObjectLiteralElementLike;
  /** Comments on the lines before the entry, and after it on its own line. */
  above: string[];
  beside: string[];
}

export const INDENT = '  ';
export const LINE_WIDTH = 80;

/** For text that holds nothing but comments, commas and white space. */
const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//g;

/** The comments between a node's first token and its last. */
export function commentsIn(node: TypeScript.Node): string[] {
  const tokensOf = (parent: TypeScript.Node): TypeScript.Node[] => {
    if (ts.isJSDoc(parent) || parent.pos === parent.end) return [];
    return ts.isToken(parent) ? [parent] : parent.getChildren().flatMap(tokensOf);
  };
  const { text } = node.getSourceFile();
  const tokens = tokensOf(node).slice(ts.isSourceFile(node) ? 0 : 1);
  return tokens.flatMap((token) => text.slice(token.pos, token.getStart()).match(COMMENT) ?? []);
}

/** The object literal that an expression is, within any brackets, `as` or `satisfies`. */
export function objectIn(node: TypeScript.Expression | undefined): TypeScript.ObjectLiteralExpression | undefined {
  if (!node || ts.isObjectLiteralExpression(node)) return node;
  const wraps = ts.isParenthesizedExpression(node) || ts.isAsExpression(node) || ts.isSatisfiesExpression(node);
  return wraps ? objectIn(node.expression) : undefined;
}

export const newEntry = (text: string, name?: string): Entry => ({ name, text, above: [], beside: [] });

export function entriesOf(object: TypeScript.ObjectLiteralExpression): Entry[] {
  const { text } = object.getSourceFile();
  const entries: Entry[] = [];
  let from = object.properties.pos;
  for (const property of [...object.properties, undefined]) {
    const gap = text.slice(from, property?.getStart() ?? object.end - 1);
    const key = property?.name;
    const name = key && (ts.isIdentifier(key) || ts.isStringLiteral(key)) ? key.text : undefined;
    const entry: Entry = { ...newEntry(property?.getText() ?? '', name), node: property };
    for (const { 0: comment, index } of gap.matchAll(COMMENT)) {
      const sharesLine = !gap.slice(0, index).includes('\n');
      const leadsNext = property && gap.slice(0, index).includes(',') && !gap.slice(index).includes('\n');
      const previous = sharesLine && !leadsNext ? entries.at(-1) : undefined;
      (previous?.beside ?? entry.above).push(comment);
    }
    if (property || entry.above.length > 0) entries.push(entry);
    from = property?.end ?? from;
  }
  return entries;
}

/** `indent` is that of the line on which the object begins. It stays on that line if it fits in `room` columns. */
export function printObject(entries: Entry[], indent: string, room: number): string {
  const hasComments = entries.some(({ above, beside }) => above.length + beside.length > 0);
  const texts = entries.map(({ text }) => text).filter(Boolean);
  if (!hasComments && texts.length === 0) return '{}';
  const oneLine = `{ ${texts.join(', ')} }`;
  if (!hasComments && !oneLine.includes('\n') && oneLine.length <= room) return oneLine;
  const lines = entries.flatMap(({ text, above, beside }) =>
    text ? [...above, [`${text},`, ...beside].join(' ')] : [...above, ...beside],
  );
  return ['{', ...lines.map((line) => `${indent}${INDENT}${line}`), `${indent}}`].join('\n');
}
