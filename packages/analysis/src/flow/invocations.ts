import { ts } from 'ts-morph';
import { isAsync } from '../syntax/functions.ts';
import { type Access, callOf, type FunctionNode } from '../syntax/nodes.ts';
import type { Trace } from './trace.ts';
import {
  doubted,
  type FunctionLayer,
  type Invocation,
  isFunctionLayer,
  opened,
  promised,
  type Trail,
  within,
} from './trail.ts';

export function followReturn(trace: Trace, fn: FunctionNode, trail: Trail): void {
  if (fn.asteriskToken) return trace.lose('passed', fn, trail);
  // A declared return type holds the value to its shape, whatever the callers do with it.
  if (fn.type) trace.note({ kind: 'kept' }, fn, trail);
  if (ts.isGetAccessor(fn)) trace.go({ at: 'declaration', node: fn }, trail);
  else if (ts.isConstructorDeclaration(fn)) followOutOf(trace, { kind: 'returns', fn }, trail);
  else followOutOf(trace, { kind: 'returns', fn }, isAsync(fn) ? promised(trail) : trail);
}

/** Follows a value out of a function: to the call by which it came in, or else to every call. */
export function followOutOf(trace: Trace, layer: FunctionLayer, trail: Trail): void {
  const at = trail.entries.findIndex(({ fn }) => fn === layer.fn);
  const call = trail.entries[at]?.call;
  const outer = within({ ...trail, entries: trail.entries.slice(at + 1) }, layer);
  if (call) followCall(trace, call, call.arguments ?? [], outer);
  else if (ts.isAccessor(layer.fn)) trace.lose('passed', layer.fn, trail);
  else trace.go({ at: 'declaration', node: layer.fn }, outer);
}

/** The expression at hand is called, with these arguments if they can be told. */
export function followCall(
  trace: Trace,
  call: Invocation,
  args: readonly ts.Expression[] | undefined,
  trail: Trail,
): void {
  const [layer] = trail.layers;
  const inner = opened(trail);
  if (layer?.kind === 'instance') return trace.value(call, inner);
  if (!isFunctionLayer(layer)) return trace.noteIfBare({ kind: 'computed-with' }, call, trail);
  trace.markCalled(layer.fn);
  if (layer.kind === 'calls-back') {
    const callback = args?.[layer.parameter];
    if (!args || args.slice(0, layer.parameter + 1).some(ts.isSpreadElement)) trace.lose('passed', call, inner);
    else if (callback) trace.go({ at: 'argument', node: callback, index: layer.index, key: layer.key }, inner);
  } else if (layer.kind === 'called') trace.note({ kind: 'called', args }, call, trail);
  else trace.go({ at: layer.kind === 'throws' ? 'throw' : 'value', node: call }, inner);
}

export function followFunctionMember(trace: Trace, access: Access, name: string, trail: Trail): void {
  const call = callOf(access);
  if (!call) return;
  if (name === 'call') followCall(trace, call, call.arguments.slice(1), doubted(trail));
  else if (name === 'apply') followCall(trace, call, undefined, doubted(trail));
  else if (name === 'bind') {
    if (call.arguments.length > 1) trace.lose('passed', call, trail);
    trace.value(call, call.arguments.length > 1 ? doubted(trail) : trail);
  }
}
