// tslab's cell compiler, set up so that any notebook can import this package, wherever the notebook is.
import Module from 'node:module';
import { join } from 'node:path';
import type * as TypeScript from '@tslab/typescript-for-tslab';
import { PACKAGE_ROOT } from '../package';
import { noteExploreCalls } from './explore-calls';
import type { Compiled } from './lines';
import { noteLines, shareNames } from './rewrite';

const DIST = join(PACKAGE_ROOT, 'dist');

/** The folder behind each name that a cell may import. A checkout's notebooks use the relative names. */
const ENTRIES: Record<string, string> = {
  'garch-vix': DIST,
  'garch-vix/core': join(DIST, 'core'),
  'garch-vix/replicate': join(DIST, 'replicate'),
};

const besideTslab = (name: string): string => require.resolve(name, { paths: [require.resolve('tslab')] });
const compilerPath = besideTslab('@tslab/typescript-for-tslab');
export const ts: typeof TypeScript = require(compilerPath);

const OPTIONS: TypeScript.CompilerOptions = {
  lib: ['lib.es2023.d.ts'],
  sourceMap: true,
  // By default every installed @types package is read, and bound again for each cell.
  types: ['node'],
  typeRoots: [join(besideTslab('@types/node/package.json'), '..', '..')],
  pathsBasePath: PACKAGE_ROOT,
  paths: {
    'garch-vix': ['dist/index.d.ts'],
    'garch-vix/core': ['dist/core/index.d.ts'],
    'garch-vix/replicate': ['dist/replicate.d.ts'],
    // The compiler must be able to name an inferred type, even when no node_modules above the notebook holds it.
    'garch-vix/dist/*': ['dist/*'],
  },
};

/**
 * Set by the report for notebooks that CI has checked. Without the types of the library and of Node, which take most of
 * the compiler's time, every import is `any`. The cells are rewritten as ever.
 */
const SKIPS_TYPES = process.env.GARCH_VIX_SKIP_TYPES === '1';
const WITHOUT_TYPES: TypeScript.CompilerOptions = { noLib: true, lib: undefined, types: [], noResolve: true };

/** tslab learns that a cell awaits from the compiler's complaint about it, so that one complaint is kept. */
const AWAIT_OUTSIDE_FUNCTION = 1308;
const onlyAwaits = (program: TypeScript.Program, [cell]: TypeScript.SourceFile[]): TypeScript.Diagnostic[] =>
  program.getSemanticDiagnostics(cell).filter(({ code }) => code === AWAIT_OUTSIDE_FUNCTION);

const emitted = { module: { code: '', maps: [''] }, declared: [] as string[] };

/** The cell that was last compiled, as an ES module, and the names that it declares. */
export const lastEmitted = (): { module: Compiled; declared: string[] } => structuredClone(emitted);

const createProgram: TypeScript.CreateProgram<TypeScript.EmitAndSemanticDiagnosticsBuilderProgram> = (...inputs) => {
  const builder = ts.createEmitAndSemanticDiagnosticsBuilderProgram(...inputs);
  const { emit } = builder;
  builder.emit = (file, write, token, onlyTypes, transformers) => {
    // A file that a cell imports is an ordinary module.
    if (!file?.fileName.endsWith('/__tslab__.ts')) return emit(file, write, token, onlyTypes, transformers);
    emitted.declared = [...(file as unknown as { locals: Map<string, unknown> }).locals.keys()];
    const keep: TypeScript.WriteFileCallback = (name, text, ...rest) => {
      if (name.endsWith('.js')) emitted.module.code = text;
      if (name.endsWith('.js.map')) emitted.module.maps = [text];
      if (!SKIPS_TYPES || !name.endsWith('.d.ts')) write?.(name, text, ...rest);
      // The compiler declares nothing for a cell that names an unknown type, and later cells need only the names.
      if (SKIPS_TYPES && name.endsWith('.js')) {
        const declarations = emitted.declared.map((each) => `declare let ${each}: any;\n`).join('');
        write?.(name.replace(/js$/, 'd.ts'), declarations, false);
      }
    };
    const checker = builder.getProgram().getTypeChecker();
    const ours = [noteExploreCalls(ts, SKIPS_TYPES ? undefined : checker), noteLines(ts), shareNames(ts, checker)];
    return emit(file, keep, token, onlyTypes, { ...transformers, after: [...ours, ...(transformers?.after ?? [])] });
  };
  return builder;
};

/** One more step of compilation, to CommonJS. */
export function transpile({ code, maps }: Compiled, target = ts.ScriptTarget.ES2022): Compiled {
  const { outputText, sourceMapText = '' } = ts.transpileModule(code, {
    fileName: 'cell.js',
    compilerOptions: {
      target,
      module: ts.ModuleKind.CommonJS,
      esModuleInterop: true,
      noImplicitUseStrict: true,
      useDefineForClassFields: true,
      // Or `const [first] = set` would read `set[0]`.
      downlevelIteration: true,
      sourceMap: true,
    },
  });
  return { code: outputText, maps: [sourceMapText, ...maps] };
}

/** tslab has no setting for any of this, so it is handed a compiler that adds it. Call before loading tslab. */
export function adaptCompiler(): void {
  const createWatchCompilerHost = (files: string[], options: object, system: TypeScript.System): unknown =>
    ts.createWatchCompilerHost(
      files,
      { ...options, ...OPTIONS, ...(SKIPS_TYPES && WITHOUT_TYPES) },
      system,
      createProgram,
      undefined,
      () => {},
    );
  // A cell is turned into CommonJS by `transpile`, with a source map, so tslab's own pass over it would be thrown away.
  const transpileModule: typeof ts.transpileModule = (code, options) =>
    code === emitted.module.code ? { outputText: code } : ts.transpileModule(code, options);
  (require.cache[compilerPath] as NodeModule).exports = {
    ...ts,
    createWatchCompilerHost,
    transpileModule,
    ...(SKIPS_TYPES && { getPreEmitDiagnosticsOfFiles: onlyAwaits }),
    __esModule: true,
  };

  const loader = Module as unknown as { _resolveFilename(request: string, ...rest: unknown[]): string };
  const resolveFile = loader._resolveFilename;
  loader._resolveFilename = (request, ...rest) =>
    resolveFile.call(Module, Object.hasOwn(ENTRIES, request) ? ENTRIES[request] : request, ...rest);
}
