import {
  bindingOf,
  externalName,
  isAssignment,
  isExportedHere,
  isRequire,
  literalText,
  lookUp,
  memoize,
  referencesTo,
  unwrap,
  writesTo,
} from '@debash/analysis';
import { hostOf, processModuleOf } from '@debash/analysis/scan';
import { isBuiltin } from 'node:module';
import { ts } from 'ts-morph';
import { purityOf } from '../../values/purity.ts';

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

/** Whether loading a module may do more than define things. A package whose exports are taken is trusted not to. */
export function actsOnLoading(specifier: string, importer: ts.SourceFile, seen = new Set<ts.SourceFile>()): boolean {
  if (isInert(specifier)) return false;
  const host = hostOf(importer);
  const path = host.resolve(specifier, importer.fileName);
  const file = path === undefined ? undefined : host.load(path);
  if (!file) return seen.size === 0 || specifier.startsWith('.');
  if (seen.has(file)) return false;
  seen.add(file);
  const acts = (node: ts.Node | undefined): boolean => {
    if (!node || ts.isFunctionLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeNode(node)) return false;
    if (ts.isPropertyDeclaration(node) && !ts.getModifiers(node)?.length) return false;
    if (ts.isImportDeclaration(node) && !node.importClause) return true;
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return loads(node.moduleSpecifier);
    if (isRequire(node)) return ts.isExpressionStatement(node.parent) || loads(node.arguments[0]);
    if (ts.isBinaryExpression(node) && isAssignment(node) && !isExportedHere(node.right)) return true;
    if (ts.isCallExpression(node) && loadsInertModule(node)) return false;
    const runsCode = ts.isCallLikeExpression(node) || ts.isDeleteExpression(node) || ts.isThrowStatement(node);
    return runsCode ? purityOf(node) === 'impure' : ts.forEachChild(node, acts) === true;
  };
  const loads = (literal: ts.Expression | undefined) =>
    literal !== undefined && actsOnLoading(literalText(literal) ?? '.', file, seen);
  return acts(file);
}

/** The first statement that does more than load modules. */
export function bodyStartOf({ statements }: ts.SourceFile): ts.Statement {
  const first = statements.find((statement) => !isDirective(statement) && !isLoading(statement)) ?? statements.at(-1);
  if (!first) throw new Error('the file has no code');
  return first;
}

/** Whether a declared name means the same at `place`, and has its value whenever the code there runs. */
export function isUsableAt(name: ts.Identifier, place: ts.Node): boolean {
  const binding = bindingOf(name);
  if (!binding || lookUp(name.text, place) !== binding || writesTo(binding).length > 0) return false;
  if (binding.kind === 'import' || binding.kind === 'function') return true;
  const scope = ts.findAncestor(name, ts.isStatement)?.parent;
  const statement = ts.findAncestor(place, ({ parent }) => parent === scope) ?? place;
  const isHoisted = ts.isFunctionDeclaration(statement) && statement !== place;
  return name.end <= (isHoisted ? firstUseOfFunction(statement.parent) : place.pos);
}

/** Function declarations are hoisted, so any of those in a block may run from here on. */
const firstUseOfFunction = memoize((scope: ts.Node): number => {
  const functions: ts.FunctionDeclaration[] = [];
  ts.forEachChild(scope, (child) => void (ts.isFunctionDeclaration(child) && functions.push(child)));
  return functions
    .flatMap(({ name }) => (name && bindingOf(name)) ?? [])
    .flatMap(referencesTo)
    .map((use) => ts.findAncestor(use, ({ parent }) => parent === scope) ?? use)
    .filter((statement) => !ts.isFunctionDeclaration(statement))
    .reduce((first, { pos }) => Math.min(first, pos), scope.end);
});
