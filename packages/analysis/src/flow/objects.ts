import { ts } from 'ts-morph';
import { append, memoize } from '../collections.ts';
import { bindingOf } from '../syntax/bindings.ts';
import { thisHolderOf } from '../syntax/functions.ts';
import { inventoryOf } from '../syntax/inventory.ts';
import {
  accessedName,
  contains,
  type FunctionNode,
  hasModifier,
  isAccess,
  isAssignment,
  isFunction,
  isSameNode,
  isWritten,
  propertyName,
  unwrap,
  wrapped,
} from '../syntax/nodes.ts';
import { definitionsOf } from './definitions.ts';
import type { Trace } from './trace.ts';
import { INSTANCE, isFunctionLayer, outerName, property, type Trail, within } from './trail.ts';

const { SyntaxKind } = ts;

/** Follows a function or a class from where it is written. */
export function followDeclaration(trace: Trace, node: FunctionNode | ts.ClassLikeDeclaration, trail: Trail): void {
  if (ts.isMethodDeclaration(node) || ts.isAccessor(node)) return followMember(trace, node, trail);
  if (ts.isConstructorDeclaration(node)) return trace.go({ at: 'declaration', node: node.parent }, trail);
  if (node.name) trace.go({ at: 'name', node: node.name }, trail);
  if (ts.isExpression(node)) trace.value(node, trail);
  else if (!node.name) trace.go({ at: 'module', node: node.getSourceFile() }, within(trail, property('default')));
  if (ts.isClassLike(node) && outerName(trail) !== undefined) followThisUses(trace, node, trail, true);
}

/** Follows a value that is a member of an object literal or a class. */
export function followMember(trace: Trace, member: ts.NamedDeclaration, trail: Trail): void {
  const name = propertyName(member.name);
  const owner = ts.isParameter(member) ? member.parent.parent : member.parent;
  if (name === undefined) return trace.lose('computed', member, trail);
  const outer = within(trail, property(name));
  if (ts.isObjectLiteralExpression(owner)) return followObject(trace, owner, outer);
  if (!ts.isClassLike(owner)) return trace.lose('passed', member, trail);
  const isStatic = hasModifier(member, SyntaxKind.StaticKeyword);
  if (name.startsWith('#') || hasModifier(member, SyntaxKind.PrivateKeyword)) {
    const accesses = inventoryOf(member.getSourceFile()).accesses.get(name) ?? [];
    for (const access of accesses) if (contains(owner, access)) trace.value(access.expression, outer);
  } else trace.go(isStatic ? { at: 'declaration', node: owner } : { at: 'instance', node: owner }, outer);
}

function followObject(trace: Trace, object: ts.ObjectLiteralExpression, trail: Trail): void {
  trace.value(object, trail);
  followThisUses(trace, object, trail, false);
}

/** Follows what is put into `this`. */
export function followThis(trace: Trace, place: ts.Node, trail: Trail): void {
  const holder = thisHolderOf(place);
  const owner = holder && ownerOf(holder);
  if (!holder || !owner) return trace.lose('passed', place, trail);
  if (ts.isObjectLiteralExpression(owner)) followObject(trace, owner, trail);
  else if (ts.isClassLike(owner) && hasModifier(holder, SyntaxKind.StaticKeyword))
    trace.go({ at: 'declaration', node: owner }, trail);
  else trace.go({ at: 'instance', node: owner }, trail);
}

export function followInstance(trace: Trace, owner: ts.Node, trail: Trail): void {
  followThisUses(trace, owner, trail, false);
  if (ts.isClassLike(owner) || isFunction(owner)) trace.go({ at: 'declaration', node: owner }, within(trail, INSTANCE));
  // The methods of a base class may call one that a subclass supplies.
  const name = outerName(trail);
  for (const base of basesOf(owner)) {
    const overridden = base.members.find((member) => name !== undefined && propertyName(member.name) === name);
    const layer = trail.layers[1];
    if (overridden && isFunctionLayer(layer) && layer.fn.parent === owner) trace.lose('overridden', overridden, trail);
    if (isFunctionLayer(layer) && layer.fn.parent === owner)
      followThisUses(trace, base, { ...trail, doubtful: true }, false);
  }
}

function basesOf(owner: ts.Node): ts.ClassLikeDeclaration[] {
  const bases = new Set(ts.isClassLike(owner) ? [owner] : []);
  for (const { heritageClauses } of bases) {
    const [base] = heritageClauses?.find(({ token }) => token === SyntaxKind.ExtendsKeyword)?.types ?? [];
    for (const node of base ? definitionsOf(base.expression).nodes : []) if (ts.isClassLike(node)) bases.add(node);
  }
  return [...bases].slice(1);
}

function followThisUses(trace: Trace, owner: ts.Node, trail: Trail, isStatic: boolean): void {
  const name = outerName(trail);
  for (const use of thisUsesByOwner(owner.getSourceFile()).get(owner) ?? []) {
    if (ts.isPropertyAccessExpression(use.parent) && use.parent.name.text !== name) continue;
    if (use.kind === SyntaxKind.SuperKeyword && !isAccess(use.parent)) continue;
    if (hasModifier(thisHolderOf(use) ?? use, SyntaxKind.StaticKeyword) === isStatic) trace.value(use, trail);
  }
}

export function thisUsesIn(fn: FunctionNode): readonly ts.Expression[] {
  return thisUsesByOwner(fn.getSourceFile()).get(fn) ?? [];
}

const thisUsesByOwner = memoize((file: ts.SourceFile) => {
  const uses = new Map<ts.Node | undefined, ts.Expression[]>();
  for (const use of inventoryOf(file).selves) {
    const holder = thisHolderOf(use);
    append(uses, holder && ownerOf(holder), use);
  }
  return uses;
});

/** The class, object literal or constructor function whose `this` a function has. */
function ownerOf(holder: ts.Node): ts.Node {
  const { parent } = ts.isFunctionExpression(holder) ? wrapped(holder) : holder;
  if (ts.isClassLike(parent) || ts.isObjectLiteralExpression(parent)) return parent;
  if (ts.isPropertyAssignment(parent)) return parent.parent;
  const method = isAssignment(parent) ? unwrap(parent.left) : undefined;
  const prototype = method && isAccess(method) ? unwrap(method.expression) : undefined;
  const maker =
    prototype && isAccess(prototype) && accessedName(prototype) === 'prototype' ? prototype.expression : undefined;
  return (maker && ts.isIdentifier(maker) ? bindingOf(maker)?.declaration : undefined) ?? holder;
}

/** Follows a method to every property of its name that is not known to be something else. */
export function followNamesakes(trace: Trace, fn: FunctionNode, name: string, trail: Trail): void {
  for (const file of trace.filesWith(`.${name}`, fn)) {
    for (const access of inventoryOf(file).accesses.get(name) ?? []) {
      if (isWritten(access)) continue;
      const { nodes, open } = definitionsOf(access);
      if (nodes.some((node) => isSameNode(node, fn))) trace.value(access, { ...trail, doubtful: nodes.length > 1 });
      else if (open && nodes.length === 0) trace.value(access, trail);
    }
  }
}
