import { binary, conditional, global, helper, literal, member, method } from '../../../code/build.ts';
import type { Expression } from '../../../code/syntax.ts';
import { lineTest } from '../../../pattern/index.ts';
import { charactersOf, LINE_NUMBER, negated, sliceCharacters } from '../shared/line-code.ts';
import { formatted } from './format.ts';
import { fieldCount, fieldOf, patternOf, type Scope } from './scope.ts';
import { refuse, type Term } from './tree.ts';
import { asNumber, asTest, asText, compared, isComparison, isNumeric, joined, type Typed } from './values.ts';

type Of<Kind> = Extract<Term, { kind: Kind }>;

const ARITHMETIC = ['+', '-', '*', '/', '%'] as const;

export function testOf(term: Term, scope: Scope): Expression {
  return asTest(valueOf(term, scope));
}

/** A term that changes nothing, as code. */
export function valueOf(term: Term, scope: Scope): Typed {
  switch (term.kind) {
    case 'number':
      return { type: Number.isInteger(term.value) ? 'integer' : 'number', code: literal(term.value) };
    case 'string':
      return { type: 'string', code: literal(term.value) };
    case 'regex':
      return { type: 'boolean', code: lineTest(patternOf(term, 'test'), fieldOf(scope, 0).code) };
    case 'variable':
      return variableOf(term.name, scope);
    case 'element':
      return elementOf(term, scope);
    case 'field':
      return fieldOf(scope, fieldNumber(term.number));
    case 'call':
      return callOf(term, scope);
    case 'unary':
      return unaryOf(term, scope);
    case 'binary':
      return binaryOf(term, scope);
    case 'conditional':
      return choiceOf(term, scope);
    default:
      return refuse('an assignment inside an expression');
  }
}

function variableOf(name: string, scope: Scope): Typed {
  const known = scope.variables.get(name === 'FNR' ? 'NR' : name);
  if (known) return known;
  if (name === 'NF') return fieldCount(scope);
  if ((name === 'NR' || name === 'FNR') && scope.record) return { type: 'integer', code: LINE_NUMBER };
  if (name === 'OFS') return { type: 'string', code: literal(scope.outputSeparator) };
  return refuse(`this use of the variable \`${name}\``);
}

function elementOf({ name, key }: Of<'element'>, { arrays }: Scope): Typed {
  const array = arrays.get(name) ?? refuse(`this use of the array \`${name}\``);
  // A missing element is 0 as well as '', which a missing field is not.
  return { type: 'edited', code: helper('field', array.text, countOf(key, 1), ...array.separator) };
}

/** `NF` is -1, `NF-1` is -2, and so on. */
export function fieldNumber(term: Term): number {
  const isCount = (each: Term) => each.kind === 'variable' && each.name === 'NF';
  if (isCount(term)) return -1;
  const isFromEnd = term.kind === 'binary' && term.operator === '-' && isCount(term.left);
  return isFromEnd ? -1 - countOf(term.right, 0) : countOf(term, 0);
}

function countOf(term: Term, least: number): number {
  const isCount = term.kind === 'number' && Number.isInteger(term.value) && term.value >= least && term.value < 32768;
  return isCount ? term.value : refuse('a position that is not a plain number');
}

function callOf({ name, args }: Of<'call'>, scope: Scope): Typed {
  if (name === 'sprintf') {
    return {
      type: 'string',
      code: formatted(
        args[0],
        args.slice(1).map((each) => valueOf(each, scope)),
      ),
    };
  }
  const [first, start, length] = args;
  const value = first ? valueOf(first, scope) : fieldOf(scope, 0);
  if (name === 'length' && args.length <= 1)
    return { type: 'integer', code: member(charactersOf(asText(value)), 'length') };
  if (name === 'substr' && start && args.length <= 3) {
    const from = countOf(start, 1) - 1;
    return {
      type: 'string',
      code: sliceCharacters(asText(value), from, length ? from + countOf(length, 0) : Infinity),
    };
  }
  if (args.length === 1 && name === 'int')
    return { type: 'number', code: method(global('Math'), 'trunc', asNumber(value)) };
  if (args.length === 1 && (name === 'tolower' || name === 'toupper')) {
    return { type: 'string', code: helper(name === 'tolower' ? 'lowerAscii' : 'upperAscii', asText(value)) };
  }
  return refuse(`this use of \`${name}\``);
}

function unaryOf({ operator, value }: Of<'unary'>, scope: Scope): Typed {
  if (operator === '!') return { type: 'boolean', code: negated(testOf(value, scope)) };
  const typed = valueOf(value, scope);
  const number = asNumber(typed);
  return {
    type: typed.type === 'integer' ? 'integer' : 'number',
    code: operator === '+' ? number : { kind: 'unary', operator: '-', value: number },
  };
}

function binaryOf({ operator, left, right }: Of<'binary'>, scope: Scope): Typed {
  if (operator === '&&' || operator === '||') {
    return { type: 'boolean', code: binary(testOf(left, scope), operator, testOf(right, scope)) };
  }
  const one = valueOf(left, scope);
  if (operator === '~' || operator === '!~') {
    const test = lineTest(patternOf(right, 'test'), asText(one));
    return { type: 'boolean', code: operator === '~' ? test : negated(test) };
  }
  const other = valueOf(right, scope);
  if (isComparison(operator)) return { type: 'boolean', code: compared(one, operator, other) };
  const arithmetic = ARITHMETIC.find((each) => each === operator);
  if (arithmetic === undefined) return { type: 'string', code: joined([asText(one), asText(other)]) };
  if ((arithmetic === '/' || arithmetic === '%') && !isSafeDivisor(right))
    return refuse('a division that may be by zero');
  const staysWhole = one.type === 'integer' && other.type === 'integer' && arithmetic !== '*' && arithmetic !== '/';
  return { type: staysWhole ? 'integer' : 'number', code: binary(asNumber(one), arithmetic, asNumber(other)) };
}

function isSafeDivisor(term: Term): boolean {
  if (term.kind === 'binary' && term.operator === '*') return isSafeDivisor(term.left) && isSafeDivisor(term.right);
  return term.kind === 'number' && term.value > 1e-9;
}

function choiceOf(term: Of<'conditional'>, scope: Scope): Typed {
  const [test, yes, no] = [testOf(term.test, scope), valueOf(term.yes, scope), valueOf(term.no, scope)];
  if (isNumeric(yes) !== isNumeric(no) || yes.text || no.text) return refuse('a choice between text and a number');
  if (isNumeric(yes)) return { type: 'number', code: conditional(test, asNumber(yes), asNumber(no)) };
  return { type: yes.type === no.type ? yes.type : 'edited', code: conditional(test, yes.code, no.code) };
}
