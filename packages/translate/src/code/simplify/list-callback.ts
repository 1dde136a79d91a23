import { arrow, binary, call, local } from '../build.ts';
import { RUNTIME, type Expression } from '../syntax.ts';
import { everythingIn, type Code } from '../walk.ts';
import { evaluate, knownFunction, UNKNOWN } from './evaluate.ts';
import { globalName, helperArguments, isLiteral, literalNumber } from './match.ts';
import { substituted } from './transform.ts';

/** The argument of `filter`, `map` or their kin, where it is one expression that only gives a value. */
export interface Callback {
  parameter: string;
  body: Expression;
  /** What it knows besides its item: nothing, its place and the items before it, or the whole list. */
  sees: 'item' | 'earlier' | 'all';
}

export function callbackOf(code: Expression | undefined): Callback | undefined {
  if (code === undefined) return undefined;
  const line = local('line');
  if (globalName(code) === 'Boolean') return { parameter: 'line', body: line, sees: 'item' };
  if (knownFunction(code)?.length === 1) return { parameter: 'line', body: call(code, line), sees: 'item' };
  if (code.kind !== 'arrow' || Array.isArray(code.body)) return undefined;
  const [parameter, index, all] = code.parameters;
  const { body } = code;
  if (typeof parameter !== 'string' || everythingIn(body).some(hasConsequence)) return undefined;
  if (index === undefined) return { parameter, body, sees: 'item' };
  return { parameter, body, sees: all === undefined || looksOnlyBack(body, all) ? 'earlier' : 'all' };
}

/** The helpers that do more than give a value. A `Sync` function works on the disk, and may fail. */
const ACTIVE_HELPER = /Sync$|^(pathIn|read|remove|fail|between$)/;

function hasConsequence(code: Code): boolean {
  if (code.kind !== 'call') return ['assign', 'update', 'await'].includes(code.kind);
  const { callee } = code;
  // `field` throws when it counts back too far.
  if ((literalNumber(helperArguments(code, 'field')[1]) ?? 0) < -1) return true;
  if (callee.kind === 'import') return callee.module !== RUNTIME || ACTIVE_HELPER.test(callee.name);
  return callee.kind !== 'member' && callee.kind !== 'global';
}

/** Whether the list is only ever asked for `all[index - 1]`. */
function looksOnlyBack(body: Expression, all: unknown): boolean {
  const parts = everythingIn(body);
  const isList = (code: Code) => code.kind === 'local' && code.name === all;
  const lookups = parts.filter(
    (code) =>
      code.kind === 'index' &&
      isList(code.object) &&
      code.index.kind === 'binary' &&
      code.index.operator === '-' &&
      isLiteral(code.index.right, 1),
  );
  return lookups.length === parts.filter(isList).length;
}

/** What it gives for an empty line. */
export function onEmpty({ parameter, body }: Callback): unknown {
  return evaluate(body, { [parameter]: '' });
}

/** Whether it is a test that no empty line passes. */
export function rejectsEmpty(callback: Callback): boolean {
  const { body } = callback;
  if (body.kind === 'binary' && body.operator === '&&')
    return [body.left, body.right].some((side) => rejectsEmpty({ ...callback, body: side }));
  const value = onEmpty(callback);
  return value !== UNKNOWN && !value;
}

/** Whether it is a test that every line passes but an empty one. */
export function onlyRejectsEmpty({ parameter, body, sees }: Callback): boolean {
  const isItem = (code: Expression) => code.kind === 'local' && code.name === parameter;
  const isLength = (code: Expression) => code.kind === 'member' && code.name === 'length' && isItem(code.object);
  if (sees !== 'item') return false;
  if (body.kind !== 'binary') return isItem(body) || isLength(body);
  if (isItem(body.left)) return body.operator === '!==' && isLiteral(body.right, '');
  return isLength(body.left) && (body.operator === '>' || body.operator === '!==') && isLiteral(body.right, 0);
}

/** Its body for a given item. */
export function appliedTo({ parameter, body }: Callback, item: Expression): Expression {
  return substituted(body, parameter, item);
}

export function usesOfItem({ parameter, body }: Callback): number {
  return everythingIn(body).filter((code) => code.kind === 'local' && code.name === parameter).length;
}

/** One test for two that see only their item. */
export function both(first: Callback, second: Callback): Expression {
  const line = local('line');
  return arrow(['line'], binary(appliedTo(first, line), '&&', appliedTo(second, line)));
}
