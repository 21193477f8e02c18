// Rewrites a cell so that all cells share one set of names, the properties of `exports`. A function then sees a
// name's latest value, whichever cell declared it. This runs before tslab's own rewriting, which turns a name from an
// earlier cell into `exports.name`, but misses `{ market }` and takes the `from` of `{ from: first } = sample` for one.
import type * as TypeScript from '@tslab/typescript-for-tslab';
import { RUNNING_LINE } from './lines';

type Transformer = TypeScript.TransformerFactory<TypeScript.SourceFile>;

export function shareNames(ts: typeof TypeScript, checker: TypeScript.TypeChecker): Transformer {
  const { factory } = ts;
  const shared = (name: string): TypeScript.Expression =>
    factory.createPropertyAccessExpression(factory.createIdentifier('exports'), name);
  const isEarlier = (symbol: TypeScript.Symbol | undefined): boolean =>
    symbol?.declarations?.some((node) => node.getSourceFile().fileName.endsWith('/__prev__.d.ts')) === true;
  /** A use of one of this cell's functions or classes, from outside it. */
  const isOwn = (symbol: TypeScript.Symbol | undefined, use: TypeScript.Node): boolean => {
    const declarations = symbol?.declarations ?? [];
    const isTop = (node: TypeScript.Node): boolean =>
      (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) &&
      node.parent === ts.getOriginalNode(use).getSourceFile();
    return (
      declarations.length > 0 &&
      declarations.every((node) => isTop(node) && (use.pos < node.pos || use.pos >= node.end))
    );
  };

  return (context) => {
    const visit = (node: TypeScript.Node): TypeScript.Node => {
      if (ts.isExportDeclaration(node)) return node;
      if (ts.isShorthandPropertyAssignment(node)) {
        const symbol = checker.getShorthandAssignmentValueSymbol(node);
        if (isEarlier(symbol) || isOwn(symbol, node)) {
          const value = shared(node.name.text);
          const fallback = ts.visitNode(node.objectAssignmentInitializer, visit, ts.isExpression);
          const initializer = fallback ? factory.createAssignment(value, fallback) : value;
          return factory.createPropertyAssignment(node.name.text, initializer);
        }
      }
      if (!ts.isIdentifier(node)) return ts.visitEachChild(node, visit, context);
      const symbol = checker.getSymbolAtLocation(node);
      const isProperty = node.parent && ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
      if (!isProperty && isOwn(symbol, node)) return ts.setTextRange(shared(node.text), node);
      // A copy has no symbol, so tslab leaves it alone.
      const isMember = symbol !== undefined && (symbol.flags & ts.SymbolFlags.ClassMember) !== 0;
      return isMember && isEarlier(symbol) ? ts.setTextRange(factory.createIdentifier(node.text), node) : node;
    };

    // In CommonJS every use of an exported variable becomes `exports.name`.
    const exported = (statement: TypeScript.Statement): TypeScript.Statement =>
      ts.isVariableStatement(statement)
        ? factory.updateVariableStatement(
            statement,
            [factory.createModifier(ts.SyntaxKind.ExportKeyword)],
            statement.declarationList,
          )
        : statement;
    const hoisted = (statement: TypeScript.Statement): TypeScript.Statement[] => {
      const name = ts.isFunctionDeclaration(statement) && statement.name?.text;
      if (!name) return [];
      return [
        factory.createExpressionStatement(factory.createAssignment(shared(name), factory.createIdentifier(name))),
      ];
    };
    return (file) => {
      const { statements } = ts.visitEachChild(file, visit, context);
      return factory.updateSourceFile(file, [...statements.flatMap(hoisted), ...statements.map(exported)]);
    };
  };
}

/** Has each statement outside a function note its line as it begins. */
export function noteLines(ts: typeof TypeScript): Transformer {
  const { factory } = ts;
  return (context) => (file) => {
    const noted = (statement: TypeScript.Statement): TypeScript.Statement[] => {
      const original = ts.getOriginalNode(statement);
      if (original.pos < 0 || ts.isExportDeclaration(statement)) return [statement];
      const line = factory.createNumericLiteral(file.getLineAndCharacterOfPosition(original.getStart()).line);
      const note = factory.createAssignment(factory.createIdentifier(RUNNING_LINE), line);
      return [factory.createExpressionStatement(note), visit(statement) as TypeScript.Statement];
    };
    const visit = (node: TypeScript.Node): TypeScript.Node => {
      if (ts.isFunctionLike(node) || ts.isClassLike(node)) return node;
      if (ts.isBlock(node)) return factory.updateBlock(node, node.statements.flatMap(noted));
      return ts.visitEachChild(node, visit, context);
    };
    return factory.updateSourceFile(file, file.statements.flatMap(noted));
  };
}
