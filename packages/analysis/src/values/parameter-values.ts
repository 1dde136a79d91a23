import { ts } from 'ts-morph';
import { hostOf } from '../host.ts';
import { LIMITS } from '../limits.ts';
import { isInTest } from '../reach/importers.ts';
import type { Binding } from '../syntax/bindings.ts';
import { parametersOf } from '../syntax/functions.ts';
import {
  dottedName,
  literalText,
  type FunctionNode,
  isFunction,
  type Method,
  methodCall,
  unwrap,
  wrapped,
} from '../syntax/nodes.ts';
import { declaredTypes } from '../types/declared.ts';
import { deferredArguments } from './deferred-arguments.ts';
import { partOfMap } from './map-parts.ts';
import {
  isSpread,
  handedIn,
  externalCallee,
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
  const deferred = search.widely && !call ? deferredArguments(fn) : [];
  const later = deferred.flatMap((args) => args[parametersOf(fn).indexOf(parameter)] ?? []);
  const all = [...values, ...later.filter((node) => !ts.isSpreadElement(node)).map((node) => source(node))];
  return withDefault(all, parameter.initializer, frame, search);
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

/** What the language or Node hands to a function that is written as an argument. */
function callbackValues(
  parameter: ts.ParameterDeclaration,
  fn: FunctionNode,
  frame: Frame | undefined,
  search: Search,
): Value[] | undefined {
  const call = ts.isArrowFunction(fn) || ts.isFunctionExpression(fn) ? wrapped(fn).parent : undefined;
  if (!call || !ts.isCallExpression(call) || parameter.dotDotDotToken) return undefined;
  const position = fn.parameters.indexOf(parameter);
  const method = methodCall(call);
  if (method && call.arguments[0]?.pos === fn.pos) {
    const receiver = source(method.receiver, frame);
    const ofMap =
      method.name === 'forEach' && position < 2 && partOfMap(receiver, position === 0 ? 'values' : 'keys', search);
    if (ofMap) return ofMap.items;
    if (method.name === 'reduce' && position === 1 && search.widely) return search.itemsOf(receiver).items;
    if (ITEM_CALLBACKS.has(method.name) && position === 0) return search.itemsOf(receiver).items;
    if (ITEM_CALLBACKS.has(method.name)) return position === 1 && isList(method, frame, search) ? [INDEX] : undefined;
    const promise = unwrap(method.receiver);
    const isImport = ts.isCallExpression(promise) && promise.expression.kind === ts.SyntaxKind.ImportKeyword;
    if (method.name === 'then' && position === 0 && (isImport || search.widely)) return search.awaited(receiver);
  }
  return !search.forCallee && isGivenOutput(source(call, frame), position, search)
    ? [{ kind: 'unseen', origin: { kind: 'output', call: source(call, frame) } }]
    : undefined;
}

const CALLS_BACK_WITH_TEXT =
  /^((child_process|shelljs|@debash\/runtime)\.exec\w*|(fs|fs-extra|graceful-fs)\.readFile)$/;

function isGivenOutput(call: Source, position: number, search: Search): boolean {
  if (position > 0) return CALLS_BACK_WITH_TEXT.test(externalCallee(call, search) ?? '');
  const method = methodCall(call.node);
  return (
    /(^|\.)std(out|err)$/.test((method && dottedName(method.receiver)) ?? '') &&
    literalText(method?.call.arguments[0]) === 'data'
  );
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
  const own = hostOf(fn).callersOf(fn, 'file');
  if (search.widely && !own.closed && search.widened.size < LIMITS.wideCallers) search.widened.add(fn);
  const { invocations, closed } = search.widened.has(fn) ? hostOf(fn).callersOf(fn, 'project') : own;
  const values = invocations.slice(0, LIMITS.sources).flatMap(({ args, items }) => {
    if (args) return argumentFor(parameter, argumentsOf(args, undefined, search));
    return items && parameter === fn.parameters[0] ? search.itemsOf(source(items)).items : unseen;
  });
  const given = values.map((value) => passedBy(value, 'caller'));
  // Other files may call what is exported, whether or not one does today.
  const isAll = closed && given.length > 0 && invocations.length <= LIMITS.sources;
  if (isAll && own.closed) return given;
  const isSpare = isAll && invocations.some(({ node }) => isInUse(node, fn));
  return [...given, { ...unseen, hasPeers: given.length > 0, isSpare }];
}

/** Whether the call shows what the function is exported for. One from a test, or from its own file, does not. */
function isInUse(call: ts.Node, fn: FunctionNode): boolean {
  return call.getSourceFile().fileName !== fn.getSourceFile().fileName && (isInTest(fn) || !isInTest(call));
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
