import { build, everythingIn, type BinaryOperator, type Expression, type Statement } from '@debash/translate';
import { helperArguments, isInert, isLiteral } from './inert.ts';

const { binary, literal } = build;

export function negation(test: Expression): Expression {
  if (test.kind === 'literal') return literal(!test.value);
  if (test.kind === 'unary' && test.operator === '!') return test.value;
  const isLogical = test.kind === 'binary' && (test.operator === '&&' || test.operator === '||');
  if (isLogical && [test.left, test.right].some(isNegative)) {
    return binary(negation(test.left), test.operator === '&&' ? '||' : '&&', negation(test.right));
  }
  const opposite = test.kind === 'binary' && OPPOSITES[test.operator];
  const mayBeNaN = everythingIn(test).some((part) => helperArguments(part, 'wholeNumber'));
  return opposite && !mayBeNaN ? { ...test, operator: opposite } : build.not(test);
}

const OPPOSITES: Partial<Record<BinaryOperator, BinaryOperator>> = { '<': '>=', '<=': '>', '>': '<=', '>=': '<' };

function isNegative(test: Expression): boolean {
  return (test.kind === 'unary' && test.operator === '!') || (test.kind === 'binary' && test.operator === '!==');
}

/** `left && right` or `left || right`, where only their truth counts. */
export function logical(left: Expression, operator: '&&' | '||', right: Expression): Expression {
  const neutral = operator === '&&';
  if (left.kind === 'literal') return Boolean(left.value) === neutral ? right : left;
  if (isLiteral(right, neutral)) return left;
  if (right.kind === 'binary' && right.operator === operator)
    return logical(logical(left, operator, right.left), operator, right.right);
  return binary(left, operator, right);
}

const isCode = ({ kind }: Statement) => kind !== 'comment' && kind !== 'blank';

/** An `if`, without a branch that is empty or cannot be taken. */
export function branching(test: Expression, yes: Statement[], no: Statement[] = []): Statement[] {
  if (yes.length === 0 && no.length === 0) return effectsIn(test);
  if (yes.length === 0) return branching(negation(test), no);
  if (test.kind === 'literal') return test.value ? yes : no;
  const [only] = yes;
  if (yes.length === 1 && only?.kind === 'if' && only.no.length === 0 && no.length === 0) {
    return [build.when(logical(test, '&&', only.test), only.yes)];
  }
  return [build.when(test, yes, no)];
}

/** What has to run of code whose value is not used. */
export function effectsIn(code: Expression): Statement[] {
  if (isInert(code)) return [];
  if (code.kind === 'unary' && code.operator === '!') return effectsIn(code.value);
  if (code.kind === 'template') return code.parts.flatMap((part) => (typeof part === 'string' ? [] : effectsIn(part)));
  if (code.kind === 'conditional') return branching(code.test, effectsIn(code.yes), effectsIn(code.no));
  if (code.kind === 'binary') {
    if (isInert(code.right)) return effectsIn(code.left);
    if (code.operator === '??') return branching(binary(code.left, '===', literal(undefined)), effectsIn(code.right));
    if (code.operator === '&&' || code.operator === '||')
      return branching(code.operator === '&&' ? code.left : negation(code.left), effectsIn(code.right));
    return [...effectsIn(code.left), ...effectsIn(code.right)];
  }
  const tried = helperArguments(code, 'succeeds');
  if (tried) return [build.statement(build.helper('tryRun', ...tried))];
  const [converted] = code.kind === 'call' && code.callee.kind === 'global' ? code.args : [];
  return converted ? effectsIn(converted) : [build.statement(code)];
}

/** Whether the statements never run to their end. */
export function neverEnds(statements: readonly Statement[]): boolean {
  const last = statements.findLast(isCode);
  if (last?.kind === 'if') return neverEnds(last.yes) && neverEnds(last.no);
  if (last?.kind === 'try') return !last.caught && neverEnds(last.body);
  if (last?.kind === 'expression') return helperArguments(last.value, 'exit', 'abort') !== undefined;
  return last !== undefined && ['return', 'break', 'continue', 'throw'].includes(last.kind);
}

export function hasCode(statements: readonly Statement[]): boolean {
  return statements.some(isCode);
}
