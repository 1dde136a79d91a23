import { binary, call, conditional, global, helper, literal, runtime, template } from '../../../code/build.ts';
import type { Expression } from '../../../code/syntax.ts';
import { INDEX, LINE_NUMBER } from '../shared/line-code.ts';
import { refuse } from './tree.ts';

/** An awk value as code, with what is known of its type. */
export interface Typed {
  /** `input` is text that counts as a number if it looks like one. `edited` is text of which awks may not agree on that. */
  type: 'integer' | 'number' | 'boolean' | 'string' | 'input' | 'edited';
  code: Expression;
  /** Its text, where that does not follow from the number: a variable that was never set is both 0 and ''. */
  text?: Expression;
}

const COMPARISONS = { '==': '===', '!=': '!==', '<': '<', '<=': '<=', '>': '>', '>=': '>=' } as const;

export function isNumeric({ type }: Typed): boolean {
  return type === 'integer' || type === 'number' || type === 'boolean';
}

export function asNumber(value: Typed): Expression {
  if (value.type === 'boolean') return conditional(value.code, 1, 0);
  return isNumeric(value) ? value.code : helper('toNumber', value.code);
}

export function asText(value: Typed): Expression {
  if (value.text) return value.text;
  if (value.type === 'number') return helper('formatNumber', value.code);
  if (value.type === 'boolean') return conditional(value.code, '1', '0');
  if (value.type !== 'integer') return value.code;
  return value.code.kind === 'literal' ? literal(String(value.code.value)) : call(global('String'), value.code);
}

export function asTest({ type, code }: Typed): Expression {
  if (type === 'boolean') return code;
  if (type === 'input' || type === 'edited') return refuse('a field that stands alone as a test');
  if (code.kind === 'literal') return literal(Boolean(code.value));
  return binary(code, '!==', type === 'string' ? '' : 0);
}

/** Joins strings. A single one needs no template. */
export function joined(parts: readonly (string | Expression)[]): Expression {
  const [only, ...others] = parts.filter(
    (part) => part !== '' && (typeof part === 'string' || part.kind !== 'literal' || part.value !== ''),
  );
  return typeof only === 'object' && others.length === 0 ? only : template(...parts);
}

export function isComparison(operator: string): operator is keyof typeof COMPARISONS {
  return operator in COMPARISONS;
}

export function compared(left: Typed, awkOperator: keyof typeof COMPARISONS, right: Typed): Expression {
  const operator = COMPARISONS[awkOperator];
  if (left.type === 'string' || right.type === 'string') {
    const [one, other] = [asText(left), asText(right)];
    if (operator === '===' || operator === '!==') return binary(one, operator, other);
    return binary(call(runtime('byCodePoint'), one, other), operator, 0);
  }
  if (left.type === 'edited' || right.type === 'edited') return refuse('comparing changed text with a number');
  if (!isNumeric(left) || !isNumeric(right)) {
    const operand = (value: Typed) => (isNumeric(value) ? asNumber(value) : value.code);
    return binary(helper('compareValues', operand(left), operand(right)), operator, 0);
  }
  if (left.code === LINE_NUMBER && right.type === 'integer' && right.code.kind === 'literal') {
    return binary(INDEX, operator, Number(right.code.value) - 1);
  }
  return binary(asNumber(left), operator, asNumber(right));
}
