import { ts } from 'ts-morph';
import { isFunction } from '../syntax/nodes.ts';
import type { Text, Unknown, Words } from '../text.ts';
import type { Declared } from '../types/declared.ts';
import { literalsOfType } from '../types/type-of.ts';
import { returnedValues } from '../values/call-results.ts';
import { externalName } from '../values/search.ts';
import { qualifiedName, type Source, type Unseen, UNSEEN, type Value } from '../values/value.ts';
import { factsOfCallee } from './callees.ts';
import { NO_SIGN } from './name-signs.ts';
import { factsOfName } from './origins.ts';
import { factsOfOrigin } from './outputs.ts';
import { literal, type Reader, unknown } from './reader.ts';

const { SyntaxKind } = ts;
export const INERT: Partial<Unknown> = { safety: 'inert' };
/** It brings no shell syntax of its own, but nothing shows that it is one word. */
export const UNCERTAIN: Partial<Unknown> = { ...INERT, words: NO_SIGN, isBenign: false };
const INERT_TYPES = new Set([SyntaxKind.NumberKeyword, SyntaxKind.BooleanKeyword, SyntaxKind.BigIntKeyword]);

/** `at` stands in for a value that has no expression of its own. */
export function readValue(value: Value, at: ts.Node, reader: Reader): Text {
  if (value.kind === 'source') return reader.read(value, reader);
  if (value.kind === 'undefined') return { ...literal('undefined', at, reader), nullish: true };
  if (value.kind === 'external') return unknown(at, reader, factsOfName(at, qualifiedName(value)));
  if (value.kind === 'key') return literal(value.text, at, reader);
  if (value.kind !== 'unseen') return unknown(at, reader);
  if (value.cause === 'falsy') return unknown(at, reader, { ...INERT, literals: [''] });
  if (value.cause === 'index') return unknown(at, reader, INERT);
  if (value.mappedBy) return readMapped(value, value.mappedBy, at, reader);
  if (value.origin) return unknown(at, reader, { ...factsOfOrigin(value.origin, reader), parameter: value.parameter });
  // That other code could change it is no sign that it holds shell syntax, but its value is no longer certain.
  if (value.cause) return unknown(at, reader, UNCERTAIN);
  const words = value.hasPeers && reader.search.widely ? LIKE_PEERS : NO_SIGN;
  return unknown(at, reader, { words, ...factsOfName(at), parameter: value.parameter, isBenign: value.isSpare });
}

const LIKE_PEERS: Words = { count: 'one', by: 'callers', sign: 'what its callers pass' };

/** An item of a list that went through a function with a name. */
function readMapped({ origin }: Unseen, mapper: Source, at: ts.Node, reader: Reader): Text {
  const facts = factsOfCallee(mapper.node as ts.Expression, reader);
  if (facts || externalName(mapper.node) === 'Number') return unknown(at, reader, facts ?? INERT);
  const options = reader.search.resolveWhole(mapper).flatMap((fn) => {
    return fn.kind === 'source' && isFunction(fn.node)
      ? returnedValues({ fn: fn.node, args: [{ kind: 'unseen', origin }], outer: fn.frame })
      : [UNSEEN];
  });
  return { kind: 'choice', options: options.map((value) => readValue(value, at, reader)), node: at };
}

/** Every value of these types, if they allow no free text. */
export function readDeclared(types: Declared, node: ts.Expression, reader: Reader): Text | undefined {
  const options = types.map((type): Text[] | undefined => {
    if (typeof type === 'string')
      return type === 'undefined' ? [{ ...literal(type, node, reader), nullish: true }] : undefined;
    const values = INERT_TYPES.has(type.kind) ? [NaN] : literalsOfType(type);
    return values?.map((value) =>
      typeof value === 'number' ? unknown(node, reader, INERT) : literal(value, node, reader),
    );
  });
  if (options.length === 0 || !options.every((option) => option !== undefined)) return undefined;
  return { kind: 'reference', target: { kind: 'choice', options: options.flat(), node }, node, declaration: undefined };
}
