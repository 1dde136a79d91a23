import type { ts } from 'ts-morph';
import { hostOf } from '../host.ts';
import { matchesDeclared } from '../sites/declared.ts';
import { isFunction } from '../syntax/nodes.ts';
import type { Unknown } from '../text.ts';
import { externalName } from '../values/search.ts';
import { source, type Source } from '../values/value.ts';
import { nameOf } from './name-signs.ts';
import { ESCAPED, factsOfName } from './origins.ts';
import type { Reader } from './reader.ts';

/** What is known of a function's results, whatever it is given. */
export function factsOfCallee(callee: ts.Expression, reader: Reader): Partial<Unknown> | undefined {
  if (hostOf(callee).escapers.some((escaper) => matchesDeclared(callee, escaper))) return ESCAPED;
  const qualifiedName = externalName(callee);
  const facts = qualifiedName === undefined ? {} : factsOfName(callee.parent, qualifiedName);
  if (facts.safety || facts.words) return facts;
  const name = nameOf(callee) ?? '';
  if (!/escap|quot|saniti[sz]/i.test(name) || isOwnFunction(source(callee), reader)) return undefined;
  return /escap|quot/i.test(name) && /shell|bash|^sh|arg/i.test(name) ? ESCAPED : { ...ESCAPED, safety: 'sanitised' };
}

export function isOwnFunction(callee: Source, { search }: Reader): boolean {
  return search.resolveWhole(callee).some((value) => value.kind === 'source' && isFunction(value.node));
}
