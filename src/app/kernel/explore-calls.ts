// Tells each call of `explore` where it stands in its cell, so that its panel can name the data and write back to it.
import type * as TypeScript from '@tslab/typescript-for-tslab';
import type { CallSite } from '../../present/explore/call';

type Compiler = typeof TypeScript;

/** In the order of the text. `callee` is the function as it is written there, such as `explore`. */
export function callsOf(ts: Compiler, file: TypeScript.SourceFile, callee: string): TypeScript.CallExpression[] {
  const calls: TypeScript.CallExpression[] = [];
  const visit = (node: TypeScript.Node): void => {
    if (ts.isCallExpression(node) && node.expression.getText() === callee) calls.push(node);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return calls;
}

/** Without a checker, as when a report skips the types, the name must do. */
function isExplore(checker: TypeScript.TypeChecker | undefined, call: TypeScript.CallExpression): boolean {
  if (!checker) return call.expression.getText() === 'explore';
  const declaration = checker.getResolvedSignature(call)?.declaration as TypeScript.FunctionDeclaration | undefined;
  return declaration?.name?.text === 'explore' && /\/explore\/index\.d\.ts$/.test(declaration.getSourceFile().fileName);
}

function siteOf(ts: Compiler, call: TypeScript.CallExpression): CallSite {
  const repeater = ts.findAncestor(call, (node) => ts.isFunctionLike(node) || ts.isIterationStatement(node, false));
  return {
    text: call.getText(),
    ordinal: callsOf(ts, call.getSourceFile(), call.expression.getText()).indexOf(call),
    data: call.arguments[0].getText(),
    repeats: repeater !== undefined,
  };
}

/** Adds the site as a third argument. */
export function noteExploreCalls(
  ts: Compiler,
  checker: TypeScript.TypeChecker | undefined,
): TypeScript.TransformerFactory<TypeScript.SourceFile> {
  const { factory } = ts;
  const constant = (value: string | number | boolean): TypeScript.Expression => {
    if (typeof value === 'string') return factory.createStringLiteral(value);
    if (typeof value === 'number') return factory.createNumericLiteral(value);
    return value ? factory.createTrue() : factory.createFalse();
  };
  return (context) => {
    const visit = (node: TypeScript.Node): TypeScript.Node => {
      const visited = ts.visitEachChild(node, visit, context);
      const written = ts.getParseTreeNode(node);
      if (!written || !ts.isCallExpression(written) || !ts.isCallExpression(visited)) return visited;
      if (!isExplore(checker, written)) return visited;
      const [data, options = factory.createVoidZero()] = visited.arguments;
      if (!data || visited.arguments.some(ts.isSpreadElement)) return visited;
      const fields = Object.entries(siteOf(ts, written));
      const site = factory.createObjectLiteralExpression(
        fields.map(([name, value]) => factory.createPropertyAssignment(name, constant(value))),
      );
      return factory.updateCallExpression(visited, visited.expression, undefined, [data, options, site]);
    };
    return (file) => ts.visitEachChild(file, visit, context);
  };
}
