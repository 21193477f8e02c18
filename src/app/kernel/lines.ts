// From an error's stack back to the lines that the user wrote.
import { SourceMap } from 'node:module';

/** Compiled code, with the source map of each step that made it, the last first. */
export interface Compiled {
  code: string;
  maps: string[];
}

/** A cell sets this global to the line of each statement that it begins, for errors whose stack has no cell in it. */
export const RUNNING_LINE = 'garchVixLine';

const MOST_PLACES = 5;
const FRAME = /garch-vix-cell-(\d+):(\d+):(\d+)/g;

const shared = globalThis as { [RUNNING_LINE]?: number };
const cells: { maps: string[]; lastLine: number; lines: string[]; count?: number }[] = [];

/** The code to run for a cell, named so that its frames can be found in a stack. */
export function traceable({ code, maps }: Compiled, source: string, count?: number): string {
  shared[RUNNING_LINE] = 0;
  cells.push({ maps, lastLine: code.split('\n').length + 1, lines: source.split(/\r\n?|\n/), count });
  // The executor puts text of its own on the first line.
  return `\n${code}\n//# sourceURL=garch-vix-cell-${cells.length - 1}`;
}

/** Counted from 1, since the compiler is given one line before the cell's own. */
function sourceLine(maps: string[], line: number, column: number): number {
  let place = [line - 2, column - 1];
  for (const map of maps) {
    const entry = new SourceMap(JSON.parse(map)).findEntry(place[0], place[1]);
    if (!('originalLine' in entry)) return 0;
    place = [entry.originalLine, entry.originalColumn];
  }
  return place[0];
}

/** Where the cell that ran last threw, innermost first, as `  at line 2: fit(market)`. */
export function placesOf(thrown: unknown): string[] {
  const running = cells.length - 1;
  const stack = String((thrown as Error | undefined)?.stack ?? '');
  const frames = [...stack.matchAll(FRAME)]
    .map((match) => match.slice(1).map(Number))
    // The executor's own call of the cell comes after its last line.
    .filter(([cell, line]) => line <= cells[cell]?.lastLine)
    .map(([cell, line, column]) => ({ cell, line: sourceLine(cells[cell].maps, line, column) }))
    .filter(({ cell, line }) => cells[cell].lines[line - 1]?.trim());
  const line = shared[RUNNING_LINE];
  if (line && !frames.some(({ cell }) => cell === running)) frames.push({ cell: running, line });
  const places = frames.map(({ cell, line }) => {
    const { lines, count } = cells[cell];
    const where = cell === running ? '' : count ? ` of cell [${count}]` : ' of an earlier cell';
    return `  at line ${line}${where}: ${lines[line - 1].trim().slice(0, 120)}`;
  });
  const distinct = [...new Set(places)];
  return distinct.filter((_, at) => at < MOST_PLACES - 1 || at === distinct.length - 1);
}
