import { ts } from 'ts-morph';
import { bindingOf, hasExportModifier, isGlobal } from '../syntax/bindings.ts';
import { callersOf } from '../syntax/callers.ts';
import {
  type Access,
  accessedName,
  assignedValue,
  callOf,
  dottedName,
  type FunctionNode,
  isAccess,
  literalText,
  propertyName,
  unwrap,
  walk,
  wrapped,
} from '../syntax/nodes.ts';
import { calleesOf, hostOf, isAsync, parameterAt, readsOf } from './functions.ts';
import { positionOf } from './positions.ts';
import { followFulfilled, followRejected, followThrow } from './promises.ts';
import type { Trace } from './trace.ts';
import { externalName } from '../values/search.ts';

type Follow = (trace: Trace, expression: ts.Expression) => void;

/** Globals that only make text of their arguments. */
const PRINTERS = /^(console\.\w+|String|JSON\.stringify|(Type|Range)?Error)$/;
/** Methods of an event emitter that return it. */
const CHAINING = /^(on|once|off|(add|prepend|prependOnce|remove)Listener|removeAllListeners|setMaxListeners)$/;

/** Follows an object, or any value that is not a promise, from an expression that gives it. */
export function followValue(trace: Trace, expression: ts.Expression): void {
  const position = positionOf(expression);
  if (position.kind === 'discarded') return;
  if (position.kind === 'passed') {
    trace.used ||= position.tested;
    return trace.next(followValue, position.node);
  }
  if (position.kind === 'returned') return followReturn(trace, position.fn);
  const node = wrapped(expression);
  if (ts.isAwaitExpression(node.parent)) return trace.next(followValue, node.parent);
  trace.used = true;
  if (position.kind === 'converted') trace.shown = true;
  else if (position.kind === 'declared') followName(trace, position.name);
  else if (position.kind === 'assigned') followAssignment(trace, position.node);
  else if (position.kind === 'other') followOtherUse(trace, node);
}

function followOtherUse(trace: Trace, node: ts.Expression): void {
  const { parent } = node;
  if (isAccess(parent) && parent.expression === node) return followAccess(trace, parent);
  if (ts.isThrowStatement(parent)) return trace.next(followThrow, parent);
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    const args: readonly ts.Expression[] = parent.arguments ?? [];
    const index = args.indexOf(node);
    if (index < 0 || args.slice(0, index).some(ts.isSpreadElement)) return trace.escape();
    if (index === 0 && /^events\.(once|on)$/.test(externalName(parent.expression) ?? ''))
      return void trace.reads.push({ field: 'once', node: parent });
    return followArgument(trace, parent.expression, index);
  }
  if (!ts.isBinaryExpression(parent)) return trace.escape();
  const { kind } = parent.operatorToken;
  const field = kind === ts.SyntaxKind.InKeyword && parent.right === node ? literalText(parent.left) : undefined;
  if (field !== undefined) trace.reads.push({ field, node: parent });
  else if (kind !== ts.SyntaxKind.InstanceOfKeyword || !isGlobal(parent.right, 'Error')) trace.escape();
}

function followAccess(trace: Trace, access: Access): void {
  const field = accessedName(access);
  if (field === undefined || field === 'hasOwnProperty' || field === 'valueOf') return trace.escape();
  if (assignedValue(access)) return;
  trace.reads.push({ field, node: access });
  const call = callOf(access);
  if (!call || !CHAINING.test(field)) return;
  trace.next(followValue, call);
  if (call.arguments.some(usesThis)) trace.escape();
}

/** A listener is called with the emitter as `this`. */
function usesThis(listener: ts.Expression): boolean {
  let found = false;
  for (const callee of calleesOf(listener)) {
    if (callee.kind !== 'function' || ts.isArrowFunction(callee.node)) continue;
    walk(callee.node, (node) => !(found ||= node.kind === ts.SyntaxKind.ThisKeyword));
  }
  return found;
}

/** Follows a value into the functions that `callee` may be. */
export function followArgument(trace: Trace, callee: ts.Expression, index: number): void {
  for (const target of calleesOf(callee)) {
    if (target.kind === 'unknown') followIntoUnknown(trace, target.node);
    else if (target.kind === 'function') {
      const parameter = parameterAt(target.node, index);
      if (parameter === 'unknown') trace.escape();
      else if (parameter) followName(trace, parameter.name);
    } else if (index === 0) {
      trace.used = true;
      trace.next(target.kind === 'resolve' ? followFulfilled : followRejected, target.promise);
    }
  }
}

function followIntoUnknown(trace: Trace, callee: ts.Expression): void {
  const name = globalName(callee) ?? '';
  const call = callOf(callee);
  trace.used = true;
  if (PRINTERS.test(name)) trace.shown = true;
  else if (call && name === 'Promise.reject') trace.next(followRejected, call);
  else if (call && name === 'Promise.resolve') trace.next(followFulfilled, call);
  else if (name !== 'Boolean') trace.escape();
}

/** `a.b.c`, where `a` is a global. */
export function globalName(expression: ts.Expression): string | undefined {
  let root = unwrap(expression);
  while (isAccess(root)) root = unwrap(root.expression);
  return ts.isIdentifier(root) && !bindingOf(root) ? dottedName(expression) : undefined;
}

export function followName(trace: Trace, name: ts.BindingName): void {
  trace.used = true;
  if (ts.isIdentifier(name)) return followVariable(trace, name, followValue);
  if (ts.isArrayBindingPattern(name)) return trace.escape();
  for (const node of name.elements) {
    const field = node.dotDotDotToken ? undefined : propertyName(node.propertyName ?? node.name);
    if (field === undefined) trace.escape();
    else trace.reads.push({ field, node });
  }
}

export function followVariable(trace: Trace, name: ts.Identifier, follow: Follow): void {
  const binding = bindingOf(name);
  if (!binding || hasExportModifier(binding)) trace.escape();
  for (const reference of binding ? readsOf(binding) : []) trace.next(follow, reference);
}

function followAssignment(trace: Trace, assignment: ts.BinaryExpression): void {
  const target = unwrap(assignment.left);
  trace.next(followValue, assignment);
  if (ts.isIdentifier(target)) return followVariable(trace, target, followValue);
  if (!ts.isObjectLiteralExpression(target)) return trace.escape();
  for (const node of target.properties) {
    const field = propertyName(node.name);
    if (field === undefined) trace.escape();
    else trace.reads.push({ field, node });
  }
}

function followReturn(trace: Trace, fn: FunctionNode): void {
  if (dropsResult(fn)) return;
  trace.used = true;
  const host = hostOf(fn);
  if (host?.kind === 'reaction') return trace.next(followFulfilled, host.node);
  followCallers(trace, fn, isAsync(fn) ? followFulfilled : followValue);
}

/** Whether the built-in that calls the function ignores what it returns. */
export function dropsResult(fn: FunctionNode): boolean {
  const host = hostOf(fn);
  return host !== undefined && (host.kind === 'executor' || host.kind === 'timer' || host.name === 'forEach');
}

export function followCallers(trace: Trace, fn: FunctionNode, follow: Follow): void {
  const { calls, complete } = callersOf(fn);
  if (!complete || fn.asteriskToken) trace.escape();
  for (const call of calls) trace.next(follow, call);
}
