import { binary, builtin, conditional, literal, member } from '../build.ts';
import type { Expression } from '../syntax.ts';
import { factsOf } from './value-facts.ts';
import { isRepeatable } from './logic-rules.ts';
import { asMethod, globalName, isLiteral, maybeMissing, receiverOf } from './match.ts';
import type { Rules } from './rule.ts';

/** Rules that depend on where the code has to run. */
export const TARGET_RULES: Rules = {
  'only a type checker doubts that a split has an item'(code, { typescript }) {
    const item = typescript ? undefined : maybeMissing(code);
    const list = item?.kind === 'index' && isLiteral(item.index, 0) ? item.object : receiverOf(item, 'pop');
    const facts = list ? factsOf(list) : {};
    return facts.filled && facts.each?.type === 'string' ? item : undefined;
  },

  '`??` is newer than ES2018'(code, { nullish }) {
    if (nullish || code.kind !== 'binary' || code.operator !== '??') return undefined;
    const { left, right } = code;
    if (isFalsyOnlyIfMissing(left, right)) return binary(left, '||', right);
    if (!isRepeatable(left)) return undefined;
    const isUndefined = binary(left, '===', literal(undefined));
    const isMissing = isVariable(left) ? isUndefined : binary(isUndefined, '||', binary(left, '===', literal(null)));
    return conditional(isMissing, right, left);
  },

  '`node:fs/promises` came with Node 14'(code, { node }) {
    const isTooNew = code.kind === 'import' && code.module === 'node:fs/promises' && node < 14;
    return isTooNew ? member(builtin('node:fs', 'promises'), code.name) : undefined;
  },
};

/** Whether `||` does for `??`: the value is an object, or a string whose fallback is the empty one. */
function isFalsyOnlyIfMissing(value: Expression, fallback: Expression): boolean {
  if (fallback.kind === 'array' || fallback.kind === 'object' || globalName(fallback) === 'process.env') return true;
  const isItem = value.kind === 'index' || asMethod(value, 'pop', 'find', 'shift') !== undefined;
  if (isLiteral(fallback, '')) return isItem || isVariable(value);
  return factsOf(value).filled === true;
}

/** Whether it is a variable of the environment, which is a string or `undefined`. */
function isVariable(code: Expression): boolean {
  return (code.kind === 'member' || code.kind === 'index') && globalName(code.object) === 'process.env';
}
