import { ts } from 'ts-morph';
import { memoize } from '../collections.ts';
import { indexOf } from '../reach/importers.ts';
import { loadsOf } from '../reach/loads.ts';
import { isAsync } from '../syntax/functions.ts';
import { inventoryOf } from '../syntax/inventory.ts';
import { type Access, callOf, isFunction, literalText, unwrap } from '../syntax/nodes.ts';
import { followOutOf } from './invocations.ts';
import type { Trace } from './trace.ts';
import { isPromise, opened, REJECTED, type Trail, within } from './trail.ts';

/** Methods of a promise that give it back, or one like it: zx's settings, and Bluebird's. */
const SETTINGS = /^(nothrow|quiet|verbose|timeout|stdio|finally|tap|delay|progress)$/;
const LAST_RESORT = /uncaughtException|unhandledRejection/;

export function followAwait(trace: Trace, node: ts.AwaitExpression, trail: Trail): void {
  if (!isPromise(trail)) return trace.value(node, trail);
  trace.note({ kind: 'awaited' }, node, trail);
  trace.go({ at: trail.layers[0]?.kind === 'rejected' ? 'throw' : 'value', node }, opened(trail));
}

export function followDropped(trace: Trace, node: ts.Node, trail: Trail): void {
  if (isPromise(trail)) trace.note({ kind: 'dropped' }, node, trail);
  if (trail.layers[0]?.kind === 'rejected') trace.go({ at: 'throw', node: node.getSourceFile() }, opened(trail));
}

export function followPromiseMember(trace: Trace, access: Access, name: string, trail: Trail): void {
  const call = callOf(access);
  if (call && SETTINGS.test(name)) return trace.value(call, trail);
  if (!call || !/^(then|catch|fail)$/.test(name)) return trace.note({ kind: 'inspected', field: name }, access, trail);
  if (call.arguments.some(ts.isSpreadElement)) return trace.lose('passed', call, trail);
  const [onValue, onError] = name === 'then' ? call.arguments : [undefined, ...call.arguments];
  const handler = trail.layers[0]?.kind === 'rejected' ? onError : onValue;
  if (onValue) trace.note({ kind: 'awaited' }, call, trail);
  if (handler && handler === onError) trace.noteIfBare({ kind: 'caught' }, handler, opened(trail));
  if (handler) trace.go({ at: 'argument', node: handler, index: 0 }, opened(trail));
  // A handler that is not written on the spot may be `undefined`, which passes the outcome on.
  if (!handler || !isFunction(unwrap(handler))) trace.value(call, trail);
}

/** Follows an error from the place where it is thrown. */
export function followThrow(trace: Trace, place: ts.Node, trail: Trail): void {
  if (ts.isSourceFile(place)) return followUncaught(trace, place, trail);
  for (let node = place; !ts.isSourceFile(node); node = node.parent) {
    const { parent } = node;
    if (ts.isTryStatement(parent) && parent.tryBlock === node && parent.catchClause) {
      trace.noteIfBare({ kind: 'caught' }, parent.catchClause.block, trail);
      const caught = parent.catchClause.variableDeclaration;
      return caught && trace.go({ at: 'name', node: caught.name }, trail);
    }
    if (ts.isPropertyDeclaration(parent)) return trace.lose('passed', parent, trail);
    if (isFunction(parent)) {
      const outer = isAsync(parent) ? within(trail, REJECTED) : trail;
      return followOutOf(trace, { kind: isAsync(parent) ? 'returns' : 'throws', fn: parent }, outer);
    }
  }
  // What a module throws as it loads comes out of the `require` or `import()` that loads it.
  const file = place.getSourceFile();
  for (const path of indexOf(file).importersOf(file.fileName)) {
    const importer = trace.load(path);
    for (const load of (importer ? loadsOf(file.fileName, importer) : [])
      .map(({ node }) => node)
      .filter(ts.isCallExpression)) {
      if (load.expression.kind === ts.SyntaxKind.ImportKeyword) trace.value(load, within(trail, REJECTED));
      else if (ts.findAncestor(load, ts.isTryStatement)) trace.go({ at: 'throw', node: load }, trail);
    }
  }
  trace.go({ at: 'throw', node: file }, trail);
}

/** The listeners of every file that may be loaded into one process with this one. */
function followUncaught(trace: Trace, file: ts.SourceFile, trail: Trail): void {
  const index = indexOf(file);
  const sharesProcess = (path: string) => index.sharesProcess(path, file.fileName);
  for (const path of new Set([file.fileName, ...index.filesWith(LAST_RESORT).filter(sharesProcess)])) {
    const listening = path === file.fileName ? file : trace.load(path);
    for (const listener of listening ? lastResortsIn(listening) : [])
      trace.go({ at: 'argument', node: listener, index: 0 }, { ...trail, entries: [] });
  }
}

const lastResortsIn = memoize((file: ts.SourceFile) =>
  inventoryOf(file).calls.flatMap((call) => {
    const [event, listener] = ts.isCallExpression(call) ? call.arguments : [];
    return listener && LAST_RESORT.test(literalText(event) ?? '') ? [listener] : [];
  }),
);
