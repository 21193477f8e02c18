// What an editor shows for each public function: an explanation, and an example that the compiler accepts.
import { resolve } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';

const ENTRY = resolve('dist/index.d.ts');
const EXAMPLES = resolve('dist/examples.ts');
/** As in a notebook's cell, the checks are not the strict ones. */
const OPTIONS = {
  skipLibCheck: true,
  types: ['node'],
  module: ts.ModuleKind.Node20,
  target: ts.ScriptTarget.ES2023,
};

const library = ts.createProgram([ENTRY], OPTIONS);
const checker = library.getTypeChecker();
const functions = checker
  .getExportsOfModule(checker.getSymbolAtLocation(library.getSourceFile(ENTRY)))
  .map((exported) => {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const examples = symbol.getJsDocTags(checker).filter(({ name }) => name === 'example');
    return {
      name: exported.name,
      isFunction: checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0,
      idea: ts.displayPartsToString(symbol.getDocumentationComment(checker)),
      examples: examples.map(({ text }) => ts.displayPartsToString(text)),
    };
  })
  .filter(({ isFunction }) => isFunction);

it('explains every public function, with an example that calls it', () => {
  expect(functions.map(({ name }) => name)).toContain('fit');
  const lacking = functions.filter(({ name, idea, examples }) => !idea || !examples.join().includes(`${name}(`));
  expect(lacking.map(({ name }) => name)).toEqual([]);
});

it('has examples that need only a market and a fit', () => {
  const source = [
    `import { ${functions.map(({ name }) => name)}, type Fit, type Market } from './index';`,
    'declare const market: Market, result: Fit;',
    ...functions.flatMap(({ examples }) => examples.map((example) => `(async () => {\n${example}\n});`)),
  ].join('\n');
  const host = ts.createCompilerHost(OPTIONS);
  const getSourceFile = (path, ...rest) =>
    resolve(path) === EXAMPLES
      ? ts.createSourceFile(path, source, OPTIONS.target)
      : (library.getSourceFile(path) ?? host.getSourceFile(path, ...rest));
  const program = ts.createProgram([EXAMPLES], OPTIONS, { ...host, getSourceFile });
  const lineAt = (position) => source.split('\n')[source.slice(0, position).split('\n').length - 1];
  const faults = ts
    .getPreEmitDiagnostics(program, program.getSourceFile(EXAMPLES))
    .map(({ start, messageText }) => `${lineAt(start)}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`);
  expect(faults).toEqual([]);
});
