import { ts } from 'ts-morph';
import {
  type Access,
  accessedName,
  assignedValue,
  callOf,
  enclosingFunction,
  isAccess,
  isWritten,
  literalText,
  propertyName,
  wrapped,
} from '../syntax/nodes.ts';
import { followCall, followFunctionMember } from './invocations.ts';
import { followListMember } from './items.ts';
import { followMember, thisUsesIn } from './objects.ts';
import { followAwait, followDropped, followPromiseMember } from './promises.ts';
import type { Trace } from './trace.ts';
import { doubted, isFunctionLayer, isPromise, ITEM, opened, outerName, property, type Trail, within } from './trail.ts';

const { SyntaxKind } = ts;

/** Methods of an event emitter that return it. */
const CHAINING = /^(on|once|off|(add|prepend|prependOnce|remove)Listener|removeAllListeners|setMaxListeners)$/;

/** One step, from an expression to what the code right around it does with it. */
export function followExpression(trace: Trace, expression: ts.Expression, trail: Trail): void {
  const node = wrapped(expression);
  const { parent } = node;
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return followDropped(trace, node, trail);
  if (isAccess(parent) && parent.expression === node) return followAccess(trace, parent, trail);
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) return followInvocation(trace, node, parent, trail);
  if (ts.isBinaryExpression(parent)) return followOperand(trace, node, parent, trail);
  if (ts.isAwaitExpression(parent)) return followAwait(trace, parent, trail);
  if (ts.isThrowStatement(parent)) return trace.go({ at: 'throw', node: parent }, trail);
  if (ts.isVariableDeclaration(parent)) return trace.go({ at: 'name', node: parent.name }, trail);
  if (ts.isParameter(parent) || ts.isBindingElement(parent))
    return trace.go({ at: 'name', node: parent.name }, doubted(trail));
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
    const fn = enclosingFunction(node);
    return fn && trace.go({ at: 'return', node: fn }, trail);
  }
  if (ts.isConditionalExpression(parent) && parent.condition !== node) return trace.value(parent, doubted(trail));
  if (isTest(parent)) return trace.noteIfBare({ kind: 'tested' }, node, trail);
  if (ts.isTemplateSpan(parent) && !ts.isTaggedTemplateExpression(parent.parent.parent))
    return trace.note({ kind: 'converted' }, parent.parent, trail);
  if (ts.isSwitchStatement(parent)) {
    const others = parent.caseBlock.clauses.filter(ts.isCaseClause).map((clause) => clause.expression);
    return trace.noteIfBare({ kind: 'compared', others }, parent, trail);
  }
  if (isAccess(parent) || ts.isPrefixUnaryExpression(parent) || ts.isCaseClause(parent))
    return trace.noteIfBare({ kind: 'computed-with' }, parent, trail);
  if (!ts.isTypeNode(parent) && !ts.isQualifiedName(parent)) followIntoStructure(trace, node, trail);
  else if (ts.isHeritageClause(parent.parent) && ts.isClassLike(parent.parent.parent))
    followSubclass(trace, parent.parent, parent.parent.parent, trail);
  // A type that names it says that it may be handed in from anywhere.
  else if (trail.layers[0]?.kind === 'instance') trace.lose('passed', node, trail);
}

function isTest(node: ts.Node): boolean {
  return (
    ts.isIfStatement(node) ||
    ts.isConditionalExpression(node) ||
    ts.isWhileStatement(node) ||
    ts.isDoStatement(node) ||
    ts.isForStatement(node) ||
    ts.isTypeOfExpression(node) ||
    (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken)
  );
}

function followSubclass(
  trace: Trace,
  clause: ts.HeritageClause,
  subclass: ts.ClassLikeDeclaration,
  trail: Trail,
): void {
  const isOfInstance = trail.layers[0]?.kind === 'instance';
  const name = outerName(isOfInstance ? opened(trail) : trail);
  const override = subclass.members.find((member) => name !== undefined && propertyName(member.name) === name);
  if (override) trace.note({ kind: 'lost', why: 'overridden' }, override, trail);
  if (clause.token !== SyntaxKind.ExtendsKeyword) return;
  // A constructor is also called by `super`.
  if (isFunctionLayer(trail.layers[0])) trace.lose('passed', clause, trail);
  if (isOfInstance) trace.go({ at: 'instance', node: subclass }, opened(trail));
  else trace.go({ at: 'declaration', node: subclass }, trail);
}

function followIntoStructure(trace: Trace, node: ts.Expression, trail: Trail): void {
  const { parent } = node;
  const [outer] = trail.layers;
  const module = { at: 'module', node: node.getSourceFile() } as const;
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent) || ts.isPropertyDeclaration(parent))
    return followMember(trace, parent, trail);
  if (ts.isExportSpecifier(parent)) return trace.go(module, within(trail, property(parent.name.text)));
  if (ts.isExportAssignment(parent))
    return trace.go(module, parent.isExportEquals ? trail : within(trail, property('default')));
  if (ts.isSpreadAssignment(parent)) return trace.value(parent.parent, trail);
  if (ts.isArrayLiteralExpression(parent)) {
    const index = parent.elements.indexOf(node);
    return trace.value(
      parent,
      within(trail, parent.elements.some(ts.isSpreadElement) ? ITEM : { kind: 'item', index }),
    );
  }
  if (outer?.kind === 'item' && ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)) {
    for (const { name } of parent.initializer.declarations)
      trace.go({ at: 'name', node: name }, doubted(opened(trail)));
  } else if (outer?.kind === 'item' && ts.isSpreadElement(parent)) {
    const list = parent.parent;
    if (ts.isArrayLiteralExpression(list)) return trace.value(list, within(opened(trail), ITEM));
    const index = (list.arguments?.indexOf(parent) ?? 0) + (outer.index ?? 0);
    trace.go({ at: 'argument', node: list.expression, index, call: list }, doubted(opened(trail)));
  } else trace.lose('passed', node, trail);
}

function followInvocation(trace: Trace, node: ts.Expression, call: ts.CallExpression | ts.NewExpression, trail: Trail) {
  const args: readonly ts.Expression[] = call.arguments ?? [];
  if (call.expression === node) return followCall(trace, call, args, trail);
  const index = args.indexOf(node);
  if (args.slice(0, index).some(ts.isSpreadElement)) trace.lose('passed', node, trail);
  else trace.go({ at: 'argument', node: call.expression, index, call }, trail);
}

function followOperand(trace: Trace, node: ts.Expression, parent: ts.BinaryExpression, trail: Trail): void {
  const isLeft = parent.left === node;
  const operator = ts.tokenToString(parent.operatorToken.kind) ?? '';
  if (operator === ',') return isLeft ? followDropped(trace, node, trail) : trace.value(parent, trail);
  if (/^(&&|\|\||\?\?)?=$/.test(operator) && !isLeft) {
    trace.go({ at: 'target', node: parent.left }, trail);
    return ts.isExpressionStatement(parent.parent) ? undefined : trace.value(parent, trail);
  }
  if (/^(&&|\|\||\?\?)=?$/.test(operator)) {
    if (isLeft) trace.noteIfBare({ kind: 'tested' }, node, trail);
    return isLeft && operator === '&&' ? undefined : trace.value(parent, doubted(trail));
  }
  if (operator === '+' || operator === '+=') return trace.note({ kind: 'converted' }, parent, trail);
  if (operator === 'instanceof') return trace.noteIfBare({ kind: 'tested' }, node, trail);
  const field = operator === 'in' && !isLeft ? literalText(parent.left) : undefined;
  if (field !== undefined) return trace.noteIfBare({ kind: 'read', field }, parent, trail);
  const others = [isLeft ? parent.right : parent.left];
  trace.noteIfBare(
    /^([=!]==?|[<>]=?)$/.test(operator) ? { kind: 'compared', others } : { kind: 'computed-with' },
    parent,
    trail,
  );
}

function followAccess(trace: Trace, access: Access, trail: Trail): void {
  const [outer] = trail.layers;
  const name = accessedName(access);
  if (outer?.kind === 'item') return followListMember(trace, access, name, trail);
  if (name === undefined) {
    trace.note({ kind: 'lost', why: 'computed' }, access, trail);
    if (outer?.kind === 'property' && !isWritten(access)) trace.value(access, doubted(opened(trail)));
  } else if (outer === undefined) followOwnProperty(trace, access, name, trail);
  else if (isPromise(trail)) followPromiseMember(trace, access, name, trail);
  else if (isFunctionLayer(outer)) followFunctionMember(trace, access, name, trail);
  else if (name === (outer.kind === 'instance' ? 'prototype' : outerName(trail))) {
    if (!isWritten(access)) trace.value(access, opened(trail));
    else if (isFunctionLayer(trail.layers[1]) && !trace.wasAssignedTo(access) && !isPlaceholder(access))
      trace.note({ kind: 'lost', why: 'overridden' }, access, trail);
  }
}

function followOwnProperty(trace: Trace, access: Access, field: string, trail: Trail): void {
  if (assignedValue(access)) return;
  if (field === 'hasOwnProperty' || field === 'valueOf') return trace.lose('computed', access, trail);
  trace.note({ kind: 'read', field }, access, trail);
  const call = CHAINING.test(field) ? callOf(access) : undefined;
  if (!call) return;
  trace.value(call, trail);
  // A listener is called with the emitter as `this`.
  for (const listener of call.arguments.filter(ts.isFunctionExpression))
    for (const use of thisUsesIn(listener)) trace.value(use, trail);
}

/** Compiled modules begin with `exports.a = exports.b = void 0`. */
function isPlaceholder(target: ts.Expression): boolean {
  const value = assignedValue(target);
  return (
    value !== undefined && (ts.isVoidExpression(value) || (ts.isBinaryExpression(value) && isPlaceholder(value.left)))
  );
}
