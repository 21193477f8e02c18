// The core as one ES module, which bundlers take for a browser. From CommonJS they would get a build of
// simple-statistics that exports nothing.
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

await build({
  entryPoints: ['src/core/index.ts'],
  outfile: 'dist/vendor/core.mjs',
  absWorkingDir: dirname(dirname(fileURLToPath(import.meta.url))),
  bundle: true,
  packages: 'external',
  format: 'esm',
  target: 'es2022',
  logLevel: 'error',
});
