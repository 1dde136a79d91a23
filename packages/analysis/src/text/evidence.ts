import { ts } from 'ts-morph';
import { memoize } from '../collections.ts';
import { LIMITS } from '../limits.ts';
import type { Text, Unknown } from '../text.ts';
import { newSearch } from '../values/search.ts';
import { source } from '../values/value.ts';
import { readJoin } from './joins.ts';
import { unknownsIn } from './query.ts';
import { textReader } from './text-of.ts';

/** What can be learned of a value beyond what is certain, to tell how the shell will read it. */
interface Evidence {
  /** The value with what callers in any file, JSON and defaults give it. It may not be all that the value can be. */
  widely: Text;
  /** The same, or where that was too much to read, what the value's own file shows. */
  best: Text;
}

export const evidenceOf = memoize((value: Text): Evidence => {
  const unknowns = unknownsIn(value);
  const isSettled = unknowns.every(({ safety, words }) => safety === 'inert' && words.count === 'one');
  const isItem = unknowns.some(({ isItem, node }) => isItem && node === value.node);
  if (isSettled || isItem || !ts.isExpression(value.node)) return { widely: value, best: value };
  const widely = readAgain(value, true);
  if (!unknownsIn(widely).some(isPastLimit)) return { widely, best: widely };
  // The values before it in the command may have used up the limits.
  return { widely, best: unknowns.some(isPastLimit) ? readAgain(value, false) : value };
});

function readAgain(value: Text, widely: boolean): Text {
  const reader = textReader({ search: newSearch(widely ? { widely, steps: LIMITS.steps / 4 } : {}) });
  return value.kind === 'join'
    ? readJoin(source(value.list), value.separator, value.node, reader)
    : reader.read(source(value.node), reader);
}

function isPastLimit({ words }: Unknown): boolean {
  return words.by === 'limit';
}
