import { InputError } from '../../core/input';

/** A century of daily prices is 26,000 rows and under 3 MB. */
export const LIMITS = {
  fileBytes: 32 * 2 ** 20,
  unpackedBytes: 64 * 2 ** 20,
  rows: 250_000,
  columns: 100_000,
  cells: 5_000_000,
};

const megabytes = (bytes: number): string => `${bytes / 2 ** 20} MB`;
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

/** A cell as a message shows it: short, and with no control characters for a terminal to act on. */
export const excerpt = (cell: string): string =>
  `'${(cell.length > 40 ? `${cell.slice(0, 40)}…` : cell).replace(/\p{Cc}/gu, ' ')}'`;
