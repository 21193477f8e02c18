// node build.mjs OUT: bundles JupyterLab from the packages installed beside this file. `garch-vix lab` runs it on first use.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const here = dirname(fileURLToPath(import.meta.url));
const out = resolve(process.argv[2]);
const installed = (...path) => join(here, 'node_modules', ...path);
const jsonOf = (path) => JSON.parse(readFileSync(path, 'utf8'));
const manifestOf = (name) => jsonOf(installed(name, 'package.json'));

/** Plugins that go online, that we replace, or that need what we leave out: consoles, language servers, nbconvert. */
const DISABLED = [
  '@jupyterlab/apputils-extension:announcements',
  '@jupyterlab/apputils-extension:licenses-client',
  '@jupyterlab/apputils-extension:licenses-plugin',
  '@jupyterlab/apputils-extension:print',
  '@jupyterlab/filebrowser-extension:open-url',
  '@jupyterlab/fileeditor-extension:language-server',
  '@jupyterlab/notebook-extension:cell-executor',
  '@jupyterlab/notebook-extension:code-console',
  '@jupyterlab/notebook-extension:export',
  '@jupyterlab/notebook-extension:language-server',
  '@jupyterlab/tooltip-extension:consoles',
];

const extensions = Object.keys(jsonOf(join(here, 'package.json')).dependencies)
  .filter((name) => name.endsWith('-extension'))
  .map(manifestOf);

const modulesOf = (kind) =>
  extensions.filter(({ jupyterlab }) => jupyterlab[kind]).map(({ name }) => `require('${name}')`);

const entry = [
  ...extensions
    .filter(({ styleModule }) => styleModule)
    .map(({ name, styleModule }) => `import '${name}/${styleModule}';`),
  `import { start } from './start';`,
  `start([${modulesOf('extension')}], [${modulesOf('mimeExtension')}], ${JSON.stringify(DISABLED)});`,
].join('\n');

/** JupyterLab's packages are written for webpack, and lean on these habits of it. */
const webpackHabits = {
  name: 'webpack-habits',
  setup(bundler) {
    bundler.onResolve({ filter: /^~/ }, ({ path, kind, resolveDir }) =>
      bundler.resolve(path.slice(1), { kind, resolveDir }),
    );
    // An icon is text to a script, and a URL to a style sheet.
    bundler.onResolve({ filter: /\.svg$/ }, ({ path, kind, resolveDir }) => {
      if (kind !== 'url-token' || path.startsWith('data:')) return undefined;
      const file = path.startsWith('~') ? installed(path.slice(1)) : join(resolveDir, path);
      return { path: `data:image/svg+xml;base64,${readFileSync(file, 'base64')}`, external: true };
    });
  },
};

const common = {
  absWorkingDir: here,
  bundle: true,
  minify: true,
  logLevel: 'error',
  plugins: [webpackHabits],
  loader: {
    '.svg': 'text',
    '.raw.css': 'text',
    '.png': 'dataurl',
    '.gif': 'dataurl',
    '.woff': 'file',
    '.woff2': 'file',
    '.ttf': 'file',
    '.eot': 'file',
  },
};

// One script, since MathJax does not survive code splitting. Mermaid would double its size.
await build({
  ...common,
  stdin: { contents: entry, resolveDir: here },
  outfile: join(out, 'static', 'lab.js'),
  external: ['mermaid', '@mermaid-js/*'],
  define: {
    'process.env.NODE_ENV': '"production"',
    global: 'globalThis',
    __dirname: '"/"',
    PACKAGE_VERSION: JSON.stringify(manifestOf('mathjax-full').version),
  },
});

for (const { name, jupyterlab } of extensions.filter(({ jupyterlab }) => jupyterlab.themePath)) {
  await build({
    ...common,
    entryPoints: [installed(name, jupyterlab.themePath)],
    outfile: join(out, 'themes', name, 'index.css'),
  });
}

const schemas = extensions
  .filter(({ name, jupyterlab }) => jupyterlab.schemaDir && existsSync(installed(name, jupyterlab.schemaDir)))
  .flatMap(({ name, version, jupyterlab }) =>
    readdirSync(installed(name, jupyterlab.schemaDir)).map((file) => ({
      id: `${name}:${basename(file, '.json')}`,
      version,
      schema: jsonOf(installed(name, jupyterlab.schemaDir, file)),
    })),
  )
  .filter(({ id }) => !DISABLED.includes(id));

const settingsOf = (plugin) => schemas.find(({ id }) => id === `@jupyterlab/${plugin}`).schema.properties;
// A long line then stays in sight in a narrow window.
settingsOf('notebook-extension:tracker').codeCellConfig.default.lineWrap = true;
// An upload is data for a cell to read, and a long CSV takes seconds to open.
settingsOf('filebrowser-extension:browser').autoOpenUploads.default = false;

writeFileSync(
  join(out, 'lab.json'),
  JSON.stringify({ version: manifestOf('@jupyterlab/application').version, schemas }),
);
