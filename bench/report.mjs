// Times the report of notebooks 00 to 13, first and second, against an earlier release, on the same data and in the same run.
// GARCH_VIX_RELEASE names a built checkout of that release, such as 98d69f4. Arguments such as 01 05 choose fewer notebooks.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const release = process.env.GARCH_VIX_RELEASE;
if (!release || !existsSync(join(release, 'dist', 'cli.js'))) {
  console.log('Skipped: set GARCH_VIX_RELEASE to a checkout of release 98d69f4 in which npm run build has been run.');
  process.exit(release ? 1 : 0);
}

const chosen = process.argv.slice(2).filter((name) => /^\d\d$/.test(name));
const NOTEBOOKS =
  chosen.length > 0 ? chosen : Array.from({ length: 14 }, (_, number) => String(number).padStart(2, '0'));
// An empty cache makes the first export a first one.
const cache = mkdtempSync(join(tmpdir(), 'garch-vix-bench-cache-'));
process.on('exit', () => rmSync(cache, { recursive: true }));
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
    const env = { ...process.env, GARCH_VIX_CACHE: cache };
    const { status, stderr } = spawnSync(process.execPath, args, { cwd: root, env, encoding: 'utf8' });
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

const [before, first, second] = [timeReport(release), timeReport('.'), timeReport('.')];
const rounded = (value) => Number(value.toFixed(2));
const rowOf = (name) => ({
  Release: rounded(before[name]),
  'First export': rounded(first[name]),
  'First, ratio': rounded(first[name] / before[name]),
  'Second export': rounded(second[name]),
  'Second, ratio': rounded(second[name] / before[name]),
});
console.log(`Notebooks ${NOTEBOOKS.join(' ')} on ${data ? 'real' : 'simulated'} data.`);
console.log('On a busy machine, go by the processor time.');
console.table(Object.fromEntries(Object.keys(before).map((name) => [name, rowOf(name)])));
