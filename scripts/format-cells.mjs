// node scripts/format-cells.mjs [--check]: formats the code cells of the notebooks with Biome.
// With --check it changes nothing, and fails on a cell that is not formatted or has a line that is too long.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** What JupyterLab shows of a line at 1280 pixels, with its file browser open. */
const LINE_WIDTH = 88;

const BIOME = createRequire(import.meta.url).resolve('@biomejs/biome/bin/biome');
const STYLE = [`--line-width=${LINE_WIDTH}`, '--indent-style=space', '--javascript-formatter-quote-style=single'];

const builtIn = readdirSync('notebooks').filter((file) => file.endsWith('.ipynb'));
const paths = [...builtIn.map((file) => join('notebooks', file)), join('lab', 'starter.json')];
const notebooks = paths.map((path) => ({ path, content: JSON.parse(readFileSync(path, 'utf8')) }));
const cells = notebooks.flatMap((notebook) =>
  notebook.content.cells
    .map((cell, at) => ({
      notebook,
      cell,
      place: `${notebook.path}, cell ${at + 1}`,
      code: [cell.source].flat().join(''),
    }))
    .filter(({ cell }) => cell.cell_type === 'code'),
);

/** Biome reads files, so each cell is given one. */
function formatted(codes) {
  const folder = mkdtempSync(join(tmpdir(), 'garch-vix-cells-'));
  try {
    const files = codes.map((_, at) => join(folder, `${at}.ts`));
    for (const [at, code] of codes.entries()) writeFileSync(files[at], code);
    execFileSync(process.execPath, [BIOME, 'format', '--write', ...STYLE, '.'], {
      cwd: folder,
      stdio: ['ignore', 'ignore', 2],
    });
    return files.map((file) => readFileSync(file, 'utf8').trimEnd());
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const isCheck = process.argv.includes('--check');
const codes = formatted(cells.map(({ code }) => code));
const faults = [];
const changed = new Set();
for (const [at, { notebook, cell, place, code }] of cells.entries()) {
  const tooLong = codes[at].split('\n').filter((line) => line.length > LINE_WIDTH);
  faults.push(...tooLong.map((line) => `${place} has a line of over ${LINE_WIDTH} columns: ${line.trim()}`));
  if (codes[at] === code) continue;
  if (isCheck) faults.push(`${place} is not formatted. Run npm run format.`);
  cell.source = codes[at].split(/(?<=\n)/);
  changed.add(notebook);
}
if (!isCheck) for (const { path, content } of changed) writeFileSync(path, `${JSON.stringify(content, null, 1)}\n`);
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
