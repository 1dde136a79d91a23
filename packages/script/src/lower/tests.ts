import { hasGlob, plainText, type Test, type Word } from '@debash/shell';
import { build, findTool, isDeclined, type BinaryOperator, type Expression } from '@debash/translate';
import { shapeOfWord } from '../flow/text-facts.ts';
import { isName, literalText } from '../source/commands.ts';
import { compared, truthOf } from './arithmetic.ts';
import { apart, declineAt, emit, mutable, repeatable, type Context, type Result, type Text } from './context.ts';
import { helperArguments, isInert } from './inert.ts';
import { branching, logical, negation } from './logic.ts';
import { matches, regularExpression } from './patterns.ts';
import { testResult } from './results.ts';
import { accessAt, heldBy, placeOf, required } from './storage.ts';
import { areEqual, asNumber, asString, ENV, isFilled, stringText } from './text.ts';
import { argumentsOf, isQuotedList, isSingle, isSplit, listOf, singleArgument, textOf } from './words.ts';

const { assign, binary, builtin, call, conditional, global, helper, literal, member, method, statement } = build;

const NUMERIC: Readonly<Record<string, BinaryOperator>> = {
  '-eq': '===',
  '-ne': '!==',
  '-lt': '<',
  '-le': '<=',
  '-gt': '>',
  '-ge': '>=',
};
const BINARY = new Set(['=', '==', '!=', '<', '>', '-nt', '-ot', '-ef', ...Object.keys(NUMERIC)]);
const SPECIAL_FILES: Readonly<Record<string, string>> = {
  '-p': 'FIFO',
  '-S': 'Socket',
  '-b': 'BlockDevice',
  '-c': 'CharacterDevice',
};

/** How the operands of a test are read, which differs between `[ … ]` and `[[ … ]]`. */
interface Reader {
  text(word: Word, cx: Context): Text;
  number(word: Word, cx: Context): Expression;
  isEqual(left: Text, right: Word, cx: Context): Expression;
}

const DOUBLE: Reader = {
  text: textOf,
  isEqual: matches,
  number(word, cx) {
    const access = accessAt(word, cx);
    if (access) return asNumber(required(heldBy(access), access.use, word, cx), 'toInteger');
    return cx.lower.arithmetic({ kind: 'word', word }, cx);
  },
};

/** `[[ … ]]` and `(( … ))`. */
export function doubleBrackets(test: Test, cx: Context): Result {
  return testResult(conditionOf(test, DOUBLE, cx));
}

function conditionOf(test: Test, reader: Reader, cx: Context): Expression {
  switch (test.kind) {
    case 'arithmetic':
      return truthOf(test.value, cx);
    case 'not':
      return negation(conditionOf(test.operand, reader, cx));
    case 'unary':
      return unaryTest(test.operator, test.operand, reader, cx);
    case 'binary':
      return binaryTest(test, reader, cx);
    case 'logical': {
      const [first, ...others] = test.operands;
      let all = first ? conditionOf(first, reader, cx) : literal(true);
      for (const operand of others) {
        // `[` has had all its words expanded before it looks at any.
        const [before, code] =
          reader === DOUBLE
            ? apart(cx, (inner) => conditionOf(operand, reader, inner))
            : [[], conditionOf(operand, reader, cx)];
        if (before.length === 0) all = logical(all, test.operator, code);
        else {
          all = mutable(call(global('Boolean'), all), 'holds', cx);
          emit(
            cx,
            ...branching(test.operator === '&&' ? all : negation(all), [
              ...before,
              statement(assign(all, call(global('Boolean'), code))),
            ]),
          );
        }
      }
      return all;
    }
  }
}

function unaryTest(operator: string, word: Word, reader: Reader, cx: Context): Expression {
  const access = operator === '-v' && isName(literalText(word)) ? accessAt(word, cx) : undefined;
  if (access)
    return heldBy(access).mayBeUndefined ? binary(heldBy(access).code, '!==', literal(undefined)) : literal(true);
  const text = reader.text(word, cx);
  if (operator === '-n' || operator === '-z') return operator === '-n' ? isFilled(text) : negation(isFilled(text));
  if (operator === '-t') return helper('isTerminal', asNumber(text, 'toInteger'));
  if (
    operator === '-v' &&
    !cx.variables.all.some(({ name, storage }) => storage !== 'env' && cx.facts.mentioned.has(name))
  )
    return binary(asString(text), 'in', ENV);
  const special = SPECIAL_FILES[operator];
  if (special) return helper('isSpecialFile', asString(text), special);
  const args = [singleArgument(stringText(literal(operator === '-a' ? '-e' : operator))), singleArgument(text)];
  const tool = findTool('test')?.translate({ name: 'test', args, dialect: cx.dialect });
  const isTranslated = tool && !isDeclined(tool) && tool.kind === 'native';
  const code = isTranslated
    ? tool.test?.({ async: false, cwd: undefined, env: undefined, failure: 'any', node: cx.target.node })
    : undefined;
  if (!code) declineAt(word, `the test \`${operator} ${cx.sources.textOf(word.span)}\` is not converted`, cx);
  return code ?? literal(false);
}

function binaryTest(test: Test & { kind: 'binary' }, reader: Reader, cx: Context): Expression {
  const { operator, left, right } = test;
  const comparison = NUMERIC[operator];
  if (comparison) {
    const [first, second] = [reader.number(left, cx), reader.number(right, cx)];
    const mayBeNaN = [first, second].some((side) => helperArguments(side, 'wholeNumber'));
    if (!mayBeNaN || operator !== '-ne') return compared(first, comparison, second);
    return binary(
      method(
        global('Math'),
        'abs',
        second.kind === 'literal' && second.value === 0 ? first : binary(first, '-', second),
      ),
      '>',
      0,
    );
  }
  const subject = reader.text(left, cx);
  if (/^(==?|!=)$/.test(operator)) {
    const isEqual = reader.isEqual(subject, right, cx);
    return operator === '!=' ? negation(isEqual) : isEqual;
  }
  if (operator === '=~') {
    const pattern = regularExpression(right, cx);
    const groups = accessAt(right.span, cx)?.variable;
    if (!groups?.uses.some(({ reads }) => reads)) return method(pattern, 'test', asString(subject));
    return binary(member(assign(placeOf(groups), helper('groupsOf', asString(subject), pattern)), 'length'), '>', 0);
  }
  const [first, second] = [asString(subject), asString(reader.text(right, cx))];
  if (operator === '<' || operator === '>') return binary(first, operator, second);
  if (operator !== '-ef')
    return binary(helper('changeTime', first), operator === '-nt' ? '>' : '<', helper('changeTime', second));
  declineAt(left, 'the test `-ef` is not converted', cx);
  return call(builtin('node:fs', 'existsSync'), first);
}

/**
 * `[ … ]` and `test`. An unquoted value that is not exactly one word makes the test miswritten, so that it fails with
 * status 2, even after `!`. `exact`: that status is told from 1.
 */
export function singleBrackets(words: readonly Word[], exact: boolean, cx: Context): Result {
  const test = parseTest(words);
  if (!test || words.some(({ parts }) => parts.some(isQuotedList))) return byWords(words, cx);
  const isNegated = test.kind === 'not';
  const inner = isNegated ? test.operand : test;
  const loose = words.filter((word) => !isSingle(word, cx));
  const [first] = loose;
  if (first && inner.kind === 'unary') return looseUnary(inner, isNegated, words.length - Number(isNegated) === 1, cx);
  if (loose.some((word) => hasGlob(word))) return byWords(words, cx);
  // An empty operand shifts the words of a longer test in ways that only `test` itself can tell.
  if (first && inner.kind !== 'binary') return byWords(words, cx);
  const isSafe = !exact && failsAnyway(test);
  const valid: Expression[] = [];
  const reader: Reader = {
    text(word) {
      const text = textOf(word, cx);
      const isAgainstWord =
        inner.kind === 'binary' && [inner.left, inner.right].some((side) => /^\S+$/.test(literalText(side) ?? ''));
      if (!loose.includes(word) || (isSafe && isAgainstWord)) return text;
      const code = repeatable(asString(text), 'operand', cx);
      valid.push(helper('isOneWord', code));
      return stringText(code);
    },
    number(word) {
      const text = textOf(word, cx);
      const number = asNumber(text, 'wholeNumber', shapeOfWord(word, cx.variables.shapeAt).isNumber);
      if (isSafe || !helperArguments(number, 'wholeNumber')) return number;
      const code = repeatable(number, 'number', cx);
      valid.push(negation(method(global('Number'), 'isNaN', code)));
      return code;
    },
    isEqual: (left, right) => areEqual(left, reader.text(right, cx)),
  };
  if (cx.dialect === 'sh' && words.some((word) => plainText(word) === '==')) {
    declineAt(
      first ?? words[0] ?? { span: cx.moment.span },
      '`==` is an error where sh is dash and a comparison where it is Bash; write `=`',
      cx,
    );
  }
  const code = conditionOf(test, reader, cx);
  if (valid.length === 0) return testResult(code);
  if (loose.length > 1 && inner.kind === 'binary' && !NUMERIC[inner.operator]) return bothLoose(code, valid, isNegated);
  const isValid = valid.reduce((all, each) => logical(all, '&&', each));
  return testResult(logical(isValid, '&&', code), conditional(isValid, 1, 2));
}

/** Whether the test comes out false by itself where an operand is miswritten. */
function failsAnyway(test: Test): boolean {
  if (test.kind === 'logical') return test.operator === '&&' && test.operands.every(failsAnyway);
  return test.kind !== 'not' && !(test.kind === 'binary' && test.operator === '!=');
}

/** With both sides empty only the operator is left, which as text that is not empty holds. */
function bothLoose(code: Expression, valid: Expression[], isNegated: boolean): Result {
  const isValid = valid.reduce((all, each) => logical(all, '&&', each));
  const [left = literal(''), right = literal('')] = valid.flatMap((each) => helperArguments(each, 'isOneWord') ?? []);
  const areEmpty = logical(negation(left), '&&', negation(right));
  if (isNegated) return testResult(logical(isValid, '&&', code), conditional(logical(isValid, '||', areEmpty), 1, 2));
  return testResult(logical(logical(isValid, '&&', code), '||', areEmpty), conditional(isValid, 1, 2));
}

/** With no word after it, an operator is text that is not empty, and holds. */
function looseUnary(
  { operator, operand }: Test & { kind: 'unary' },
  isNegated: boolean,
  isBare: boolean,
  cx: Context,
): Result {
  const mayVanish = operand.parts.every(isSplit);
  const all = listOf(argumentsOf([operand], cx));
  const isWhole = shapeOfWord(operand, cx.variables.shapeAt).isPlain;
  const found =
    (operator === '-z' || isBare) && isInert(all) && isWhole
      ? all
      : repeatable(all, operator === '-n' || operator === '-z' ? 'given' : 'paths', cx);
  const count = member(found, 'length');
  const failure = isWhole ? literal(1) : conditional(binary(count, '>', 1), 2, 1);
  if (operator === '-z' || isBare) return testResult(binary(count, '===', Number(isNegated !== isBare)), failure);
  const one: Reader = { ...DOUBLE, text: () => stringText(build.index(found, 0)) };
  const holds = operator === '-n' ? literal(true) : unaryTest(operator, operand, one, cx);
  const whenOne = logical(binary(count, '===', 1), '&&', isNegated ? negation(holds) : holds);
  return testResult(mayVanish && !isNegated ? logical(binary(count, '===', 0), '||', whenOne) : whenOne, failure);
}

/** Where even the operators are known only at run time, the real `test` decides. */
function byWords(words: readonly Word[], cx: Context): Result {
  return { kind: 'status', code: helper('tryRun', 'test', listOf(argumentsOf(words, cx), true)) };
}

/** As POSIX has it, up to four words are told apart by their number; more are read by precedence. */
function parseTest(words: readonly Word[]): Test | undefined {
  const texts = words.map(plainText);
  const [first, second, third] = words;
  if (!first) return undefined;
  if (!second) return { kind: 'unary', operator: '-n', operand: first };
  if (words.length === 3 && third && BINARY.has(texts[1] ?? ''))
    return { kind: 'binary', operator: texts[1] ?? '', left: first, right: third };
  if (words.length === 2 && /^-[a-zA-Z]$/.test(texts[0] ?? ''))
    return { kind: 'unary', operator: texts[0] ?? '', operand: second };
  const depths = texts.map(
    (_, at) =>
      texts.slice(0, at).filter((text) => text === '(').length -
      texts.slice(0, at).filter((text) => text === ')').length,
  );
  for (const [flag, operator] of [
    ['-o', '||'],
    ['-a', '&&'],
  ] as const) {
    const at = texts.findLastIndex((text, position) => text === flag && position > 0 && depths[position] === 0);
    const [left, right] = at > 0 ? [parseTest(words.slice(0, at)), parseTest(words.slice(at + 1))] : [];
    if (left && right) return { kind: 'logical', operator, operands: [left, right] };
  }
  if (texts[0] === '(' && texts.at(-1) === ')') return parseTest(words.slice(1, -1));
  const operand = texts[0] === '!' ? parseTest(words.slice(1)) : undefined;
  return operand && { kind: 'not', operand };
}
