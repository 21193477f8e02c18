// The papers' printed numbers, from data/published. They are for comparison only.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean, sum } from 'simple-statistics';
import { oneOf } from '../core/input';
import type { Market } from '../core/market/market';
import { formatted } from '../present/format';
import type { Printed } from './tolerances';

const PAPERS = ['overduin-2024', 'hao-zhang-2009', 'zhang-zhang-2020', 'alfaro-inzunza-2023', 'wu-zhou-2016'] as const;

export type PaperName = (typeof PAPERS)[number];

/** Enough to recognise a paper's data: its dates, the log return over all of them, and the mean of its one-month index. */
export interface PaperSample {
  from: string;
  to: string;
  logReturn: number;
  meanVix: number;
  /** How many returns the paper says that it has, where the files give another number. */
  returns?: number;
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

export type PrintedRow = Record<string, PrintedEntry>;

export interface PublishedTable {
  /** Its file in data/published. */
  source?: PaperName;
  paper: string;
  table: string;
  sample: PaperSample;
  rows: Record<string, PrintedRow>;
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

const fileOf = (name: PaperName): PaperFile =>
  JSON.parse(readFileSync(join(__dirname, '../../data/published', `${oneOf('paper', name, PAPERS)}.json`), 'utf8'));

/**
 * One table as its paper prints it.
 * @example published('overduin-2024', 'Table 2').rows['GARCH, returns'].beta1.value
 */
export function published(name: PaperName, table: string): PublishedTable {
  const file = fileOf(name);
  const { sample, rows } = file.tables[oneOf(`table of ${file.paper}`, table, Object.keys(file.tables))];
  return {
    source: name,
    paper: file.paper,
    table,
    sample: file.samples[sample],
    rows: mapValues(rows, (row) => mapValues(row, entryOf)),
  };
}

export const tablesOf = (name: PaperName): PublishedTable[] =>
  Object.keys(fileOf(name).tables).map((table) => published(name, table));

/** The tables that print the estimates behind a table of statistics, the nearest before it first. */
export function estimatesBefore({ source, table, sample }: PublishedTable): PublishedTable[] {
  const all = source ? tablesOf(source) : [];
  const position = all.findIndex((each) => each.table === table);
  const hasEstimates = ({ rows }: PublishedTable): boolean => 'alpha0' in Object.values(rows)[0];
  return [...all.slice(0, position).reverse(), ...all.slice(position)].filter(
    (each) => hasEstimates(each) && each.sample.from === sample.from,
  );
}

/**
 * The parameters of a printed row, as `evaluate` and `start` take them.
 * @example printedEstimates(published('overduin-2024', 'Table 4'), 'GARCH, both').beta1
 */
export function printedEstimates({ paper, table, rows }: PublishedTable, row: string): Record<string, number> {
  const entries = Object.entries(rows[oneOf(`row of ${paper}, ${table}`, row, Object.keys(rows))]);
  const derived = ['returns', 'vix', 'total', 'logLik', 'persistence', 'longRun', 'meanVix'];
  return Object.fromEntries(
    entries.filter(([name]) => !derived.includes(name)).map(([name, { value }]) => [name, value]),
  );
}

/**
 * The name that the printed tables give a row.
 * @example rowName('garch', 'vix', 'multiple') // 'GARCH, VIX, multiple'
 */
export const rowName = (model: string, ...rest: (string | number)[]): string =>
  [model.toUpperCase(), ...rest.map((part) => (part === 'vix' ? 'VIX' : part))].join(', ');

/**
 * Whether a market is the paper's own: real, on the same dates, and the same asset and index whoever supplied them.
 * @example isPaperSample(market, published('overduin-2024', 'Table 4').sample)
 */
export const isPaperSample = (market: Market, { from, to, logReturn, meanVix }: PaperSample): boolean =>
  !market.simulated &&
  market.from === from &&
  market.to === to &&
  Math.abs(sum(market.returns) - logReturn) < 0.01 &&
  Math.abs(mean(market.indices.vix ?? [0]) / meanVix - 1) < 0.02;
