import { ts } from 'ts-morph';
import { definitionsOf } from '../flow/definitions.ts';
import { LIMITS } from '../limits.ts';
import type { CallSite } from '../site.ts';
import type { Binding } from '../syntax/bindings.ts';
import { type FunctionNode, isFunction } from '../syntax/nodes.ts';
import type { Text } from '../text.ts';
import { readJoin } from '../text/joins.ts';
import { textReader } from '../text/text-of.ts';
import { type Frame, source } from '../values/value.ts';
import { callSiteAt } from './call-sites.ts';
import { argumentValuesOf, type Call } from './invocation.ts';
import { readCall, wrapperOf } from './wrappers.ts';

/** One call of one of the project's functions. */
export interface Entry {
  call: ts.CallExpression;
  fn: FunctionNode;
}

/** Reads a call as it is made at the end of a chain of calls, the outermost first. */
export function siteThrough(chain: readonly Entry[], call: Call): CallSite | undefined {
  const reader = textReader();
  const frame = chain.reduce<Frame | undefined>(
    (outer, entry) => ({ fn: entry.fn, args: argumentValuesOf(entry.call, outer, reader.search), outer }),
    undefined,
  );
  return readCall(call, reader, frame);
}

/** The direct call that a call through wrappers ends in. There is none behind a wrapper that the config declares. */
export function innermostSiteOf(site: CallSite): CallSite | undefined {
  if (site.via.length === 0) return site;
  const fn = site.via.length <= LIMITS.wrapperDepth ? site.via.at(-1)?.declaration : undefined;
  const [call] = (fn && isFunction(fn) && wrapperOf(fn)?.calls) || [];
  const inner = call && callSiteAt(call);
  return inner?.via.length === 0 ? inner : undefined;
}

/** Whether the callers of a wrapper write a command, or a part of one, for this parameter. */
export function isCommandParameter(parameter: Binding): boolean {
  return isFunction(parameter.scope) && wrapperOf(parameter.scope)?.parameters.has(parameter) === true;
}

/** The one function of the project that a callee is. */
export function functionCalledBy(callee: ts.Expression): FunctionNode | undefined {
  const { nodes, externals } = definitionsOf(callee);
  const [only, ...others] = new Set(nodes);
  return only && isFunction(only) && only.body && others.length + externals.length === 0 ? only : undefined;
}

/** The text that a list gives when it is joined with spaces. */
export function joinedTextOf(list: ts.Expression): Text {
  return readJoin(source(list), ' ', list, textReader());
}
