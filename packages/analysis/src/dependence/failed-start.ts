import { ts } from 'ts-morph';
import type { Sign } from '../dependence.ts';
import type { Use } from '../flow/trace.ts';
import { isShowing } from '../flow/unseen-callees.ts';
import { bindingOf } from '../syntax/bindings.ts';
import { callOf, dottedName, enclosingFunction, isAccess, isFunction, unwrap, walk } from '../syntax/nodes.ts';
import { type Listener, listenersIn } from './child.ts';
import type { FailureParts } from './failure-parts.ts';
import { readsIn } from './outlets.ts';
import { firstSign, sign, withTexts } from './signs.ts';

// A shell that cannot find a program complains on stderr and exits. Node alone gives an error, and nothing else.

/** Where stderr is what tells of a failure: it is tested in a function that sees neither the error nor the status. */
export function stderrAsVerdict({ whole, ofEnding, ofOutput }: FailureParts): Sign | undefined {
  const told = [...whole, ...ofEnding.flatMap(({ uses }) => uses)].filter(({ kind }) => kind !== 'kept');
  const informed = new Set(told.map(({ node }) => enclosingFunction(node)));
  const stderr = withTexts(ofOutput.flatMap(({ field, uses }) => (field === 'stderr' ? uses : [])));
  return firstSign(stderr, '`stderr`', (use) =>
    testsEmptiness(use) && !informed.has(enclosingFunction(use.node)) ? 'is taken for the failure' : undefined,
  );
}

function testsEmptiness(use: Use): boolean {
  if (use.kind !== 'tested') return use.kind === 'compared' || (use.kind === 'read' && use.field === 'length');
  const { parent } = use.node;
  const hasDefaultText = ts.isBinaryExpression(parent) && ts.isStringLiteralLike(parent.right);
  return !hasDefaultText;
}

/** Where the child alone is watched. `isNoticed`: the error or the status is taken in some other way. */
export function watchedForEnd(child: readonly Use[], isNoticed: boolean): Sign | undefined {
  const listeners = listenersIn(child);
  const errorListeners = listeners.filter(({ event }) => event === 'error');
  // `once(child, 'exit')` rejects at an error.
  const exit = listeners.find(({ event, read }) => event === 'exit' && isAccess(read.node));
  if (exit && errorListeners.every(onlyShows)) return sign(exit.read.node, 'the `exit` event is waited for');
  const atError = errorListeners.flatMap(callbacksOf);
  const twice = listeners.find(
    (each) => each.event === 'close' && callbacksOf(each).some((name) => atError.includes(name)),
  );
  if (twice) return sign(twice.read.node, 'the same function is called at `error` and at `close`');
  const stderr = readsIn(child).find(({ field }) => field === 'stderr');
  if (!stderr || isNoticed || errorListeners.length > 0) return undefined;
  return sign(stderr.node, "only the child's `stderr` tells of a failure");
}

/** Whether a listener does no more than log, so that it cannot stand in for another. */
function onlyShows(listener: Listener): boolean {
  const handler = handlerOf(listener);
  if (!handler || !isFunction(handler)) return handler !== undefined && isLogger(handler);
  const { body } = handler;
  const steps = body && ts.isBlock(body) ? body.statements : [body];
  return steps.every((step) => {
    const call = step && ts.isExpressionStatement(step) ? step.expression : step;
    return call !== undefined && ts.isCallExpression(call) && isLogger(call.expression);
  });
}

/** The names of the functions that a listener calls, but for those that settle a promise, which may be called twice. */
function callbacksOf(listener: Listener): string[] {
  const handler = handlerOf(listener);
  const callees = handler ? [handler] : [];
  if (handler && isFunction(handler))
    walk(handler, (node) => {
      if (ts.isCallExpression(node)) callees.push(node.expression);
      return true;
    });
  const settles = (name: ts.Identifier) => {
    const declaration = bindingOf(name)?.declaration;
    return declaration !== undefined && ts.isParameter(declaration) && ts.isNewExpression(declaration.parent.parent);
  };
  return callees.flatMap((callee) =>
    ts.isIdentifier(callee) && bindingOf(callee) && !settles(callee) && !isLogger(callee) ? callee.text : [],
  );
}

function handlerOf({ read: { node } }: Listener): ts.Expression | undefined {
  const given = isAccess(node) ? callOf(node)?.arguments[1] : undefined;
  return given && unwrap(given);
}

function isLogger(callee: ts.Expression): boolean {
  return isShowing(dottedName(callee) ?? '');
}

/** Where the `null` that `spawnSync` gives in place of output would become the word "null". */
export function stdoutAsText({ ofOutput }: FailureParts): Sign | undefined {
  const stdout = ofOutput.flatMap(({ field, uses }) => (field === 'stdout' ? uses : []));
  return firstSign(stdout, "the result's `stdout`", (use) =>
    use.kind === 'converted' || (use.kind === 'handed' && use.to === 'String') ? 'is made into text' : undefined,
  );
}
