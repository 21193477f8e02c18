// node scripts/run.mjs SCRIPT [arguments]: builds if need be, then runs the script in this same process, so that a
// signal to it is a signal to the script.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import './build.mjs';

const script = resolve(process.argv[2]);
process.argv.splice(1, 2, script);
await import(pathToFileURL(script));
