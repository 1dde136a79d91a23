import { type Binding, bindingOf, hasExportModifier, isFunction, literalText, referencesTo } from '@debash/analysis';
import { ts } from 'ts-morph';
import type { FilePart } from '../rewrite.ts';
import { purityOf } from '../values/purity.ts';
import { identifiersIn } from './editor.ts';
import type { File } from './file.ts';
import { specifierLoadedBy } from './imports/declarations.ts';
import { isInert, loadsInertModule } from './imports/loading.ts';

/** The declarations that the rewrites leave unused, and those that only they used in turn. */
export function unusedIn(rewrites: readonly FilePart[], file: File): Set<ts.Node> {
  const kept = new Set(rewrites.flatMap((rewrite) => rewrite.kept).flatMap(identifiersIn));
  const keptBindings = new Set([...kept].map(bindingOf));
  const isEdited = editedBy(rewrites, file);
  const released = new Set(rewrites.flatMap((rewrite) => rewrite.released));
  const unused = new Set<ts.Node>();
  const remaining = new Map<Binding, number>();
  for (const reference of released) {
    const binding = bindingOf(reference);
    if (!binding || binding.declaration.name === reference || keptBindings.has(binding)) continue;
    remaining.set(binding, (remaining.get(binding) ?? referencesTo(binding).length) - 1);
    const node = remaining.get(binding) === 0 ? removableDeclaration(binding, file) : undefined;
    if (!node || isEdited(node)) continue;
    unused.add(node);
    const holder =
      ts.isBindingElement(node) && node.parent.elements.every((element) => unused.has(element))
        ? node.parent.parent
        : node;
    const initializer = ts.isVariableDeclaration(holder) ? holder.initializer : undefined;
    for (const name of initializer ? identifiersIn(initializer) : []) released.add(name);
  }
  return unused;
}

function removableDeclaration(binding: Binding, { context }: File): ts.Node | undefined {
  const { declaration } = binding;
  if (hasExportModifier(binding) || binding.redeclarations.length > 0) return undefined;
  if (ts.isImportEqualsDeclaration(declaration)) return declaration;
  if (ts.isFunctionDeclaration(declaration))
    return context.embedded || hasComment(declaration) ? undefined : declaration;
  const statement = ts.findAncestor(declaration, ts.isImportDeclaration);
  if (statement) {
    // A component's markup may use a name under another spelling.
    if (context.embedded && !isInert(literalText(statement.moduleSpecifier))) return undefined;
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
  const isOnlyImport =
    list.declarationList.declarations.length === 1 && specifierLoadedBy(variable.initializer) !== undefined;
  const isHelper = isFunction(variable.initializer) && !hasComment(list);
  if ((isOnlyImport || isHelper) && !context.embedded) return declaration;
  return purityOf(variable.initializer) === 'impure' || (context.embedded && ts.isSourceFile(list.parent))
    ? undefined
    : declaration;
}

/** A comment above it would be left describing nothing. */
function hasComment(statement: ts.Node): boolean {
  return ts.getLeadingCommentRanges(statement.getSourceFile().text, statement.pos) !== undefined;
}

/** Says whether an edit reaches into a node. */
function editedBy(rewrites: readonly FilePart[], { text }: File): (node: ts.Node) => boolean {
  const edited = new Uint8Array(text.length + 1);
  for (const { start, end } of rewrites.flatMap(({ edits }) => edits)) edited.fill(1, start, end);
  return (node) => edited.subarray(node.getStart(), node.end + 1).includes(1);
}
