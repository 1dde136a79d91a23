import { ts } from 'ts-morph';
import { isGlobal } from '../syntax/bindings.ts';
import type { List, Search, Source, Value } from './value.ts';

/** What a Map's `keys`, `values` or `entries` gives. It is only evidence, since not every change to a Map is followed. */
export function partOfMap(map: Source, part: string, search: Search): List | undefined {
  if (!search.widely || !/^(keys|values|entries)$/.test(part)) return undefined;
  const isMap = (value: Value) =>
    value.kind === 'source' && ts.isNewExpression(value.node) && isGlobal(value.node.expression, 'Map');
  if (!search.resolveWhole(map).some(isMap)) return undefined;
  const { items } = search.itemsOf(map);
  const half = (entry: Value) => search.membersOf(entry, part === 'keys' ? '0' : '1');
  return { items: part === 'entries' ? items : items.flatMap(half), exact: false };
}
