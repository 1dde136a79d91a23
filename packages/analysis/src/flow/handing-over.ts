import { ts } from 'ts-morph';
import { LIMITS } from '../limits.ts';
import { type Binding, bindingOf, isGlobal } from '../syntax/bindings.ts';
import { argumentsUsesIn, parametersOf, readsOf } from '../syntax/functions.ts';
import {
  accessedName,
  dottedName,
  type FunctionNode,
  isAccess,
  isFunction,
  methodCall,
  propertyName,
  unwrap,
  wrapped,
} from '../syntax/nodes.ts';
import { definitionsOf } from './definitions.ts';
import { followOutOf } from './invocations.ts';
import { followIntoLibrary } from './unseen-callees.ts';
import type { Place, Trace } from './trace.ts';
import { doubted, type Invocation, promised, REJECTED, type Trail, within } from './trail.ts';

type Handing = Extract<Place, { at: 'argument' }>;

/** Follows a value into all that the function it is handed to may be. */
export function followArgument(trace: Trace, handing: Handing, trail: Trail): void {
  const { node, index, call, key } = handing;
  const indirect = call && methodCall(call);
  if (indirect?.name === 'call' && index > 0)
    return trace.go({ at: 'argument', node: indirect.receiver, index: index - 1 }, trail);
  const { nodes, externals, parameters, open } = definitionsOf(node, key);
  const functions = nodes.flatMap((each) =>
    ts.isClassLike(each) ? constructorsOf(each) : isFunction(each) ? [each] : [],
  );
  for (const fn of functions) followIntoFunction(trace, fn, index, call, trail);
  for (const parameter of parameters) followIntoCallback(trace, parameter, handing, trail);
  const isKnown = functions.length + parameters.length > 0 || (nodes.length === 0 && !open);
  const names = externals.length > 0 || isKnown ? externals : [undefined];
  for (const name of names) followIntoLibrary(trace, { callee: unwrap(node), name, index, call }, trail);
}

function constructorsOf(owner: ts.ClassLikeDeclaration): FunctionNode[] {
  return owner.members.filter(ts.isConstructorDeclaration).filter(({ body }) => body);
}

function followIntoFunction(trace: Trace, fn: FunctionNode, index: number, call: Invocation | undefined, given: Trail) {
  const entries = call ? [{ fn, call }, ...given.entries.filter((entry) => entry.fn !== fn)] : given.entries;
  const trail = doubted({ ...given, entries: entries.slice(0, LIMITS.entries) });
  for (const use of argumentsUsesIn(fn)) trace.value(use, within(trail, { kind: 'item', index }));
  const parameters = parametersOf(fn);
  const rest = parameters.slice(0, index + 1).findIndex(({ dotDotDotToken }) => dotDotDotToken);
  const name = parameters[rest < 0 ? index : rest]?.name;
  if (!name || (ts.isIdentifier(name) && isUnread(name))) return;
  trace.go({ at: 'name', node: name }, rest < 0 ? trail : within(trail, { kind: 'item', index: index - rest }));
}

function isUnread(name: ts.Identifier): boolean {
  const binding = bindingOf(name);
  return binding !== undefined && readsOf(binding).length === 0 && !ts.isConstructorDeclaration(binding.scope);
}

/** The function that is called is a parameter of another, so that one's callers supply it. */
function followIntoCallback(
  trace: Trace,
  { declaration, name }: Binding,
  { node, index, key: given }: Handing,
  trail: Trail,
): void {
  const parameter = ts.findAncestor(declaration, ts.isParameter);
  const fn = parameter?.parent;
  if (!parameter || !fn || !isFunction(fn) || parameter.dotDotDotToken) return trace.lose('passed', node, trail);
  const position = parametersOf(fn).indexOf(parameter);
  const promise = wrapped(fn as ts.Expression).parent;
  if (ts.isNewExpression(promise) && isGlobal(promise.expression, 'Promise')) {
    if (index === 0) trace.value(promise, position === 0 ? promised(trail) : within(trail, REJECTED));
    return;
  }
  const callee = unwrap(node);
  const option = isAccess(callee) && dottedName(callee.expression) === name ? accessedName(callee) : given;
  const key = ts.isBindingElement(declaration) ? propertyName(declaration.propertyName ?? declaration.name) : option;
  followOutOf(trace, { kind: 'calls-back', fn, parameter: position, key, index }, trail);
}
