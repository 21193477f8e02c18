// garch-vix report

import { dirname, resolve } from 'node:path';
import { InputError, positive, wholeNumber } from '../../core/input';
import { downloadRecords } from '../../files/download-records';
import { defaultFolder } from '../../files/folder';
import { printable } from '../../present/html';
import { chooseNotebooks } from '../notebook/choose';
import { chooseData, type DataFlags } from '../notebook/data';
import { outputsOf } from '../notebook/ipynb';
import type { Job } from '../notebook/job';
import {
  checkMentioned,
  checkUsed,
  explainHalfWindow,
  type OverrideFlags,
  overridesJson,
  overridesOf,
} from '../notebook/overrides';
import { runNotebooks } from '../notebook/run';
import { stoppable } from '../notebook/signals';
import { STALE_ADVICE, staleWarning } from '../notebook/stale';
import { hasCode } from '../notebook/stamps';
import { confirms } from '../notebook/terminal';
import { readBibliography } from './bibliography';
import { frontMatterOf } from './front-matter';
import { findPandoc } from './pandoc';
import { findChromium } from './pdf';
import { checkReplaceable, checkWritable } from './publish';
import { writeReport } from './write';

export interface ReportFlags extends OverrideFlags, DataFlags {
  out?: string;
  title?: string;
  'hide-code'?: boolean;
  'show-code'?: boolean;
  teaching?: boolean;
  'all-outputs'?: boolean;
  'no-execute'?: boolean;
  fresh?: boolean;
  pdf?: boolean;
  latex?: boolean;
  docx?: boolean;
  chromium?: string;
  jobs?: string;
  timeout?: string;
}

const RUN_FLAGS = ['from', 'to', 'prices', 'returns', 'vix', 'rate', 'realised', 'set', 'download', 'fresh'] as const;
const LONGEST_TIMEOUT = 2_000_000;

const numberOf = (text: string): number | string => (Number.isNaN(Number(text)) ? text : Number(text));

function checkSaved(jobs: Job[], flags: ReportFlags): void {
  const idle = RUN_FLAGS.find((flag) => flags[flag] !== undefined);
  if (idle) throw new InputError(`--${idle} needs a run, and --no-execute keeps the saved outputs. Drop one of them.`);
  for (const { name, notebook } of jobs) {
    if (outputsOf(notebook).length === 0 && notebook.cells.some(hasCode)) {
      console.warn(`${name} has no saved outputs. Run it and save it, or drop --no-execute.`);
    }
    for (const [at, { outputs = [] }] of notebook.cells.entries()) {
      const error = outputs.find((output) => output.output_type === 'error');
      if (error)
        console.warn(printable(`${name} was saved with an error in cell ${at + 1}. ${error.ename}: ${error.evalue}`));
    }
  }
}

function checkFrontMatter(jobs: Job[]): void {
  for (const { name, path, notebook } of jobs) {
    for (const file of frontMatterOf(name, notebook)?.bibliography ?? [])
      readBibliography(resolve(dirname(path), file), name);
  }
}

/** Names the saved outputs that are out of date, and gives whether the user wants them run again. */
async function wantsRun(jobs: Job[]): Promise<boolean> {
  const warnings = jobs.map(staleWarning).filter(Boolean);
  if (warnings.length === 0) return false;
  for (const warning of warnings) console.warn(printable(warning));
  if (await confirms('Run the notebooks now, and export the fresh results?')) return true;
  console.warn(STALE_ADVICE);
  return false;
}

export async function report(given: string[], flags: ReportFlags): Promise<void> {
  // Whatever can be refused is refused before anything runs.
  const out = flags.out ?? 'report';
  checkWritable(out);
  const jobs = chooseNotebooks(given);
  const chromium = flags.pdf || flags.chromium ? findChromium(flags.chromium) : undefined;
  const { title, teaching, 'hide-code': hideCode, 'show-code': showCode } = flags;
  if (hideCode && showCode) throw new InputError('--hide-code and --show-code are opposites. Drop one of them.');
  const { latex, docx } = flags;
  const formats = Object.entries({ html: true, pdf: chromium, tex: latex, docx }).filter(([, isAsked]) => isAsked);
  checkReplaceable(
    out,
    formats.map(([extension]) => `report.${extension}`),
  );
  checkFrontMatter(jobs);
  const pandoc = latex || docx ? await stoppable(findPandoc) : undefined;
  const look = {
    out,
    chromium,
    pandoc,
    latex,
    docx,
    title,
    teaching,
    hideCode,
    showCode,
    allOutputs: flags['all-outputs'],
  };
  if (flags['no-execute']) {
    checkSaved(jobs, flags);
    if (!(await wantsRun(jobs))) {
      const origins = downloadRecords(flags.data || process.env.GARCH_VIX_DATA || defaultFolder());
      return writeReport(jobs, { ...look, origins, executed: false });
    }
  }

  const lanes = flags.jobs === undefined ? undefined : wholeNumber('--jobs', numberOf(flags.jobs), 1, 64);
  const seconds = flags.timeout === undefined ? undefined : positive('--timeout', numberOf(flags.timeout));
  const overrides = await overridesOf(flags);
  checkMentioned(overrides, jobs);
  const data = await chooseData(jobs, flags);
  const origins = data ? downloadRecords(data) : [];
  const settings = overrides.length > 0 ? overridesJson(overrides) : process.env.GARCH_VIX_SETTINGS;
  const timeout = seconds && Math.min(seconds, LONGEST_TIMEOUT);
  const options = { data, settings, lanes, timeout, isForExport: true, reuse: !flags.fresh };
  const notebooks = await stoppable((signal) => runNotebooks(jobs, { ...options, signal })).catch((error) =>
    explainHalfWindow(error, flags),
  );
  if (notebooks.some(({ isReused }) => isReused)) {
    console.log(
      'Outputs were reused where the code, settings, data files and version are unchanged. --fresh runs all.',
    );
  }
  checkUsed(overrides, notebooks);
  await writeReport(notebooks, { ...look, origins });
}
