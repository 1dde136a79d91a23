import { ts } from 'ts-morph';
import type { Text, Unknown } from '../text.ts';
import type { Declared } from '../types/declared.ts';
import { literalsOfType } from '../types/type-of.ts';
import { qualifiedName, type Value } from '../values/value.ts';
import { NO_SIGN } from './name-signs.ts';
import { factsOfName } from './origins.ts';
import { literal, type Reader, unknown } from './reader.ts';

const { SyntaxKind } = ts;
export const INERT: Partial<Unknown> = { safety: 'inert' };
/** It brings no shell syntax of its own, but nothing shows that it is one word. */
export const UNCERTAIN: Partial<Unknown> = { ...INERT, words: NO_SIGN };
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
  // That other code could change it is no sign that it holds shell syntax, but its value is no longer certain.
  return unknown(at, reader, value.cause ? UNCERTAIN : { ...factsOfName(at), parameter: value.parameter });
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
