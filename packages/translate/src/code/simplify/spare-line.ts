import { array, construct, global, method, regex, spread } from '../build.ts';
import type { Expression } from '../syntax.ts';
import { callbackOf, onEmpty } from './list-callback.ts';
import { asMethod, deduplicated, helperArguments, literalNumber, type MethodCall } from './match.ts';

/**
 * Where in a list one empty item too many would make no difference to the code that takes it. Each place includes
 * `alone`: `['']` in place of `[]`.
 */
export type Spare = 'anywhere' | 'ends' | 'first' | 'last' | 'alone';

const REVERSED: Readonly<Record<Spare, Spare>> = {
  anywhere: 'anywhere',
  ends: 'ends',
  first: 'last',
  last: 'first',
  alone: 'alone',
};

/**
 * The chain with a plain `split` in place of the `lines` that it starts from. They differ by one empty item at the end,
 * so this follows that item through the chain, and gives nothing if it could end up where it is not harmless.
 */
export function plainlySplit(list: Expression, spare: Spare): Expression | undefined {
  const [text] = helperArguments(list, 'lines');
  if (text) return method(allows(spare, 'last') ? text : method(text, 'replace', regex('\\n$'), ''), 'split', '\n');
  const source = deduplicated(list);
  if (source) {
    const inner = plainlySplit(source, spare === 'anywhere' ? spare : only(spare, 'last'));
    return inner && array([spread(construct(global('Set'), inner))]);
  }
  const step = asMethod(list);
  const before = step && spareBefore(step, spare);
  const inner = before && plainlySplit(step.object, before);
  return inner && method(inner, step.name, ...step.args);
}

function allows(spare: Spare, end: 'first' | 'last'): boolean {
  return spare === end || spare === 'ends' || spare === 'anywhere';
}

function only(spare: Spare, end: 'first' | 'last'): Spare {
  return allows(spare, end) ? end : 'alone';
}

/** Where the list before a step may have the item, if the list after it may have it there. */
function spareBefore({ name, args }: MethodCall, spare: Spare): Spare | undefined {
  if (name === 'reverse') return REVERSED[spare];
  if (name === 'sort') {
    const sortsFirst = args.length === 0 && allows(spare, 'first');
    return spare === 'anywhere' || sortsFirst ? 'anywhere' : 'alone';
  }
  if (name === 'slice') {
    const bounds = args.map((arg) => literalNumber(arg) ?? NaN);
    if (bounds.every((bound) => bound >= 0)) return only(spare, 'last');
    return bounds.every((bound) => bound < 0) ? only(spare, 'first') : 'alone';
  }
  const callback = callbackOf(args[0]);
  if (!callback || !(name === 'filter' || (name === 'map' && onEmpty(callback) === ''))) return undefined;
  if (callback.sees === 'item') return spare;
  return callback.sees === 'earlier' ? only(spare, 'last') : 'alone';
}
