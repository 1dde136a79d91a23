import { ts } from 'ts-morph';
import type { Text } from '../text.ts';
import { declaredTypes, isTypeScript, itemTypes } from '../types/declared.ts';
import { itemsOf } from '../values/list-items.ts';
import { listsGiving, type Source, type Value } from '../values/value.ts';
import { factsOfCallee } from './callees.ts';
import { nameOf } from './name-signs.ts';
import { readDeclared, readValue } from './leaves.ts';
import { isOwnArgument, literal, type Reader, readerAt, unknown } from './reader.ts';

export function readJoin(list: Source, separator: string, node: ts.Node, outer: Reader): Text {
  const reader = { ...outer, names: [] };
  const { items, exact } = itemsOf(list, reader.search);
  const texts = items.map((item) => readGivenItem(item, list, separator, reader));
  const isOnTheSpot = ts.isArrayLiteralExpression(list.node) && !list.node.elements.some(ts.isSpreadElement) && exact;
  // `join` makes nothing of `undefined`, where a template makes a word of it.
  const mayBeNullish = texts.some((text) => text.kind === 'literal' && text.nullish);
  const place = reader.ownArguments ? { node, inWrapper: true as const } : { node };
  if (!isOnTheSpot || mayBeNullish)
    return {
      kind: 'join',
      list: list.node as ts.Expression,
      separator,
      items: texts.map(emptyIfNullish),
      exact,
      ...place,
    };
  const parts = texts.flatMap((text, at) => (at === 0 ? [text] : [literal(separator, node, reader), text]));
  return { kind: 'concatenation', parts, ...place };
}

function emptyIfNullish(text: Text): Text {
  if (text.kind === 'literal') return text.nullish ? { ...text, text: '' } : text;
  if (text.kind === 'reference') return { ...text, target: emptyIfNullish(text.target) };
  return text.kind === 'choice' ? { ...text, options: text.options.map(emptyIfNullish) } : text;
}

/** The lists in which a wrapper is handed an item stay in its text: they are not one value, and may have other uses. */
function readGivenItem(item: Value, list: Source, separator: string, reader: Reader): Text {
  const from = item.kind === 'unseen' ? item.spread : item;
  const own = from?.kind === 'source' ? readerAt(from, reader) : reader;
  if (from?.kind !== 'source' || own === reader) return readItem(item, list, reader);
  const inList = (text: Text, node: ts.Node, exact: boolean): Text => {
    return { kind: 'join', list: node as ts.Expression, separator, items: [text], exact, node };
  };
  const text = readItem(item, list, own);
  const inner = item.kind === 'unseen' ? inList(text, from.node, false) : text;
  return listsGiving(from)
    .filter((node) => node !== from.node && node !== list.node)
    .reduce((held, node): Text => {
      const outer = inList(held, node, true);
      return held.inWrapper || !isOwnArgument(node, reader) ? { ...outer, inWrapper: true } : outer;
    }, inner);
}

function readItem(item: Value, list: Source, reader: Reader): Text {
  if (item.kind !== 'unseen') return readValue(item, list.node, reader);
  const at = item.spread?.node ?? list.node;
  const declared =
    isTypeScript(at) && !item.mappedBy
      ? readDeclared(itemTypes(declaredTypes(at), 0), at as ts.Expression, reader)
      : undefined;
  // An escaper may take a list and give one.
  const facts =
    ts.isCallExpression(at) && !item.origin && !item.mappedBy ? factsOfCallee(at.expression, reader) : undefined;
  if (declared) return declared;
  const names = [at, list.node].map((node) => nameOf(node)?.match(/^(.+?)(?:s|List)$/)?.[1]);
  const text = facts?.safety ? unknown(at, reader, facts) : readValue(item, at, { ...reader, names });
  return text.kind === 'unknown' ? { ...text, isItem: true } : text;
}
