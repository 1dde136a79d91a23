import { ts } from 'ts-morph';
import { memoize } from '../collections.ts';
import { type Binding, bindingOf, isGlobal, referencesTo, writesTo } from '../syntax/bindings.ts';
import { callersOf } from '../syntax/callers.ts';
import { inventoryOf } from '../syntax/inventory.ts';
import { type FunctionNode, isFunction, methodCall, unwrap, wrapped } from '../syntax/nodes.ts';

const DEPTH_LIMIT = 4;
const CALLER_LIMIT = 50;

/** What a called expression may be. */
export type Callee =
  | { kind: 'function'; node: FunctionNode }
  | { kind: 'resolve' | 'reject'; promise: ts.NewExpression }
  | { kind: 'unknown'; node: ts.Expression };

export function calleesOf(expression: ts.Expression, depth = 0): Callee[] {
  const node = unwrap(expression);
  const unknown: Callee = { kind: 'unknown', node };
  if (isFunction(node)) return [{ kind: 'function', node }];
  const binding = ts.isIdentifier(node) ? bindingOf(node) : undefined;
  if (!binding || depth >= DEPTH_LIMIT || writesTo(binding).length > 0) return [unknown];
  const { declaration } = binding;
  if (ts.isFunctionDeclaration(declaration) || ts.isFunctionExpression(declaration)) {
    return declaration.body ? [{ kind: 'function', node: declaration }] : [unknown];
  }
  if (ts.isVariableDeclaration(declaration) && declaration.initializer) {
    return calleesOf(declaration.initializer, depth + 1);
  }
  return (ts.isParameter(declaration) && passedAs(declaration, depth + 1)) || [unknown];
}

function passedAs(parameter: ts.ParameterDeclaration, depth: number): Callee[] | undefined {
  const fn = parameter.parent;
  const index = parametersOf(fn).indexOf(parameter);
  const host = hostOf(fn);
  if (host?.kind === 'executor') return [{ kind: index === 0 ? 'resolve' : 'reject', promise: host.node }];
  const { calls, complete } = callersOf(fn);
  const hasSpread = (call: ts.CallExpression) => call.arguments.some(ts.isSpreadElement);
  if (parameter.dotDotDotToken || calls.length === 0 || calls.length > CALLER_LIMIT || calls.some(hasSpread)) {
    return undefined;
  }
  const given = [...calls.map((call) => call.arguments[index]), parameter.initializer];
  const callees = given.flatMap((argument) => (argument ? calleesOf(argument, depth) : []));
  const { name } = parameter;
  return complete || !ts.isIdentifier(name) ? callees : [...callees, { kind: 'unknown', node: name }];
}

/** Without TypeScript's `this` parameter, which no argument fills. */
export function parametersOf(fn: ts.SignatureDeclaration): readonly ts.ParameterDeclaration[] {
  return fn.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== 'this');
}

/** The parameter that takes an argument, or `unknown` where `arguments` or a rest parameter may read it. */
export function parameterAt(fn: FunctionNode, index: number): ts.ParameterDeclaration | 'unknown' | undefined {
  const parameters = parametersOf(fn);
  const rest = parameters.slice(0, index + 1).find(({ dotDotDotToken }) => dotDotDotToken);
  if (usersOfArguments(fn.getSourceFile()).has(fn) || (rest && isRead(rest))) return 'unknown';
  return rest ? undefined : parameters[index];
}

/** Whether a function that is handed over as a callback may look at one of its arguments. */
export function readsArgument(callback: ts.Expression, index: number): boolean {
  return calleesOf(callback).some((callee) => {
    if (callee.kind === 'unknown') return true;
    if (callee.kind !== 'function') return index === 0 && (callee.kind === 'reject' || !isOnlyAwaited(callee.promise));
    const parameter = parameterAt(callee.node, index);
    return parameter === 'unknown' || (parameter !== undefined && isRead(parameter));
  });
}

/** Whether the promise is waited for, and what it gives is dropped. */
export function isOnlyAwaited(promise: ts.Expression): boolean {
  const { parent } = wrapped(promise);
  return ts.isAwaitExpression(parent) && ts.isExpressionStatement(wrapped(parent).parent);
}

function isRead({ name }: ts.ParameterDeclaration): boolean {
  const binding = ts.isIdentifier(name) ? bindingOf(name) : undefined;
  return !binding || readsOf(binding).length > 0;
}

/** The references that may give the binding's value, which are all but the targets of a plain assignment. */
export const readsOf = memoize((binding: Binding): ts.Identifier[] =>
  referencesTo(binding).filter((reference) => {
    const { parent } = reference;
    const assigned = ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
    return !assigned || parent.left !== reference;
  }),
);

const usersOfArguments = memoize((file: ts.SourceFile) => {
  const owner = (node: ts.Node) => ts.findAncestor(node, (each) => isFunction(each) && !ts.isArrowFunction(each));
  return new Set<ts.Node | undefined>(inventoryOf(file).names.get('arguments')?.map(owner));
});

/** The built-in that calls a function written as its argument. */
export type Host =
  | { kind: 'executor'; node: ts.NewExpression }
  /** `reaction`: then, catch or finally. `iteration`: an Array method. `timer`: it is called from the event loop. */
  | { kind: 'reaction' | 'iteration' | 'timer'; node: ts.CallExpression; name: string };

const REACTIONS = ['then', 'catch', 'finally'];
const ITERATIONS = ['forEach', 'map', 'flatMap', 'filter', 'find', 'findIndex', 'some', 'every', 'reduce'];
const TIMERS = ['setTimeout', 'setInterval', 'setImmediate', 'queueMicrotask'];

export function hostOf(fn: ts.Node): Host | undefined {
  if (!ts.isArrowFunction(fn) && !(ts.isFunctionExpression(fn) && !fn.name)) return undefined;
  const outer = wrapped(fn);
  const node = outer.parent;
  if (ts.isNewExpression(node)) return isGlobal(node.expression, 'Promise') ? { kind: 'executor', node } : undefined;
  if (!ts.isCallExpression(node) || node.expression === outer) return undefined;
  const timer = TIMERS.find((name) => isGlobal(node.expression, name));
  const name = timer ?? methodCall(node)?.name ?? '';
  if (REACTIONS.includes(name)) return { kind: 'reaction', node, name };
  if (node.arguments[0] !== outer) return undefined;
  if (timer) return { kind: 'timer', node, name };
  return ITERATIONS.includes(name) ? { kind: 'iteration', node, name } : undefined;
}

export function isAsync(fn: FunctionNode): boolean {
  return (ts.getCombinedModifierFlags(fn) & ts.ModifierFlags.Async) !== 0;
}
