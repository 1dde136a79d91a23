import { statement } from '../build.ts';
import type { Expression, Statement } from '../syntax.ts';
import { everythingIn } from '../walk.ts';
import { callbackOf, usesOfItem } from './list-callback.ts';
import { factsOf } from './value-facts.ts';
import { asMethod, calledImport, globalArguments } from './match.ts';
import { substituted } from './transform.ts';

/** Helpers that only give their first argument another shape. */
const SHAPERS = new Set(['asLine', 'chomp', 'lines', 'unlines', 'trimLines', 'fromBytes', 'toBytes', 'countNewlines']);
const SHAPING_METHODS = ['filter', 'join', 'map', 'replace', 'reverse', 'slice', 'sort', 'split', 'toString', 'trim'];

export function hasEffect(code: Expression): boolean {
  return everythingIn(code).some(({ kind }) => ['call', 'new', 'assign', 'update', 'await'].includes(kind));
}

/** What has to run of code whose value is not used. */
export function effectsOf(code: Expression): Expression[] {
  if (code.kind === 'unary' && code.operator === 'void') return effectsOf(code.value);
  if (code.kind === 'template') return code.parts.flatMap((part) => (typeof part === 'string' ? [] : effectsOf(part)));
  const shaped = shapedBy(code);
  if (shaped) return effectsOf(shaped);
  return hasEffect(code) ? [code] : [];
}

function shapedBy(code: Expression): Expression | undefined {
  const [only, ...others] =
    code.kind === 'call' && SHAPERS.has(calledImport(code)?.name ?? '')
      ? code.args
      : globalArguments(code, 'String', 'Buffer.from');
  if (only) return others.length === 0 ? only : undefined;
  const step = asMethod(code, ...SHAPING_METHODS);
  // A variable's own list may be sorted for the sake of it.
  if (!step || step.object.kind !== 'call' || factsOf(step.object).type === undefined) return undefined;
  const isInert = (arg: Expression) =>
    arg.kind === 'literal' || arg.kind === 'regex' || (step.name === 'filter' && callbackOf(arg));
  return step.args.every(isInert) ? step.object : undefined;
}

/** An expression as statements: without what only shapes its value, and with a short `forEach` written out. */
export function statementsFor(given: Extract<Statement, { kind: 'expression' }>): Statement[] {
  const { value } = given;
  const unrolled = unrolledLoop(value);
  if (unrolled) return unrolled.map(statement);
  // The user's own code may do anything.
  if (value.kind === 'user' || value.kind === 'unary' || !hasEffect(value)) return [given];
  const effects = effectsOf(value);
  return effects.length === 1 && effects[0] === value ? [given] : effects.map(statement);
}

function unrolledLoop(code: Expression): Expression[] | undefined {
  const { object, args: [action] = [] } = asMethod(code, 'forEach') ?? {};
  if (object?.kind !== 'array' || action?.kind !== 'arrow') return undefined;
  const { body, parameters } = action;
  const [parameter] = parameters;
  if (Array.isArray(body) || typeof parameter !== 'string' || parameters.length > 1) return undefined;
  const isOnce = usesOfItem({ parameter, body, sees: 'item' }) === 1;
  if (!isOnce || object.items.some(({ kind }) => kind === 'spread')) return undefined;
  return object.items.map((item) => substituted(body, parameter, item));
}
