import { decline, isDeclined, type Outcome } from '../outcome.ts';
import { leadingText } from '../tools/argument.ts';
import type { Filter, Native } from '../tools/tool.ts';
import { isBounded, isDevice } from './programs.ts';
import { hasPlainStreams, type Planning } from './request.ts';
import type { Stage } from './stage.ts';
import { mayFail, type Step } from './steps.ts';
import { substitutionsIn } from './words.ts';

export type InProcess<Tool> = Stage & { tool: Tool };

/** Which stages of a pipeline run in process: those at its start and its end. Real pipes carry the middle. */
export interface Placement {
  /** The first stage, if it runs in process. */
  source: InProcess<Filter> | InProcess<Native> | undefined;
  processes: Stage[];
  filters: InProcess<Filter>[];
}

export function place(step: Step, planning: Planning): Outcome<Placement> {
  const { stages } = step;
  const obstacles = stages.map((stage, at) => obstacleOf(stage, at, step, planning));
  const keep = (from: number, to: number, reason: string) => {
    for (let at = from; at <= to; at++) obstacles[at] ??= reason;
  };
  const lastProcess = () => obstacles.findLastIndex((obstacle) => obstacle !== undefined);

  if (lastProcess() >= 0) {
    for (const [at, stage] of stages.entries()) {
      const reason =
        isFilter(stage) && at > lastProcess() ? obstacleAfterProcess(stage, at, step, planning) : undefined;
      if (reason !== undefined) keep(at, at, reason);
    }
    const [first] = stages;
    keep(
      first && isNative(first) && !first.tool.canFail && obstacles[0] === undefined ? 1 : 0,
      lastProcess(),
      'it feeds a process',
    );
  }

  const processes = stages.filter((_, at) => obstacles[at] !== undefined);
  for (const stage of processes) {
    const obstacle = obstacles[stages.indexOf(stage)];
    if (stage.builtin !== undefined)
      return decline(
        stage.tool === undefined ? stage.builtin : `\`${stage.name}\` is built into the shell, and ${obstacle}`,
      );
    planning.notes.push(`\`${stage.name}\` stays a process: ${obstacle}.`);
  }
  const [first, ...rest] = stages;
  const source = first && obstacles[0] === undefined && (isFilter(first) || isNative(first)) ? first : undefined;
  return { source, processes, filters: rest.filter((stage) => !processes.includes(stage)).filter(isFilter) };
}

function isFilter(stage: Stage): stage is InProcess<Filter> {
  return stage.tool?.kind === 'filter';
}

function isNative(stage: Stage): stage is InProcess<Native> {
  return stage.tool?.kind === 'native';
}

/** Why the stage must be a process, whatever the other stages are. */
function obstacleOf(stage: Stage, at: number, step: Step, planning: Planning): string | undefined {
  const { tool, streams } = stage;
  const { caller } = planning;
  if (tool === undefined) return 'it is a program of its own';
  if (isDeclined(tool)) return tool.reason;
  if (caller.needsProcess !== undefined) return caller.needsProcess;
  const isLast = at === step.stages.length - 1;
  const canFail =
    tool.kind === 'native' ? tool.canFail : at === 0 && (tool.files.length > 0 || typeof streams.stdin === 'object');
  const answers = tool.kind === 'filter' && tool.answers;

  const isMessage = tool.kind === 'native' && !canFail && isLast && caller.stderr === 'inherit';
  if (streams.stdout === 'stderr' ? !isMessage : !isLast && streams.stdout !== 'stdout')
    return 'its output is redirected';
  if (typeof streams.stderr === 'object' && (canFail || streams.stderr !== streams.stdout))
    return 'its complaints go to a file';
  if (streams.stderr === 'stdout' && canFail) return 'its complaints are part of the output';
  if (canFail && caller.readsStderr && (streams.stderr !== 'stderr' || !step.decisive))
    return 'the program reads its complaints';
  const mayThrow = canFail || answers || (typeof streams.stdout === 'object' && stage.builtin === undefined);
  if (mayThrow && caller.failure === 'output' && !hasPlainStreams(caller))
    return 'the program reads the output in its error';
  if (
    tool.kind === 'filter' &&
    tool.canFail &&
    (!step.decisive || mayFail(stage, step) || caller.failure === 'output')
  ) {
    return 'it can fail, and that failure is expected or read';
  }
  if (answers && isLast && tool.printsWhenEmpty && (streams.stdout === 'nowhere' || caller.stdout === 'inherit'))
    return 'it prints also when it fails';
  if (answers && !isLast && step.pipefail) return 'under `pipefail` its status counts';
  if (at > 0 && step.pipefail && showsFailedPipeline(step, planning))
    return 'under `pipefail`, what it does after a failure before it would be seen';
  if ('maxBuffer' in caller.limits && stage.builtin === undefined) return '`maxBuffer` applies to its output';
  if (at > 0)
    return tool.kind === 'filter' && tool.files.length === 0 && streams.stdin === 'pipe'
      ? undefined
      : 'it does not read the pipe';

  const output = step.stages.at(-1)?.streams.stdout;
  if (typeof output === 'object' && canFail && stage.args.some(({ kind }) => kind === 'list'))
    return 'its pattern could match the file that is written';
  const opensFirst =
    (typeof streams.stdin === 'object' && 'file' in streams.stdin) || substitutionsIn(stage.command.words).length > 0;
  if (typeof output === 'object' && canFail && isLast && opensFirst) return 'it reads before its output file is made';
  if (stage.name === 'ls' && isLast && output === 'stdout' && caller.stdout === 'inherit')
    return 'it prints columns at a terminal';
  const isForced = stage.args.some((arg) => /^(-\w*f|--force)/.test(leadingText(arg)));
  if (/^(rm|mv)$/.test(stage.name) && caller.stdin === 'inherit' && !isForced)
    return 'it may ask a question at a terminal';

  const limit = ['timeout', 'signal', 'uid', 'gid'].find((name) => name in caller.limits);
  if (limit !== undefined && (stage.builtin === undefined || canFail)) return `\`${limit}\` needs a process`;
  if (tool.kind === 'native')
    return streams.stdin === 'pipe' || streams.stdin === 'empty' ? undefined : 'its input is redirected';
  return obstacleOfSource({ ...stage, tool }, step, planning);
}

/** Code in process stops at the first failure, where the later stages of a pipeline go on. */
function showsFailedPipeline({ stages, decisive }: Step, { caller }: Planning): boolean {
  const [first] = stages;
  const last = stages.at(-1);
  if (stages.length === 2 && first && isNative(first) && !first.tool.canFail) return false;
  const ownStatus = last !== undefined && isFilter(last) && last.tool.answers && caller.failure !== 'any';
  const isKept = caller.stdout === 'inherit' || typeof last?.streams.stdout === 'object';
  return !decisive || ownStatus || isKept || caller.wants === 'outcome' || caller.failure === 'output';
}

function obstacleOfSource(stage: InProcess<Filter>, step: Step, { caller }: Planning): string | undefined {
  const { tool, streams } = stage;
  const { stdin } = streams;
  if (tool.files.length === 0) {
    if (stdin === 'empty' || (stdin === 'pipe' && caller.input?.type !== 'string'))
      return 'it reads the standard input';
    if (typeof stdin === 'object' && 'file' in stdin && isDevice(leadingText(stdin.file))) return 'it reads a device';
    if (typeof stdin === 'object' && 'file' in stdin && tool.seesFileSize)
      return 'its output depends on the size of the file';
  } else if (typeof stdin === 'object') return 'its input is redirected';

  const isInner = step.stages.length > 1;
  const goesOn = !step.decisive || (isInner && mayFail(stage, step));
  const outputOutlivesFailure =
    goesOn ||
    caller.wants === 'outcome' ||
    caller.failure === 'output' ||
    typeof step.stages.at(-1)?.streams.stdout === 'object';
  if (readsSeveralFiles(tool) && !tool.identity) {
    if (tool.applyToFiles === undefined) return 'it reads several files';
    if (outputOutlivesFailure && !(goesOn && isInner && tool.answers))
      return 'what it prints when a file is missing would be used';
  }
  const readsFile = tool.files.length > 0 || (typeof stdin === 'object' && 'file' in stdin);
  if (readsFile && goesOn && tool.printsWhenEmpty) return 'what it prints when the file is missing would be used';
  const last = step.stages.at(-1);
  return readsFile && caller.stdout === 'inherit' && last?.streams.stdout === 'stdout' && !isQuiet(last)
    ? 'its output is shown as it comes'
    : undefined;
}

export function readsSeveralFiles({ files }: Filter): boolean {
  return files.length > 1 || files[0]?.kind === 'list';
}

export function isQuiet({ tool, args }: Stage): boolean {
  return (
    tool?.kind === 'filter' &&
    tool.answers &&
    args.some((arg) => /^(-[A-Za-z]*q[A-Za-z]*|--quiet|--silent)$/.test(leadingText(arg)))
  );
}

/** Why a filter that follows a process cannot wait for the whole of its output. */
function obstacleAfterProcess(
  { tool }: InProcess<Filter>,
  at: number,
  step: Step,
  { caller }: Planning,
): string | undefined {
  const output = step.stages.at(-1)?.streams.stdout;
  if (output !== 'nowhere' && (output !== 'stdout' || caller.stdout === 'inherit'))
    return 'its output is passed on as it comes';
  if (output === 'nowhere' && caller.wants === 'outcome') return 'its output is thrown away';
  if (tool.countsBytes) return 'its input may be large and binary';
  const mayFailLate = tool.answers || 'timeout' in caller.limits || 'signal' in caller.limits;
  const readsError = caller.failure === 'output' && (mayFailLate || caller.encoding === 'bytes');
  if (caller.wants === 'outcome' ? !caller.async || caller.encoding === 'bytes' : readsError)
    return 'the program reads the output in its error';
  const earlier = step.stages.slice(0, at);
  const isFinite =
    earlier.some((stage) => stage.tool?.kind === 'filter' && stage.tool.reads !== 'streaming') ||
    earlier.every(printsLittle);
  return tool.reads === 'early' && !isFinite ? `it stops \`${earlier[0]?.name}\` as soon as it has enough` : undefined;
}

function printsLittle({ program, args, tool }: Stage, at: number): boolean {
  if (tool?.kind === 'native' || (tool?.kind === 'filter' && at > 0)) return true;
  return isBounded([program, ...args].map((arg) => (arg.kind === 'text' ? arg.text : '?')));
}
