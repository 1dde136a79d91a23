import { ts } from 'ts-morph';
import { type Bounds, usesFrom } from '../flow/follow.ts';
import type { Place, Use } from '../flow/trace.ts';
import { BARE, type Entry, type Layer, REJECTED, type Trail } from '../flow/trail.ts';
import type { CallSite } from '../site.ts';
import { callSiteAt } from '../sites/call-sites.ts';
import { wrapperOf } from '../sites/wrappers.ts';
import { isAccess, isFunction } from '../syntax/nodes.ts';

/** The call that starts the process, and the calls of wrappers by which a site leads to it. */
export interface Outlet {
  site: CallSite;
  /** Absent behind a wrapper that the config declares, of which nothing more is known. */
  direct: CallSite | undefined;
  entries: readonly Entry[];
}

export function outletOf(site: CallSite): Outlet {
  const entries: Entry[] = [];
  let call = site.node;
  for (const { declaration: fn } of site.via) {
    const [inner] = (fn && isFunction(fn) && wrapperOf(fn)?.calls) || [];
    if (!inner || !fn || !isFunction(fn) || !ts.isCallExpression(call)) return { site, direct: undefined, entries };
    entries.unshift({ fn, call });
    call = inner;
  }
  return { site, direct: site.via.length === 0 ? site : callSiteAt(call), entries };
}

function usesAt({ entries }: Outlet, place: Place, ...layers: Layer[]): Use[] {
  return usesFrom(place, { ...BARE, layers, entries });
}

/** The call's own promise, as against one that a function around it makes of its value. */
export const OWN_PROMISE: Layer = { kind: 'fulfilled' };

/** What is done with what the call returns, or with what its promise gives. */
export function usesOfValue(outlet: Outlet): Use[] {
  const { node, api } = outlet.direct ?? outlet.site;
  const isPromised = outlet.direct && (api.form === 'promise' || api.form === 'promised-result');
  return usesAt(outlet, { at: 'value', node }, ...(isPromised ? [OWN_PROMISE] : []));
}

export function usesOfCallbackArgument({ direct, entries }: Outlet, index: number, bounds?: Bounds): Use[] {
  return direct?.callback
    ? usesFrom({ at: 'argument', node: direct.callback, index }, { ...BARE, entries }, bounds)
    : [];
}

/** What is done with an error that the call throws or rejects with. */
export function usesOfThrown(outlet: Outlet): Use[] {
  const { node, api } = outlet.direct ?? outlet.site;
  const isUnknown = !outlet.direct;
  return [
    ...(isUnknown || api.form === 'throws' ? usesAt(outlet, { at: 'throw', node }) : []),
    ...(isUnknown || api.form === 'promise' ? usesAt(outlet, { at: 'value', node }, REJECTED) : []),
  ];
}

export type Read = Use & { field: string };

export function readsIn(uses: readonly Use[]): Read[] {
  return uses.filter((use): use is Read => use.kind === 'read');
}

/** What is done in turn with the property that is read. */
export function usesOfField({ node, trail: { entries } }: Read, bounds?: Bounds): Use[] {
  const trail: Trail = { ...BARE, entries };
  const from = (place: Place) => usesFrom(place, trail, bounds);
  if (isAccess(node)) return from({ at: 'value', node });
  if (ts.isBindingElement(node)) return from({ at: 'name', node: node.name });
  if (ts.isShorthandPropertyAssignment(node)) return from({ at: 'target', node: node.name });
  if (ts.isPropertyAssignment(node)) return from({ at: 'target', node: node.initializer });
  return [{ kind: 'tested', node, trail }];
}

/** Whether more may be done with the value than its reads show. */
export function escapes(uses: readonly Use[]): boolean {
  return uses.some(
    ({ kind }) => kind === 'lost' || kind === 'converted' || kind === 'handed' || kind === 'computed-with',
  );
}

export function isUsed(uses: readonly Use[]): boolean {
  return uses.some(({ kind }) => kind !== 'awaited' && kind !== 'dropped' && kind !== 'inspected' && kind !== 'caught');
}

export function fieldsIn(uses: readonly Use[]): ReadonlySet<string> | 'all' {
  return escapes(uses) ? 'all' : new Set(readsIn(uses).map(({ field }) => field));
}
