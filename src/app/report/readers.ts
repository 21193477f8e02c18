// A table's notes are written for whoever runs the code. A reader of the report needs the fact, and not the cure.
import type { Table } from '../../present/table';

const ONLY_FOR_THE_USER = /^Passed over in the data folder|^Warning: The market is simulated, and these files/;

/** How the library's cures begin. "Use the HAC errors" is advice to the reader too, and stays. */
const CURE = /^(?:Check|Correct|Give|Set|Pass|Remove|Add|Raise|Choose|Leave|Take|Otherwise|Use (?!the HAC))|\(--[a-z]/;

/** A message of the library's without its code and its instructions. Its first sentence always stays. */
export function messageForReaders(message: string): string {
  const [first, ...rest] = message.replace(/^Warning \([\w-]+\):/, 'Warning:').split(/(?<=\.) (?=[A-Z])/);
  return [first, ...rest.filter((sentence) => !CURE.test(sentence))].join(' ');
}

export const isWarning = (note: string): boolean => /^Warning\b/.test(note);

/** All notes of a table that `describesFiles` are the library's. Elsewhere only its warnings are. */
export function forReaders(table: Table, describesFiles: boolean): Table {
  const notes = table.notes
    .filter((note) => !ONLY_FOR_THE_USER.test(note))
    .map((note) => note.replace(', which are in .maxima', ''))
    .map((note) => (describesFiles || isWarning(note) ? messageForReaders(note) : note));
  return { ...table, notes };
}
