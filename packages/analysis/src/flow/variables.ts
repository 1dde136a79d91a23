import { ts } from 'ts-morph';
import { bindingOf, hasExportModifier, isGlobal, writesTo } from '../syntax/bindings.ts';
import { readsOf } from '../syntax/functions.ts';
import { inventoryOf } from '../syntax/inventory.ts';
import {
  type Access,
  accessedName,
  assignedValue,
  dottedName,
  hasModifier,
  isAccess,
  isFunction,
  propertyName,
  unwrap,
} from '../syntax/nodes.ts';
import { followMember } from './objects.ts';
import type { Trace } from './trace.ts';
import { doubted, INSTANCE, isPromise, ITEM, opened, outerName, property, type Trail, within } from './trail.ts';

export function followName(trace: Trace, name: ts.BindingName, trail: Trail): void {
  trace.noteIfBare({ kind: 'kept' }, name, trail);
  if (ts.isIdentifier(name)) return followVariable(trace, name, trail);
  const [outer] = trail.layers;
  for (const [index, element] of name.elements.entries()) {
    if (ts.isOmittedExpression(element)) continue;
    const inner = { at: 'name', node: element.name } as const;
    if (ts.isArrayBindingPattern(name)) {
      if (outer?.kind !== 'item') trace.lose('passed', name, trail);
      else if (element.dotDotDotToken) trace.go(inner, within(opened(trail), ITEM));
      else if ((outer.index ?? index) === index) trace.go(inner, opened(trail));
      continue;
    }
    const field = propertyName(element.propertyName ?? element.name);
    if (element.dotDotDotToken) trace.go(inner, trail);
    else if (field === undefined) trace.lose('computed', element, trail);
    else if (field === outerName(trail)) trace.go(inner, opened(trail));
    else if (isPromise(trail)) trace.note({ kind: 'inspected', field }, element, trail);
    else trace.noteIfBare({ kind: 'read', field }, element, trail);
  }
}

function followVariable(trace: Trace, name: ts.Identifier, given: Trail): void {
  const binding = bindingOf(name);
  if (!binding) return trace.lose('passed', name, given);
  const { declaration, scope } = binding;
  const hasOwnValue = !ts.isVariableDeclaration(declaration) || declaration.initializer !== undefined;
  const trail = writesTo(binding).length > (hasOwnValue ? 0 : 1) ? doubted(given) : given;
  if (hasExportModifier(binding)) {
    const exported = hasModifier(declaration, ts.SyntaxKind.DefaultKeyword) ? 'default' : binding.name;
    const outer = within(trail, property(exported));
    if (ts.isSourceFile(scope)) trace.go({ at: 'module', node: scope }, outer);
    else trace.lose('passed', name, outer);
  }
  if (ts.isParameterPropertyDeclaration(declaration, declaration.parent)) followMember(trace, declaration, trail);
  for (const reference of readsOf(binding)) if (mayLeadOn(reference, trail)) trace.value(reference, trail);
}

/** Most uses of an object are of its other properties, and are not worth a step. */
function mayLeadOn({ parent }: ts.Expression, trail: Trail): boolean {
  const name = outerName(trail);
  return name === undefined || !ts.isPropertyAccessExpression(parent) || parent.name.text === name;
}

/** Follows a value into the left side of an assignment. */
export function followTarget(trace: Trace, left: ts.Expression, trail: Trail): void {
  const target = unwrap(left);
  trace.noteIfBare({ kind: 'kept' }, target, trail);
  if (isGlobal(target, 'exports') || dottedName(target) === 'module.exports')
    return followExports(trace, target, trail);
  if (ts.isIdentifier(target)) return followVariable(trace, target, trail);
  if (isAccess(target)) return followProperty(trace, target, trail);
  if (!ts.isObjectLiteralExpression(target)) return trace.lose('passed', target, trail);
  for (const entry of target.properties) {
    const field = propertyName(entry.name);
    const inner = ts.isPropertyAssignment(entry) ? entry.initializer : entry.name;
    if (field === undefined) trace.lose('computed', entry, trail);
    else if (field === outerName(trail)) trace.go({ at: 'target', node: inner as ts.Expression }, opened(trail));
    else trace.noteIfBare({ kind: 'read', field }, entry, trail);
  }
}

function followExports(trace: Trace, place: ts.Node, trail: Trail): void {
  const file = place.getSourceFile();
  const { names, accesses } = inventoryOf(file);
  trace.go({ at: 'module', node: file }, trail);
  const own = [
    ...(names.get('exports') ?? []).filter((name) => !bindingOf(name)),
    ...(accesses.get('exports') ?? []).filter(({ expression }) => isGlobal(expression, 'module')),
  ];
  for (const use of own) if (!assignedValue(use) && mayLeadOn(use, trail)) trace.value(use, trail);
}

function followProperty(trace: Trace, target: Access, trail: Trail): void {
  const name = accessedName(target);
  const owner = unwrap(target.expression);
  if (isGlobal(owner, 'process'))
    return trace.note({ kind: 'handed', to: `process.${name}`, call: undefined }, target, trail);
  const layer = name === 'prototype' ? INSTANCE : name === undefined ? ITEM : property(name);
  const outer = within(trail, layer);
  if (owner.kind === ts.SyntaxKind.ThisKeyword) return trace.go({ at: 'this', node: owner }, outer);
  const declaration = ts.isIdentifier(owner) ? bindingOf(owner)?.declaration : undefined;
  if (declaration && layer === INSTANCE && (isFunction(declaration) || ts.isClassLike(declaration)))
    return trace.go({ at: 'instance', node: declaration }, trail);
  if (!ts.isIdentifier(owner) && !isAccess(owner)) return trace.lose('passed', target, outer);
  // The object has other names too, unless it is made where this one is declared.
  const made = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : declaration;
  const isAlias =
    made &&
    (ts.isParameter(made) || ts.isIdentifier(made) || isAccess(made) || made.kind === ts.SyntaxKind.ThisKeyword);
  if (isAlias) trace.lose('passed', target, outer);
  trace.go({ at: 'target', node: owner }, outer);
}
