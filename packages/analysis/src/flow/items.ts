import { type Access, callOf, isWritten } from '../syntax/nodes.ts';
import type { Trace } from './trace.ts';
import { doubted, ITEM, opened, type Trail, within } from './trail.ts';

/** Methods of a list that call their first argument with each item. */
export const ITERATION = /^(forEach|map|flatMap|filter|find|findLast|findIndex|some|every)$/;
const GIVES_ITEM = /^(find|findLast|at|pop|shift|get)$/;
const GIVES_LIST = /^(filter|slice|splice|concat|sort|toSorted|reverse|toReversed|values)$/;
const LEAVES_ITEMS = /^(length|size|push|unshift|add|set|has|delete|clear|includes|indexOf)$/;

/** Follows an item of a list, a Set or a Map through one of its members. */
export function followListMember(trace: Trace, access: Access, name: string | undefined, trail: Trail): void {
  const [layer] = trail.layers;
  const item = doubted(opened(trail));
  if (name === undefined || /^\d+$/.test(name)) {
    const isOther = name !== undefined && layer?.kind === 'item' && (layer.index ?? Number(name)) !== Number(name);
    return isOther || isWritten(access) ? undefined : trace.value(access, item);
  }
  const call = callOf(access);
  const [callback] = call?.arguments ?? [];
  if (callback && ITERATION.test(name)) trace.go({ at: 'argument', node: callback, index: 0 }, item);
  if (call && GIVES_ITEM.test(name)) trace.value(call, item);
  else if (call && GIVES_LIST.test(name)) trace.value(call, within(item, ITEM));
  else if (call && name === 'join') trace.note({ kind: 'converted' }, call, item);
  else if (!ITERATION.test(name) && !LEAVES_ITEMS.test(name)) trace.lose('passed', access, trail);
}
