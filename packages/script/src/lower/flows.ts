import { visit, type Command, type Pipeline, type WordPart } from '@debash/shell';
import {
  applyFilters,
  build,
  streamText,
  textStream,
  type Expression,
  type Filter,
  type FilterContext,
  type Native,
  type Stream,
} from '@debash/translate';
import { alwaysSucceeds, callOf } from '../source/commands.ts';
import { subshellClosure } from './closures.ts';
import { at, declineAt, faultStatus, isOn, settleEffects, type Context, type Need } from './context.ts';
import { isFile, type Wiring } from './redirects.ts';
import { attemptOptions } from './results.ts';
import {
  follows,
  launchArguments,
  mayMisprint,
  mentionsFile,
  readStage,
  type ProgramStage,
  type Stage,
} from './stages.ts';
import { codeOf, listOf } from './words.ts';

const { array, arrow, builtin, call, helper, optionsArgument } = build;

/** Neighbouring stages that are written as one piece of code. */
export type Segment =
  | { kind: 'programs'; stages: ProgramStage[] }
  | { kind: 'filters'; stages: ProgramStage[]; filters: Filter[] }
  | { kind: 'native'; stage: ProgramStage; native: Native }
  | { kind: 'code'; stage: Stage };

export interface Plan {
  segments: Segment[];
  hasPipefail: boolean;
  cx: Context;
}

/** Text on its way through a pipeline. */
export interface Flow {
  stream: Stream;
  /** How many of the segments so far set `lastStatus` in a way that counts. */
  sources: number;
}

/** `isCaptured`: the output is read as a whole, so that nobody is waiting to see it line by line. */
export function planPipeline(pipeline: Pipeline, isCaptured: boolean, outer: Context): Plan {
  const { commands } = pipeline;
  const cx = at(commands[0] ?? ({} as never), outer);
  const stages = commands.map((command, position): Stage => {
    if (position === 0 && commands.length > 1 && mayEndAlone(command, cx)) return { kind: 'code', command, cx };
    const stage = readStage(command, cx);
    if (commands.length > 1) settleEffects(cx);
    return stage;
  });
  const staysProcesses = cx.facts.stagesObserved.has(pipeline);
  const segments: Segment[] = [];
  let isEndless = false;
  for (const [position, stage] of stages.entries()) {
    const before = segments.at(-1);
    if (stage.kind === 'code') {
      segments.push({ kind: 'code', stage });
      isEndless = false;
      if (position < stages.length - 1) refuseEndless(stage);
      continue;
    }
    const tool: Filter | Native | undefined =
      staysProcesses || !fitsInProcess(stage, position, stages, isCaptured) ? undefined : stage.tool;
    const waitsForEnd = tool?.kind === 'filter' && (!isEndless || mayWaitForEnd(stages.slice(position), isCaptured));
    if (tool?.kind === 'native') segments.push({ kind: 'native', stage, native: tool });
    else if (tool && waitsForEnd) {
      if (before?.kind !== 'filters') segments.push({ kind: 'filters', stages: [stage], filters: [tool] });
      else Object.assign(before, { stages: [...before.stages, stage], filters: [...before.filters, tool] });
      isEndless = false;
    } else {
      if (before?.kind === 'programs') before.stages.push(stage);
      else segments.push({ kind: 'programs', stages: [stage] });
      isEndless =
        follows(stage) || (stage.tool || stage.facts.filtersInput ? isEndless : stage.facts.prints === 'endless');
    }
  }
  if (staysProcesses && segments.length > 1)
    declineAt(pipeline, '`PIPESTATUS` is converted only for a pipeline of programs', cx);
  return { segments, hasPipefail: commands.length > 1 && isOn('pipefail', pipeline, cx), cx };
}

/**
 * A variable with no value ends only its own stage, which so needs a subshell. A program is spared that where the
 * script would end anyway, so that its output is still passed on as it comes.
 */
function mayEndAlone(command: Command, { facts, moment }: Context): boolean {
  if (command.kind !== 'simple') return false;
  const endsScript = moment.mode === 'stop' && moment.options.pipefail;
  const mayBeMissing = (part: WordPart) => {
    const use = facts.uses.get(part);
    const isDemanded = use?.isStrict || (part.kind === 'parameter' && part.operator?.endsWith('?'));
    return isDemanded && !use?.isSet && !use?.isChecked;
  };
  const prints = ['echo', 'printf'].includes(callOf(command).name ?? '');
  return (prints || !endsScript) && command.words.some(({ parts }) => parts.some(mayBeMissing));
}

function fitsInProcess(stage: ProgramStage, position: number, stages: readonly Stage[], isCaptured: boolean): boolean {
  const { tool, wiring, name } = stage;
  const isLast = position === stages.length - 1;
  const readsOwn = wiring.input !== undefined || wiring.stdin !== undefined;
  // `<(…)` may be a pipe that never ends, which a filter in process would read to its end.
  const paths = [...stage.command.words, ...(isFile(wiring.stdin) ? [wiring.stdin.word] : [])];
  const mayReadPipe = paths.some(({ parts }) => parts.some(({ kind }) => kind === 'process-substitution'));
  if (!tool || isFile(wiring.stderr) || follows(stage) || mayReadPipe) return false;
  const cannotComplain = tool.kind === 'native' && (!tool.canFail || name === 'command');
  const showsErrors = wiring.stderr !== undefined && wiring.stderr !== 'ignore' && !cannotComplain;
  if (showsErrors || (wiring.stdout !== undefined && (!isLast || isCaptured))) return false;
  if (tool.kind === 'native')
    return position === 0 && !readsOwn && !(tool.seesTerminal && isLast && !isCaptured && !wiring.stdout);
  if (
    stages.some((each) => mentionsFile(each, wiring)) ||
    tool.files.some((file) => file.kind === 'text' && /^\/(dev|proc\/self)\/(?!null)/.test(file.text))
  )
    return false;
  if (position > 0) return tool.files.length === 0 && !readsOwn;
  const isSeveral = tool.files.length > 1 || tool.files[0]?.kind === 'list';
  if (isSeveral)
    return (
      tool.identity === true && !readsOwn && tool.files.every((file) => file.kind !== 'list' || file.source === 'glob')
    );
  if (tool.files.length === 1) return !readsOwn;
  return readsOwn
    ? wiring.stdin !== 'ignore' && !(tool.seesFileSize && wiring.stdin)
    : tool.reads !== 'early' && !tool.seesFileSize;
}

/** Whether these stages may get all their input at once, although what feeds them might never end. */
function mayWaitForEnd(stages: readonly Stage[], isCaptured: boolean): boolean {
  for (const stage of stages) {
    const reads = stage.kind === 'program' && stage.tool?.kind === 'filter' ? stage.tool.reads : undefined;
    if (reads !== 'streaming') return reads === 'all' || stage.kind === 'code';
  }
  const last = stages.at(-1);
  return isCaptured || (last?.kind === 'program' && isFile(last.wiring.stdout));
}

function refuseEndless({ command, cx }: Stage): void {
  if (command.kind !== 'while' || !alwaysSucceeds(command.condition)) return;
  let canEnd = false;
  visit(command.body, {
    command: (inner) => (canEnd ||= inner.kind === 'simple' && ['break', 'exit'].includes(callOf(inner).name ?? '')),
  });
  if (!canEnd) declineAt(command, 'this loop never ends, and the stage that reads it would start only when it has', cx);
}

/** The stages as `pipe` takes them. */
export function stageList(stages: readonly ProgramStage[], piped: Wiring, hasPipefail: boolean): Expression[] {
  const list = stages.map((stage, position) => array(launchArguments(stage, position === 0 ? piped : {})));
  return [array(list), ...optionsArgument({ pipefail: hasPipefail || undefined })];
}

export function nativeCode({ stage, native }: Segment & { kind: 'native' }): Expression {
  const failure = stage.name === 'ls' ? 'status' : 'any';
  return native.emit({ async: false, cwd: undefined, env: undefined, failure, node: stage.cx.target.node });
}

export function codeClosure(stage: Stage, givesStatus: boolean): Expression {
  const { command, cx } = stage;
  return subshellClosure(
    cx.facts.restored.has(command.span) ? command.span : command,
    givesStatus,
    cx,
    (inner, sink) => {
      cx.lower.pipeline({ negated: false, commands: [command], span: command.span }, sink, inner);
    },
  );
}

/** How the next segment is given what came before. A producer that never ends is read as it prints. */
export function pipedFrom(
  segments: readonly Segment[],
  next: Segment,
  counts: boolean,
  plan: Plan,
): { piped: Wiring; sources: number } {
  const [first, ...others] = segments;
  if (!first) return { piped: {}, sources: 0 };
  const [producer, ...later] = first.kind === 'programs' ? first.stages : [];
  if (next.kind === 'code' && producer && follows(producer)) {
    const [program, ...args] = launchArguments(producer);
    if (others.length + later.length > 0 || args.length > 1)
      declineAt(producer.command, 'a program that never ends can feed a loop only directly', plan.cx);
    return {
      piped: {
        stdin: { file: helper('pipeFrom', program ?? '', ...args), word: { parts: [], span: producer.command.span } },
      },
      sources: 0,
    };
  }
  const { stream, sources } = flowOf(segments, { consumer: 'exact', need: counts ? 'status' : 'nothing' }, plan);
  return { piped: { input: streamText(stream) }, sources };
}

export interface Ending {
  consumer: FilterContext['consumer'];
  /** What is asked of the last segment. With `stop`, its code may throw. */
  need: Need;
}

/** The output of some segments. */
export function flowOf(segments: readonly Segment[], { consumer, need }: Ending, plan: Plan): Flow {
  const [earlier, last] = [segments.slice(0, -1), segments.at(-1)];
  const counts = need !== 'nothing';
  const earlierCount = counts && plan.hasPipefail;
  if (!last) return { stream: textStream(helper('remainingInput')), sources: 0 };
  if (last.kind === 'filters') return filtered(last, earlier, { consumer, need }, plan);
  if (last.kind === 'native') {
    const code = nativeCode(last);
    const text = last.native.prints === 'nothing' ? build.template(build.conditional(code, '', '')) : code;
    const mayThrow = need === 'stop' && last.stage.name !== 'ls';
    if (!last.native.canFail || mayThrow)
      return { stream: textStream(text, last.native.prints === 'lines'), sources: Number(counts && mayMisprint(code)) };
    return {
      stream: textStream(
        helper('attemptText', arrow([], text), ...attemptOptions({ quiet: last.stage.wiring.stderr === 'ignore' })),
      ),
      sources: Number(counts),
    };
  }
  const { piped, sources } = pipedFrom(earlier, last, earlierCount, plan);
  const [only, ...others] = last.kind === 'programs' ? last.stages : [];
  const code =
    last.kind === 'code'
      ? helper('printedIn', codeClosure(last.stage, counts), ...inputArguments(piped))
      : only && others.length === 0
        ? helper('stdoutOf', ...launchArguments(only, piped))
        : helper('pipeOutput', ...stageList(last.stages, piped, earlierCount));
  return { stream: textStream(code), sources: sources + Number(counts) };
}

export function inputArguments({ input, stdin }: Wiring): Expression[] {
  return optionsArgument({ input, stdin: isFile(stdin) ? build.object({ file: stdin.file }) : undefined });
}

/** What the first filter reads, with code that throws if it is a file that cannot be read. */
function ownInput(
  { wiring, cx }: ProgramStage,
  filter: Filter,
  isLossless: boolean,
): { text: Expression; status: number | undefined } {
  const [operand] = filter.files;
  const file =
    operand && operand.kind !== 'list' ? codeOf(operand) : isFile(wiring.stdin) ? wiring.stdin.file : undefined;
  if (!file) return { text: wiring.input ?? helper('remainingInput'), status: undefined };
  const read = builtin('node:fs', 'readFileSync');
  return {
    text: isLossless || filter.countsBytes ? helper('fromBytes', call(read, file)) : call(read, file, 'utf8'),
    status: operand ? filter.unreadableStatus : faultStatus(cx),
  };
}

/** The input of the last filter, and the status with which reading it throws, if it can. */
export function inputOfLast(
  segment: Segment & { kind: 'filters' },
  earlier: readonly Segment[],
  { consumer, need }: Ending,
  plan: Plan,
): Flow & { status?: number | undefined; filters: Filter[] } {
  const { stages, filters } = segment;
  const [[stage], [filter]] = [stages, filters];
  const earlierNeed = need !== 'nothing' && plan.hasPipefail ? 'status' : 'nothing';
  const canFail = (each: Filter) => each.canFail || (earlierNeed === 'status' && each.answers);
  const cut = filters.slice(0, -1).findLastIndex(canFail) + 1;
  if (cut > 0) {
    const head: Segment = { kind: 'filters', stages: stages.slice(0, cut), filters: filters.slice(0, cut) };
    return {
      ...flowOf([...earlier, head], { consumer: 'exact', need: earlierNeed }, plan),
      filters: filters.slice(cut),
    };
  }
  if (earlier.length > 0 || !stage || !filter)
    return { ...flowOf(earlier, { consumer: 'exact', need: earlierNeed }, plan), filters };
  const quiet = stage.wiring.stderr === 'ignore';
  const isAlone = filters.length === 1;
  const counts = isAlone ? need !== 'nothing' : earlierNeed === 'status';
  const [operand, ...more] = filter.files;
  const isSeveral = more.length > 0 || operand?.kind === 'list';
  const { text, status } = ownInput(stage, filter, consumer === 'exact');
  const goesOn =
    operand &&
    !filter.printsWhenEmpty &&
    !(isAlone && need !== 'nothing' && (filter.answers || (need === 'stop' && status === 1)));
  if (isSeveral || goesOn) {
    const files = isSeveral || !operand ? listOf(filter.files) : codeOf(operand);
    return {
      stream: textStream(
        helper('contentsOf', files, ...attemptOptions({ status: counts ? filter.unreadableStatus : 1, quiet })),
      ),
      sources: Number(counts),
      filters,
    };
  }
  if (status === undefined || isAlone) return { stream: textStream(text), sources: 0, status, filters };
  const first: Segment = { kind: 'filters', stages: [stage], filters: [filter] };
  return { ...flowOf([first], { consumer: 'exact', need: earlierNeed }, plan), filters: filters.slice(1) };
}

function filtered(
  segment: Segment & { kind: 'filters' },
  earlier: readonly Segment[],
  ending: Ending,
  plan: Plan,
): Flow {
  const { stream: input, sources, status, filters } = inputOfLast(segment, earlier, ending, plan);
  const { consumer, need } = ending;
  const last = filters.at(-1);
  const checked = need !== 'nothing' && last?.answers === true;
  const stream = applyFilters(filters, input, { consumer, checked, node: plan.cx.target.node });
  const canThrow = checked || last?.canFail || (status !== undefined && !(need === 'stop' && status === 1));
  if (!canThrow) return { stream, sources };
  const options = attemptOptions({
    status: need === 'nothing' ? 1 : status,
    quiet: segment.stages.at(-1)?.wiring.stderr === 'ignore',
  });
  return {
    stream: textStream(helper('attemptText', arrow([], streamText(stream)), ...options)),
    sources: sources + Number(need !== 'nothing'),
  };
}

/** The text of a flow, after which `lastStatus` is that of the whole pipeline. */
export function textOfFlow({ stream, sources }: Flow): Expression {
  return sources > 1 ? helper('pipefail', arrow([], streamText(stream))) : streamText(stream);
}
