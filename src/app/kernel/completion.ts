// Completion inside a string, where tslab would add a whole candidate to what is already typed.
import type * as TypeScript from '@tslab/typescript-for-tslab';
import type { CompletionInfo } from 'tslab/dist/converter';
import { ts } from './compiler';

/** Where the text between the quotes around the cursor begins and ends. The string need not be closed yet. */
function stringAround(source: string, cursor: number): [start: number, end: number] | undefined {
  const visit = (node: TypeScript.Node): [number, number] | undefined => {
    if (!ts.isStringLiteralLike(node)) return ts.forEachChild(node, visit);
    const [start, end] = [node.getStart() + 1, node.isUnterminated ? node.end : node.end - 1];
    if (cursor < start || cursor > end) return undefined;
    // An open string runs to the end of its line, over code that must stay.
    return [start, node.isUnterminated ? cursor : end];
  };
  return visit(ts.createSourceFile('cell.ts', source, ts.ScriptTarget.Latest, true));
}

export function withinString(found: CompletionInfo, source: string, cursor: number): CompletionInfo {
  const span = stringAround(source, cursor);
  if (!span) return found;
  const [start, end] = span;
  const typed = source.slice(start, cursor).toLowerCase();
  return { ...found, start, end, candidates: found.candidates.filter((each) => each.toLowerCase().startsWith(typed)) };
}
