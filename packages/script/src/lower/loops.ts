import { expandBraces, plainText, type CompoundCommand, type List, type SimpleCommand } from '@debash/shell';
import { build, type Expression, type Statement } from '@debash/translate';
import { countingOf } from '../flow/text-facts.ts';
import { callOf, soleCommand, solePart, solePipeline } from '../source/commands.ts';
import { numberOf, truthOf } from './arithmetic.ts';
import { numberIn } from './builtins/builtin.ts';
import { readingOf } from './builtins/input.ts';
import {
  apart,
  at,
  block,
  declineAt,
  emit,
  newName,
  repeatable,
  type Context,
  type Loop,
  type Sink,
} from './context.ts';
import { branching, effectsIn, negation } from './logic.ts';
import { accessAt, mirrored, placeOf, store, type Access } from './storage.ts';
import { asString, numberText } from './text.ts';
import { argumentsOf, listOf, textOf } from './words.ts';

const { array, assign, binary, helper, literal, local, method, statement } = build;

type Of<Kind> = CompoundCommand & { kind: Kind };

/** Writes the body, after what `start` writes, and makes the loop's statement of it. */
type Build = (start: (inner: Context) => void, make: (body: Statement[]) => Statement) => void;

export function lowerLoop(command: Of<'for' | 'while' | 'until'>, sink: Sink | undefined, cx: Context): void {
  const loop: Loop = { label: newName('loop', cx), isLabelled: false };
  const inLoop = { ...cx, loops: [...cx.loops, loop] };
  const write: Build = (start, make) => {
    const name = newName('last_status', cx);
    let hasStatus = false;
    const own: Sink | undefined = sink && ((status) => ((hasStatus = true), statement(assign(local(name), status))));
    const opening = block(inLoop, start);
    const body = block(inLoop, (inner) => cx.lower.list(command.body, own, inner));
    const made = make([...opening, ...(hasStatus ? [statement(assign(local(name), 0))] : []), ...body]);
    const labelled = loop.isLabelled ? { ...made, label: loop.label } : made;
    if (sink && hasStatus) emit(cx, { kind: 'let', target: name, value: literal(0) }, labelled, sink(local(name)));
    else emit(cx, labelled);
  };
  if (command.kind !== 'for') lowerWhile(command, write, inLoop);
  else if (command.clauses) lowerClauses(command.clauses, write, cx);
  else lowerFor(command, write, cx);
}

/** A loop over a list, whose items, or their fields, go to these variables. */
function overEach(
  list: Expression,
  targets: readonly (Access | undefined)[],
  hasFields: boolean,
  write: Build,
  cx: Context,
  type: 'string' | 'number' = 'string',
): void {
  const isDirect = (access: Access | undefined) =>
    !access || (access.variable.storage === 'own' && access.variable.type === type);
  const kept = targets.slice(0, Math.max(1, targets.findLastIndex(Boolean) + 1));
  const areDirect = kept.every(isDirect);
  const names = kept.map((access) =>
    !access ? (hasFields ? '' : newName('_', cx)) : areDirect ? access.variable.id : newName('item', cx),
  );
  const start = (inner: Context) => {
    for (const [position, access] of kept.entries()) {
      if (access && areDirect) emit(inner, ...mirrored(access));
      else if (access) store(access, { code: local(names[position] ?? ''), type }, inner);
    }
  };
  const binding = areDirect && kept.some(Boolean) ? { binding: 'outer' as const } : {};
  write(start, (body) => ({
    kind: 'for-of',
    target: hasFields ? { items: names } : (names[0] ?? ''),
    list,
    body,
    ...binding,
  }));
}

function lowerFor(command: Of<'for'>, write: Build, cx: Context): void {
  const access = accessAt(command, cx);
  const { words } = command;
  const ends = words?.length === 1 && words[0] ? rangeOf(words[0], cx) : undefined;
  if (ends && access) {
    const counter = newName(access.variable.name, cx);
    const last =
      ends.last.kind === 'literal' ? ends.last : repeatable(build.call(build.global('Number'), ends.last), 'last', cx);
    const isOwn =
      access.variable.type === 'number' &&
      access.variable.uses.every((use) =>
        use.writes ? use === access.use : use.at < command.span.end && use.at > command.span.start,
      );
    const place = isOwn ? placeOf(access.variable) : local(counter);
    const start: Statement = isOwn
      ? statement(assign(place, ends.first))
      : { kind: 'let', target: counter, value: ends.first };
    const step: Expression = { kind: 'update', operator: '++', prefix: false, target: place };
    return write(
      (inner) => (isOwn ? emit(inner, ...mirrored(access)) : store(access, numberText(place), inner)),
      (body) => ({ kind: 'for', start, test: binary(place, '<=', last), step, body }),
    );
  }
  const args = accessAt(command.body, cx);
  const list = words ? listOf(argumentsOf(words, cx)) : args ? placeOf(args.variable) : array([]);
  const areNumbers =
    access?.variable.type === 'number' && list.kind === 'array' && list.items.every(({ kind }) => kind === 'literal');
  if (areNumbers)
    return overEach(
      array(list.items.map((item) => Number(item.kind === 'literal' && item.value))),
      [access],
      false,
      write,
      cx,
      'number',
    );
  // The shell has its list before the body can change it.
  const source = cx.variables.all.find(({ id }) => list.kind === 'local' && id === list.name);
  const mayChange = source?.uses.some(
    (use) =>
      use.at > command.span.start &&
      use.at < command.span.end &&
      (use.writes || source.name === '@') &&
      /^(shift|set|\w+[+[])/.test(cx.sources.textOf({ start: use.at, end: use.at + 80 })),
  );
  overEach(mayChange ? method(list, 'slice') : list, [access], false, write, cx);
}

/** The ends of `$(seq a b)`, or of a `{a..b}` that is too long to write out. */
function rangeOf(
  word: NonNullable<Of<'for'>['words']>[number],
  cx: Context,
): { first: Expression; last: Expression } | undefined {
  const [, from, to] = (cx.dialect === 'bash' && /^\{(0|[1-9]\d*)\.\.([1-9]\d*)\}$/.exec(plainText(word) ?? '')) || [];
  if (Number(to) > Number(from) && (expandBraces(word)?.length ?? Infinity) > 3)
    return { first: literal(Number(from)), last: literal(Number(to)) };
  const ends = countingOf(solePart(word))?.map((end) => numberIn(end, cx));
  const last = ends?.at(-1);
  return ends && last && { first: (ends.length > 1 && ends[0]) || literal(1), last };
}

function lowerClauses({ start, test, step }: NonNullable<Of<'for'>['clauses']>, write: Build, cx: Context): void {
  const stepsOf = (value: typeof start, inner: Context): Statement[] => {
    if (value?.kind === 'binary' && value.operator === ',')
      return [...stepsOf(value.left, inner), ...stepsOf(value.right, inner)];
    return value ? effectsIn(numberOf(value, inner)) : [];
  };
  const starts = stepsOf(start, cx);
  emit(cx, ...starts.slice(0, -1));
  const [before, [holds, steps]] = apart(cx, (inner) => [test && truthOf(test, inner), stepsOf(step, inner)] as const);
  const values = steps.flatMap((each) => (each.kind === 'expression' ? each.value : []));
  if (before.length > 0 || values.length < steps.length)
    declineAt(cx.moment, 'the head of this loop runs a pipeline; assign its output first', cx);
  const clauses = { start: starts.at(-1), test: holds, step: values.length > 1 ? array(values) : values[0] };
  write(
    () => undefined,
    (body) => ({ kind: 'for', ...clauses, body }),
  );
}

function lowerWhile(command: Of<'while' | 'until'>, write: Build, cx: Context): void {
  const pipeline = solePipeline(command.condition);
  const head =
    command.kind === 'while' && pipeline && !cx.facts.observed.has(pipeline) ? soleCommand(pipeline) : undefined;
  const name =
    head?.redirects.length === 0 && !cx.facts.moments.get(head)?.callees.size ? callOf(head).name : undefined;
  if (head && name === 'getopts') return overOptions(head, write, at(head, cx));
  if (head && name === 'read' && overLines(head, command, write, at(head, cx))) return;
  const [before, found] = apart(cx, (inner) => cx.lower.condition(command.condition, inner));
  const test = command.kind === 'until' ? negation(found) : found;
  if (before.length === 0)
    return write(
      () => undefined,
      (body) => ({ kind: 'while', test, body }),
    );
  write(
    (inner) => emit(inner, ...before, ...branching(negation(test), [{ kind: 'break' }])),
    (body) => ({ kind: 'while', test: literal(true), body }),
  );
}

function overOptions(head: SimpleCommand, write: Build, cx: Context): void {
  const [letters, name, ...given] = callOf(head).args;
  const args = letters && accessAt(letters, cx);
  if (!letters || !name) return declineAt(head, '`getopts` needs its letters and a variable', cx);
  const list = args && given.length === 0 ? placeOf(args.variable) : listOf(argumentsOf(given, cx));
  const value = accessAt(head, cx);
  const targets = [accessAt(name.span, cx), value?.variable.uses.some(({ reads }) => reads) ? value : undefined];
  overEach(helper('getopts', asString(textOf(letters, cx)), list), targets, true, write, cx);
}

/** `while read`, unless the script looks at what the last `read`, the one that failed, has left. */
function overLines(head: SimpleCommand, { span }: { span: List['span'] }, write: Build, cx: Context): boolean {
  const call = callOf(head);
  const [before, reading] = apart(cx, (inner) => readingOf({ ...call, command: head }, {}, inner));
  const isReadLater = ({ variable: { uses } }: Access) => {
    const [next] = uses.filter((use) => use.at >= span.end).sort((left, right) => left.at - right.at);
    return (
      next?.reads !== undefined &&
      next.at < (cx.sources.fileAt(span)?.offset ?? 0) + (cx.sources.fileAt(span)?.text.length ?? 0)
    );
  };
  if (before.length > 0 || reading.isArray || reading.targets.some((access) => access && isReadLater(access)))
    return false;
  overEach(
    helper(reading.hasFields ? 'inputFields' : 'inputLines', ...reading.args),
    reading.targets,
    reading.hasFields,
    write,
    cx,
  );
  return true;
}
