import { ts } from 'ts-morph';
import { memoize } from '../collections.ts';
import { inventoryOf } from '../syntax/inventory.ts';
import {
  accessedName,
  callOf,
  type FunctionNode,
  isAccess,
  isFunction,
  literalText,
  unwrap,
  wrapped,
} from '../syntax/nodes.ts';
import { hostOf, isAsync } from './functions.ts';
import { positionOf } from './positions.ts';
import type { Trace } from './trace.ts';
import {
  dropsResult,
  followArgument,
  followCallers,
  followName,
  followValue,
  followVariable,
  globalName,
} from './values.ts';
import { externalName } from '../values/search.ts';

type Outcome = 'fulfilled' | 'rejected';

const HANDLER_INDEX: Record<'then' | 'catch' | 'finally', Partial<Record<Outcome, number>>> = {
  then: { fulfilled: 0, rejected: 1 },
  catch: { rejected: 0 },
  finally: {},
};

/** Methods of zx's promise that give it back. */
const SETTINGS = /^(nothrow|quiet|verbose|timeout|stdio)$/;

/** Follows the value that a promise gives. */
export function followFulfilled(trace: Trace, promise: ts.Expression): void {
  followPromise(trace, promise, 'fulfilled');
}

/** Follows the error that a promise rejects with. */
export function followRejected(trace: Trace, promise: ts.Expression): void {
  followPromise(trace, promise, 'rejected');
}

const followerOf = (outcome: Outcome) => (outcome === 'fulfilled' ? followFulfilled : followRejected);

function followPromise(trace: Trace, promise: ts.Expression, outcome: Outcome): void {
  const follow = followerOf(outcome);
  const position = positionOf(promise);
  switch (position.kind) {
    case 'discarded':
      return outcome === 'rejected' ? followUncaught(trace, promise) : undefined;
    case 'tested':
      return;
    case 'passed':
      return trace.next(follow, position.node);
    case 'returned':
      return followReturned(trace, position.fn, outcome);
    case 'declared':
      return ts.isIdentifier(position.name) ? followVariable(trace, position.name, follow) : lose(trace);
    case 'assigned': {
      const target = unwrap(position.node.left);
      trace.next(follow, position.node);
      return ts.isIdentifier(target) ? followVariable(trace, target, follow) : lose(trace);
    }
    default:
      return followOtherUse(trace, wrapped(promise), outcome);
  }
}

function followOtherUse(trace: Trace, promise: ts.Expression, outcome: Outcome): void {
  const { parent } = promise;
  if (ts.isAwaitExpression(parent)) return trace.next(outcome === 'fulfilled' ? followValue : followThrow, parent);
  if (ts.isArrayLiteralExpression(parent)) return followList(trace, parent, outcome, parent.elements.indexOf(promise));
  if (ts.isCallExpression(parent) && /^zx\.(nothrow|quiet)$/.test(externalName(parent.expression) ?? ''))
    return trace.next(followerOf(outcome), parent);
  const reaction = isAccess(parent) ? callOf(parent) : undefined;
  const name = isAccess(parent) ? accessedName(parent) : undefined;
  if (reaction && SETTINGS.test(name ?? '')) return trace.next(followerOf(outcome), reaction);
  if (!reaction || (name !== 'then' && name !== 'catch' && name !== 'finally')) return lose(trace);
  if (reaction.arguments.some(ts.isSpreadElement)) return trace.escape();
  const index = HANDLER_INDEX[name][outcome];
  const handler = index === undefined ? undefined : reaction.arguments[index];
  if (handler) followArgument(trace, handler, 0);
  // A handler that is not written on the spot may be `undefined`, which passes the outcome on.
  if (!handler || !isFunction(unwrap(handler))) trace.next(followerOf(outcome), reaction);
}

/** Follows a promise that stands in a list, at `index` where that is known. */
function followList(trace: Trace, list: ts.Expression, outcome: Outcome, index?: number): void {
  const call = wrapped(list).parent;
  const combinator = ts.isCallExpression(call) ? globalName(call.expression) : undefined;
  if (!ts.isCallExpression(call) || !combinator?.startsWith('Promise.')) return lose(trace);
  if (combinator === 'Promise.race' || (combinator === 'Promise.all' && outcome === 'rejected')) {
    return trace.next(followerOf(outcome), call);
  }
  const awaited = wrapped(call).parent;
  const position = ts.isAwaitExpression(awaited) && combinator !== 'Promise.any' ? positionOf(awaited) : undefined;
  if (position?.kind === 'discarded') return;
  const shifted = ts.isArrayLiteralExpression(list) && list.elements.some(ts.isSpreadElement);
  const pattern = position?.kind === 'declared' && combinator === 'Promise.all' && !shifted ? position.name : undefined;
  const element = pattern && index !== undefined && ts.isArrayBindingPattern(pattern) && pattern.elements[index];
  if (element && ts.isBindingElement(element) && !element.dotDotDotToken) followName(trace, element.name);
  else trace.escape();
}

/** Follows the outcome of the promise that a function returns. */
function followReturned(trace: Trace, fn: FunctionNode, outcome: Outcome): void {
  const host = hostOf(fn);
  if (dropsResult(fn)) return outcome === 'rejected' ? followUncaught(trace, fn) : undefined;
  // A declared return type holds the value to its shape, whatever the callers do with it.
  trace.used ||= fn.type !== undefined;
  if (host?.kind === 'reaction') trace.next(followerOf(outcome), host.node);
  else if (host?.kind === 'iteration' && host.name === 'map') followList(trace, host.node, outcome);
  else followCallers(trace, fn, followerOf(outcome));
}

/** Follows an error from the place where it is thrown. */
export function followThrow(trace: Trace, place: ts.Node): void {
  for (let node = place; !ts.isSourceFile(node); node = node.parent) {
    const { parent } = node;
    if (ts.isTryStatement(parent) && parent.tryBlock === node && parent.catchClause) {
      const caught = parent.catchClause.variableDeclaration;
      return caught && followName(trace, caught.name);
    }
    if (ts.isPropertyDeclaration(parent)) return trace.escape();
    if (isFunction(parent)) return trace.next(followThrowFrom, parent);
  }
  followUncaught(trace, place);
}

function followThrowFrom(trace: Trace, fn: FunctionNode): void {
  const host = hostOf(fn);
  if (isAsync(fn)) followReturned(trace, fn, 'rejected');
  else if (!host || fn.asteriskToken) followCallers(trace, fn, followThrow);
  else if (host.kind === 'timer') followUncaught(trace, fn);
  else trace.next(host.kind === 'iteration' ? followThrow : followRejected, host.node);
}

function followUncaught(trace: Trace, place: ts.Node): void {
  trace.next(followLastResort, place.getSourceFile());
}

function followLastResort(trace: Trace, file: ts.SourceFile): void {
  for (const listener of lastResortsIn(file)) followArgument(trace, listener, 0);
}

const lastResortsIn = memoize((file: ts.SourceFile) =>
  inventoryOf(file).calls.flatMap((call) => {
    const [event, listener] = ts.isCallExpression(call) ? call.arguments : [];
    return listener && /^(uncaughtException|unhandledRejection)/.test(literalText(event) ?? '') ? [listener] : [];
  }),
);

function lose(trace: Trace): void {
  trace.promiseInspected = true;
  trace.escape();
}
