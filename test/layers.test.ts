import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';

const LAYERS = [
  'app/',
  'papers/',
  'present/',
  'files/',
  'core/index',
  'core/(checks|forecast|pricing|diffusion)/',
  'core/simulate/',
  'core/(estimate|inference)/',
  'core/models/',
  'core/',
];
const files = readdirSync('src', { recursive: true, encoding: 'utf8' })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => /(?<!\.d)\.ts$/.test(file));
const layerOf = (path) => LAYERS.findIndex((layer) => new RegExp(`^${layer}`).test(`${path}/`));

test('imports point down the layers', () => {
  const upward = files.flatMap((file) =>
    [...readFileSync(`src/${file}`, 'utf8').matchAll(/from '(\.[^']*)'/g)]
      .map(([, target]) => posix.join(posix.dirname(file), target))
      .filter((target) => layerOf(target) >= 0 && layerOf(target) < layerOf(file))
      .map((target) => `${file} -> ${target}`),
  );
  expect(upward).toEqual([]);
});

test('the core bundles for a browser as it is, and touches no console or page', () => {
  const core = files.filter((file) => file.startsWith('core/')).map((file) => `src/${file}`);
  const contents = core.map((file) => `import './${file}';`).join('');
  const { errors } = buildSync({
    stdin: { contents, resolveDir: '.' },
    bundle: true,
    platform: 'browser',
    write: false,
  });
  expect(errors).toEqual([]);
  expect(
    core.filter((file) => /^[^'*\n]*\b(console|document|process\.env)\.\w/m.test(readFileSync(file, 'utf8'))),
  ).toEqual([]);
});
