import { InputError } from '../../core/input';

const MEGABYTE = 2 ** 20;

/** The largest file that is read. For comparison, a century of daily prices is 26,000 rows and under 3 MB. */
export const LIMITS = {
  fileBytes: 32 * MEGABYTE,
  unpackedBytes: 64 * MEGABYTE,
  rows: 250_000,
  columns: 100_000,
  cells: 5_000_000,
};

const megabytes = (bytes: number): string => `${bytes / MEGABYTE} MB`;

/** A whole number with commas between its thousands. */
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

const WORDING: Record<keyof typeof LIMITS, string> = {
  fileBytes: `is larger than the limit of ${megabytes(LIMITS.fileBytes)}`,
  unpackedBytes: `unpacks to more than the limit of ${megabytes(LIMITS.unpackedBytes)}`,
  rows: `has more than the limit of ${grouped(LIMITS.rows)} rows`,
  columns: `has more than the limit of ${grouped(LIMITS.columns)} columns`,
  cells: `has more than the limit of ${grouped(LIMITS.cells)} cells`,
};

export function checkLimit(file: string, limit: keyof typeof LIMITS, amount: number): void {
  if (amount <= LIMITS[limit]) return;
  throw new InputError(`${file} ${WORDING[limit]}. Keep one row a day and only the columns that you need.`);
}

const LONGEST_EXCERPT = 40;

/** A cell as a message shows it: short, and with no control characters for a terminal to act on. */
export function excerpt(cell: string): string {
  const short = cell.length > LONGEST_EXCERPT ? `${cell.slice(0, LONGEST_EXCERPT)}…` : cell;
  return `'${short.replace(/\p{Cc}/gu, ' ')}'`;
}
