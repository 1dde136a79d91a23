import { arrow, binary, helper, literal, local, member, method, template } from '../../../code/build.ts';
import type { Expression } from '../../../code/syntax.ts';
import { childrenOf, everythingIn, type Code } from '../../../code/walk.ts';
import { textStream } from '../../stream.ts';
import type { Stream } from '../../tool.ts';
import { allOf, INDEX, perLine, uses } from '../shared/line-code.ts';
import { keeping, onLines } from '../shared/steps.ts';
import { isSpecial, outputsOf, textWithNewline } from './actions.ts';
import type { Scope } from './scope.ts';
import { testOf, valueOf } from './terms.ts';
import { refuse, type Action, type Program, type Rule, type Term } from './tree.ts';
import { asNumber, type Typed } from './values.ts';

/** A variable that each of some lines adds to. With no amount it counts them. */
interface Total {
  name: string;
  tests: Term[];
  amount: Term | undefined;
}

const [SUM, VALUE] = [local('sum'), local('value')];

/** A program that prints only in `END`: one sum, one count, `NR`, or one part of the last line. */
export function compileSummary({ rules, end }: Program, scope: Scope, input: Expression): Stream {
  const variables = new Map(scope.variables).set('NR', { type: 'integer', code: member(input, 'length') });
  if (rules.length > 0) {
    const total = totalOf(rules) ?? refuse('an `END` that follows anything but one sum or count');
    variables.set(total.name, valueOfTotal(total, scope, input));
  }
  const lastLine: Typed = { type: 'input', code: binary(method(input, 'pop'), '??', '') };
  const texts = outputsOf(end, { ...scope, variables, record: lastLine }).map((output) =>
    output.kind === 'text' ? output : refuse('a choice in `END`'),
  );
  const code = template(...texts.map(textWithNewline));
  if (everythingIn(code).filter((each) => each === input).length !== 1 || !alwaysReaches(code, input)) {
    refuse('an `END` that prints more or less than one total or field');
  }
  return textStream(code, texts.at(-1)?.endsLine);
}

function totalOf([rule, ...others]: readonly Rule[]): Total | undefined {
  if (rule === undefined || rule.through || others.length > 0) return undefined;
  return totalIn(rule.actions, rule.pattern ? [rule.pattern] : []);
}

function totalIn([action, ...others]: readonly Action[], tests: Term[]): Total | undefined {
  if (others.length > 0) return undefined;
  if (action?.kind === 'if' && action.no.length === 0) return totalIn(action.yes, [...tests, action.test]);
  const term = action?.kind === 'term' ? action.term : undefined;
  if (term === undefined || !('target' in term) || term.target.kind !== 'variable') return undefined;
  const { name } = term.target;
  if (term.kind === 'increment') return { name, tests, amount: undefined };
  const { operator, value } = term;
  if (operator === '+=') return { name, tests, amount: value };
  const addsToItself =
    value.kind === 'binary' && value.operator === '+' && value.left.kind === 'variable' && value.left.name === name;
  return addsToItself ? { name, tests, amount: value.right } : undefined;
}

function valueOfTotal({ name, tests, amount }: Total, outer: Scope, input: Expression): Typed {
  const start = outer.variables.get(name);
  const startsAtZero = start?.type === 'integer' && start.code.kind === 'literal' && start.code.value === 0;
  if (isSpecial(name) || outer.arrays.has(name) || (start && !startsAtZero)) refuse(`adding to \`${name}\``);
  const scope = { ...outer, variables: new Map([...outer.variables].filter(([each]) => each !== name)) };
  const lines = onLines(tests.length > 0 ? [keeping(allOf(tests.map((test) => testOf(test, scope))))] : [], input);
  if (amount === undefined) {
    const count = member(lines, 'length');
    return { type: 'integer', code: count, text: start ? undefined : template(binary(count, '||', literal(''))) };
  }
  const each = asNumber(valueOf(amount, scope));
  if (tests.length > 0 && uses(each, INDEX)) refuse('a sum of `NR` over some lines');
  const values = method(lines, 'map', perLine(each));
  const code = method(values, 'reduce', arrow(['sum', 'value'], binary(SUM, '+', VALUE)), 0);
  return { type: 'number', code, text: start ? undefined : helper('formatSum', values) };
}

/** Whether the part is evaluated whenever the code is. The input must be, as reading it may run a program. */
function alwaysReaches(code: Code, part: Expression): boolean {
  const isLazy =
    code.kind === 'conditional' || (code.kind === 'binary' && (code.operator === '&&' || code.operator === '||'));
  return (
    code === part ||
    childrenOf(code)
      .slice(0, isLazy ? 1 : undefined)
      .some((child) => alwaysReaches(child, part))
  );
}
