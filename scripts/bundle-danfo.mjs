// Bundles danfo's DataFrame into dist/vendor/, with its types and its licence notices.
// Installing danfojs-node needs the overrides in package.json, which do not reach those who install this package.
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { notices } from './notices.mjs';

const script = fileURLToPath(import.meta.url);
const root = dirname(dirname(script));
const danfo = join(root, 'node_modules/danfojs-node/dist');
const vendor = join(root, 'dist/vendor');

const ENTRY = String.raw`
// TensorFlow otherwise prints an advertisement for its native build.
require('./danfojs-base/shared/tensorflowlib').default.env().set('IS_NODE', false);
const { DataFrame, Series } = require('./danfojs-node/src');
// Danfo joins cells as they are, so a comma in a label would start a new column, and a leading = a formula.
const guarded = (cell) => (/^[=@]|^[-+](?![\d.]|$)/.test(cell) ? "'" + cell : cell);
const quoted = (cell) => (/[",;\t\r\n]/.test(cell) ? '"' + cell.replaceAll('"', '""') + '"' : cell);
const safe = (cell) => (Array.isArray(cell) ? cell.map(safe) : typeof cell === 'string' ? quoted(guarded(cell)) : cell);
for (const kind of [DataFrame, Series]) {
  const { toCSV } = kind.prototype;
  kind.prototype.toCSV = function (options) {
    return toCSV.call({ $isSeries: this.$isSeries, columns: safe(this.columns), values: safe(this.values) }, options);
  };
}
// Methods such as sortValues return danfo's base classes, whose own writers only throw.
for (const kind of [DataFrame, Series]) {
  for (const name of ['toCSV', 'toJSON', 'toExcel']) Object.getPrototypeOf(kind.prototype)[name] = kind.prototype[name];
}
exports.DataFrame = DataFrame;
`;

/** A DataFrame reaches neither danfo's readers of web addresses nor TensorFlow's neural networks. */
const UNREACHED = /^(?:request|node-fetch|@tensorflow\/tfjs-(?:backend-webgl|converter|data|layers))$/;

const leaveOut = {
  name: 'leave-out',
  setup(bundler) {
    bundler.onResolve({ filter: UNREACHED }, ({ path }) => ({ path, namespace: 'left-out' }));
    bundler.onLoad({ filter: /./, namespace: 'left-out' }, () => ({ contents: '' }));
  },
};

function write(file, text) {
  mkdirSync(dirname(join(vendor, file)), { recursive: true });
  writeFileSync(join(vendor, file), text);
}

/** Danfo's declarations name the option types of packages that users will not have. */
const selfContained = (declarations) =>
  declarations
    .replace(/^import \{(.*)\} from ["'][^.].*$/gm, (_, names) =>
      names.replace(/ ?(\w+)[, ]/g, 'type $1 = Record<string, any>; '),
    )
    .replace(/^import request .*$/m, '')
    .replace(/request\.[A-Z]\w+/g, 'object');

async function bundle() {
  const { metafile } = await build({
    stdin: { contents: ENTRY, resolveDir: danfo },
    absWorkingDir: root,
    outfile: join(vendor, 'danfo.js'),
    bundle: true,
    platform: 'node',
    target: 'node20',
    mainFields: ['main'],
    external: ['plotly.js-dist-min'],
    plugins: [leaveOut],
    legalComments: 'eof',
    metafile: true,
    logLevel: 'error',
  });
  for (const file of readdirSync(danfo, { recursive: true }).filter((name) => name.endsWith('.d.ts'))) {
    write(join('danfo-types', file), selfContained(readFileSync(join(danfo, file), 'utf8')));
  }
  write('danfo.d.ts', "export { default as DataFrame } from './danfo-types/danfojs-node/src/core/frame';\n");
  write('LICENSES.txt', notices(root, 'danfo.js', metafile));
}

// The notices are written last, so an interrupted run is done again.
const done = join(vendor, 'LICENSES.txt');
const isNewer = (file) => existsSync(file) && statSync(file).mtimeMs > statSync(done).mtimeMs;
if (!existsSync(done) || [script, join(root, 'package-lock.json')].some(isNewer)) await bundle();
