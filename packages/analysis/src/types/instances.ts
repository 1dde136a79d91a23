import { ts } from 'ts-morph';
import type { Value } from '../values/value.ts';
import { declaredTypes, isTypeScript } from './declared.ts';

/** The instances that an expression holds by its annotation, as an injected service does. */
export function annotatedInstances(expression: ts.Node): Value[] {
  if (!isTypeScript(expression)) return [];
  return declaredTypes(expression).flatMap((owner): Value[] => {
    return typeof owner === 'object' && ts.isClassLike(owner) ? [{ kind: 'instance', owner }] : [];
  });
}
