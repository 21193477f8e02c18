// The data, once: the markets and samples that the sections use, and the files and publishers behind them.
import type { DownloadRecord } from '../../files/download-records';
import { escapeHtml } from '../../present/html';
import { knownMarket } from '../../present/market-name';
import { type Table, table } from '../../present/table';
import type { Article, Section } from './article';
import { type DataFile, fileRows, NOT_RECORDED } from './data-files';
import type { Draft } from './draft';
import { isWarning } from './readers';
import { type Sample, sampleName, seriesOf, theMarket, windowOf } from './samples';
import { counted, listed } from './words';

/** For a table of files or settings, where a name must stay as it is typed. */
export const literalTable = (draft: Draft, id: string, table: Table): string =>
  draft.add({ kind: 'exhibit', noun: 'Table', id, caption: '', body: { table, literal: true } });

/** Each of the chosen notes once. Among several samples, it follows the names of those of which it is true. */
function notesOf(samples: Sample[], isChosen: (note: string) => boolean): string[] {
  const notes = [...new Set(samples.flatMap(({ table }) => table.notes.filter(isChosen)))];
  if (samples.length === 1) return notes;
  return notes.map((note) => {
    const names = samples.flatMap(({ table }, at) => (table.notes.includes(note) ? [sampleName(at)] : []));
    const noun = names.length > 1 ? 'Samples' : 'Sample';
    return `${noun} ${listed(names)}: ${note}`;
  });
}

const sourceOf = (samples: Sample[]) => ({ simulated: samples.every(({ table }) => table.simulated) });

function samplesTable(samples: Sample[]): Table {
  const rows = samples.map(({ table, market }, at) => ({ Sample: sampleName(at), Market: market, Days: table.title }));
  return table(rows, { title: 'The samples', notes: notesOf(samples, isWarning), source: sourceOf(samples) });
}

const PUBLISHER_NOTE =
  'A publisher is that of the series, which is told from the file’s name. A copy may have come through a vendor.';

function filesTable(samples: Sample[], rows: Record<string, string>[]): Table {
  const isNamed = rows.some(({ Publisher }) => Publisher && Publisher !== NOT_RECORDED);
  const notes = isNamed ? [PUBLISHER_NOTE] : [];
  // Several samples have a table of their own, which carries their warnings.
  if (samples.length === 1) notes.push(...notesOf(samples, isWarning));
  const shown = rows.some(({ Publisher }) => Publisher) ? rows : rows.map(({ Publisher: _, ...row }) => row);
  return table(shown, { title: 'The series, and the days that their files cover', notes, source: sourceOf(samples) });
}

/** The exhibits call any market's one-month volatility index the VIX, so the text says what it stands for in each. */
function indexName(samples: Sample[]): string {
  const others = samples.flatMap(({ table, market }) => {
    const all = seriesOf(table);
    const file = all.find(({ series }) => series === 'vix')?.file;
    const known = knownMarket(all[0]?.file ?? '')?.vix;
    const name = file && known?.file.test(file) ? `the ${known.name}` : 'its own volatility index';
    return file && name !== 'the VIX' ? `${name} for ${theMarket(market)}` : [];
  });
  return others.length > 0 ? ` In the exhibits, “VIX” stands for ${listed([...new Set(others)])}.` : '';
}

const hasRate = ({ table }: Sample): boolean => table.rows.some(({ cells }) => cells[0].text === 'rate');

/** Such as "real daily data of the S&P 500", as plain text. */
export function dataPhrase(samples: Sample[]): string {
  const real = [...new Set(samples.filter(({ table }) => !table.simulated).map(({ market }) => market))];
  if (real.length === 0) return 'simulated daily data';
  // Series that were made in memory may be anything.
  const kind = samples.some(({ table }) => seriesOf(table)[0]?.origin === 'in memory')
    ? 'daily data'
    : 'real daily data';
  const simulated = samples.some(({ table }) => table.simulated) ? ', and simulated data' : '';
  return `${kind} of ${listed(real.map(theMarket))}${simulated}`;
}

export function dataHtml({ samples, draft }: Article, files: DataFile[], origins: DownloadRecord[]): string {
  if (samples.length === 0) return '';
  const [first, last] = windowOf(samples[0]);
  const days =
    samples.length > 1
      ? `, in ${counted(samples.length, 'sample')}, which ${draft.referenceTo('samples')} lists.`
      : escapeHtml(`: ${first && last ? samples[0].table.title : 'one sample'}.`);
  const sentences = [
    `The report uses ${escapeHtml(dataPhrase(samples))}${days}`,
    ` ${draft.referenceTo('files')} gives every series${files.length > 0 ? ', with its file and its publisher' : ''}.`,
    ` They are joined by date, and ${draft.referenceTo('made-with')} records any day that was filled or dropped.`,
    samples.some(hasRate) ? '' : ' No risk-free rate was given, so it is taken as 0.',
    escapeHtml(indexName(samples)),
  ];
  return [
    `<p>${sentences.join('')}</p>`,
    samples.length > 1 ? literalTable(draft, 'samples', samplesTable(samples)) : '',
    literalTable(draft, 'files', filesTable(samples, fileRows(samples, files, origins))),
  ].join('');
}

export function joinNotes({ samples }: Article): string[] {
  return notesOf(samples, (note) => !isWarning(note));
}

/** Names the samples of one section. */
export function samplesLine({ samples, draft }: Article, section: Section): string {
  const own = samples.filter(({ sections }) => sections.includes(section));
  if (own.length === 0) return '';
  const described = own.map((sample) => {
    const letter = samples.length > 1 ? ` (sample ${sampleName(samples.indexOf(sample))})` : '';
    return escapeHtml(`${sample.market}, ${windowOf(sample).join(' to ')}${letter}`);
  });
  return ` Data: ${described.join('; ')}; see ${draft.referenceTo(samples.length > 1 ? 'samples' : 'files')}.`;
}
