import { ts } from 'ts-morph';
import { bindingOf, referencesTo } from '../syntax/bindings.ts';
import { inventoryOf } from '../syntax/inventory.ts';
import { callOf, isAccess, isRequire, literalText, wrapped } from '../syntax/nodes.ts';
import { commandParametersOf } from './wrappers.ts';

/**
 * Whether a file's importers could start a process with a command of their own through it: it has a wrapper, or it
 * hands on something from a module that `offers`.
 */
export function offersProcesses(file: ts.SourceFile, offers: (specifier: string) => boolean): boolean {
  const { calls } = inventoryOf(file);
  const isOffering = (specifier: ts.Expression | undefined) => offers(literalText(specifier) ?? '');
  const handsOnImport = (statement: ts.Statement) => {
    if (ts.isExportDeclaration(statement) || ts.isImportEqualsDeclaration(statement)) {
      return !ts.isExportDeclaration(statement) || isOffering(statement.moduleSpecifier);
    }
    if (!ts.isImportDeclaration(statement) || !isOffering(statement.moduleSpecifier)) return false;
    const { name, namedBindings: named } = statement.importClause ?? {};
    const names = named && ts.isNamedImports(named) ? named.elements.map((element) => element.name) : [named?.name];
    return [name, ...names].some((each) => each && isNameHandedOn(each, new Set()));
  };
  const handsOnLoad = (call: (typeof calls)[number]) => {
    const isLoad =
      ts.isCallExpression(call) && (call.expression.kind === ts.SyntaxKind.ImportKeyword || isRequire(call));
    return isLoad && isOffering(call.arguments[0]) && isHandedOn(call, new Set());
  };
  return (
    file.statements.some(handsOnImport) ||
    calls.some(handsOnLoad) ||
    calls.some((call) => commandParametersOf(call).length > 0)
  );
}

function isHandedOn(expression: ts.Expression, seen: Set<ts.Node>): boolean {
  const outer = wrapped(expression);
  const { parent } = outer;
  if (callOf(expression) || ts.isTaggedTemplateExpression(parent) || ts.isExpressionStatement(parent)) return false;
  if (isAccess(parent) || ts.isAwaitExpression(parent) || ts.isNewExpression(parent)) return isHandedOn(parent, seen);
  if (ts.isCallExpression(parent) && /promisify|import|interop/i.test(parent.expression.getText()))
    return isHandedOn(parent, seen);
  if (!ts.isVariableDeclaration(parent)) return !ts.isTemplateSpan(parent) && !ts.isTypeQueryNode(parent);
  return (ts.getCombinedModifierFlags(parent) & ts.ModifierFlags.Export) !== 0 || isNameHandedOn(parent.name, seen);
}

function isNameHandedOn(name: ts.BindingName, seen: Set<ts.Node>): boolean {
  if (seen.has(name)) return false;
  seen.add(name);
  if (!ts.isIdentifier(name))
    return name.elements.some((element) => ts.isBindingElement(element) && isNameHandedOn(element.name, seen));
  const binding = bindingOf(name);
  return !binding || referencesTo(binding).some((reference) => isHandedOn(reference, seen));
}
