import { array, arrow, binary, call, construct, global, local, method, spread, template } from '../../../code/build.ts';
import type { Expression } from '../../../code/syntax.ts';
import { everythingIn } from '../../../code/walk.ts';
import { textStream } from '../../stream.ts';
import type { Stream } from '../../tool.ts';

/** The parameters of a callback for `filter` or `map`. */
export const LINE = local('line');
export const INDEX = local('index');
export const ALL = local('all');

export const LINE_NUMBER = binary(INDEX, '+', 1);

/** The helpers that can be a callback themselves, since the index and the array mean nothing to them. */
const TAKE_ONE_ARGUMENT = new Set(['isBlank', 'lowerAscii', 'toNumber', 'upperAscii']);

export function uses(code: Expression, part: Expression): boolean {
  return everythingIn(code).includes(part);
}

/** A callback for `filter` or `map`, with as many parameters as its body needs. */
export function perLine(body: Expression): Expression {
  const isBareCall = body.kind === 'call' && body.args.length === 1 && body.args[0] === LINE;
  if (isBareCall && body.callee.kind === 'import' && TAKE_ONE_ARGUMENT.has(body.callee.name)) return body.callee;
  const names = [uses(body, LINE) ? 'line' : '_', uses(body, INDEX) ? 'index' : '_index', 'all'];
  const count = [LINE, INDEX, ALL].findLastIndex((parameter) => uses(body, parameter)) + 1;
  return arrow(names.slice(0, count), body);
}

/** The characters of a string, which unlike its indexes never split an emoji. */
export function charactersOf(text: Expression): Expression {
  return array([spread(text)]);
}

export function sliceCharacters(text: Expression, start: number, end = Infinity): Expression {
  if (start === 0 && end === Infinity) return text;
  return method(method(charactersOf(text), 'slice', start, ...(end === Infinity ? [] : [end])), 'join', '');
}

export function distinct(lines: Expression): Expression {
  return array([spread(construct(global('Set'), lines))]);
}

export function padded(number: Expression, width: number): Expression {
  return method(call(global('String'), number), 'padStart', width);
}

/** Output that is one line. */
export function oneLine(...parts: (string | Expression)[]): Stream {
  return textStream(template(...parts, '\n'), true);
}

/** A replacement for `String.prototype.replace` that stands for the text itself. */
export function plainReplacement(text: string): string {
  return text.replaceAll('$', '$$$$');
}

export function anyOf(tests: readonly Expression[]): Expression {
  return tests.reduce((all, test) => binary(all, '||', test));
}

export function allOf(tests: readonly Expression[]): Expression {
  return tests.reduce((all, test) => binary(all, '&&', test));
}

const OPPOSITES = { '===': '!==', '!==': '===', '<': '>=', '<=': '>', '>': '<=', '>=': '<' } as const;

/** The opposite of a test in which no operand is NaN. */
export function negated(test: Expression): Expression {
  if (test.kind === 'unary' && test.operator === '!') return test.value;
  if (test.kind !== 'binary') return { kind: 'unary', operator: '!', value: test };
  const { operator, left, right } = test;
  if (operator === '&&' || operator === '||')
    return binary(negated(left), operator === '&&' ? '||' : '&&', negated(right));
  const opposite = Object.entries(OPPOSITES).find(([each]) => each === operator)?.[1];
  return opposite ? binary(left, opposite, right) : { kind: 'unary', operator: '!', value: test };
}
