// The three-month bill rate out of the Federal Reserve Board's release H.15, a zip of one large XML file.
import { Unzip, UnzipInflate } from 'fflate';
import { InputError } from '../../core/input';

/** The Board's name for the series that FRED calls DTB3. */
const SERIES = /SERIES_NAME=["']RIFSGFSM03_N\.B["']/;
const SERIES_END = '</kf:Series>';

/** The archive is unpacked a piece at a time, and only the series is kept. */
const PIECE_BYTES = 16_384;
const MOST_UNPACKED_BYTES = 2 ** 30;
const LONGEST_SERIES = 2 ** 25;

/** Enough of a piece to hold a name that runs on into the next. */
const OVERLAP = 100;

function seriesXml(zip: Uint8Array): string | undefined {
  let text = '';
  let unpacked = 0;
  let hasBegun = false;
  let series: string | undefined;
  const take = (piece: Uint8Array): void => {
    unpacked += piece.length;
    text += Buffer.from(piece).toString('latin1');
    if (!hasBegun) {
      const start = text.search(SERIES);
      hasBegun = start >= 0;
      text = text.slice(hasBegun ? start : -OVERLAP);
    }
    if (hasBegun && text.includes(SERIES_END)) series ??= text.slice(0, text.indexOf(SERIES_END));
  };
  const archive = new Unzip((entry) => {
    if (!/H15_data\.xml$/i.test(entry.name)) return;
    entry.ondata = (error, piece): void => {
      if (error) throw error;
      take(piece);
    };
    entry.start();
  });
  archive.register(UnzipInflate);
  for (let at = 0; at < zip.length && series === undefined; at += PIECE_BYTES) {
    if (unpacked > MOST_UNPACKED_BYTES || text.length > LONGEST_SERIES) return undefined;
    archive.push(zip.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= zip.length);
  }
  return series;
}

const attribute = (tag: string, name: string): string => new RegExp(`\\b${name}=["']([^"']*)`).exec(tag)?.[1] ?? '';

/** The series as CSV, in FRED's layout. */
export function boardRateCsv(zip: Uint8Array): Uint8Array {
  let xml: string | undefined;
  try {
    xml = seriesXml(zip);
  } catch {
    throw new InputError('It is not a readable zip archive.');
  }
  if (xml === undefined) throw new InputError('It does not hold the three-month bill rate, RIFSGFSM03_N.B.');
  const rows = (xml.match(/<frb:Obs\b[^<>]{0,500}>/g) ?? []).map((tag) => {
    const value = attribute(tag, 'OBS_VALUE');
    const isMissing = attribute(tag, 'OBS_STATUS') === 'ND' || Number(value) === -9999;
    return `${attribute(tag, 'TIME_PERIOD')},${isMissing ? '' : value}\n`;
  });
  return Buffer.from(`observation_date,DTB3\n${rows.join('')}`);
}
