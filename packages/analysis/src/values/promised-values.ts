import { ts } from 'ts-morph';
import { bindingOf, isGlobal, referencesTo } from '../syntax/bindings.ts';
import { callOf, dottedName, isFunction, methodCall, unwrap } from '../syntax/nodes.ts';
import { resultsOf, returnedValues } from './call-results.ts';
import { limited, type Search, source, type Source, UNDEFINED, UNSEEN, type Value } from './value.ts';

/** What awaiting an expression gives. A promise that cannot be seen into stands for its own value. */
export function awaitedValues(promise: Value, search: Search): Value[] {
  if (promise.kind !== 'source') return [promise];
  const { frame } = promise;
  const node = unwrap(promise.node as ts.Expression);
  const own = source(node, frame);
  const results = ts.isCallExpression(node) ? resultsOf(node, frame, search, true) : undefined;
  if (!search.widely) return results ?? [own];
  return limited(search, [UNSEEN], () => {
    const next = results ?? settledBy(own, search) ?? (ts.isIdentifier(node) ? search.follow(own) : undefined);
    return next?.flatMap((value) => awaitedValues(value, search)) ?? [own];
  });
}

function settledBy({ node, frame }: Source, search: Search): Value[] | undefined {
  const [first] = ts.isCallExpression(node) || ts.isNewExpression(node) ? (node.arguments ?? []) : [];
  if (!first) return undefined;
  if (ts.isNewExpression(node)) {
    const name = isGlobal(node.expression, 'Promise') && isFunction(first) ? first.parameters[0]?.name : undefined;
    const binding = name && ts.isIdentifier(name) ? bindingOf(name) : undefined;
    const calls = binding && referencesTo(binding).map(callOf);
    return calls?.map((call) => (call ? (call.arguments[0] ? source(call.arguments[0], frame) : UNDEFINED) : UNSEEN));
  }
  const method = methodCall(node);
  if (!method) return undefined;
  if (dottedName(method.call.expression) === 'Promise.resolve') return [source(first, frame)];
  const receiver = source(method.receiver, frame);
  if (method.name === 'finally') return [receiver];
  if (method.name !== 'then' && method.name !== 'catch') return undefined;
  const handled = method.call.arguments.flatMap((handler, at) => {
    const given = method.name === 'then' && at === 0 ? awaitedValues(receiver, search) : [UNSEEN];
    return isFunction(handler)
      ? given.flatMap((value) => returnedValues({ fn: handler, args: [value], outer: frame }))
      : UNSEEN;
  });
  return method.name === 'catch' ? [receiver, ...handled] : handled;
}
