import { ts } from 'ts-morph';
import { append, memoize } from '../collections.ts';
import { inventoryOf } from '../syntax/inventory.ts';
import {
  accessedName,
  dottedName,
  type FunctionNode,
  isAccess,
  isFunction,
  literalText,
  methodCall,
  propertyName,
  unwrap,
  walk,
} from '../syntax/nodes.ts';
import { followCall } from './invocations.ts';
import { ITERATION } from './items.ts';
import { followDropped } from './promises.ts';
import type { Trace } from './trace.ts';
import {
  doubted,
  FULFILLED,
  type FunctionLayer,
  type Invocation,
  isFunctionLayer,
  isPromise,
  ITEM,
  opened,
  outerName,
  promised,
  property,
  REJECTED,
  type Trail,
  within,
} from './trail.ts';

/** A call of a function whose body cannot be seen. `name` is that of a global or a package's export. */
export interface Outside {
  callee: ts.Expression;
  name: string | undefined;
  index: number;
  call: Invocation | undefined;
}

/** Functions that give their argument back, as far as its properties go. */
const IDENTITY =
  /^(Object\.(freeze|seal|assign)|Array\.from|Set|zx\.(nothrow|quiet))$|(importStar|importDefault|toESM|interop\w+|promisifyAll)\d*$/;
/** Functions that call back from the event loop. */
const DEFERS = /^(setTimeout|setInterval|setImmediate|queueMicrotask|process\.nextTick|(child_process|fs)\.\w+)$/;
const REACTION = /^(then|catch|finally)$/;
const LISTENER = /^(on|once|addListener|prependListener)$/;
/** Functions that only show what they are given, or make text of it. */
const SHOWS = /^(String|JSON\.stringify|util\.(inspect|format)|\w*Error|console\.\w+|process\.std(out|err)\.write)$/;
const LOG_METHOD = /(^|\.)(log|debug|trace|verbose|info|notice|warn|warning|error|fatal|silly)$/;

/** Functions that take a failing function or promise, to check its error. */
export const ASSERTS = /^assert\b.*\.(throws|rejects)$|(^|\.)expect$/;

export function isShowing(name: string): boolean {
  return SHOWS.test(name) || LOG_METHOD.test(name);
}

/** Follows a value through the language's own functions, and as far as can be told through those of libraries. */
export function followIntoLibrary(trace: Trace, outside: Outside, trail: Trail): void {
  const { callee, index, call } = outside;
  const name = outside.name ?? dottedName(callee) ?? (isAccess(callee) ? `.${accessedName(callee)}` : '');
  const [layer] = trail.layers;
  if (call && isFunctionLayer(layer)) return followCallback(trace, layer, name, call, index, trail);
  if (call && followThroughBuiltIn(trace, name, call, index, trail)) return;
  trace.note({ kind: 'handed', to: name, call }, callee, trail);
  if (isShowing(name) || name === 'Boolean') return;
  trace.lose('passed', callee, trail);
  if (call && isPromise(trail)) trace.value(call, doubted(trail));
  const method = outside.name === undefined && isAccess(callee) ? accessedName(callee) : undefined;
  if (method !== undefined && trail.layers.length === 0) followIntoNamesakes(trace, method, outside, trail);
}

/** Says whether the function is one that is known. */
function followThroughBuiltIn(trace: Trace, name: string, call: Invocation, index: number, trail: Trail): boolean {
  const method = methodCall(call);
  const [first] = call.arguments ?? [];
  if (name === 'Promise.reject') trace.value(call, within(trail, REJECTED));
  else if (name === 'Promise.resolve') trace.value(call, promised(trail));
  else if (name.startsWith('Promise.') && trail.layers[0]?.kind === 'item') followCombined(trace, name, call, trail);
  else if (IDENTITY.test(name)) {
    trace.value(call, trail);
    if (name === 'Object.assign' && first && index > 0) trace.go({ at: 'target', node: first }, trail);
    if (/Default|toESM/.test(name)) trace.value(call, within(trail, property('default')));
  } else if (name.endsWith('Error') && outerName(trail) === 'cause') trace.value(call, trail);
  else if (/^events\.(once|on)$/.test(name) && index === 0)
    trace.noteIfBare({ kind: 'read', field: 'once' }, call, trail);
  else if (method && /^(push|unshift|add|set)$/.test(method.name))
    trace.go({ at: 'target', node: method.receiver }, within(doubted(trail), ITEM));
  else {
    const event = method?.name === 'emit' && index > 0 ? literalText(first) : undefined;
    if (event !== undefined) followEvent(trace, call, event, index - 1, trail);
    return false;
  }
  return true;
}

function followCombined(trace: Trace, name: string, call: Invocation, trail: Trail): void {
  const [position = ITEM, outcome] = trail.layers;
  const value = isPromise(opened(trail)) ? opened(opened(trail)) : opened(trail);
  const isError = outcome?.kind === 'rejected';
  if (name === 'Promise.allSettled')
    trace.value(call, within(value, FULFILLED, position, property(isError ? 'reason' : 'value')));
  else if (isError) trace.value(call, within(value, REJECTED));
  else trace.value(call, name === 'Promise.all' ? within(value, FULFILLED, position) : within(value, FULFILLED));
}

/** Follows a value that comes out of a function, which is itself handed to one that cannot be seen. */
function followCallback(
  trace: Trace,
  layer: FunctionLayer,
  name: string,
  call: Invocation,
  index: number,
  trail: Trail,
) {
  const method = methodCall(call);
  const inner = opened(trail);
  const iterates = index === 0 && method !== undefined && ITERATION.test(method.name);
  const reacts = REACTION.test(method?.name ?? '') || name === 'Promise';
  const isDeferred = DEFERS.test(name) || LISTENER.test(method?.name ?? '');
  if (name === 'util.promisify') {
    trace.lose('passed', call, trail);
    if (layer.kind !== 'calls-back' || layer.index > 1) return;
    trace.markCalled(layer.fn);
    return trace.value(
      call,
      within(inner, { kind: 'returns', fn: layer.fn }, layer.index === 0 ? REJECTED : FULFILLED),
    );
  }
  trace.markCalled(layer.fn);
  if (ASSERTS.test(name)) trace.note({ kind: 'handed', to: name, call }, call, inner);
  if (ROUTE.test(method?.name ?? '') && layer.fn.parameters.length > 1) followIntoMiddleware(trace, layer, call, inner);
  if (layer.kind === 'called') {
    if (iterates) trace.note({ kind: 'called', args: undefined, items: method.receiver }, call, trail);
    else trace.lose('passed', call, trail);
  } else if (layer.kind === 'calls-back') {
    // As with `async.each(list, (item, done) => …, finished)`.
    const last = call.arguments?.slice(index + 1).at(-1);
    trace.lose('passed', call, inner);
    if (last) trace.go({ at: 'argument', node: last, index: layer.index }, inner);
    if (layer.index === 0) trace.value(call, within(inner, REJECTED));
  } else if (layer.kind === 'throws') {
    if (isDeferred) return trace.go({ at: 'throw', node: call.getSourceFile() }, inner);
    if (!reacts) trace.go({ at: 'throw', node: call }, inner);
    if (!iterates) trace.value(call, within(inner, REJECTED));
    if (!iterates && !reacts) followDecorated(trace, call, trail);
  } else if (isDeferred || name === 'Promise' || method?.name === 'forEach') followDropped(trace, call, inner);
  else if (reacts) trace.value(call, promised(inner));
  else if (iterates && /map$/i.test(method.name)) trace.value(call, within(inner, ITEM));
  else if (iterates) trace.noteIfBare({ kind: 'tested' }, call, inner);
  else {
    followCall(trace, call, undefined, doubted(trail));
    followDecorated(trace, call, trail);
  }
}

const MIDDLEWARE = /\(\s*(e|err|error)\b[^,()]*,\s*_?req/;
const ROUTE = /^(get|post|put|patch|delete|all|use)$/;

/** Express hands what a route throws, rejects with or gives to `next` to the functions that take four arguments. */
function followIntoMiddleware(trace: Trace, layer: FunctionLayer, place: ts.Node, trail: Trail): void {
  const isRejected = layer.kind === 'returns' && trail.layers[0]?.kind === 'rejected';
  if (layer.kind === 'called' || (layer.kind === 'returns' && !isRejected)) return;
  const functions = trace.filesWith(MIDDLEWARE, place).flatMap((file) => [...methodsIn(file).values()].flat());
  for (const fn of functions.filter(
    ({ parameters }) => parameters.length === 4 && /^_?req/.test(parameters[1]?.name.getText() ?? ''),
  ))
    trace.go({ at: 'argument', node: fn as ts.Expression, index: 0 }, isRejected ? opened(trail) : trail);
}

/** What a library gives for a function may be another that calls it, as with `memoize`. */
function followDecorated(trace: Trace, call: Invocation, trail: Trail): void {
  trace.lose('passed', call, opened(trail));
  trace.value(call, doubted(trail));
}

/** To the listeners for an event of that name, on any emitter. */
function followEvent(trace: Trace, place: ts.Node, event: string, index: number, trail: Trail): void {
  for (const call of trace.filesWith(event, place).flatMap((file) => inventoryOf(file).calls)) {
    const method = methodCall(call);
    const [heard, listener] = method && LISTENER.test(method.name) ? method.call.arguments : [];
    if (listener && literalText(heard) === event) trace.go({ at: 'argument', node: listener, index }, doubted(trail));
  }
}

/** A method of an object that cannot be seen may be any of the project's that has its name. */
function followIntoNamesakes(trace: Trace, name: string, { callee, index }: Outside, trail: Trail): void {
  if (name in String.prototype || name in Array.prototype || name in RegExp.prototype) return;
  for (const fn of trace.filesWith(name, callee).flatMap((file) => methodsIn(file).get(name) ?? []))
    trace.go({ at: 'argument', node: fn as ts.Expression, index }, doubted(trail));
}

const methodsIn = memoize((file: ts.SourceFile) => {
  const methods = new Map<string | undefined, FunctionNode[]>();
  walk(file, (node) => {
    if (!isFunction(node)) return true;
    const holder = ts.isBinaryExpression(node.parent) ? unwrap(node.parent.left) : undefined;
    append(
      methods,
      holder && isAccess(holder) ? accessedName(holder) : propertyName(ts.getNameOfDeclaration(node)),
      node,
    );
    return true;
  });
  return methods;
});
