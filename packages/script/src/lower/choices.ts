import { plainText, type CaseItem, type CompoundCommand } from '@debash/shell';
import { build, type Expression, type Statement } from '@debash/translate';
import { literalText } from '../source/commands.ts';
import { apart, block, declineAt, emit, repeatable, type Context, type Sink } from './context.ts';
import { branching, logical, neverEnds } from './logic.ts';
import { matches, plainPattern } from './patterns.ts';
import { asString } from './text.ts';
import { textOf } from './words.ts';

const { literal } = build;

type Of<Kind> = CompoundCommand & { kind: Kind };

export function lowerIf(
  { branches: [first, ...later], ...command }: Of<'if'>,
  sink: Sink | undefined,
  cx: Context,
): void {
  if (!first) return command.otherwise && cx.lower.list(command.otherwise, sink, cx);
  const test = cx.lower.condition(first.condition, cx);
  const yes = block(cx, (inner) => cx.lower.list(first.body, sink, inner));
  const no = block(cx, (inner) => lowerIf({ ...command, branches: later }, sink, inner));
  emit(cx, ...branching(test, yes, no));
}

function isDefault({ patterns }: CaseItem): boolean {
  return patterns.some((word) => literalText(word) === '*' && plainText(word) === undefined);
}

export function lowerCase(command: Of<'case'>, sink: Sink | undefined, cx: Context): void {
  const end = command.items.findIndex((item) => isDefault(item) && !item.goesOn);
  const items = end < 0 ? command.items : command.items.slice(0, end + 1);
  const text = textOf(command.subject, cx);
  const labels = items.map((item) => (isDefault(item) ? [] : item.patterns.map((word) => plainPattern(word, cx))));
  const bodyOf = ({ body }: CaseItem, loops = cx.loops) =>
    block(cx, (inner) => cx.lower.list(body, sink, inner), { loops });
  const goesOn = items.slice(0, -1).find((item) => item.goesOn)?.goesOn;
  const isSwitch =
    !labels.flat().includes(undefined) &&
    text.code.kind !== 'literal' &&
    (items.length > 1 + Number(end >= 0) || goesOn);
  if (goesOn && (!isSwitch || sink || items.some((item) => item.goesOn === ';;&')))
    declineAt(command, `\`${goesOn}\` is converted only among patterns that are plain text`, cx);
  if (isSwitch) {
    const cases = items.map((item, at) => {
      const body = bodyOf(item, [...cx.loops, 'switch']);
      const ends = item.goesOn || neverEnds(body) || isDefault(item);
      const ending: Statement[] = ends && (item.goesOn || body.length > 0) ? [] : [{ kind: 'break' }];
      return { tests: (labels[at] ?? []).map((label) => literal(label)), body: [...body, ...ending] };
    });
    return emit(cx, { kind: 'switch', value: asString(text), cases });
  }
  const isTestedOnce = items.flatMap((item) => (isDefault(item) ? [] : item.patterns)).length === 1;
  const subject = isTestedOnce ? text : { ...text, code: repeatable(text.code, 'subject', cx) };
  const chain = ([item, ...later]: readonly CaseItem[]): Statement[] => {
    if (!item) return [];
    const [before, tests] = apart(cx, (inner) => item.patterns.map((word) => matches(subject, word, inner)));
    const test = tests.reduce((any: Expression, each) => logical(any, '||', each), literal(false));
    return [...before, ...branching(test, bodyOf(item), chain(later))];
  };
  emit(cx, ...chain(items));
}
