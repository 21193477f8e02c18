import { execFile, spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import * as library from '../dist';

const pages = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith('.md'),
);
const read = (page) => readFileSync(page, 'utf8').replaceAll('\r\n', '\n');
const examplesOf = (page) => [...read(page).matchAll(/^```ts\n(.*?)^```/gms)].map(([, code]) => code);
const withExamples = pages.filter((page) => examplesOf(page).length > 0);

/** A page's examples as one module. Each may repeat an import, so the imports are merged. */
function moduleOf(page) {
  const imported = new Map();
  const body = examplesOf(page)
    .join('\n')
    .replace(/^import \{([^}]*)\} from '(.*)';$/gm, (_, names, from) => {
      imported.set(from, [...(imported.get(from) ?? []), ...names.split(',').map((name) => name.trim())]);
      return '';
    });
  const imports = [...imported].map(
    ([from, names]) => `import { ${[...new Set(names)].filter(Boolean)} } from '${from}';`,
  );
  return [...imports, body, 'export {};'].join('\n');
}

const folder = mkdtempSync(join(tmpdir(), 'garch-vix-docs-'));
const nameOf = (page) => page.replace(/\W/g, '-');
let typeErrors;

beforeAll(() => {
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('.'), join(folder, 'node_modules/garch-vix'), 'junction');
  symlinkSync(resolve('node_modules/@types'), join(folder, 'node_modules/@types'), 'junction');
  for (const page of withExamples) writeFileSync(join(folder, `${nameOf(page)}.mts`), moduleOf(page));
  const options = ['--module', 'node20', '--target', 'es2023', '--strict', '--skipLibCheck', '--types', 'node'];
  const files = withExamples.map((page) => `${nameOf(page)}.mts`);
  typeErrors = String(
    spawnSync(process.execPath, [resolve('node_modules/typescript/bin/tsc'), ...options, ...files], { cwd: folder })
      .stdout,
  );
});
afterAll(() => rmSync(folder, { recursive: true }));

test('the examples are strict TypeScript', () => {
  expect(typeErrors).toBe('');
});

// Not execFileSync: a minute without a turn of the event loop has vitest give up on this worker.
test.each(withExamples)('the examples of %s run on the simulated market', async (page) => {
  const { stdout } = await promisify(execFile)(process.execPath, [`${nameOf(page)}.mjs`], {
    cwd: folder,
    env: { ...process.env, GARCH_VIX_DATA: '' },
  });
  expect(stdout).not.toMatch(/\bNaN\b|undefined/);
});

test.each(pages)('the links of %s lead to files', (page) => {
  const targets = [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(resolve(dirname(page), target)))).toEqual([]);
});

test('the API page names everything that the package exports', () => {
  const names = Object.keys(library).filter((name) => name !== 'default');
  expect(names.filter((name) => !read('docs/api.md').includes(`\`${name}`))).toEqual([]);
});
