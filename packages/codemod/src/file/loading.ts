import { bindingOf, externalName, isRequire, literalText, memoize, referencesTo, unwrap } from '@debash/analysis';
import { processModuleOf } from '@debash/analysis/scan';
import { isBuiltin } from 'node:module';
import { ts } from 'ts-morph';
import { purityOf } from '../values/purity.ts';

export function isDirective(statement: ts.Statement): boolean {
  return ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression);
}

/** Whether the statement only loads modules. */
export function isLoading(statement: ts.Statement): boolean {
  const loads = (node: ts.Node | undefined): boolean =>
    node !== undefined &&
    (isRequire(node)
      ? node.arguments.every((each) => purityOf(each) !== 'impure')
      : ts.isPropertyAccessExpression(node) && loads(node.expression));
  if (ts.isExpressionStatement(statement)) return loads(statement.expression);
  if (!ts.isVariableStatement(statement))
    return ts.isImportDeclaration(statement) || ts.isImportEqualsDeclaration(statement);
  return !statement.modifiers && statement.declarationList.declarations.every(({ initializer }) => loads(initializer));
}

/** Loading such a module does nothing by itself. */
export function isInert(specifier: string | undefined): boolean {
  return (
    specifier !== undefined &&
    (isBuiltin(specifier) || (processModuleOf(specifier) !== undefined && !/global|make/.test(specifier)))
  );
}

/** Whether the expression does no more than fetch something from such a module. */
export function loadsInertModule(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (ts.isPropertyAccessExpression(node) || ts.isAwaitExpression(node)) return loadsInertModule(node.expression);
  if (!ts.isCallExpression(node)) return false;
  const [first] = node.arguments;
  if (node.expression.kind === ts.SyntaxKind.ImportKeyword || externalName(node.expression) === 'util.promisify') {
    return isInert(literalText(first)) || (first !== undefined && externalName(first) !== undefined);
  }
  return isRequire(node) && isInert(literalText(first));
}

/** Whether a top-level variable has its value whenever the code at `place` runs. */
export function isLoadedFor(name: ts.Identifier, place: ts.Node): boolean {
  const file = name.getSourceFile();
  const statement = topLevelOf(place);
  const earliest = ts.isFunctionDeclaration(statement) ? firstUseOfFunction(file) : statement.pos;
  return name.pos < earliest;
}

function topLevelOf(node: ts.Node): ts.Node {
  return ts.findAncestor(node, ({ parent }) => ts.isSourceFile(parent)) ?? node;
}

/** Function declarations are hoisted, so any of them may run from here on. */
const firstUseOfFunction = memoize((file: ts.SourceFile): number =>
  file.statements
    .filter(ts.isFunctionDeclaration)
    .flatMap(({ name }) => (name && bindingOf(name)) ?? [])
    .flatMap(referencesTo)
    .map(topLevelOf)
    .filter((statement) => !ts.isFunctionDeclaration(statement))
    .reduce((first, { pos }) => Math.min(first, pos), file.end),
);
