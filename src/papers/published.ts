// The papers' printed numbers, from data/published. They are for comparison only.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean, sum } from 'simple-statistics';
import { oneOf } from '../core/input';
import type { Market } from '../core/market/market';
import { formatted } from '../present/format';
import type { Printed } from './tolerances';

export type PaperName =
  'overduin-2024' | 'hao-zhang-2009' | 'zhang-zhang-2020' | 'alfaro-inzunza-2023' | 'wu-zhou-2016';

/** Enough to recognise a paper's data: its dates, the log return over all of them, and the mean of its one-month index. */
export interface PaperSample {
  from: string;
  to: string;
  logReturn: number;
  meanVix: number;
}

/** A file of data/published. A number is text, to keep its digits, and may have a standard error: "0.0635 (0.0012)". */
interface PaperFile {
  paper: string;
  citation: string;
  samples: Record<string, PaperSample>;
  tables: Record<string, { sample: string; rows: Record<string, Record<string, string>> }>;
}

export interface PrintedEntry extends Printed {
  stdError?: Printed;
}

export interface PublishedTable {
  paper: string;
  table: string;
  sample: PaperSample;
  rows: Record<string, Record<string, PrintedEntry>>;
}

function printedNumber(text: string): Printed {
  const [, decimals = '', exponent] = /^-?\d+(?:\.(\d+))?(?:e([+-]?\d+))?$/.exec(text) ?? [];
  const value = Number(text);
  if (Number.isNaN(value)) throw new Error(`'${text}' in data/published is not a number.`);
  return {
    value,
    rounding: 0.5 * 10 ** (Number(exponent ?? 0) - decimals.length),
    text: exponent ? text.replace(/^-/, '−') : formatted(value, decimals.length),
  };
}

function entryOf(text: string): PrintedEntry {
  const [value, stdError] = text.split(/[ ()]+/);
  return { ...printedNumber(value), ...(stdError && { stdError: printedNumber(stdError) }) };
}

export const mapValues = <From, To>(
  record: Record<string, From>,
  change: (value: From, key: string) => To,
): Record<string, To> => Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));

/**
 * One table as its paper prints it.
 * @example published('overduin-2024', 'Table 2').rows['GARCH, returns'].beta1.value
 */
export function published(name: PaperName, table: string): PublishedTable {
  const file: PaperFile = JSON.parse(readFileSync(join(__dirname, '../../data/published', `${name}.json`), 'utf8'));
  const { sample, rows } = file.tables[oneOf(`table of ${file.paper}`, table, Object.keys(file.tables))];
  return {
    paper: file.paper,
    table,
    sample: file.samples[sample],
    rows: mapValues(rows, (row) => mapValues(row, entryOf)),
  };
}

/** Whether a market is the paper's own: real, on the same dates, and the same asset and index whoever supplied them. */
export const isPaperSample = (market: Market, { from, to, logReturn, meanVix }: PaperSample): boolean =>
  !market.simulated &&
  market.from === from &&
  market.to === to &&
  Math.abs(sum(market.returns) - logReturn) < 0.01 &&
  Math.abs(mean(market.indices.vix ?? [0]) / meanVix - 1) < 0.02;
