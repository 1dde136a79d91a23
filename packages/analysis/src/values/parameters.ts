import { ts } from 'ts-morph';
import { LIMITS } from '../limits.ts';
import type { Binding } from '../syntax/bindings.ts';
import { callersOf } from '../syntax/callers.ts';
import { type FunctionNode, isFunction, type Method, methodCall, unwrap, wrapped } from '../syntax/nodes.ts';
import { declaredTypes } from '../types/declared.ts';
import { handedIn, itemsOf } from './lists.ts';
import { resolve } from './resolve.ts';
import {
  type Frame,
  INDEX,
  passedBy,
  type Search,
  source,
  type Source,
  UNDEFINED,
  UNSEEN,
  type Value,
} from './value.ts';
import { withDefault } from './variables.ts';

const ITEM_CALLBACKS = new Set(['forEach', 'map', 'flatMap', 'filter', 'some', 'every', 'find', 'findIndex']);

/** `binding` is the name being asked about, which for a pattern is one of the names inside it. */
export function parameterValues(
  parameter: ts.ParameterDeclaration,
  frame: Frame | undefined,
  search: Search,
  binding: Binding | undefined,
): Value[] {
  const fn = parameter.parent;
  if (!isFunction(fn)) return [UNSEEN];
  const call = frameOf(fn, frame);
  const values = call
    ? [passedBy(argumentFor(parameter, call.args), 'frame')]
    : (callbackValues(parameter, fn, frame, search) ?? callerValues(parameter, fn, search, binding));
  return withDefault(values, parameter.initializer, frame, search);
}

export function argumentsObject(name: ts.Node, frame: Frame | undefined): Value {
  const fn = ts.findAncestor(name, (node): node is FunctionNode => isFunction(node) && !ts.isArrowFunction(node));
  const call = fn && frameOf(fn, frame);
  return call ? { kind: 'arguments', items: call.args.map((item) => passedBy(item, 'frame')), holders: [] } : UNSEEN;
}

/** The arguments of a call, with spread lists written out as far as they are known. */
export function argumentsOf(nodes: readonly ts.Expression[], frame: Frame | undefined, search: Search): Value[] {
  return nodes.flatMap((node) =>
    ts.isSpreadElement(node) ? spreadArguments(source(node.expression, frame), search) : source(node, frame),
  );
}

export function spreadArguments(spread: Source, search: Search): Value[] {
  const { items, exact } = itemsOf(spread, search);
  const [first] = items;
  return exact
    ? handedIn([spread], items)
    : [{ kind: 'unseen', spread, parameter: first?.kind === 'unseen' ? first.parameter : undefined }];
}

export function isSpread(value: Value): boolean {
  return value.kind === 'unseen' && value.spread !== undefined;
}

function frameOf(fn: FunctionNode, frame: Frame | undefined): Frame | undefined {
  let call = frame;
  while (call && call.fn !== fn) call = call.outer;
  return call;
}

function argumentFor(parameter: ts.ParameterDeclaration, args: readonly Value[]): Value {
  const parameters = parameter.parent.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== 'this');
  const index = parameters.indexOf(parameter);
  const earlier = args.slice(0, index).find(isSpread);
  if (earlier) return earlier;
  if (!parameter.dotDotDotToken) return args[index] ?? UNDEFINED;
  return { kind: 'arguments', items: args.slice(index).map((item) => passedBy(item, 'frame')), holders: [] };
}

function callbackValues(
  parameter: ts.ParameterDeclaration,
  fn: FunctionNode,
  frame: Frame | undefined,
  search: Search,
) {
  if (!ts.isArrowFunction(fn) && !ts.isFunctionExpression(fn)) return undefined;
  const method = methodCall(wrapped(fn).parent);
  if (!method || method.call.arguments[0] !== wrapped(fn)) return undefined;
  if (parameter === fn.parameters[1] && ITEM_CALLBACKS.has(method.name) && isList(method, frame, search))
    return [INDEX];
  if (parameter !== fn.parameters[0]) return undefined;
  if (ITEM_CALLBACKS.has(method.name) && !parameter.dotDotDotToken) {
    return itemsOf(source(method.receiver, frame), search).items;
  }
  const promise = unwrap(method.receiver);
  const isImport = ts.isCallExpression(promise) && promise.expression.kind === ts.SyntaxKind.ImportKeyword;
  return method.name === 'then' && isImport ? [source(promise, frame)] : undefined;
}

/** The `forEach` of a Map gives keys where that of a list gives numbers. */
function isList({ name, receiver }: Method, frame: Frame | undefined, search: Search): boolean {
  if (name !== 'forEach') return true;
  const isArray = (node: ts.Node | string) =>
    typeof node !== 'string' && (ts.isArrayLiteralExpression(node) || ts.isArrayTypeNode(node));
  return (
    declaredTypes(receiver).every(isArray) ||
    resolve(source(receiver, frame), search).every((value) => value.kind === 'source' && isArray(value.node))
  );
}

function callerValues(
  parameter: ts.ParameterDeclaration,
  fn: FunctionNode,
  search: Search,
  binding: Binding | undefined,
): Value[] {
  const unseen: Value = { kind: 'unseen', parameter: binding };
  if ((binding ? !search.readsCallers(binding) : search.forCallee) || parameter.dotDotDotToken) return [unseen];
  const { calls, complete } = callersOf(fn);
  const values = calls
    .slice(0, LIMITS.sources)
    .map((call) => passedBy(argumentFor(parameter, argumentsOf(call.arguments, undefined, search)), 'caller'));
  return complete && calls.length > 0 && calls.length <= LIMITS.sources ? values : [...values, unseen];
}
