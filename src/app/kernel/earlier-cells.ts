// tslab turns each name that an earlier cell declared into `exports.name`. It misses `{ market }`, and it takes the
// `from` of `const { from: first } = sample` for such a name. This transformer runs before its own and mends both.
import type * as TypeScript from '@tslab/typescript-for-tslab';

export function mendEarlierNames(
  ts: typeof TypeScript,
  checker: TypeScript.TypeChecker,
): TypeScript.TransformerFactory<TypeScript.SourceFile> {
  const { factory } = ts;
  const isEarlier = (symbol: TypeScript.Symbol | undefined): boolean =>
    symbol?.declarations?.some((node) => node.getSourceFile().fileName.endsWith('/__prev__.d.ts')) === true;

  return (context) => {
    const visit = (node: TypeScript.Node): TypeScript.Node => {
      if (ts.isShorthandPropertyAssignment(node) && isEarlier(checker.getShorthandAssignmentValueSymbol(node))) {
        const value = factory.createPropertyAccessExpression(factory.createIdentifier('exports'), node.name.text);
        const fallback = ts.visitNode(node.objectAssignmentInitializer, visit, ts.isExpression);
        return factory.createPropertyAssignment(
          node.name.text,
          fallback ? factory.createAssignment(value, fallback) : value,
        );
      }
      if (!ts.isIdentifier(node)) return ts.visitEachChild(node, visit, context);
      // A copy has no symbol, so tslab leaves it alone.
      const symbol = checker.getSymbolAtLocation(node);
      const isMember = symbol !== undefined && (symbol.flags & ts.SymbolFlags.ClassMember) !== 0;
      return isMember && isEarlier(symbol) ? factory.createIdentifier(node.text) : node;
    };
    return (file) => ts.visitEachChild(file, visit, context);
  };
}
