import { HOLE } from '@debash/shell';
import type { ts } from 'ts-morph';
import type { Text } from '../text.ts';
import { knownStrings } from '../text/query.ts';
import { textOf } from '../text/text-of.ts';
import { itemsOf } from '../values/list-items.ts';
import { newSearch } from '../values/search.ts';
import { source } from '../values/value.ts';

export interface ListedWord {
  text: string;
  /** Absent for items that cannot be seen. */
  node: ts.Node | undefined;
}

/** The argument as the table of programs reads it, with `HOLE` for what is known only at run time. */
export function wordOf(text: Text): string {
  const [known, ...others] = knownStrings(text) ?? [];
  if (known !== undefined && others.length === 0) return known;
  if (text.kind === 'reference') return wordOf(text.target);
  return text.kind === 'concatenation' && !text.opaque ? text.parts.map(wordOf).join('') : HOLE;
}

/** The items of a list of arguments. Of a list that is built in steps, it gives all that may be in it. */
export function listedWords(list: ts.Expression): ListedWord[] {
  return itemsOf(source(list), newSearch()).items.map((item) =>
    item.kind === 'source'
      ? { text: wordOf(textOf(item.node as ts.Expression)), node: item.node }
      : { text: HOLE, node: undefined },
  );
}
