import type { Arithmetic, Parameter } from '@debash/shell';
import { build, type AssignOperator, type BinaryOperator, type Expression } from '@debash/translate';
import { isAssigning } from '../flow/expansions.ts';
import { shapeOfWord } from '../flow/text-facts.ts';
import { literalText } from '../source/commands.ts';
import { apart, declineAt, type Context } from './context.ts';
import { isInert } from './inert.ts';
import { logical, negation } from './logic.ts';
import { itemOf } from './parameters.ts';
import { accessAt, assigned, placeOf } from './storage.ts';
import { asNumber, asString, numberText } from './text.ts';

const { assign, binary, call, conditional, global, helper, literal, method } = build;

const COMPARISONS: Readonly<Record<string, BinaryOperator>> = {
  '==': '===',
  '!=': '!==',
  '<': '<',
  '<=': '<=',
  '>': '>',
  '>=': '>=',
};
const SHORT_ASSIGNMENTS: readonly AssignOperator[] = ['+=', '-=', '*='];

const toNumber = (code: Expression) => call(global('Number'), code);
const valueOf = (code: Expression) => (code.kind === 'literal' ? Number(code.value) : NaN);

export function numberOf(value: Arithmetic, cx: Context): Expression {
  if (isTest(value)) return toNumber(truthOf(value, cx));
  switch (value.kind) {
    case 'word':
      return wordNumber(value.word, cx);
    case 'variable':
      return wordNumber({ parts: [value.parameter], span: value.parameter.span }, cx);
    case 'choice':
      return conditional(
        truthOf(value.test, cx),
        onlyIfNeeded(value.yes, numberOf, cx),
        onlyIfNeeded(value.no, numberOf, cx),
      );
    case 'unary': {
      const { operator, operand, prefix } = value;
      if (operator === '++' || operator === '--') return stepped(operand, operator, prefix, cx);
      const inner = numberOf(operand, cx);
      if (operator === '~') return binary(-1, '-', inner);
      return operator === '+'
        ? inner
        : inner.kind === 'literal'
          ? literal(0 - valueOf(inner))
          : { kind: 'unary', operator: '-', value: inner };
    }
    case 'binary': {
      const { operator, left, right } = value;
      if (isAssigning(operator)) return assignment(left, operator, numberOf(right, cx), cx);
      const [first, second] = [numberOf(left, cx), numberOf(right, cx)];
      return operator === ',' ? build.index(build.array([first, second]), 1) : operation(first, operator, second);
    }
  }
}

function isTest(value: Arithmetic): boolean {
  return 'operator' in value && (value.operator in COMPARISONS || ['!', '&&', '||'].includes(value.operator));
}

export function truthOf(value: Arithmetic, cx: Context): Expression {
  if (value.kind === 'unary' && value.operator === '!') return negation(truthOf(value.operand, cx));
  if (value.kind === 'binary' && (value.operator === '&&' || value.operator === '||')) {
    return logical(truthOf(value.left, cx), value.operator, onlyIfNeeded(value.right, truthOf, cx));
  }
  const comparison = value.kind === 'binary' && COMPARISONS[value.operator];
  if (comparison) return compared(numberOf(value.left, cx), comparison, numberOf(value.right, cx));
  return compared(numberOf(value, cx), '!==', literal(0));
}

/** TypeScript refuses to compare two different literals. */
export function compared(left: Expression, operator: BinaryOperator, right: Expression): Expression {
  const areKnown = left.kind === 'literal' && right.kind === 'literal' && (operator === '===' || operator === '!==');
  return areKnown ? literal((left.value === right.value) === (operator === '===')) : binary(left, operator, right);
}

function onlyIfNeeded(value: Arithmetic, lower: typeof numberOf, cx: Context): Expression {
  const [before, code] = apart(cx, (inner) => lower(value, inner));
  if (before.length > 0)
    declineAt({ span: cx.moment.span }, 'a branch of this arithmetic runs a pipeline; assign its output first', cx);
  return code;
}

function wordNumber(word: (Arithmetic & { kind: 'word' })['word'], cx: Context): Expression {
  const written = literalText(word);
  const [, base, digits] = /^(0x|\d+#|0(?=\d))?([\da-z]+)$/i.exec(written ?? '') ?? [];
  const radix = base === undefined ? 10 : base === '0' ? 8 : parseInt(base, 10) || 16;
  if (digits !== undefined && radix <= 36 && [...digits].every((digit) => parseInt(digit, 36) < radix)) {
    if (!Number.isSafeInteger(parseInt(digits, radix)))
      declineAt(word, `${written} is too large for JavaScript to count with exactly`, cx);
    return literal(parseInt(digits, radix));
  }
  const { isNumber, values } = shapeOfWord(word, cx.variables.shapeAt);
  if (values?.some((value) => !/^\s*[+-]?(\d[\w#]*)?\s*$/.test(value))) {
    declineAt(word, 'this value is not a number, and a shell would read it as arithmetic of its own', cx);
  }
  return asNumber(cx.lower.text(word, cx), 'toInteger', isNumber);
}

function operation(left: Expression, operator: string, right: Expression): Expression {
  if (operator === '/' || operator === '%') {
    const divisor = valueOf(right) ? right : helper('nonZero', right);
    return operator === '%' ? binary(left, '%', divisor) : method(global('Math'), 'trunc', binary(left, '/', divisor));
  }
  const known = operator as BinaryOperator;
  const isSmallMask = operator === '&' && [left, right].some((side) => valueOf(side) >= 0 && valueOf(side) < 2 ** 31);
  if (!/^[&|^<>]/.test(operator) || isSmallMask) return binary(left, known, right);
  // JavaScript's own bit operators cut a number to 32 bits.
  return toNumber(binary(call(global('BigInt'), left), known, call(global('BigInt'), right)));
}

function targetOf(value: Arithmetic, cx: Context): { parameter: Parameter; place: Expression | undefined } | undefined {
  const access = value.kind === 'variable' ? accessAt(value.parameter, cx) : undefined;
  if (value.kind !== 'variable' || !access)
    return void declineAt(
      { span: cx.moment.span },
      'this arithmetic assigns to something other than a variable of the script',
      cx,
    );
  const { use, variable } = access;
  const isPlainNumber = variable.type === 'number' && !use.isExported && (use.isSet || !variable.isInherited);
  return { parameter: value.parameter, place: isPlainNumber ? placeOf(variable) : undefined };
}

function stepped(operand: Arithmetic, operator: '++' | '--', prefix: boolean, cx: Context): Expression {
  const place = targetOf(operand, cx)?.place;
  if (place) return { kind: 'update', operator, prefix, target: place };
  const changed = assignment(operand, operator === '++' ? '+=' : '-=', literal(1), cx);
  return prefix ? changed : binary(changed, operator === '++' ? '-' : '+', 1);
}

function assignment(left: Arithmetic, operator: string, right: Expression, cx: Context): Expression {
  const { parameter, place } = targetOf(left, cx) ?? {};
  const access = parameter && accessAt(parameter, cx);
  if (!parameter || !access) return right;
  const short = SHORT_ASSIGNMENTS.find((each) => each === operator);
  if (place && short) return assign(place, right, short);
  const value = numberText(operator === '=' ? right : operation(numberOf(left, cx), operator.slice(0, -1), right));
  if (!parameter.subscript) return asNumber(assigned(access, value), 'toInteger', true);
  const { key, item } = itemOf(access, parameter, cx);
  if (!isInert(key) && operator !== '=')
    declineAt(parameter, 'the index of an item that is changed has an effect of its own', cx);
  if (access.variable.type !== 'table') return toNumber(assign(item, asString(value)));
  return toNumber(method(method(placeOf(access.variable), 'set', key, asString(value)), 'get', key));
}
