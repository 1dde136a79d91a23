import { ts } from 'ts-morph';
import { hostOf } from '../host.ts';
import { LIMITS } from '../limits.ts';
import type { Binding } from '../syntax/bindings.ts';
import { parametersOf } from '../syntax/functions.ts';
import { type FunctionNode, isFunction, type Method, methodCall, unwrap, wrapped } from '../syntax/nodes.ts';
import { declaredTypes } from '../types/declared.ts';
import {
  isSpread,
  handedIn,
  type Frame,
  INDEX,
  passedBy,
  type Search,
  source,
  type Source,
  UNDEFINED,
  type Unseen,
  UNSEEN,
  type Value,
} from './value.ts';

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
  const { items, exact } = search.itemsOf(spread);
  const [first] = items;
  return exact
    ? handedIn([spread], items)
    : [{ kind: 'unseen', spread, parameter: first?.kind === 'unseen' ? first.parameter : undefined }];
}

function frameOf(fn: FunctionNode, frame: Frame | undefined): Frame | undefined {
  let call = frame;
  while (call && call.fn !== fn) call = call.outer;
  return call;
}

function argumentFor(parameter: ts.ParameterDeclaration, args: readonly Value[]): Value {
  const index = parametersOf(parameter.parent).indexOf(parameter);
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
    return search.itemsOf(source(method.receiver, frame)).items;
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
    search.resolve(source(receiver, frame)).every((value) => value.kind === 'source' && isArray(value.node))
  );
}

function callerValues(
  parameter: ts.ParameterDeclaration,
  fn: FunctionNode,
  search: Search,
  binding: Binding | undefined,
): Value[] {
  const unseen: Unseen = { kind: 'unseen', parameter: binding };
  if ((binding ? !search.readsCallers(binding) : search.forCallee) || parameter.dotDotDotToken) return [unseen];
  const { invocations, closed } = hostOf(fn).callersOf(fn, search.allCallers ? 'project' : 'file');
  const values = invocations.slice(0, LIMITS.sources).flatMap(({ args, items }) => {
    if (args) return argumentFor(parameter, argumentsOf(args, undefined, search));
    return items && parameter === fn.parameters[0] ? search.itemsOf(source(items)).items : unseen;
  });
  const given = values.map((value) => passedBy(value, 'caller'));
  // Other files may call what is exported, whether or not one does today.
  const isAll = closed && !search.allCallers && given.length > 0 && invocations.length <= LIMITS.sources;
  return isAll ? given : [...given, { ...unseen, hasPeers: given.length > 0 }];
}

/** A default takes the place of `undefined`, which a value that cannot be seen may also be. */
export function withDefault(
  values: Value[],
  initializer: ts.Expression | undefined,
  frame: Frame | undefined,
  search: Search,
): Value[] {
  if (!initializer) return values;
  const outcomes = values.map((value) => search.resolve(value));
  const mayBeMissing = (value: Value) =>
    value.kind === 'source'
      ? ts.isCallExpression(value.node)
      : ['undefined', 'unseen', 'external'].includes(value.kind);
  if (!outcomes.flat().some(mayBeMissing)) return values;
  const present = values.filter((_, index) => !outcomes[index]?.every(({ kind }) => kind === 'undefined'));
  return [...present, source(initializer, frame)];
}
