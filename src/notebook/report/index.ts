// garch-vix report
import { join } from 'node:path';
import { InputError } from '../../input';
import { dataFolder, requireFiles } from '../../market/folder';
import { SERIES_NAMES } from '../../market/market';
import { chooseNotebooks, isBuiltIn } from '../choose';
import { checkMentioned, checkUsed, type OverrideFlags, overridesJson, overridesOf } from '../overrides';
import { type NamedNotebook, runNotebooks } from '../run';
import { stoppable } from '../signals';
import { terminalProgress } from '../terminal';
import { exhibitFiles, exhibitsOf } from './exhibits';
import { reportHtml, SIMULATED_WARNING, usesSimulatedData } from './html';
import { checkWritable, publish } from './publish';

export async function report(
  given: string[],
  flags: OverrideFlags & { data?: string; out?: string; 'hide-code'?: boolean },
): Promise<void> {
  const out = flags.out ?? 'report';
  checkWritable(out);
  const jobs = chooseNotebooks(given);
  const overrides = overridesOf(flags);
  checkMentioned(
    overrides,
    jobs.map((job) => job.notebook),
  );
  const folder = dataFolder(flags.data);
  if (folder && !flags.prices && jobs.some(({ path }) => isBuiltIn(path))) requireFiles(folder, [...SERIES_NAMES]);
  if (jobs.length === 0) throw new InputError('No notebooks.');
  const env = {
    ...process.env,
    GARCH_VIX_DATA: folder,
    GARCH_VIX_SETTINGS: overridesJson(overrides),
    GARCH_VIX_HEADLESS: '1',
  };
  const progress = terminalProgress(jobs.length);
  const notebooks: NamedNotebook[] = await stoppable((signal) =>
    runNotebooks(jobs, { env, signal, ...progress }),
  ).finally(progress.clear);
  checkUsed(
    overrides,
    notebooks.map((job) => job.notebook),
  );
  const exhibits = exhibitsOf(notebooks);
  const files = exhibitFiles(exhibits);
  files.set(
    'report.html',
    reportHtml({ notebooks, exhibits, hideCode: flags['hide-code'] === true, opening: '', ending: '' }),
  );
  publish(out, files);
  if (usesSimulatedData(notebooks)) console.log(SIMULATED_WARNING);
  console.log(`Wrote ${join(out, 'report.html')}`);
}
