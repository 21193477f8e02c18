// Bundles the script of explore(): the page's part, with the estimator inside it as the text of a worker.
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { notices } from './notices.mjs';

const root = dirname(dirname(fileURLToPath(import.meta.url)));
const vendor = join(root, 'dist/vendor');

async function bundled(entry, define = {}) {
  const { outputFiles, metafile } = await build({
    entryPoints: [`src/present/explore/${entry}.ts`],
    absWorkingDir: root,
    bundle: true,
    minify: true,
    target: 'es2022',
    write: false,
    metafile: true,
    logLevel: 'error',
    // Notebook 6 has a module loader, with which a bundled library would otherwise register.
    define: { define: 'undefined', ...define },
  });
  return { text: outputFiles[0].text, metafile };
}

const worker = await bundled('worker');
const page = await bundled('page', { WORKER_SOURCE: JSON.stringify(worker.text), BUILD: '"@build@"' });
const hash = createHash('sha256').update(page.text).digest('hex').slice(0, 12);
// Only strings hold these signs, and there the escape means the same. Left alone, they could end the script element.
const script = page.text.replaceAll('@build@', hash).replace(/<(\/?script|!--)/gi, '\\x3c$1');
mkdirSync(vendor, { recursive: true });
writeFileSync(join(vendor, 'explorer-LICENSES.txt'), notices(root, 'explorer.json', worker.metafile));
writeFileSync(join(vendor, 'explorer.json'), JSON.stringify({ build: hash, script }));
