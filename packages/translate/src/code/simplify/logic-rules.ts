import { array, call, conditional, global, member, not, spread } from '../build.ts';
import { isIdentifier } from '../literals.ts';
import type { Expression } from '../syntax.ts';
import { awaits, everythingIn } from '../walk.ts';
import { factsOf } from './value-facts.ts';
import { asMethod, globalArguments, globalName, isLiteral, literalString, maybeMissing } from './match.ts';
import type { Rules } from './rule.ts';

export const LOGIC_RULES: Rules = {
  'a choice of true and false is its test'(code) {
    if (code.kind !== 'conditional') return undefined;
    const { test, yes, no } = code;
    if (test.kind === 'literal') return test.value ? yes : no;
    if (isLiteral(yes, false) && isLiteral(no, true)) return not(test);
    return isLiteral(yes, true) && isLiteral(no, false) ? call(global('Boolean'), test) : undefined;
  },

  'a boolean needs no conversion'(code) {
    const negated = (of: Expression | undefined) =>
      of?.kind === 'unary' && of.operator === '!' ? of.value : undefined;
    const value = negated(negated(code)) ?? globalArguments(code, 'Boolean')[0];
    return value && factsOf(value).type === 'boolean' ? value : undefined;
  },

  'a string needs no fallback'(code) {
    const isFallback =
      code.kind === 'binary' && (code.operator === '??' || (code.operator === '||' && isLiteral(code.right, '')));
    return isFallback && factsOf(code.left).type === 'string' ? code.left : undefined;
  },

  'a missing item differs from a word as an empty one does'(code) {
    if (code.kind !== 'binary' || (code.operator !== '===' && code.operator !== '!==')) return undefined;
    const item = literalString(code.right) ? maybeMissing(code.left) : undefined;
    return item && { ...code, left: item };
  },

  'one value is not put in a list only to be filtered'(code) {
    const { object, args } = (code.kind === 'spread' && asMethod(code.value, 'filter')) || {};
    const [only, ...others] = object?.kind === 'array' ? object.items : [];
    const dropsEmpty = args?.length === 1 && args.every((arg) => globalName(arg) === 'Boolean');
    if (!only || others.length > 0 || !dropsEmpty || !isRepeatable(only)) return undefined;
    return spread(conditional(only, array([only]), array([])));
  },

  'an object is not built only to read one entry'(code) {
    if (code.kind !== 'member' && code.kind !== 'index') return undefined;
    const key = code.kind === 'member' ? code.name : literalString(code.index);
    if (code.object.kind !== 'object' || key === undefined) return undefined;
    const { entries } = code.object;
    if (!entries.every((entry) => isRepeatable('spread' in entry ? entry.spread : entry.value))) return undefined;
    const candidates = entries.filter((entry) => 'spread' in entry || entry.key === key);
    const last = candidates.at(-1);
    if (last && 'key' in last) return last.value;
    if (candidates.length > 1 || !last || globalName(last.spread) !== 'process.env') return undefined;
    return code.kind === 'member' ? member(last.spread, key) : { ...code, object: last.spread };
  },

  'a function is not called where it is written'(code) {
    const called = code.kind === 'await' ? code.value : code;
    if (
      called.kind !== 'call' ||
      called.callee.kind !== 'arrow' ||
      called.callee.parameters.length + called.args.length > 0
    )
      return undefined;
    const { body } = called.callee;
    const [only, ...others] = Array.isArray(body) ? body : [];
    const returned = only?.kind === 'return' && others.length === 0 ? only.value : undefined;
    const value = Array.isArray(body) ? returned : body;
    return value && awaits(value) === (code.kind === 'await') ? value : undefined;
  },
};

/** Whether it may be evaluated twice, or not at all: it only reads variables. */
export function isRepeatable(code: Expression): boolean {
  return everythingIn(code).every((part) => {
    if (part.kind === 'user') return part.text.split('.').every(isIdentifier);
    if (part.kind === 'call') return globalName(part.callee) === 'String';
    return ['literal', 'template', 'local', 'global', 'member', 'index'].includes(part.kind);
  });
}
