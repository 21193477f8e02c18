// What Shift-Tab shows.
import type * as TypeScript from '@tslab/typescript-for-tslab';
import { printQuickInfo } from 'tslab/dist/inspect';
import { ts } from './compiler';

type Inspect = (source: string, position: number) => TypeScript.QuickInfo | undefined;

/** A place in the name of each call whose brackets hold the cursor, innermost first. They need not be closed yet. */
function callsAround(source: string, cursor: number): number[] {
  const places: number[] = [];
  const visit = (node: TypeScript.Node): void => {
    if ((ts.isCallExpression(node) || ts.isNewExpression(node)) && node.arguments && node.arguments.pos <= cursor) {
      const closed = node.end > node.arguments.end && source[node.end - 1] === ')';
      const inside = closed ? cursor < node.end : source.slice(node.end, cursor).trim() === '';
      if (inside) places.unshift(node.expression.end - 1);
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('cell.ts', source, ts.ScriptTarget.Latest));
  return places;
}

/** The documentation of the name at the cursor, and then that of the call which the cursor is in. */
export function helpAt(inspect: Inspect, source: string, cursor: number): string {
  const onName = /[\p{L}\d_$]/u.test(source.slice(Math.max(0, cursor - 1), cursor + 1));
  return [...(onName ? [cursor] : []), ...callsAround(source, cursor).slice(0, 1)]
    .flatMap((place) => inspect(source, place) ?? [])
    .map(printQuickInfo)
    .filter(Boolean)
    .join('\n\n');
}
