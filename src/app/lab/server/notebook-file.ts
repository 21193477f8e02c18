// A notebook on the disk holds its texts as lists of lines. In the front end they are whole, and cells say if they are trusted.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDisplay, joined, type Notebook, type NotebookCell, notebookText, type Text } from '../../notebook/ipynb';
import { isObject, type Json, Refusal } from './http';

const MOST_REMEMBERED = 5000;

const whole = (text: unknown): Text => joined(text);
const lines = (text: unknown): Text => joined(text).match(/[^\n]*\n|[^\n]+/g) ?? [];
const mapValues = (object: object, change: (value: unknown, key: string) => unknown): Json =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
const sortedKeys = <Value extends object>(object: Value): Value =>
  Object.fromEntries(Object.entries(object).sort(([one], [other]) => (one < other ? -1 : 1))) as Value;

/** A copy with every text in the given form, and `trusted` on every code cell in place of what it had. */
function recast(notebook: Notebook, form: (text: unknown) => Text, trusted?: boolean): Notebook {
  const bundle = (data: unknown): Json =>
    mapValues(data ?? {}, (value, type) => {
      if (/[/+]json$/.test(type)) return value;
      return /^text\/|svg|javascript/.test(type) ? form(value) : whole(value);
    });
  const cells = notebook.cells.map((cell) => {
    const outputs = cell.outputs?.map((output) => {
      if (isDisplay(output)) return sortedKeys({ ...output, data: bundle(output.data) });
      return sortedKeys(output.output_type === 'stream' ? { ...output, text: form(output.text) } : output);
    });
    const metadata = { ...cell.metadata, trusted: cell.cell_type === 'code' ? trusted : undefined };
    const attachments = cell.attachments && mapValues(cell.attachments, bundle);
    return sortedKeys({ ...cell, source: form(cell.source), metadata, outputs, attachments }) as NotebookCell;
  });
  return sortedKeys({ ...notebook, cells });
}

const isCell = (cell: unknown): boolean =>
  isObject(cell) &&
  typeof cell.cell_type === 'string' &&
  (cell.outputs === undefined || (Array.isArray(cell.outputs) && cell.outputs.every(isObject)));

function checked(content: unknown, path: string): Notebook {
  if (isObject(content) && content.nbformat === 4 && Array.isArray(content.cells) && content.cells.every(isCell)) {
    return content as unknown as Notebook;
  }
  throw new Refusal(400, `${path} is not a notebook in format 4. To mend it, choose Open With > Editor.`);
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    return undefined;
  }
}

/** These are shown as plain text. An output of any other type, even one that no kernel saves, may hold a script. */
const SAFE_OUTPUTS = ['stream', 'error'];

/** The front end marks a cell once the user has run it or vouched for it. */
const isTrusted = ({ metadata, outputs = [] }: NotebookCell): boolean =>
  (metadata as Json | undefined)?.trusted === true ||
  outputs.every((output) => SAFE_OUTPUTS.includes(output.output_type));

/**
 * Reads and writes notebooks by Jupyter's rule of trust: one is trusted if it is just as it was saved here with every
 * cell trusted. `folder` is the user's own, and holds an empty file named by the hash of each such notebook.
 */
export class NotebookFiles {
  constructor(private readonly folder: string) {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const marks = readdirSync(folder).map((name) => join(folder, name));
    if (marks.length <= MOST_REMEMBERED) return;
    const dated = marks.map((mark) => ({ mark, time: statSync(mark, { throwIfNoEntry: false })?.mtimeMs ?? 0 }));
    for (const { mark } of dated.sort((one, other) => other.time - one.time).slice(MOST_REMEMBERED))
      rmSync(mark, { force: true });
  }

  read(text: string, path: string): Notebook {
    const notebook = checked(parsed(text), path);
    return recast(notebook, whole, existsSync(this.markOf(notebook)));
  }

  /** Gives the text to save. */
  write(content: unknown, path: string): string {
    const notebook = checked(content, path);
    const stored = recast(notebook, lines);
    if (notebook.cells.every(isTrusted)) writeFileSync(this.markOf(stored), '');
    return notebookText(stored);
  }

  private markOf(notebook: Notebook): string {
    return join(this.folder, createHash('sha256').update(JSON.stringify(notebook)).digest('hex'));
  }
}
