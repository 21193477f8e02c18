// Writes the values of a panel of sliders into its call of `explore`.
import { isDeepStrictEqual } from 'node:util';
import type * as TypeScript from '@tslab/typescript-for-tslab';
import { InputError } from '../../../core/input';
import { keyLiteral, literal } from '../../../present/explore/call';
import { ts } from '../../kernel/compiler';
import { callsOf } from '../../kernel/explore-calls';
import { commentsIn, type Entry, entriesOf, INDENT, LINE_WIDTH, newEntry, objectIn, printObject } from './object-text';

type Options = Record<string, unknown>;

export interface Edit {
  /** The cell as it now stands. */
  source: string;
  /** The call when the panel appeared. Every edit begins from it, so Reset gives it back to the letter. */
  original: string;
  /** The call as it should now stand in the cell, and how many calls of the same function come before it. */
  current: string;
  ordinal: number;
  /** The options that the original call stood for, and those that are wanted. */
  before: Options;
  after: Options;
}

/** The text that takes the place of the current call, which begins at `offset`. */
export interface Replacement {
  offset: number;
  text: string;
}

/** The options that a panel can change, in the order in which new ones are added. */
const WRITTEN = ['model', 'data', 'measure', 'start', 'fixed', 'bounds', 'initial', 'map'];

/** Options that are keyed by parameter, and so are edited entry by entry. */
const BY_PARAMETER = ['start', 'fixed', 'bounds'];

function parsed(source: string): TypeScript.SourceFile {
  const file = ts.createSourceFile('cell.ts', source, ts.ScriptTarget.Latest, true);
  const { parseDiagnostics } = file as unknown as { parseDiagnostics: unknown[] };
  if (parseDiagnostics.length > 0) throw new InputError('The cell has a syntax error. Mend it, and run it.');
  return file;
}

function parsedCall(text: string): TypeScript.CallExpression {
  const [statement] = parsed(text).statements;
  const call = statement && ts.isExpressionStatement(statement) ? statement.expression : undefined;
  if (call && ts.isCallExpression(call) && call.arguments.length > 0) return call;
  throw new InputError('The panel does not know its call. Run the cell.');
}

const standsForAny = ({ name, text }: Entry): boolean => name === undefined && text !== '';

/** `node`'s text, with `inner` replaced. */
const replacing = (node: TypeScript.Node, inner: TypeScript.Node, text: string): string =>
  node.getText().slice(0, inner.getStart() - node.getStart()) +
  text +
  node.getText().slice(inner.end - node.getStart());

/** Gives an entry new text, or none. Comments from within the old text move above it. */
function overwrite(entry: Entry, text: string): void {
  if (entry.node) entry.above.push(...commentsIn(entry.node));
  Object.assign(entry, { text, node: undefined });
}

/** An object of values by parameter. A value that has not changed stays as it was written, even as an expression. */
function parameterEntries(written: Entry[], before: Options, after: Options): Entry[] {
  const entries = written.map((entry) => ({ ...entry }));
  for (const entry of entries.filter(({ text }) => text)) {
    const { name } = entry;
    // A spread goes, since every value is now written out.
    if (name === undefined || !(name in after)) overwrite(entry, '');
    else if (!isDeepStrictEqual(before[name], after[name]) || written.some(standsForAny)) {
      overwrite(entry, `${keyLiteral(name)}: ${literal(after[name])}`);
    }
  }
  const missing = Object.keys(after).filter((name) => !entries.some((entry) => entry.name === name));
  return [...entries, ...missing.map((name) => newEntry(`${keyLiteral(name)}: ${literal(after[name])}`, name))];
}

/** Sets one option among the entries, or removes it. `indent` is that of the entries' lines. */
function setOption(entries: Entry[], name: string, { before, after }: Edit, indent: string): void {
  const entry = entries.find((each) => each.name === name) ?? newEntry('', name);
  const value = after[name];
  const { node } = entry;
  const object = node && ts.isPropertyAssignment(node) ? objectIn(node.initializer) : undefined;
  if (value === undefined) {
    // A spread may hold the option too, and must be overruled.
    const blank = BY_PARAMETER.includes(name) ? '{}' : 'undefined';
    overwrite(entry, entries.some(standsForAny) ? `${name}: ${blank}` : '');
  } else if (BY_PARAMETER.includes(name)) {
    const inner = parameterEntries(object ? entriesOf(object) : [], (before[name] ?? {}) as Options, value as Options);
    const text = printObject(inner, indent, LINE_WIDTH - `${indent}${name}: ,`.length);
    if (node && object) entry.text = replacing(node, object, text);
    else overwrite(entry, `${name}: ${text}`);
  } else {
    overwrite(entry, `${name}: ${literal(value)}`);
  }
  // The last mention of an option is the one that counts.
  const at = entries.indexOf(entry);
  if (at >= 0 && !entries.slice(at).some(standsForAny)) return;
  if (at >= 0) entries.splice(at, 1);
  entries.push(entry);
}

/** The original call with the wanted options. `line` is what stands before it on its first line. */
function rewritten(call: TypeScript.CallExpression, edit: Edit, line: string): string {
  const changed = WRITTEN.filter((name) => !isDeepStrictEqual(edit.before[name], edit.after[name]));
  if (changed.length === 0) return edit.original;
  // A partial start is completed to suit the other options, so once they change it is written in full.
  const needsStart = changed.some((name) => name !== 'map');
  const [data, options] = call.arguments;
  const object = objectIn(options);
  const given = options
    ? newEntry(`...${options.getText()}`)
    : newEntry(`model: ${literal(edit.before.model)}`, 'model');
  const entries = object ? entriesOf(object) : [given];

  const lead = `${line}${edit.original.slice(0, (object ?? options ?? data).getStart())}`.split('\n').at(-1) ?? '';
  const indent = /^\s*/.exec(lead)?.[0] ?? '';
  for (const name of WRITTEN.filter((each) => changed.includes(each) || (each === 'start' && needsStart))) {
    setOption(entries, name, edit, indent + INDENT);
  }
  const wasOneLine = !options?.getText().includes('\n');
  const text = printObject(entries, indent, wasOneLine ? LINE_WIDTH - `${lead}));`.length : 0);
  return options ? replacing(call, object ?? options, text) : replacing(call, data, `${data.getText()}, ${text}`);
}

/** Throws an `InputError` that tells the user why, where the call cannot safely be changed. */
export function writeBack(edit: Edit): Replacement {
  const { source, original, current, ordinal } = edit;
  const call = parsedCall(original);
  const standing = callsOf(ts, parsed(source), call.expression.getText())[ordinal];
  if (standing?.getText() !== current) throw new InputError('The call has been edited since it ran. Run the cell.');
  const offset = standing.getStart();
  const text = rewritten(call, edit, source.slice(source.lastIndexOf('\n', offset) + 1, offset));
  const [kept, all] = [parsedCall(text), call].map((each) => commentsIn(each).sort());
  if (!isDeepStrictEqual(kept, all))
    throw new InputError('A comment in the call would be lost. Move it above the call.');
  return { offset, text };
}
