import { plainText, type Command, type Pipeline, type SimpleCommand } from '@debash/shell';
import { build, type Expression, type Statement } from '@debash/translate';
import { relative } from 'node:path';
import { shapeOfWord } from '../flow/text-facts.ts';
import { callOf, flagsOf, jumpsOut, soleCommand, solePart, solePipeline } from '../source/commands.ts';
import { lowerAssignment } from './assignments.ts';
import { BUILTINS } from './builtins/table.ts';
import { lowerCase, lowerIf } from './choices.ts';
import { arrowOf, RETURN, subshellClosure } from './closures.ts';
import {
  at,
  block,
  constant,
  emit,
  faultStatus,
  mutable,
  type Context,
  type Need,
  type Result,
  type Sink,
} from './context.ts';
import { callFunction, loweredFunction } from './functions.ts';
import { neverEnds } from './logic.ts';
import { lowerLoop } from './loops.ts';
import { inside, runPipeline } from './pipelines.ts';
import { aroundCode, isFile, onlySilences, opensFile, wiringArguments, wiringOf, type Wiring } from './redirects.ts';
import { conclude, negated, needFor, observed, statusResult, testResult, workResult, ZERO } from './results.ts';
import { isProgram } from './stages.ts';
import { doubleBrackets } from './tests.ts';
import { areEqual, asString, stringText } from './text.ts';
import { textOf } from './words.ts';

const { assign, builtin, call, helper, literal, statement } = build;

/** A pipeline as a statement of its own, whose failure may end the script. */
export function lowerPipeline(pipeline: Pipeline, sink: Sink | undefined, outer: Context): void {
  const [first] = pipeline.commands;
  if (!first || !outer.facts.moments.has(first)) return;
  const cx = at(first, outer);
  const isObserved = cx.facts.observed.has(pipeline);
  if (pipeline.commands.length === 1 && !pipeline.negated && holdsList(first, cx)) {
    if (!isObserved) return lowerCommand(first, sink, cx);
    return conclude(resultOfCompound(first, 'status', cx), 'ignore', sink, true, cx);
  }
  const { mode } = cx.moment;
  const need = needFor(mode, sink !== undefined || isObserved, cx);
  conclude(resultOf(pipeline, need, cx), mode, sink, isObserved, cx);
}

/** A pipeline in a condition. */
export function testedResult(pipeline: Pipeline, need: 'test' | 'status', cx: Context): Result {
  const isObserved = cx.facts.observed.has(pipeline);
  return observed(resultOf(pipeline, isObserved ? 'status' : need, cx), isObserved, cx);
}

function resultOf(pipeline: Pipeline, given: Need, outer: Context): Result {
  const [first, ...others] = pipeline.commands;
  if (!first || !outer.facts.moments.has(first)) return ZERO;
  const cx = at(first, outer);
  const need = pipeline.negated && given !== 'nothing' ? 'test' : given;
  const result = others.length > 0 ? runPipeline(pipeline, need, cx) : resultOfCommand(first, pipeline, need, cx);
  return pipeline.negated && given !== 'nothing' ? negated(result) : result;
}

/** Whether its status is that of a command inside it, to which `set -e` has applied already. */
function holdsList(command: Command, cx: Context): boolean {
  if (command.kind === 'simple') return typeof cx.facts.sourced.get(command) === 'object';
  return command.kind !== 'subshell' && command.kind !== 'bash-test';
}

function resultOfCommand(command: Command, pipeline: Pipeline, need: Need, cx: Context): Result {
  if (holdsList(command, cx)) return resultOfCompound(command, need, cx);
  const probe = portProbe(command, cx) ?? flagAsCommand(command, cx);
  if (probe) return probe;
  if (command.kind === 'simple')
    return (
      functionLookUp(command, cx) ??
      (isProgram(command, cx) ? runPipeline(pipeline, need, cx) : resultOfSimple(command, need, cx))
    );
  const wiring = wiringOf(command, cx);
  if (command.kind === 'bash-test')
    return inside(onlySilences(wiring) ? {} : wiring, cx, (inner) =>
      command.test ? doubleBrackets(command.test, inner) : ZERO,
    );
  if (command.kind !== 'subshell') return ZERO;
  const closure = subshellClosure(command, need !== 'nothing', cx, (inner, sink) =>
    cx.lower.list(command.body, sink, inner),
  );
  return statusResult(helper('subshell', closure, ...wiringArguments(wiring, cx)));
}

function resultOfCompound(command: Command, need: Need, cx: Context): Result {
  const only = command.kind === 'group' && command.redirects.length === 0 ? solePipeline(command.body) : undefined;
  if (only && cx.moment.mode === 'ignore' && !cx.facts.observed.has(only)) return resultOf(only, need, cx);
  let status: Expression | undefined;
  const own: Sink = (value) => statement(assign((status ??= mutable(literal(0), 'result', cx)), value));
  emit(cx, ...block(cx, (inner) => lowerCommand(command, need === 'nothing' ? undefined : own, inner)));
  return status ? statusResult(status) : ZERO;
}

function resultOfSimple(command: SimpleCommand, need: Need, cx: Context): Result {
  const called = callOf(command);
  if (cx.moment.callees.size > 0) return callFunction(command, called, cx);
  const { name = ':' } = called;
  const wiring = name === 'exec' && called.args.length > 0 ? {} : wiringOf(command, cx);
  const write = (left: Wiring, inner: Context): Result => {
    if (called.words.length > 0) return BUILTINS.get(name)?.({ ...called, command, need, wiring: left }, inner) ?? ZERO;
    return command.assignments.reduce(
      (_: Result, assignment, position, all) =>
        lowerAssignment(assignment, position === all.length - 1 ? need : 'nothing', inner),
      ZERO,
    );
  };
  const { stdout, ...others } = wiring;
  if (
    [':', 'true'].includes(name) &&
    isFile(stdout) &&
    Object.keys(others).length === 0 &&
    command.assignments.length === 0
  ) {
    write({}, cx);
    return workResult(call(builtin('node:fs', stdout.append ? 'appendFileSync' : 'writeFileSync'), stdout.file, ''), {
      status: faultStatus(cx),
    });
  }
  const takesInput = ['read', 'mapfile', 'readarray'].includes(name) && onlySilences({ ...wiring, input: undefined });
  const isLeftToBuiltin =
    name === 'exec' ||
    takesInput ||
    (onlySilences(wiring) && name !== 'kill') ||
    (['exit', 'return'].includes(name) && !opensFile(wiring));
  return isLeftToBuiltin ? write(wiring, cx) : inside(wiring, cx, (inner) => write({}, inner));
}

/** `if $flag`, where that is `true` or `false`. */
function flagAsCommand(command: Command, cx: Context): Result | undefined {
  const [word, ...others] = command.kind === 'simple' && command.redirects.length === 0 ? command.words : [];
  const values =
    word && others.length === 0 && solePart(word)?.kind === 'parameter'
      ? shapeOfWord(word, cx.variables.shapeAt).values
      : undefined;
  if (!word || !values?.length || !values.every((value) => value === 'true' || value === 'false')) return undefined;
  return testResult(areEqual(textOf(word, cx), stringText(literal('true'))));
}

/** `command -v name` and its kin, for a function of the script. */
function functionLookUp(command: SimpleCommand, cx: Context): Result | undefined {
  const { name, args } = callOf(command);
  const { flags, operands } = flagsOf(args);
  const asks =
    name === 'type' ||
    (name === 'command' && flags.has('v')) ||
    (name === 'declare' && (flags.has('f') || flags.has('F')));
  const [sought] = operands.map(plainText);
  const isOwn = asks && operands.length === 1 && [...cx.facts.functions.values()].some((each) => each.name === sought);
  return isOwn && wiringOf(command, cx).stdout === 'ignore' ? ZERO : undefined;
}

/** `(: </dev/tcp/host/port)`, which only asks whether something listens there. */
function portProbe(command: Command, cx: Context): Result | undefined {
  const inner = command.kind === 'subshell' ? soleCommand(solePipeline(command.body)) : command;
  if (inner?.kind !== 'simple' || !['', ':', 'true', 'echo'].includes(inner.words.map(plainText).join(' ')))
    return undefined;
  const target = inner.redirects.flatMap((each) =>
    each.kind === 'file' && plainText(each.target) !== '/dev/null' ? each.target : [],
  )[0];
  const [first, ...rest] = target?.parts ?? [];
  if (first?.kind !== 'literal' || !first.text.startsWith('/dev/tcp/')) return undefined;
  const parts = [{ ...first, text: first.text.slice('/dev/tcp/'.length) }, ...rest];
  const cut = parts.findLastIndex((part) => part.kind === 'literal' && part.text.includes('/'));
  const middle = parts[cut];
  if (middle?.kind !== 'literal') return undefined;
  const slash = middle.text.lastIndexOf('/');
  const host = textOf({ parts: [...parts.slice(0, cut), { ...middle, text: middle.text.slice(0, slash) }] }, cx);
  const port = textOf({ parts: [{ ...middle, text: middle.text.slice(slash + 1) }, ...parts.slice(cut + 1)] }, cx);
  return testResult(helper('isListening', asString(host), port.type === 'number' ? port.code : asString(port)));
}

/** A command that holds a list, or the body of a function, with its redirects. */
export function lowerCommand(command: Command, sink: Sink | undefined, outer: Context): void {
  const cx = at(command, outer);
  if (!holdsList(command, cx))
    return lowerPipeline({ negated: false, commands: [command], span: command.span }, sink, cx);
  const wiring = wiringOf(command, cx);
  const streams = wiringArguments(aroundCode(wiring, false, cx), cx);
  if (streams.length === 0) return lowerUnredirected(command, sink, cx);
  const { mode } = cx.moment;
  if (jumpsOut(command) || (sink && mode !== 'ignore')) {
    const undo = constant(
      helper('redirect', ...wiringArguments(wiring, { ...cx, dialect: 'bash' })),
      'restore_streams',
      cx,
    );
    const body = block(cx, (inner) => lowerUnredirected(command, sink, inner));
    const failed = block(cx, (inner) =>
      conclude(testResult(literal(false), literal(faultStatus(cx))), mode, sink, false, inner),
    );
    const guarded: Statement = { kind: 'try', body, always: [statement(call(undo))] };
    return emit(
      cx,
      ...(neverEnds(failed) ? [build.when(build.not(undo), failed), guarded] : [build.when(undo, [guarded], failed)]),
    );
  }
  let hasStatus = false;
  const own: Sink = (status) => ((hasStatus = true), RETURN(status));
  const body = block(cx, (inner) => lowerUnredirected(command, sink && own, inner));
  if (hasStatus && !neverEnds(body)) body.push(RETURN(literal(0)));
  const code = helper('redirected', ...streams, arrowOf(body));
  if (hasStatus || opensFile(wiring)) conclude(statusResult(code), mode, sink, false, cx);
  else emit(cx, statement(code));
}

function lowerUnredirected(command: Command, sink: Sink | undefined, cx: Context): void {
  switch (command.kind) {
    case 'group':
      return cx.lower.list(command.body, sink, cx);
    case 'if':
      return lowerIf(command, sink, cx);
    case 'case':
      return lowerCase(command, sink, cx);
    case 'for':
    case 'while':
    case 'until':
      return lowerLoop(command, sink, cx);
    case 'function': {
      const defined = cx.facts.functions.get(command);
      const written = defined?.isCalled ? loweredFunction(defined, cx).statement : undefined;
      return written && emit(cx, written);
    }
    case 'simple': {
      const file = cx.facts.sourced.get(command);
      if (typeof file !== 'object') return;
      const name = relative(cx.host.root, file.path).replaceAll('\\', '/');
      const body = block(cx, (inner) => cx.lower.list(file.body, sink, inner), { isTopLevel: cx.isTopLevel });
      if (body.length > 0) emit(cx, build.comment(`From ${name}:`), ...body, build.comment(`End of ${name}.`));
    }
  }
}
