import { ts } from 'ts-morph';
import { memoize } from '../collections.ts';
import { type Binding, bindingOf, hasExportModifier, referencesTo, writesTo } from './bindings.ts';
import { inventoryOf } from './inventory.ts';
import { assignedValue, callOf, dottedName, hasModifier, isAccess, propertyName, unwrap, wrapped } from './nodes.ts';

export interface Callers {
  /** The calls in the function's own file, in source order. */
  calls: ts.CallExpression[];
  /** Whether nothing else can call it: it is not exported, passed on, or a method that others can reach. */
  complete: boolean;
}

export const callersOf = memoize((fn: ts.SignatureDeclaration): Callers => {
  const callers: Callers = { calls: [], complete: true };
  const followed = new Set<Binding | string>();
  const { accesses, names } = inventoryOf(fn.getSourceFile());

  function followBinding(name: ts.Node | undefined): void {
    const binding = name && ts.isIdentifier(name) ? bindingOf(name) : undefined;
    if (!binding || hasExportModifier(binding)) callers.complete = false;
    if (!binding || followed.has(binding)) return;
    followed.add(binding);
    const writes = writesTo(binding);
    for (const reference of referencesTo(binding)) if (!writes.includes(reference)) followValue(reference);
  }

  function followMember(name: string | undefined, owners: string[], isPrivate = false): void {
    if (!isPrivate) callers.complete = false;
    if (name === undefined || followed.has(name)) return;
    followed.add(name);
    for (const access of accesses.get(name) ?? []) {
      const receiver = unwrap(access.expression);
      const inside = receiver.kind === ts.SyntaxKind.ThisKeyword && ownerOf(receiver) === ownerOf(fn);
      if (isPrivate || inside || owners.includes(dottedName(receiver) ?? '')) followValue(access);
    }
  }

  function followAssignment(target: ts.Expression): void {
    if (!isAccess(target)) return followBinding(target);
    const owner = dottedName(target.expression) ?? '';
    const name = dottedName(target)?.slice(owner.length + 1);
    followMember(name, isExports(owner) ? EXPORTS : [owner]);
    if (dottedName(target) === 'module.exports') {
      callers.calls.push(...(names.get('exports') ?? []).flatMap((alias) => callOf(alias) ?? []));
    }
  }

  function followValue(expression: ts.Expression): void {
    const call = callOf(expression);
    const outer = wrapped(expression);
    const { parent } = outer;
    if (call) callers.calls.push(call);
    else if (ts.isVariableDeclaration(parent)) followBinding(parent.name);
    else if (ts.isBinaryExpression(parent) && assignedValue(parent.left) === outer) {
      followAssignment(unwrap(parent.left));
      if (!ts.isExpressionStatement(parent.parent)) followValue(parent);
    } else if (
      ts.isPropertyAssignment(parent) ||
      ts.isShorthandPropertyAssignment(parent) ||
      ts.isPropertyDeclaration(parent)
    ) {
      followDeclaredMember(parent);
    } else if (!ts.isTypeQueryNode(parent) && !ts.isTypeOfExpression(parent)) callers.complete = false;
  }

  function followDeclaredMember(member: ts.NamedDeclaration): void {
    const name = propertyName(member.name);
    const isPrivate = hasModifier(member, ts.SyntaxKind.PrivateKeyword) || (name?.startsWith('#') ?? false);
    followMember(name, namesOf(member.parent), isPrivate);
  }

  if (ts.isMethodDeclaration(fn)) followDeclaredMember(fn);
  else if (ts.isFunctionDeclaration(fn) || (ts.isFunctionExpression(fn) && fn.name)) followBinding(fn.name);
  else if (!ts.isFunctionExpression(fn) && !ts.isArrowFunction(fn)) callers.complete = false;
  if (ts.isFunctionExpression(fn) || ts.isArrowFunction(fn)) followValue(fn);
  callers.calls = [...new Set(callers.calls)].sort((left, right) => left.pos - right.pos);
  return callers;
});

const EXPORTS = ['exports', 'module.exports'];
const isExports = (name: string) => EXPORTS.includes(name);

/** The names by which a class or an object literal is known. */
function namesOf(owner: ts.Node): string[] {
  if (ts.isClassDeclaration(owner)) return owner.name ? [owner.name.text] : [];
  const { parent } = ts.isExpression(owner) ? wrapped(owner) : owner;
  if (ts.isVariableDeclaration(parent)) return ts.isIdentifier(parent.name) ? [parent.name.text] : [];
  const target = ts.isBinaryExpression(parent) ? dottedName(parent.left) : undefined;
  if (target === undefined) return [];
  return isExports(target) ? EXPORTS : [target];
}

/** The class, or the object literal with methods, that a node stands in. */
function ownerOf(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(
    node.parent,
    (owner) => ts.isClassLike(owner) || (ts.isObjectLiteralExpression(owner) && owner.properties.some(isMethod)),
  );
}

function isMethod(property: ts.ObjectLiteralElementLike): boolean {
  return (
    ts.isMethodDeclaration(property) ||
    (ts.isPropertyAssignment(property) && ts.isFunctionExpression(property.initializer))
  );
}
