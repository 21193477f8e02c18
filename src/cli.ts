#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { report } from './notebook/report';

const text = { type: 'string' } as const;
const { values, positionals } = parseArgs({
  args: process.argv.slice(3),
  allowPositionals: true,
  options: {
    data: text,
    out: text,
    from: text,
    to: text,
    prices: text,
    vix: text,
    rate: text,
    set: { ...text, multiple: true },
    'hide-code': { type: 'boolean' },
  },
});
report(positionals, values).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
