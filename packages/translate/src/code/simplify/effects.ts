import { statement } from '../build.ts';
import type { Expression, Statement } from '../syntax.ts';
import { everythingIn } from '../walk.ts';
import { appliedTo, callbackOf, usesOfItem } from './callback.ts';
import { factsOf } from './facts.ts';
import { asMethod, calledImport, globalArguments } from './match.ts';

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
  const loop = asMethod(value, 'forEach');
  const action = callbackOf(loop?.args[0]);
  const items = loop?.object.kind === 'array' ? loop.object.items : [];
  if (
    action?.sees === 'item' &&
    usesOfItem(action) === 1 &&
    items.length > 0 &&
    items.every(({ kind }) => kind !== 'spread')
  )
    return items.map((item) => statement(appliedTo(action, item)));
  // The user's own code may do anything.
  if (value.kind === 'user' || value.kind === 'unary' || !hasEffect(value)) return [given];
  const effects = effectsOf(value);
  return effects.length === 1 && effects[0] === value ? [given] : effects.map(statement);
}
