import { array, binary, conditional, helper, method, object, spread } from '../../../code/build.ts';
import type { Expression } from '../../../code/syntax.ts';
import { everythingIn } from '../../../code/walk.ts';
import { linesStream, textStream } from '../../stream.ts';
import type { Stream } from '../../tool.ts';
import { distinct, INDEX, LINE, perLine, uses } from '../shared/line-code.ts';
import { keeping, mapping, onLines, type Step } from '../shared/steps.ts';
import { outputsOf, textWithNewline, type Output } from './actions.ts';
import type { Scope } from './scope.ts';
import { testOf } from './terms.ts';
import { refuse, type Action, type Rule, type Term } from './tree.ts';

export interface Compiled {
  output: Stream;
  exits: boolean;
}

type Text = Extract<Output, { kind: 'text' }>;

/** Rules that carry nothing from one line to the next. */
export function compilePerLine(rules: readonly Rule[], scope: Scope, input: Expression): Compiled {
  const [only] = rules.length === 1 ? rules : [];
  const selected = only && selectedBy(only, scope, input);
  const outputs = outputsOf(selected ? only.actions : rules.flatMap(actionsOf), scope);
  if (selected && codeIn(outputs).some((code) => uses(code, INDEX))) refuse('`NR` in the action of such a pattern');
  return compileOutputs(outputs, selected ?? input);
}

function actionsOf({ pattern, through, actions }: Rule): Action[] {
  if (through) return refuse('a range beside other rules');
  return pattern ? [{ kind: 'if', test: pattern, yes: actions, no: [] }] : actions;
}

/** The lines that a range takes, or that `!seen[$0]++` does. */
function selectedBy({ pattern, through }: Rule, scope: Scope, input: Expression): Expression | undefined {
  if (pattern && through) {
    const tests = [pattern, through].map((term) => perLine(testOf(term, scope)));
    return method(input, 'filter', helper('between', ...tests, object({ sameLine: true })));
  }
  return pattern && isFirstSight(pattern, scope) ? distinct(input) : undefined;
}

function isFirstSight(term: Term, { variables }: Scope): boolean {
  const counted =
    term.kind === 'unary' && term.operator === '!' && term.value.kind === 'increment' ? term.value.target : undefined;
  if (counted?.kind !== 'element' || !/^[a-z_]/.test(counted.name) || variables.has(counted.name)) return false;
  return counted.key.kind === 'field' && counted.key.number.kind === 'number' && counted.key.number.value === 0;
}

function compileOutputs(all: readonly Output[], input: Expression): Compiled {
  const { test, outputs } = guarded(all);
  const exits = outputs.at(-1)?.kind === 'exit';
  const printing = exits ? outputs.slice(0, -1) : outputs;
  if (leavesOf(printing).some(({ kind }) => kind === 'exit')) refuse('this use of `exit`');
  const needsIndex = test !== undefined && codeIn(printing).some((code) => uses(code, INDEX));
  if (needsIndex && exits) refuse('`NR` together with `exit`');

  const steps: Step[] = test && !needsIndex ? [keeping(test)] : [];
  if (exits) steps.push({ method: 'slice', args: [0, 1] });
  const lines = onLines(steps, input);
  const body = needsIndex ? all : printing;
  const texts = leavesOf(body).filter((leaf) => leaf.kind === 'text');
  if (texts.length === 0) refuse('a program that prints nothing');
  const areLines = texts.every(({ text, endsLine }) => endsLine && !holdsNewline(text));
  const codeOf = (text: Text) => (areLines ? text.text : textWithNewline(text));
  const single = singleOf(body, codeOf);
  const code = single
    ? onLines(single === LINE ? [] : [mapping(single)], lines)
    : method(lines, 'flatMap', perLine(listOf(body, codeOf)));
  const output = areLines
    ? linesStream(code)
    : textStream(
        method(code, 'join', ''),
        texts.every(({ endsLine }) => endsLine),
      );
  return { output, exits };
}

/** The test that all the output depends on, and what is printed when it holds. */
function guarded(outputs: readonly Output[]): { test?: Expression; outputs: readonly Output[] } {
  const [first] = outputs;
  if (outputs.length !== 1 || first?.kind !== 'choice' || first.no.length > 0) return { outputs };
  const inner = guarded(first.yes);
  return { test: inner.test ? binary(first.test, '&&', inner.test) : first.test, outputs: inner.outputs };
}

function leavesOf(outputs: readonly Output[]): Exclude<Output, { kind: 'choice' }>[] {
  return outputs.flatMap((output) => (output.kind === 'choice' ? leavesOf([...output.yes, ...output.no]) : [output]));
}

function codeIn(outputs: readonly Output[]): Expression[] {
  return outputs.flatMap((output) => {
    if (output.kind === 'choice') return [output.test, ...codeIn([...output.yes, ...output.no])];
    return output.kind === 'text' ? [output.text] : [];
  });
}

function holdsNewline(text: Expression): boolean {
  const strings = everythingIn(text).flatMap((each): unknown[] =>
    each.kind === 'template' ? each.parts : each.kind === 'literal' ? [each.value] : [],
  );
  return strings.some((each) => typeof each === 'string' && each.includes('\n'));
}

/** The one piece that is printed for every line, if there is always exactly one. */
function singleOf(outputs: readonly Output[], codeOf: (text: Text) => Expression): Expression | undefined {
  const [only] = outputs.length === 1 ? outputs : [];
  if (only?.kind !== 'choice') return only?.kind === 'text' ? codeOf(only) : undefined;
  const [yes, no] = [singleOf(only.yes, codeOf), singleOf(only.no, codeOf)];
  return yes && no && conditional(only.test, yes, no);
}

function listOf(outputs: readonly Output[], codeOf: (text: Text) => Expression): Expression {
  const items = outputs.flatMap((output) => {
    if (output.kind === 'choice')
      return [spread(conditional(output.test, listOf(output.yes, codeOf), listOf(output.no, codeOf)))];
    return output.kind === 'text' ? [codeOf(output)] : [];
  });
  const [only] = items;
  return items.length === 1 && only?.kind === 'spread' ? only.value : array(items);
}
