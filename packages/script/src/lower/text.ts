import { build, type Expression } from '@debash/translate';
import type { Text } from './context.ts';
import { isLiteral } from './inert.ts';

const { binary, call, global, helper, literal, member, template } = build;

export const stringText = (code: Expression): Text => ({ code, type: 'string' });
export const numberText = (code: Expression): Text => ({ code, type: 'number' });

export const PROCESS = global('process');
export const ENV = member(PROCESS, 'env');

/** Fallbacks that only the type checker needs, which a template can do without. */
const FOR_TYPES = new WeakSet<Expression>();

export function orEmpty(code: Expression, isSet = false): Expression {
  const filled = binary(code, '??', '');
  if (isSet) FOR_TYPES.add(filled);
  return filled;
}

/** The code without `?? ''`, for where `undefined` does as well as empty text. */
export function loosely(code: Expression): Expression {
  return code.kind === 'binary' && code.operator === '??' && isLiteral(code.right, '') ? code.left : code;
}

export function asString({ code, type }: Text): Expression {
  if (type === 'string') return code;
  return code.kind === 'literal' ? literal(String(code.value)) : call(global('String'), code);
}

export function concatenated(pieces: readonly (string | Text)[]): Text {
  const [only, ...others] = pieces.filter((piece) => piece !== '');
  if (typeof only === 'object' && others.length === 0) return only;
  const inTemplate = ({ code }: Text) => (FOR_TYPES.has(code) ? loosely(code) : code);
  return stringText(template(...pieces.map((piece) => (typeof piece === 'string' ? piece : inTemplate(piece)))));
}

export function textOfLiteral({ code }: Text): string | undefined {
  return code.kind === 'literal' ? String(code.value) : undefined;
}

/** Whether the text is not empty, as something that is only tested for truth. */
export function isFilled(text: Text): Expression {
  if (text.code.kind === 'literal') return literal(text.code.value !== '');
  return text.type === 'string' ? loosely(text.code) : binary(asString(text), '!==', '');
}

/** The text as a number. `reader` is the helper that reads text in the way that this place does. */
export function asNumber(text: Text, reader: 'toInteger' | 'wholeNumber', isNumber = false): Expression {
  if (text.type === 'number') return text.code;
  const written = textOfLiteral(text);
  if (written !== undefined && /^(0|-?[1-9]\d{0,14})$/.test(written)) return literal(Number(written));
  return isNumber ? call(global('Number'), text.code) : helper(reader, loosely(asString(text)));
}

export function areEqual(left: Text, right: Text): Expression {
  const [first, second] = [textOfLiteral(left), textOfLiteral(right)];
  if (first !== undefined && second !== undefined) return literal(first === second);
  if (first !== undefined) return areEqual(right, left);
  if (second === '' && left.type === 'string') return build.not(loosely(left.code));
  if (left.type === 'boolean' && (second === 'true' || second === 'false'))
    return second === 'true' ? left.code : build.not(left.code);
  if (left.type === 'number' && second !== undefined && String(Number(second)) === second)
    return binary(left.code, '===', Number(second));
  if (left.type === right.type && left.type !== 'string') return binary(left.code, '===', right.code);
  return binary(second ? loosely(asString(left)) : asString(left), '===', asString(right));
}
