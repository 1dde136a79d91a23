import { ts } from 'ts-morph';
import { bindingOf, isExported, isExportedHere, referencesTo } from '../syntax/bindings.ts';
import { accessedName, hasModifier, isAccess, isAssignment, isFunction, unwrap, wrapped } from '../syntax/nodes.ts';
import { baseClasses } from './class-members.ts';
import { heldBy, OPEN_FIELD, type Search, source, type Source, UNSEEN, type Value } from './value.ts';
import { holdersOf } from './variable-values.ts';

/** What `this` or `super` stands for, judged by where the function around it is written. */
export function thisValues({ node, frame }: Source, search: Search): Value[] {
  const member = ts.findAncestor(
    node,
    (outer) => (isFunction(outer) && !ts.isArrowFunction(outer)) || ts.isClassElement(outer),
  );
  if (!member) return [UNSEEN];
  const { parent } = ts.isFunctionExpression(member) ? wrapped(member) : member;

  if (ts.isClassLike(parent)) {
    const owners = node.kind === ts.SyntaxKind.SuperKeyword ? baseClasses(parent, search) : [parent];
    const isStatic = hasModifier(member, ts.SyntaxKind.StaticKeyword) || ts.isClassStaticBlockDeclaration(member);
    const values = owners.map((owner): Value => (isStatic ? classValue(owner) : { kind: 'instance', owner }));
    return values.length > 0 ? values : [UNSEEN];
  }
  const object = ts.isPropertyAssignment(parent) ? parent.parent : parent;
  if (ts.isObjectLiteralExpression(object)) return objectValues(object, source(object, frame), search);
  if (isAssignment(parent)) {
    const target = unwrap(parent.left);
    if (isAccess(target)) return prototypeInstances(target.expression, search) ?? [source(target.expression)];
  }
  return [
    { kind: 'instance', owner: member },
    ...objectsHolding(member).flatMap((each) => objectValues(each, source(each), search)),
  ];
}

/** The object literals that name a function as one of their methods. */
function objectsHolding(fn: ts.Node): ts.ObjectLiteralExpression[] {
  const binding = ts.isFunctionDeclaration(fn) && fn.name ? bindingOf(fn.name) : undefined;
  return (binding ? referencesTo(binding) : []).flatMap(({ parent }) =>
    ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent) ? [parent.parent] : [],
  );
}

function classValue(owner: ts.Node): Value {
  const binding = ts.isClassDeclaration(owner) && owner.name ? bindingOf(owner.name) : undefined;
  return heldBy(source(owner), binding ? holdersOf(binding) : []);
}

function objectValues(object: ts.ObjectLiteralExpression, value: Source, search: Search): Value[] {
  const { parent } = wrapped(object);
  const instances = isAssignment(parent) ? prototypeInstances(parent.left, search) : undefined;
  const binding = ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? bindingOf(parent.name) : undefined;
  const held = heldBy(value, binding ? holdersOf(binding) : []);
  // Such a property is there so that a test in another file can replace it.
  const isOpen = search.forCallee && (binding ? isExported(binding) : isExportedHere(object));
  return instances ?? (isOpen ? [held, OPEN_FIELD] : [held]);
}

function prototypeInstances(expression: ts.Expression, search: Search): Value[] | undefined {
  const prototype = unwrap(expression);
  if (!isAccess(prototype) || accessedName(prototype) !== 'prototype') return undefined;
  return search.resolveWhole(source(prototype.expression)).map((owner) => {
    return owner.kind === 'source' ? { kind: 'instance', owner: owner.node } : UNSEEN;
  });
}
