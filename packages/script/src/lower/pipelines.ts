import type { List, Pipeline, WordPart } from '@debash/shell';
import { applyFilters, build, chomped, everythingIn, withoutFinalNewline, type Expression } from '@debash/translate';
import { alwaysSucceeds, callOf, soleCommand, solePipeline } from '../source/commands.ts';
import { RETURN, subshellClosure } from './closures.ts';
import {
  apart,
  at,
  declineAt,
  emit,
  faultStatus,
  type Captured,
  type Context,
  type Need,
  type Result,
} from './context.ts';
import {
  codeClosure,
  flowOf,
  inputArguments,
  inputOfLast,
  nativeCode,
  pipedFrom,
  planPipeline,
  stageList,
  textOfFlow,
  type Plan,
  type Segment,
} from './flows.ts';
import { helperArguments, isLiteral } from './inert.ts';
import { effectsIn, logical } from './logic.ts';
import { isFile, wiringArguments, type Wiring } from './redirects.ts';
import { LAST_STATUS, statusOf, statusResult, testOf, testResult, workResult, ZERO } from './results.ts';
import { follows, isProgram, launchArguments, mayMisprint, readProgram } from './stages.ts';
import { asString } from './text.ts';
import { textOf } from './words.ts';

const { arrow, binary, builtin, call, helper, statement } = build;

/** A pipeline, or one program, that prints where the script does or into a file. */
export function runPipeline(pipeline: Pipeline, need: Need, cx: Context): Result {
  const plan = planPipeline(pipeline, false, cx);
  const [earlier, last] = [plan.segments.slice(0, -1), plan.segments.at(-1)];
  if (!last) return ZERO;
  if (last.kind === 'native') return runNative(last, need, plan);
  if (last.kind === 'filters') return runFilters(last, earlier, need, plan);
  const countsAll = plan.hasPipefail && need !== 'nothing';
  const { piped, sources } = pipedFrom(earlier, last, countsAll, plan);
  if (sources > 1 && piped.input) piped.input = helper('pipefail', arrow([], piped.input));
  const [only, ...others] = last.kind === 'programs' ? last.stages : [];
  const status =
    last.kind === 'code'
      ? helper('subshell', codeClosure(last.stage, need !== 'nothing'), ...inputArguments(piped))
      : only && others.length === 0
        ? helper('tryRun', ...launchArguments(only, piped))
        : helper('pipe', ...stageList(last.stages, piped, countsAll));
  return statusResult(sources > 0 ? binary(status, '||', statusOf(LAST_STATUS)) : status);
}

function runNative(segment: Segment & { kind: 'native' }, need: Need, plan: Plan): Result {
  const { native, stage } = segment;
  const { wiring, cx } = stage;
  const quiet = wiring.stderr === 'ignore';
  const isSilent = native.prints === 'nothing' || wiring.stdout === 'ignore';
  const test =
    isSilent && !isFile(wiring.stdout)
      ? native.test?.({ async: false, cwd: undefined, env: undefined, failure: 'any', node: cx.target.node })
      : undefined;
  if (test) return testResult(test, build.literal(stage.name === 'command' && cx.dialect === 'sh' ? 127 : 1));
  const code = nativeCode(segment);
  if (isSilent && !isFile(wiring.stdout)) {
    if (native.canFail) return workResult(code, { quiet, status: stage.name === 'ls' ? 2 : 1 });
    emit(cx, ...effectsIn(code));
    return ZERO;
  }
  if (!native.canFail && !mayMisprint(code))
    return printed(native.prints === 'nothing' ? build.template(code, '') : code, wiring, cx);
  // The file is there, and empty, before the command starts.
  return inside({ ...wiring, stderr: undefined }, cx, (inner) => {
    const flow = flowOf([segment], { consumer: 'exact', need }, plan);
    printed(textOfFlow(flow), {}, inner);
    return flow.sources > 0 ? LAST_STATUS : ZERO;
  });
}

function runFilters(segment: Segment & { kind: 'filters' }, earlier: Segment[], need: Need, plan: Plan): Result {
  const { cx } = plan;
  const { wiring = {} } = segment.stages.at(-1) ?? {};
  const last = segment.filters.at(-1);
  const isQuestion =
    last?.test && !last.canFail && (last.quiet || wiring.stdout === 'ignore') && !isFile(wiring.stdout);
  const readsFile =
    earlier.length === 0 && segment.filters.length === 1 && (last?.files.length !== 0 || wiring.stdin !== undefined);
  if (isQuestion && (need === 'test' || (!readsFile && !plan.hasPipefail))) return answer(segment, earlier, plan);
  const lists = [...earlier].some((each) =>
    ('stages' in each ? each.stages : each.kind === 'native' ? [each.stage] : []).some(({ facts }) =>
      /^(ls|find|du|tree|git (status|ls-files))\b/.test(facts.name),
    ),
  );
  const write = (target: Wiring, inner: Context): Result => {
    const flow = flowOf(
      [...earlier, segment],
      { consumer: 'exact', need: need === 'stop' && isFile(wiring.stdout) ? 'status' : need },
      plan,
    );
    const own = printed(textOfFlow(flow), target, inner);
    if (flow.sources === 0) return own;
    if (own.kind === 'zero' || (need === 'stop' && faultStatus(cx) === 1 && own.kind === 'work')) {
      emit(inner, ...(own.kind === 'work' ? [statement(own.code)] : []));
      return LAST_STATUS;
    }
    return statusResult(binary(statusOf(own), '||', statusOf(LAST_STATUS)));
  };
  return lists ? inside(wiring, cx, (inner) => write({}, inner)) : write(wiring, cx);
}

/** A pipeline that ends in `grep -q`. */
function answer(segment: Segment & { kind: 'filters' }, earlier: Segment[], plan: Plan): Result {
  const { stream, sources, status, filters } = inputOfLast(
    segment,
    earlier,
    { consumer: 'lines', need: plan.hasPipefail ? 'status' : 'nothing' },
    plan,
  );
  const input = applyFilters(filters.slice(0, -1), stream, {
    consumer: 'lines',
    checked: false,
    node: plan.cx.target.node,
  });
  const found = filters.at(-1)?.test?.(input) ?? build.literal(true);
  if (status !== undefined)
    return workResult(helper('failIfNot', found), { quiet: segment.stages.at(-1)?.wiring.stderr === 'ignore' });
  return testResult(
    sources === 0
      ? found
      : logical(sources > 1 ? helper('pipefail', arrow([], found)) : found, '&&', testOf(LAST_STATUS)),
  );
}

/** Code that runs with other streams. */
export function inside(wiring: Wiring, cx: Context, write: (inner: Context) => Result): Result {
  const streams = wiringArguments({ ...wiring, env: undefined }, cx);
  if (streams.length === 0) return write(cx);
  const [body, result] = apart(cx, write);
  const status = statusOf(result);
  const closure =
    body.length === 0 && result.kind !== 'zero'
      ? status
      : [...body, ...(result.kind === 'zero' ? [] : [RETURN(status)])];
  const code = helper('redirected', ...streams, arrow([], closure));
  if (result.kind !== 'zero' || [wiring.stdin, wiring.stdout, wiring.stderr].some(isFile)) return statusResult(code);
  emit(cx, statement(code));
  return ZERO;
}

/** Helpers whose text stands for bytes, some of which may not be UTF-8. */
const GIVES_BYTES = [
  'stdoutOf',
  'pipeOutput',
  'printedIn',
  'contentsOf',
  'fromBytes',
  'remainingInput',
  'sprintf',
  'unescaped',
];

function printed(text: Expression, { stdout }: Wiring, cx: Context): Result {
  if (isFile(stdout)) {
    const holdsBytes = everythingIn(text).some((each) => helperArguments(each, ...GIVES_BYTES));
    const write = call(
      builtin('node:fs', stdout.append ? 'appendFileSync' : 'writeFileSync'),
      stdout.file,
      holdsBytes ? helper('toBytes', text) : text,
    );
    return workResult(write, { status: faultStatus(cx) });
  }
  const last = text.kind === 'literal' ? text.value : text.kind === 'template' ? text.parts.at(-1) : undefined;
  const line = typeof last === 'string' && last.endsWith('\n') ? withoutFinalNewline(text) : undefined;
  const name = `${line ? 'echo' : 'print'}${stdout === 'stderr' ? 'Error' : ''}`;
  if (stdout === 'ignore') emit(cx, ...effectsIn(text));
  else emit(cx, statement(line && isLiteral(line, '') ? helper(name) : helper(name, line ?? text)));
  return ZERO;
}

const CANNOT_FAIL = ['echo', 'echoError', 'print', 'succeeds', 'tryRun', 'existsSync'];

type Substitution = WordPart & { body: List };

export function substitute(part: Substitution, need: Need, cx: Context): Captured {
  if (part.kind === 'process-substitution') return { code: pathOfOutput(part, cx), result: ZERO };
  const { pipeline, isExcused } = onlyPipelineOf(part.body);
  const simple =
    pipeline && !cx.facts.restored.has(part) && !cx.facts.observed.has(pipeline)
      ? capturePipeline(pipeline, isExcused ? 'nothing' : need, cx)
      : undefined;
  if (simple) return simple;
  const closure = subshellClosure(part, need !== 'nothing', cx, (inner, sink) => cx.lower.list(part.body, sink, inner));
  const canFail = everythingIn(closure).some(
    (each) => ['return', 'local'].includes(each.kind) || (each.kind === 'import' && !CANNOT_FAIL.includes(each.name)),
  );
  const givesStatus = closure.kind !== 'arrow' || !Array.isArray(closure.body);
  return { code: helper('captured', closure), result: canFail || givesStatus ? LAST_STATUS : ZERO };
}

/** The list's one pipeline, perhaps followed by `|| true`. */
function onlyPipelineOf(list: List): { pipeline: Pipeline | undefined; isExcused: boolean } {
  const [only, ...others] = list.statements;
  const [link, ...more] = only?.rest ?? [];
  const asList = (first: Pipeline): List => ({
    ...list,
    statements: [{ first, rest: [], background: false, span: first.span }],
  });
  const isExcused =
    link?.operator === '||' &&
    more.length + others.length === 0 &&
    !only?.background &&
    alwaysSucceeds(asList(link.pipeline));
  return { pipeline: solePipeline(only && isExcused ? asList(only.first) : list), isExcused };
}

/** A path is taken not to end in a newline. */
const PRINTS_A_PATH = ['basename', 'dirname', 'mktemp', 'pwd', 'which', 'command'];

/** Code that ends the program, where a shell would end only the substitution. */
const ENDS_PROGRAM = ['abort', 'requireEnv'];

function capturePipeline(pipeline: Pipeline, need: Need, outer: Context): Captured | undefined {
  const command = soleCommand(pipeline);
  const [redirect, ...others] =
    command?.words.length === 0 && command.assignments.length === 0 ? command.redirects : [];
  if (redirect?.kind === 'file' && redirect.operator === '<' && others.length === 0) {
    const file = asString(textOf(redirect.target, outer));
    if (need === 'stop') return { code: chomped(call(builtin('node:fs', 'readFileSync'), file, 'utf8')), result: ZERO };
    return { code: chomped(helper('contentsOf', file)), result: LAST_STATUS };
  }
  const [first] = pipeline.commands;
  if (!first || !outer.facts.moments.has(first) || (pipeline.commands.length === 1 && !isProgram(first, outer)))
    return undefined;
  const [before, captured] = apart(outer, (cx): Captured => {
    const plan = planPipeline(pipeline, true, cx);
    const [segment, ...later] = plan.segments;
    const [only, ...rest] = segment?.kind === 'programs' && later.length === 0 ? segment.stages : [];
    if (only && rest.length === 0)
      return {
        code: helper(need === 'stop' ? 'output' : 'tryOutput', ...launchArguments(only)),
        result: need === 'stop' ? ZERO : LAST_STATUS,
      };
    const flow = flowOf(plan.segments, { consumer: 'lines', need }, plan);
    const text = textOfFlow(flow);
    const isOnePath =
      segment?.kind === 'native' &&
      later.length === 0 &&
      text.kind === 'template' &&
      PRINTS_A_PATH.includes(segment.stage.name ?? '');
    return {
      code: isOnePath && text.parts.length === 2 && typeof text.parts[0] === 'object' ? text.parts[0] : chomped(text),
      result: flow.sources > 0 ? LAST_STATUS : ZERO,
    };
  });
  const mayEnd =
    need !== 'stop' && everythingIn([...before, captured.code]).some((each) => helperArguments(each, ...ENDS_PROGRAM));
  if (!mayEnd) {
    emit(outer, ...before);
    return captured;
  }
  const ending = captured.result.kind === 'zero' || need === 'nothing' ? [] : [RETURN(statusOf(captured.result))];
  return {
    code: helper('captured', arrow([], [...before, statement(helper('print', captured.code)), ...ending])),
    result: LAST_STATUS,
  };
}

function pathOfOutput(part: Substitution & { kind: 'process-substitution' }, cx: Context): Expression {
  if (part.writes) declineAt(part, '`>(…)` feeds a command that runs beside the script', cx);
  const pipeline = solePipeline(part.body);
  const command = soleCommand(pipeline);
  const whole = () =>
    helper(
      'printedIn',
      subshellClosure(part, false, cx, (inner) => cx.lower.list(part.body, undefined, inner)),
    );
  if (
    !pipeline ||
    cx.facts.restored.has(part) ||
    (pipeline.commands.length === 1 && !(command && isProgram(command, cx)))
  )
    return helper('fileWith', whole());
  const plan = planPipeline(pipeline, true, cx);
  const [segment] = plan.segments;
  const [producer, ...later] = segment?.kind === 'programs' ? segment.stages : [];
  if (!producer || !follows(producer))
    return helper('fileWith', textOfFlow(flowOf(plan.segments, { consumer: 'exact', need: 'nothing' }, plan)));
  const launch = launchArguments(producer);
  if (later.length > 0 || plan.segments.length > 1 || launch.length > 2)
    declineAt(part, 'a program that never ends is converted in `<(…)` only by itself', cx);
  return helper('pipeFrom', ...launch);
}

/** `program &`, also after a `cd` inside parentheses. Gives its process id. */
export function startInBackground(
  pipeline: Pipeline,
  cwd: Expression | undefined,
  cx: Context,
): Expression | undefined {
  const programs = pipeline.commands.filter((command) => isProgram(command, cx));
  if (programs.length < pipeline.commands.length || pipeline.negated || (cwd && programs.length > 1)) return undefined;
  const stages = programs.map((command) => readProgram(command, callOf(command), at(command, cx)));
  const [only, ...others] = stages;
  if (only && others.length === 0) return helper('background', ...launchArguments(only, {}, { cwd }));
  return helper('backgroundPipe', ...stageList(stages, {}, false));
}
