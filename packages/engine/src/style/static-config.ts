import { ts } from 'ts-morph';

/** Stands for a value that only running the code would give. An object that may have more keys has it as a key. */
export const UNKNOWN = '\0unknown';

/** What a config written as code exports, read without running it. `load` does the same for a module that it imports. */
export function exportedValueOf(path: string, text: string, load: (specifier: string) => unknown): unknown {
  const source = path.endsWith('.json5') ? `export default ${text}` : text;
  const { statements } = ts.createSourceFile('config.ts', source, ts.ScriptTarget.Latest, true);
  const active = new Set<string>();

  function valueOf(node: ts.Node | undefined): unknown {
    if (!node) return UNKNOWN;
    if (ts.isStringLiteralLike(node)) return node.text;
    if (ts.isNumericLiteral(node)) return Number(node.text);
    if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword)
      return node.kind === ts.SyntaxKind.TrueKeyword;
    if (ts.isArrayLiteralExpression(node)) return node.elements.map(valueOf);
    if (ts.isObjectLiteralExpression(node)) return Object.assign({}, ...node.properties.map(entriesOf));
    if (ts.isParenthesizedExpression(node) || ts.isAsExpression(node) || ts.isSatisfiesExpression(node))
      return valueOf(node.expression);
    if (ts.isIdentifier(node)) return variable(node.text);
    const specifier =
      ts.isCallExpression(node) && node.expression.getText() === 'require' ? node.arguments[0] : undefined;
    return specifier && ts.isStringLiteralLike(specifier) ? load(specifier.text) : UNKNOWN;
  }

  function entriesOf(property: ts.ObjectLiteralElementLike): object {
    if (ts.isShorthandPropertyAssignment(property)) return { [property.name.text]: valueOf(property.name) };
    const spread = ts.isSpreadAssignment(property) ? valueOf(property.expression) : undefined;
    if (typeof spread === 'object' && spread !== null) return spread;
    const isPlain = ts.isPropertyAssignment(property) && !ts.isComputedPropertyName(property.name);
    return isPlain ? { [property.name.text]: valueOf(property.initializer) } : { [UNKNOWN]: true };
  }

  function variable(name: string): unknown {
    if (name === 'Infinity') return Infinity;
    const imported = statements
      .filter(ts.isImportDeclaration)
      .find(({ importClause }) => importClause?.name?.text === name);
    if (imported) return load(String(valueOf(imported.moduleSpecifier)));
    if (active.has(name)) return UNKNOWN;
    active.add(name);
    const declarations = statements.filter(ts.isVariableStatement).flatMap((each) => each.declarationList.declarations);
    const value = valueOf(declarations.find((each) => each.name.getText() === name)?.initializer);
    active.delete(name);
    return value;
  }

  for (const statement of statements) {
    if (ts.isExportAssignment(statement)) return valueOf(statement.expression);
    const assignment = ts.isExpressionStatement(statement) ? statement.expression : undefined;
    if (assignment && ts.isBinaryExpression(assignment) && assignment.left.getText() === 'module.exports')
      return valueOf(assignment.right);
  }
  return UNKNOWN;
}
