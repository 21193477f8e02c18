// The data, once: the samples that the sections use, and the files behind them.
import { escapeHtml } from '../../present/html';
import { type Table, table } from '../../present/table';
import type { Article, Section } from './article';
import { FILE_COLUMNS, type Sample, sampleName } from './samples';
import { counted, link, listed, literalTable } from './words';

const isWarning = (note: string): boolean => note.startsWith('Warning');

/** Each of the chosen notes once, after the samples of which it is true. */
function notesOf(samples: Sample[], isChosen: (note: string) => boolean): string[] {
  return [...new Set(samples.flatMap(({ table }) => table.notes.filter(isChosen)))].map((note) => {
    const names = samples.flatMap(({ table }, at) => (table.notes.includes(note) ? [sampleName(at)] : []));
    return `Sample${names.length > 1 ? 's' : ''} ${listed(names)}: ${note}`;
  });
}

const sourceOf = (samples: Sample[]) => ({ simulated: samples.every(({ table }) => table.simulated) });

function samplesTable(samples: Sample[]): Table {
  const rows = samples.map(({ table, sections }, at) => ({
    Sample: sampleName(at),
    Days: table.title,
    From: table.rows[0]?.cells[1].text,
    Sections: sections.join(', '),
  }));
  return table(rows, { title: 'The samples', notes: notesOf(samples, isWarning), source: sourceOf(samples) });
}

function filesTable(samples: Sample[]): Table {
  const users = new Map<string, string[]>();
  for (const [at, { table }] of samples.entries()) {
    for (const { cells } of table.rows.filter(({ cells }) => cells[FILE_COLUMNS.length]?.text !== 'unavailable')) {
      const key = JSON.stringify(FILE_COLUMNS.map((name, column) => [name, cells[column]?.text]));
      users.set(key, [...(users.get(key) ?? []), sampleName(at)]);
    }
  }
  const rows = [...users].map(([key, names]) => ({
    ...Object.fromEntries(JSON.parse(key)),
    Samples: names.join(', '),
  }));
  return table(rows, { title: 'The series, and the days that their files cover', source: sourceOf(samples) });
}

/** The package calls any market's one-month index by this name, and so do the exhibits. */
function indexName(samples: Sample[]): string {
  const files = samples.flatMap(({ table }) => table.rows.filter(({ cells }) => cells[0].text === 'vix'));
  return files.every(({ cells }) => /^vix[\W_]/i.test(cells[1].text))
    ? ''
    : ' In the exhibits, “VIX” stands for whichever index a sample has as its series vix.';
}

const hasRate = ({ table }: Sample): boolean => table.rows.some(({ cells }) => cells[0].text === 'rate');

const remarksOn = (samples: Sample[]): string =>
  (samples.some(hasRate) ? '' : ' No risk-free rate was given, so it is taken as 0.') + indexName(samples);

export function dataHtml({ samples, letters }: Article): string {
  if (samples.length === 1) {
    const opening = `<p>${link('samples', 'Table 1')} gives the sample’s days, and the series that were joined on them.${remarksOn(samples)}</p>`;
    return opening + literalTable('samples', samples[0].table, 'Table 1');
  }
  return [
    `<p>The sections use ${counted(samples.length, 'sample')}, which ${link('samples', 'Table 1')} lists. `,
    `${link('files', 'Table 2')} gives the series in each. They are joined by date, and `,
    `${link('made-with', `Appendix ${letters.provenance}`)} records any day that was filled or dropped.${remarksOn(samples)}</p>`,
    literalTable('samples', samplesTable(samples), 'Table 1'),
    literalTable('files', filesTable(samples), 'Table 2'),
  ].join('');
}

/** A lone sample's table keeps its own notes. */
export function joinsHtml({ samples }: Article): string {
  const notes = samples.length > 1 ? notesOf(samples, (note) => !isWarning(note)) : [];
  const items = notes.map((note) => `<li>${escapeHtml(note)}</li>`).join('');
  return items && `<h3>How the series were joined</h3><ul class="sources">${items}</ul>`;
}

/** Names the samples of one section. */
export function samplesLine({ samples }: Article, { number }: Section): string {
  const names = samples.flatMap(({ sections }, at) => (sections.includes(number) ? [sampleName(at)] : []));
  if (names.length === 0) return '';
  const which = samples.length > 1 ? `sample${names.length > 1 ? 's' : ''} ${listed(names)} of ` : '';
  return `Data: ${which}${link('samples', 'Table 1')}.`;
}
