import { ts } from 'ts-morph';
import { memoize } from '../collections.ts';
import { memoizeInSession } from '../host.ts';
import { LIMITS } from '../limits.ts';
import type { Text, Unknown } from '../text.ts';
import { newSearch } from '../values/search.ts';
import { source } from '../values/value.ts';
import { readJoin } from './joins.ts';
import { unknownsIn } from './query.ts';
import type { Reader } from './reader.ts';
import { textOf, textReader } from './text-of.ts';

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

/** Every call of a wrapper, and every kind of rewrite, asks about the same expressions. */
const readWidely = memoizeInSession((node: ts.Node): Text => {
  const reader = readerFor(true);
  return reader.read(source(node), reader);
});

function readAgain(value: Text, widely: boolean): Text {
  if (value.kind === 'join') return readJoin(source(value.list), value.separator, value.node, readerFor(widely));
  return widely ? readWidely(value.node) : textOf(value.node as ts.Expression);
}

function readerFor(widely: boolean): Reader {
  return textReader({ search: newSearch(widely ? { widely, steps: LIMITS.steps / 4 } : {}) });
}

function isPastLimit({ words }: Unknown): boolean {
  return words.by === 'limit';
}
