// npm run refresh -- [notebook numbers] [--data DIR] [--check] [--out DIR]
import { parseArgs } from 'node:util';
import { exitWith } from '../dist/app/commands/exit.js';
import { refresh } from '../dist/app/notebook/refresh.js';
import { PACKAGE_ROOT } from '../dist/app/package.js';

const options = { data: { type: 'string' }, check: { type: 'boolean' }, out: { type: 'string' } };

try {
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  await refresh(PACKAGE_ROOT, positionals, values);
} catch (error) {
  exitWith(error);
}
