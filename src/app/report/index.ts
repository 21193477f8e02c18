// garch-vix report
import { InputError, positive, wholeNumber } from '../../core/input';
import { downloadRecords } from '../../files/download-records';
import { defaultFolder } from '../../files/folder';
import { chooseNotebooks } from '../notebook/choose';
import { chooseData, type DataFlags } from '../notebook/data';
import { outputsOf } from '../notebook/ipynb';
import {
  checkMentioned,
  checkUsed,
  explainHalfWindow,
  type OverrideFlags,
  overridesJson,
  overridesOf,
} from '../notebook/overrides';
import { type Job, type NamedNotebook, runNotebooks } from '../notebook/run';
import { stoppable } from '../notebook/signals';
import { findChromium } from './pdf';
import { checkWritable } from './publish';
import { writeReport } from './write';

export interface ReportFlags extends OverrideFlags, DataFlags {
  out?: string;
  title?: string;
  'hide-code'?: boolean;
  'show-code'?: boolean;
  teaching?: boolean;
  'no-execute'?: boolean;
  pdf?: boolean;
  chromium?: string;
  jobs?: string;
  timeout?: string;
}

const RUN_FLAGS = ['from', 'to', 'prices', 'returns', 'vix', 'rate', 'realised', 'set', 'download'] as const;
const LONGEST_TIMEOUT = 2_000_000;

const numberOf = (text: string): number | string => (Number.isNaN(Number(text)) ? text : Number(text));

function saved(jobs: Job[], flags: ReportFlags): NamedNotebook[] {
  const idle = RUN_FLAGS.find((flag) => flags[flag] !== undefined);
  if (idle) throw new InputError(`--${idle} needs a run, and --no-execute keeps the saved outputs. Drop one of them.`);
  for (const { name, notebook } of jobs) {
    const outputs = outputsOf(notebook);
    if (outputs.length === 0) console.warn(`${name} has no saved outputs. Run it and save it, or drop --no-execute.`);
    if (outputs.some((output) => output.output_type === 'error'))
      console.warn(`${name} was saved with an error in it.`);
  }
  return jobs;
}

export async function report(given: string[], flags: ReportFlags): Promise<void> {
  // Whatever can be refused is refused before anything runs.
  const out = flags.out ?? 'report';
  checkWritable(out);
  const jobs = chooseNotebooks(given);
  const chromium = flags.pdf || flags.chromium ? findChromium(flags.chromium) : undefined;
  const { title, teaching, 'hide-code': hideCode, 'show-code': showCode } = flags;
  if (hideCode && showCode) throw new InputError('--hide-code and --show-code are opposites. Drop one of them.');
  const look = { out, chromium, title, teaching, hideCode, showCode };
  if (flags['no-execute']) {
    const origins = downloadRecords(flags.data || process.env.GARCH_VIX_DATA || defaultFolder());
    return writeReport(saved(jobs, flags), { ...look, origins, executed: false });
  }

  const lanes = flags.jobs === undefined ? undefined : wholeNumber('--jobs', numberOf(flags.jobs), 1, 64);
  const seconds = flags.timeout === undefined ? undefined : positive('--timeout', numberOf(flags.timeout));
  const overrides = await overridesOf(flags);
  checkMentioned(overrides, jobs);
  const data = await chooseData(jobs, flags);
  const origins = data ? downloadRecords(data) : [];
  const settings = overrides.length > 0 ? overridesJson(overrides) : process.env.GARCH_VIX_SETTINGS;
  const timeout = seconds && Math.min(seconds, LONGEST_TIMEOUT);
  const notebooks = await stoppable((signal) => runNotebooks(jobs, { data, settings, lanes, timeout, signal })).catch(
    (error) => explainHalfWindow(error, flags),
  );
  checkUsed(overrides, notebooks);
  await writeReport(notebooks, { ...look, origins });
}
