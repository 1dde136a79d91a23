import { ts } from 'ts-morph';
import { bindingOf, referencesTo } from '../syntax/bindings.ts';
import { inventoryOf } from '../syntax/inventory.ts';
import { callOf, dottedName, type FunctionNode, literalText, methodCall, wrapped } from '../syntax/nodes.ts';

/** Where the arguments for the callback start, among those of a function that calls it later. */
const TIMERS = new Map([
  ['setTimeout', 2],
  ['setInterval', 2],
  ['setImmediate', 1],
  ['process.nextTick', 1],
]);

const LISTENS = /^(on|once|addListener)$/;

type Arguments = readonly ts.Expression[];

/** The arguments that a function's own file sets aside for it, by a timer, `bind` or an event. There may be others. */
export function deferredArguments(fn: FunctionNode): Arguments[] {
  const name = ts.getNameOfDeclaration(fn);
  const binding = name && ts.isIdentifier(name) ? bindingOf(name) : undefined;
  const inPlace = ts.isArrowFunction(fn) || ts.isFunctionExpression(fn) ? [wrapped(fn)] : [];
  return [...inPlace, ...(binding ? referencesTo(binding) : [])].flatMap(argumentsAt);
}

/** What a bound function is given in turn, on the spot or through the variable that holds it. */
function laterArguments(bound: ts.CallExpression): Arguments[] {
  const { parent } = wrapped(bound);
  const binding = ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? bindingOf(parent.name) : undefined;
  return (binding ? referencesTo(binding) : [bound]).flatMap((mention) => {
    const call = callOf(mention);
    return call ? [call.arguments] : [];
  });
}

function argumentsAt(mention: ts.Expression): Arguments[] {
  const { parent } = mention;
  const bound = ts.isPropertyAccessExpression(parent) ? methodCall(parent.parent) : undefined;
  if (bound?.name === 'bind' && bound.receiver === mention) {
    const first = bound.call.arguments.slice(1);
    return [first, ...laterArguments(bound.call).map((rest) => [...first, ...rest])];
  }
  if (!ts.isCallExpression(parent)) return [];
  const [first, second] = parent.arguments;
  const start = TIMERS.get(dottedName(parent.expression) ?? '');
  if (start !== undefined && first === mention) return [parent.arguments.slice(start)];
  const event = second === mention && LISTENS.test(methodCall(parent)?.name ?? '') ? literalText(first) : undefined;
  if (event === undefined) return [];
  return inventoryOf(mention.getSourceFile())
    .calls.flatMap((call) => methodCall(call) ?? [])
    .filter(({ name, call }) => name === 'emit' && literalText(call.arguments[0]) === event)
    .map(({ call }) => call.arguments.slice(1));
}
