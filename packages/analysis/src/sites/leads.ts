import { ts } from 'ts-morph';
import { memoize } from '../collections.ts';
import { bindingOf, hasExportModifier } from '../syntax/bindings.ts';
import { inventoryOf } from '../syntax/inventory.ts';
import {
  accessedName,
  dottedName,
  enclosingFunction,
  hasModifier,
  isAccess,
  isAssignment,
  literalText,
  propertyName,
  wrapped,
} from '../syntax/nodes.ts';
import type { Call } from './invocation.ts';
import { commandParametersOf, mayStartProcess } from './wrappers.ts';

const LOADER = /require|\bimport$|BuiltinModule$/i;

/** The names by which other files may reach a function that starts a process. */
export interface Offer {
  names: ReadonlySet<string>;
  /** The module itself, or its default export, may be one, and so goes by any name. */
  whole: boolean;
}

export interface Leads extends Offer {
  /** The file's calls that start a process, in source order. */
  calls: Call[];
}

/**
 * Finds the calls that start a process without resolving every callee. Starting from the names of the libraries'
 * functions and of imported wrappers, it follows each name to those that it is given in turn. A name only makes a call
 * worth resolving: what the callee really is decides.
 */
export function followLeads(
  file: ts.SourceFile,
  imported: readonly Iterable<string>[],
  apiNames: ReadonlySet<string>,
  isWhole: (specifier: string) => boolean,
): Leads {
  const { names: variables, accesses, renames } = inventoryOf(file);
  const leads = { calls: new Set<Call>(), names: new Set<string>(), whole: false };
  const pending = new Set(apiNames);
  // A large project offers thousands of names, of which a file has a few.
  for (const names of imported)
    for (const text of names) if (variables.has(text) || accesses.has(text) || renames.has(text)) pending.add(text);
  for (const entry of renames.get('default') ?? []) pending.add(propertyName(entry.name) ?? '');
  const followed = new Set<ts.Node>();

  function name(text: string | undefined, isPublic: boolean): void {
    if (text === undefined || text === 'default') leads.whole = true;
    else pending.add(text);
    if (text !== undefined && text !== 'default' && isPublic) leads.names.add(text);
  }

  function nameVariable(target: ts.Node | undefined): void {
    if (!target || !ts.isIdentifier(target)) return;
    const binding = bindingOf(target);
    name(target.text, binding !== undefined && hasExportModifier(binding));
  }

  /** Follows a value that may be, or may give, such a function to the name that holds it. */
  function follow(value: ts.Node): void {
    if (followed.has(value)) return;
    followed.add(value);
    const node = ts.isExpression(value) ? wrapped(value) : value;
    const { parent } = node;
    if (hasModifier(node, ts.SyntaxKind.DefaultKeyword)) name(undefined, true);
    if (ts.isFunctionDeclaration(node) || ts.isFunctionExpression(value))
      nameVariable((value as ts.FunctionDeclaration).name);
    if (ts.isFunctionDeclaration(node)) return;
    if (ts.isMethodDeclaration(node) || ts.isGetAccessor(node)) return name(propertyName(node.name) ?? '', true);
    if (
      (ts.isCallExpression(parent) && parent.expression === node) ||
      (ts.isTaggedTemplateExpression(parent) && parent.tag === node)
    )
      return followCall(parent);
    if (ts.isVariableDeclaration(parent) || ts.isParameter(parent) || ts.isBindingElement(parent))
      return nameVariable(parent.name);
    if (
      ts.isPropertyAssignment(parent) ||
      ts.isShorthandPropertyAssignment(parent) ||
      ts.isPropertyDeclaration(parent) ||
      ts.isExportSpecifier(parent)
    ) {
      return name(propertyName(parent.name) ?? '', true);
    }
    if (ts.isExportAssignment(parent) || ts.isSpreadAssignment(parent)) return name(undefined, true);
    if (isAssignment(parent) && parent.right === node) {
      if (isAccess(parent.left))
        name(dottedName(parent.left) === 'module.exports' ? undefined : (accessedName(parent.left) ?? ''), true);
      else nameVariable(parent.left);
    }
    const fn = ts.isReturnStatement(parent) || ts.isArrowFunction(parent) ? enclosingFunction(node) : undefined;
    if (fn) follow(fn);
    else if (passesOn(parent, node)) follow(parent);
  }

  function followCall(call: Call): void {
    if (isPreset(call)) follow(call);
    if (!mayStartProcess(call)) return givesData(call, apiNames) ? undefined : follow(call);
    leads.calls.add(call);
    for (const { scope } of commandParametersOf(call)) follow(scope);
  }

  for (const statement of file.statements) {
    const specifier = specifierOf(statement);
    if (specifier === undefined || !isWhole(specifier)) continue;
    if (ts.isExportDeclaration(statement))
      leads.whole ||=
        !statement.exportClause ||
        statement.getText().includes('default') ||
        !ts.isNamedExports(statement.exportClause);
    else
      nameVariable(
        ts.isImportDeclaration(statement)
          ? statement.importClause?.name
          : (statement as ts.ImportEqualsDeclaration).name,
      );
    const namespace = ts.isImportDeclaration(statement) ? statement.importClause?.namedBindings : undefined;
    if (namespace && ts.isNamespaceImport(namespace)) nameVariable(namespace.name);
  }
  for (const { call, specifier } of loadsIn(file)) if (isWhole(specifier)) follow(call);
  for (const text of pending) {
    for (const use of [...(variables.get(text) ?? []), ...(accesses.get(text) ?? [])]) follow(use);
    for (const entry of renames.get(text) ?? []) {
      if (ts.isExportSpecifier(entry)) name(entry.name.text, true);
      else nameVariable(entry.name);
    }
  }
  return { ...leads, calls: [...leads.calls].sort((left, right) => left.pos - right.pos) };
}

/** The calls that load a module. */
const loadsIn = memoize((file: ts.SourceFile) => {
  const loads: { call: Call; specifier: string }[] = [];
  for (const call of inventoryOf(file).calls) {
    if (!ts.isCallExpression(call) || call.arguments.length !== 1) continue;
    const specifier = literalText(call.arguments[0]);
    const { pos, end } = call.expression;
    if (specifier !== undefined && LOADER.test(file.text.slice(Math.max(pos, end - 40), end)))
      loads.push({ call, specifier });
  }
  return loads;
});

function specifierOf(statement: ts.Statement): string | undefined {
  if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement))
    return literalText(statement.moduleSpecifier);
  const reference = ts.isImportEqualsDeclaration(statement) ? statement.moduleReference : undefined;
  return reference && ts.isExternalModuleReference(reference) ? literalText(reference.expression) : undefined;
}

/** Whether the parent's value may be the node's, or be made from it as `promisify` and `bind` make theirs. */
function passesOn(parent: ts.Node, node: ts.Node): boolean {
  if (isAccess(parent))
    return parent.expression === node && /^(bind|call|apply|default|)$/.test(accessedName(parent) ?? '');
  if (ts.isBinaryExpression(parent))
    return /^(=|,|\|\||\?\?|&&)$/.test(ts.tokenToString(parent.operatorToken.kind) ?? '');
  return ts.isCallExpression(parent) || ts.isAwaitExpression(parent) || ts.isConditionalExpression(parent);
}

/** `$({ shell: true })` gives a function. */
function isPreset(call: Call): boolean {
  return ts.isCallExpression(call) && call.arguments.length === 1 && call.arguments.every(ts.isObjectLiteralExpression);
}

/** As `regex.exec(text)` does. */
function givesData(call: Call, apiNames: ReadonlySet<string>): boolean {
  const callee = ts.isCallExpression(call) ? call.expression : call.tag;
  return apiNames.has((isAccess(callee) ? accessedName(callee) : dottedName(callee)) ?? '');
}
