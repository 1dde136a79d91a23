import { conditional, helper, literal, method, template } from '../build.ts';
import type { Expression } from '../syntax.ts';
import { isString } from './value-facts.ts';
import { helperArguments, literalString } from './match.ts';

/** The text without one final newline, where the code shows what that is, and otherwise the very same code. */
export function withoutFinalNewline(text: Expression): Expression {
  const constant = literalString(text);
  if (constant !== undefined) return constant.endsWith('\n') ? literal(constant.slice(0, -1)) : text;
  const [lines] = helperArguments(text, 'unlines');
  if (lines) return method(lines, 'join', '\n');
  const [answer] = helperArguments(text, 'asLine');
  if (answer) return answer;
  if (text.kind === 'conditional') {
    const [yes, no] = [withoutFinalNewline(text.yes), withoutFinalNewline(text.no)];
    return yes === text.yes && no === text.no ? text : conditional(text.test, yes, no);
  }
  const last = text.kind === 'template' ? text.parts.at(-1) : undefined;
  if (text.kind !== 'template' || typeof last !== 'string' || !last.endsWith('\n')) return text;
  const [first] = text.parts;
  const isOneString = text.parts.length === 2 && last === '\n' && typeof first === 'object' && isString(first);
  return isOneString ? first : template(...text.parts.slice(0, -1), last.slice(0, -1));
}

/** Text without its final newlines, as `$(…)` gives it. */
export function chomped(text: Expression): Expression {
  const constant = literalString(text);
  return constant === undefined ? helper('chomp', withoutFinalNewline(text)) : literal(constant.replace(/\n+$/, ''));
}
