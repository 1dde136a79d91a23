import { ts } from 'ts-morph';
import type { ChildDependence } from '../dependence.ts';
import { usesFrom } from '../flow/follow.ts';
import type { Use } from '../flow/trace.ts';
import { FULFILLED, REJECTED, within } from '../flow/trail.ts';
import { indexOf } from '../reach/importers.ts';
import { callOf, isAccess, literalText } from '../syntax/nodes.ts';
import { escapes, fieldsIn, isUsed, type Outlet, OWN_PROMISE, type Read, readsIn, usesOfField } from './outlets.ts';

const ADDS_LISTENER = /^(on|once|addListener|prependListener|prependOnceListener)$/;
/** The names under which a promise has its child. */
const CHILD = /^(child|childProcess|nodeChildProcess)$/;
const TAKES_CHILD = /(?<!this)\.child(Process)?\b(?![(:]|\s*=[^=])|\{\s*child(Process)?\s*\}\s*=/;
const STREAMS = ['stdout', 'stderr', 'output'];

/** What is done with the child, given what is done with the call's value. */
export function usesOfChild({ direct, site }: Outlet, value: readonly Use[]): Use[] {
  const form = direct?.api.form;
  if (form === 'child' || form === 'callback') return [...value];
  // A library's promise may be the child as well.
  return value.flatMap((use): Use[] => {
    if (use.trail.layers[0] !== OWN_PROMISE) return [];
    if (use.kind === 'inspected') return CHILD.test(use.field) ? usesOfField(use) : [{ ...use, kind: 'read' }];
    if (use.kind !== 'lost' || use.why !== 'passed') return [];
    const isChildItself = !/^child.process/.test(site.api.module);
    return isChildItself || indexOf(site.node).filesWith(TAKES_CHILD).length > 0 ? [use] : [];
  });
}

export function childDependence(uses: readonly Use[]): ChildDependence {
  const isDrained = (read: Read) => STREAMS.includes(read.field) && drains(usesOfField(read));
  return {
    held: isUsed(uses),
    hearsErrors: listenersIn(uses).some(({ event }) => event === 'error'),
    fields: fieldsIn(uses),
    drains: escapes(uses)
      ? 'all'
      : new Set(
          readsIn(uses)
            .filter(isDrained)
            .map(({ field }) => field),
        ),
  };
}

function drains(stream: readonly Use[]): boolean {
  const hearsData = listenersIn(stream).some(
    ({ event }) => event === undefined || event === 'data' || event === 'readable',
  );
  const isConsumed = ({ field, node }: Read) =>
    !ADDS_LISTENER.test(field) && (field !== 'setEncoding' || !ts.isExpressionStatement(node.parent.parent));
  return escapes(stream) || hearsData || readsIn(stream).some(isConsumed);
}

export interface Listener {
  /** Absent where it is not written on the spot, and so may be any. */
  event: string | undefined;
  read: Read;
}

/** `once(emitter, event)` counts as one. */
export function listenersIn(uses: readonly Use[]): Listener[] {
  return readsIn(uses).flatMap((read) => {
    const { field, node } = read;
    if (!ADDS_LISTENER.test(field)) return [];
    const name = ts.isCallExpression(node)
      ? node.arguments[1]
      : isAccess(node)
        ? callOf(node)?.arguments[0]
        : undefined;
    return [{ event: literalText(name), read }];
  });
}

export function hearsEnd({ event }: Listener): boolean {
  return event === undefined || event === 'close' || event === 'exit';
}

/** What a listener does with one of the things that its event gives. */
export function usesOfEvent({ event, read: { node, trail } }: Listener, index: number): Use[] {
  if (ts.isCallExpression(node)) {
    const layers = event === 'error' ? [REJECTED] : [FULFILLED, { kind: 'item', index } as const];
    return usesFrom({ at: 'value', node }, within(trail, ...layers));
  }
  const handler = isAccess(node) ? callOf(node)?.arguments[1] : undefined;
  return handler
    ? usesFrom({ at: 'argument', node: handler, index }, trail)
    : [{ kind: 'lost', why: 'passed', node, trail }];
}
