// tslab's cell compiler, set up so that any notebook can import this package, wherever the notebook is.
import Module from 'node:module';
import { join } from 'node:path';
import type * as TypeScript from '@tslab/typescript-for-tslab';
import { PACKAGE_ROOT } from '../package';
import { mendEarlierNames } from './earlier-cells';

const DIST = join(PACKAGE_ROOT, 'dist');

/** The folder behind each name that a cell may import. A checkout's notebooks use the relative names. */
const ENTRIES: Record<string, string> = {
  'garch-vix': DIST,
  'garch-vix/replicate': join(DIST, 'replicate'),
};

const besideTslab = (name: string): string => require.resolve(name, { paths: [require.resolve('tslab')] });
const compilerPath = besideTslab('@tslab/typescript-for-tslab');
export const ts: typeof TypeScript = require(compilerPath);

const OPTIONS: TypeScript.CompilerOptions = {
  lib: ['lib.es2023.d.ts'],
  // By default every installed @types package is read, and bound again for each cell.
  types: ['node'],
  typeRoots: [join(besideTslab('@types/node/package.json'), '..', '..')],
  pathsBasePath: PACKAGE_ROOT,
  paths: {
    'garch-vix': ['dist/index.d.ts'],
    'garch-vix/replicate': ['dist/replicate.d.ts'],
    // The compiler must be able to name an inferred type, even when no node_modules above the notebook holds it.
    'garch-vix/dist/*': ['dist/*'],
  },
};

const createProgram: TypeScript.CreateProgram<TypeScript.EmitAndSemanticDiagnosticsBuilderProgram> = (...inputs) => {
  const builder = ts.createEmitAndSemanticDiagnosticsBuilderProgram(...inputs);
  const { emit } = builder;
  builder.emit = (file, write, token, onlyTypes, transformers) => {
    const after = [mendEarlierNames(ts, builder.getProgram().getTypeChecker()), ...(transformers?.after ?? [])];
    return emit(file, write, token, onlyTypes, { ...transformers, after });
  };
  return builder;
};

/** tslab has no setting for any of this, so it is handed a compiler that adds it. Call before loading tslab. */
export function adaptCompiler(): void {
  const createWatchCompilerHost = (files: string[], options: object, system: TypeScript.System): unknown =>
    ts.createWatchCompilerHost(files, { ...options, ...OPTIONS }, system, createProgram, undefined, () => {});
  (require.cache[compilerPath] as NodeModule).exports = { ...ts, createWatchCompilerHost, __esModule: true };

  const loader = Module as unknown as { _resolveFilename(request: string, ...rest: unknown[]): string };
  const resolveFile = loader._resolveFilename;
  loader._resolveFilename = (request, ...rest) =>
    resolveFile.call(Module, Object.hasOwn(ENTRIES, request) ? ENTRIES[request] : request, ...rest);
}
