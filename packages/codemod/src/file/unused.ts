import {
  type Binding,
  bindingOf,
  externalName,
  hasExportModifier,
  isRequire,
  literalText,
  referencesTo,
  unwrap,
} from '@debash/analysis';
import { processModuleOf } from '@debash/analysis/scan';
import { isBuiltin } from 'node:module';
import { ts } from 'ts-morph';
import type { Rewrite } from '../rewrite.ts';
import { purityOf } from '../values/purity.ts';
import { identifiersIn } from './editor.ts';
import type { File } from './file.ts';

/** The declarations that the rewrites leave unused, and those that only they used in turn. */
export function unusedIn(rewrites: readonly Rewrite[], file: File): ts.Node[] {
  const kept = new Set(rewrites.flatMap((rewrite) => rewrite.kept).flatMap(identifiersIn));
  const keptBindings = new Set([...kept].map(bindingOf));
  const edits = rewrites.flatMap((rewrite) => rewrite.edits);
  const released = new Set(rewrites.flatMap((rewrite) => rewrite.released));
  const unused = new Set<ts.Node>();
  const remaining = new Map<Binding, number>();
  for (const reference of released) {
    const binding = bindingOf(reference);
    if (!binding || binding.declaration.name === reference || keptBindings.has(binding)) continue;
    remaining.set(binding, (remaining.get(binding) ?? referencesTo(binding).length) - 1);
    const node = remaining.get(binding) === 0 ? removableDeclaration(binding, file) : undefined;
    if (!node || edits.some(({ start, end }) => start <= node.end && node.getStart() < end)) continue;
    unused.add(node);
    const holder =
      ts.isBindingElement(node) && node.parent.elements.every((element) => unused.has(element))
        ? node.parent.parent
        : node;
    const initializer = ts.isVariableDeclaration(holder) ? holder.initializer : undefined;
    for (const name of initializer ? identifiersIn(initializer) : []) released.add(name);
  }
  return [...unused];
}

function removableDeclaration(binding: Binding, { context }: File): ts.Node | undefined {
  const { declaration } = binding;
  if (hasExportModifier(binding) || binding.redeclarations.length > 0) return undefined;
  if (ts.isImportEqualsDeclaration(declaration)) return declaration;
  const statement = ts.findAncestor(declaration, ts.isImportDeclaration);
  if (statement) {
    const isOneOfMany =
      ts.isImportSpecifier(declaration) && declaration.parent.elements.length > 1 && !context.embedded;
    if (!isOneOfMany && !isInert(literalText(statement.moduleSpecifier))) return undefined;
    return ts.isImportClause(declaration) ? declaration.name : declaration;
  }
  const isElement = ts.isBindingElement(declaration) && ts.isObjectBindingPattern(declaration.parent);
  if (
    isElement &&
    (declaration.initializer ||
      declaration.parent.elements.some((element) => ts.isBindingElement(element) && element.dotDotDotToken))
  )
    return undefined;
  const variable = isElement ? declaration.parent.parent : declaration;
  const list = ts.isVariableDeclaration(variable) ? variable.parent.parent : undefined;
  if (
    !list ||
    !ts.isVariableDeclaration(variable) ||
    !variable.initializer ||
    !ts.isVariableStatement(list) ||
    !('statements' in list.parent)
  )
    return undefined;
  if (loadsInertModule(variable.initializer)) return declaration;
  return purityOf(variable.initializer) === 'impure' || (context.embedded && ts.isSourceFile(list.parent))
    ? undefined
    : declaration;
}

/** Loading such a module does nothing by itself. */
function isInert(specifier: string | undefined): boolean {
  return (
    specifier !== undefined &&
    (isBuiltin(specifier) || (processModuleOf(specifier) !== undefined && !/global|make/.test(specifier)))
  );
}

function loadsInertModule(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (ts.isPropertyAccessExpression(node) || ts.isAwaitExpression(node)) return loadsInertModule(node.expression);
  if (!ts.isCallExpression(node)) return false;
  const [first] = node.arguments;
  if (node.expression.kind === ts.SyntaxKind.ImportKeyword || externalName(node.expression) === 'util.promisify') {
    return isInert(literalText(first)) || (first !== undefined && externalName(first) !== undefined);
  }
  return isRequire(node) && isInert(literalText(first));
}
