// Times the report of notebooks 00 to 08 against an earlier release, on the same data and in the same run.
// GARCH_VIX_RELEASE names a built checkout of that release, such as 997febc.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const release = process.env.GARCH_VIX_RELEASE;
if (!release || !existsSync(join(release, 'dist', 'cli.js'))) {
  console.log('Skipped: set GARCH_VIX_RELEASE to a checkout of release 997febc in which npm run build has been run.');
  process.exit(release ? 1 : 0);
}

const NOTEBOOKS = Array.from({ length: 9 }, (_, number) => `0${number}`);
const data = process.env.GARCH_VIX_DATA && resolve(process.env.GARCH_VIX_DATA);

/** The processor seconds of this process's ended children and theirs. Only Linux tells, in hundredths of a second. */
function childSeconds() {
  if (process.platform !== 'linux') return NaN;
  const fields = readFileSync('/proc/self/stat', 'utf8')
    .replace(/^.*\) /, '')
    .split(' ');
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

function timeReport(root) {
  const out = mkdtempSync(join(tmpdir(), 'garch-vix-bench-'));
  const [began, used] = [performance.now(), childSeconds()];
  try {
    const args = ['dist/cli.js', 'report', ...NOTEBOOKS, '--out', out, ...(data ? ['--data', data] : [])];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' });
    if (status !== 0) throw new Error(`The report failed in ${root}: ${stderr}`);
    return {
      'Wall, s': (performance.now() - began) / 1000,
      'Processor, s': childSeconds() - used,
      'HTML, MB': statSync(join(out, 'report.html')).size / 1e6,
    };
  } finally {
    rmSync(out, { recursive: true });
  }
}

const [before, now] = [timeReport(release), timeReport('.')];
const rounded = (value) => Number(value.toFixed(2));
console.log(`Notebooks 00 to 08 on ${data ? 'real' : 'simulated'} data. On a busy machine, go by the processor time.`);
console.table(
  Object.fromEntries(
    Object.keys(now).map((name) => [
      name,
      { Release: rounded(before[name]), Now: rounded(now[name]), Ratio: rounded(now[name] / before[name]) },
    ]),
  ),
);
