import type { Expression, Statement } from '../syntax.ts';
import type { Code } from '../walk.ts';
import { statementsFor } from './effects.ts';
import { GLOB_RULES } from './glob-rules.ts';
import { ENDING_RULES, LIST_RULES, PLAIN_LIST_RULES } from './list-rules.ts';
import { LOGIC_RULES } from './logic-rules.ts';
import type { Rule, Rules, Target } from './rule.ts';
import { TARGET_RULES } from './target-rules.ts';
import { PLAIN_TEXT_RULES, ROUND_TRIP_RULES, TEXT_RULES } from './text-rules.ts';
import { mapChildren } from './transform.ts';

export { effectsOf, hasEffect } from './effects.ts';
export { chomped, withoutFinalNewline } from './endings.ts';
export { isString } from './value-facts.ts';
export { isRepeatable } from './logic-rules.ts';
export { picksFilledLines } from './list-rules.ts';
export { newestNodeFor, obstacleOfCode, throwsEarly } from './requirements.ts';
export type { Target } from './rule.ts';
export { ignoresFinalNewlines } from './text-rules.ts';

export const DEFAULT_TARGET: Target = { node: 20, typescript: false, nullish: false };

const rulesOf = (...tables: Rules[]) => tables.flatMap((table) => Object.values(table));

/** Each pass goes over the whole tree, since it takes away something that the one before looks for. */
const PASSES: readonly Rule[][] = [
  rulesOf(ROUND_TRIP_RULES),
  rulesOf(TEXT_RULES, LIST_RULES, LOGIC_RULES),
  rulesOf(PLAIN_LIST_RULES, PLAIN_TEXT_RULES, GLOB_RULES),
  rulesOf(LIST_RULES, LOGIC_RULES, ENDING_RULES),
  rulesOf(TARGET_RULES),
];

/** Code that does exactly the same, and reads better. What no rule touches keeps its identity. */
export function simplify(code: Expression, target: Target): Expression;
export function simplify(code: readonly Statement[], target: Target): Statement[];
export function simplify(code: Expression | readonly Statement[], target: Target): Expression | Statement[] {
  const simple = PASSES.reduce<unknown[]>((list, rules) => applyRules(list, rules, target), [code].flat());
  return 'kind' in code ? (simple[0] as Expression) : (simple as Statement[]);
}

function applyRules(list: unknown[], rules: readonly Rule[], target: Target): unknown[] {
  const done = new Map<Code, Code>();
  const visit = (code: Code): Code => {
    const known = done.get(code);
    if (known) return known;
    const inner = mapChildren(code, visit, tidied);
    const next = firstResult(rules, inner as Expression, target);
    const result = next ? visit(next) : inner;
    done.set(code, result).set(result, result);
    return result;
  };
  return mapChildren(list, visit, tidied);
}

/** No rule matches a statement, since each starts by asking for its own kind of expression. */
function firstResult(rules: readonly Rule[], code: Expression, target: Target): Expression | undefined {
  for (const rule of rules) {
    const result = rule(code, target);
    if (result) return result;
  }
  return undefined;
}

function tidied(list: unknown[]): unknown[] {
  const isExpressionStatement = (item: unknown): item is Extract<Statement, { kind: 'expression' }> =>
    (item as Partial<Code> | undefined)?.kind === 'expression';
  const tidy = list.flatMap((item) => (isExpressionStatement(item) ? statementsFor(item) : [item]));
  return tidy.length === list.length && tidy.every((item, at) => item === list[at]) ? list : tidy;
}
