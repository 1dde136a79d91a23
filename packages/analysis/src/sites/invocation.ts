import { ts } from 'ts-morph';
import { type Method, methodCall } from '../syntax/nodes.ts';
import { argumentsOf, spreadArguments } from '../values/parameter-values.ts';
import { type Frame, type Search, source, type Value } from '../values/value.ts';
import type { CallSite } from '../site.ts';

export type Call = CallSite['node'];

/** The parts of `fn.call(self, …)` or `fn.apply(self, list)`. */
export function indirectCall(node: Call): Method | undefined {
  const method = methodCall(node);
  return method?.name === 'call' || method?.name === 'apply' ? method : undefined;
}

/** The function that is called, be it through `call` or `apply`. */
export function calleeOf(node: Call): ts.Expression {
  return ts.isCallExpression(node) ? (indirectCall(node)?.receiver ?? node.expression) : node.tag;
}

/** The expressions that give that function its arguments. */
export function argumentNodesOf(node: ts.CallExpression): readonly ts.Expression[] {
  return indirectCall(node) ? node.arguments.slice(1) : node.arguments;
}

export function argumentValuesOf(node: ts.CallExpression, frame: Frame | undefined, search: Search): Value[] {
  const nodes = argumentNodesOf(node);
  const [list] = nodes;
  return list && indirectCall(node)?.name === 'apply'
    ? spreadArguments(source(list, frame), search)
    : argumentsOf(nodes, frame, search);
}
