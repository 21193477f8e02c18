// npm run refresh -- [notebook numbers] [--data DIR] [--check] [--out DIR]
import { parseArgs } from 'node:util';
import { exitWith } from '../dist/notebook/exit.js';
import { PACKAGE_ROOT } from '../dist/notebook/package.js';
import { refresh } from '../dist/notebook/refresh.js';

const options = { data: { type: 'string' }, check: { type: 'boolean' }, out: { type: 'string' } };

try {
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  await refresh(PACKAGE_ROOT, positionals, values);
} catch (error) {
  exitWith(error);
}
