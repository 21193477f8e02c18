// npm run bench -- [names]: runs each benchmark in a process of its own. A file that exports something is a helper.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const chosen = process.argv.slice(2);
const all = readdirSync('bench').filter(
  (file) => file.endsWith('.mjs') && !/^export /m.test(readFileSync(join('bench', file), 'utf8')),
);
const files = all.filter((file) => chosen.length === 0 || chosen.some((name) => file.startsWith(name)));
if (files.length === 0) {
  console.error(`There is no such benchmark. Choose from ${all.join(', ')}.`);
  process.exitCode = 1;
}
for (const file of files) {
  console.log(`\n${file}`);
  if (spawnSync(process.execPath, ['--expose-gc', join('bench', file)], { stdio: 'inherit' }).status !== 0)
    process.exitCode = 1;
}
