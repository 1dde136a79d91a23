import { isDevice } from '@debash/programs';
import { leadingText } from '../../tools/argument.ts';
import type { Filter, Native } from '../../tools/tool.ts';
import type { Destination } from '../read/follow-redirects.ts';
import type { Caller } from '../request.ts';
import type { Stage } from '../read/stage.ts';
import { isSilent, type Step } from '../steps.ts';
import { substitutionsIn } from '../read/expand-words.ts';

/** A stage that debash could do in process, and what decides whether it may. */
export interface Candidate<Tool extends Filter | Native = Filter | Native> {
  stage: Stage;
  tool: Tool;
  step: Step;
  caller: Caller;
  isFirst: boolean;
  isLast: boolean;
  /** It works on files, or on something else that may be missing. */
  canFail: boolean;
  /** Its failure does not end the call. */
  goesOn: boolean;
  /** Nor did the author show that it may fail. */
  isUnread: boolean;
  /** Where the whole pipeline prints. */
  output: Destination;
}

/** Why a stage must be a process, and when. */
type Obstacle<Tool extends Filter | Native = Filter | Native> = readonly [
  reason: string,
  applies: (candidate: Candidate<Tool>) => boolean,
];

const PROCESS_LIMITS = ['timeout', 'signal', 'uid', 'gid'];

/** Files that the system keeps small. */
const SMALL_FILE = /^\/(proc|sys|etc)\/(?!kcore|kallsyms)/;

const OF_ANY_TOOL: readonly Obstacle[] = [
  ['its output is redirected', (each) => !isMessage(each) && isOutputDiverted(each)],
  [
    'its complaints go to a file',
    ({ stage: { streams }, canFail }) =>
      typeof streams.stderr === 'object' && (canFail || streams.stderr !== streams.stdout),
  ],
  ['its complaints are part of the output', ({ stage, canFail }) => canFail && stage.streams.stderr === 'stdout'],
  [
    'nothing checks its status, which should stay in sight',
    ({ stage, canFail, isUnread, isLast }) =>
      canFail && isUnread && !stage.builtin && (isLast || stage.args.some(({ kind }) => kind !== 'text')),
  ],
  ['the program reads its complaints', ({ caller, canFail }) => canFail && caller.readsStderr],
  ['the program reads the output in its error', (each) => each.caller.failure === 'output' && mayThrow(each)],
  [
    'under `pipefail`, what it does after a failure before it would be seen',
    (each) => !each.isFirst && each.step.pipefail && showsFailedPipeline(each),
  ],
  ['`maxBuffer` applies to its output', ({ stage, caller }) => 'maxBuffer' in caller.limits && !stage.builtin],
  ...PROCESS_LIMITS.map((limit): Obstacle => [
    `\`${limit}\` needs a process`,
    (each) => each.isFirst && limit in each.caller.limits && (!each.stage.builtin || mayThrow(each)),
  ]),
  [
    'it would not notice that the folder of the `cd` is missing',
    ({ step, isFirst }) => isFirst && step.enters?.checksItself === false,
  ],
  [
    'its pattern could match the file that is written',
    ({ stage, canFail, output }) =>
      typeof output === 'object' && canFail && stage.args.some(({ kind }) => kind === 'list'),
  ],
  [
    'it reads before its output file is made',
    ({ stage, canFail, output, isLast }) =>
      typeof output === 'object' &&
      canFail &&
      isLast &&
      (readsRedirect(stage) || substitutionsIn(stage.command.words).length > 0),
  ],
];

const OF_NATIVES: readonly Obstacle<Native>[] = [
  ['it does not read the pipe', ({ isFirst }) => !isFirst],
  ['its input is redirected', ({ stage }) => typeof stage.streams.stdin === 'object'],
  [
    'it prints columns at a terminal',
    ({ tool, caller, isLast, output }) =>
      tool.seesTerminal === true && isLast && output === 'stdout' && caller.stdout === 'inherit',
  ],
  ['it may ask a question at a terminal', ({ tool, caller }) => tool.mayAsk === true && caller.stdin === 'inherit'],
];

const OF_FILTERS: readonly Obstacle<Filter>[] = [
  [
    'it can fail, and that failure is expected or read',
    ({ tool, goesOn, caller }) => tool.canFail === true && (goesOn || caller.failure === 'output'),
  ],
  [
    'it prints also when it fails',
    ({ tool, isLast, output, caller }) =>
      tool.answers && tool.printsWhenEmpty && isLast && (output === 'nowhere' || caller.stdout === 'inherit'),
  ],
  ['under `pipefail` its status counts', ({ tool, isLast, step }) => tool.answers && !isLast && step.pipefail],
  [
    'it does not read the pipe',
    ({ stage, tool, isFirst }) => !isFirst && (tool.files.length > 0 || stage.streams.stdin !== 'pipe'),
  ],
  [
    'its input may be large, and working through that would block the event loop',
    ({ tool, caller, step }) => caller.async && !tool.identity && !hasSmallInput(step),
  ],
];

const OF_FIRST_FILTERS: readonly Obstacle<Filter>[] = [
  [
    'it reads the standard input',
    ({ stage: { streams }, tool, caller }) =>
      tool.files.length === 0 &&
      (streams.stdin === 'empty' || (streams.stdin === 'pipe' && caller.input?.type !== 'string')),
  ],
  ['its input is redirected', ({ stage, tool }) => tool.files.length > 0 && typeof stage.streams.stdin === 'object'],
  ['it reads a device', ({ stage }) => isDevice(redirectedFile(stage))],
  [
    'its output depends on the size of the file',
    ({ stage, tool }) => tool.seesFileSize === true && readsRedirect(stage),
  ],
  ['it reads several files', ({ tool }) => treatsFilesApart(tool) && tool.applyToFiles === undefined],
  [
    'what it prints when a file is missing would be used',
    ({ tool, goesOn, isLast, output }) =>
      treatsFilesApart(tool) && (goesOn ? isLast || !tool.answers : typeof output === 'object'),
  ],
  [
    'what it prints when the file is missing would be used',
    ({ tool, canFail, goesOn }) => canFail && goesOn && tool.printsWhenEmpty,
  ],
  [
    'its output is shown as it comes',
    ({ canFail, caller, step }) => canFail && caller.stdout === 'inherit' && !isSilent(step),
  ],
];

/** Why a filter cannot wait for the whole output of the process before it. */
const AFTER_A_PROCESS: readonly Obstacle<Filter>[] = [
  [
    'its output is passed on as it comes',
    ({ output, caller }) => output !== 'nowhere' && (output !== 'stdout' || caller.stdout === 'inherit'),
  ],
  ['its input may be large and binary', ({ tool }) => tool.countsBytes === true],
  ['the program reads the output in its error', ({ caller }) => caller.failure === 'output'],
  ['it stops what feeds it as soon as it has enough', (each) => each.tool.reads === 'early' && !isFedToTheEnd(each)],
];

export function obstacleOf(candidate: Candidate): string | undefined {
  const { tool, isFirst, caller } = candidate;
  const own =
    tool.kind === 'native'
      ? firstOf(OF_NATIVES, { ...candidate, tool })
      : firstOf([...OF_FILTERS, ...(isFirst ? OF_FIRST_FILTERS : [])], { ...candidate, tool });
  const onlyFeeds = tool.kind === 'native' && canBeInput(candidate);
  return (onlyFeeds ? undefined : caller.needsProcess) ?? firstOf(OF_ANY_TOOL, candidate) ?? own;
}

/** What `echo` prints, or a small file, can be handed to the next stage as its `input`. */
export function canBeInput({ tool, step, caller, isFirst, isLast, goesOn }: Candidate): boolean {
  if (!isFirst || isLast) return false;
  if (tool.kind === 'native') return !tool.canFail;
  return tool.identity === true && tool.files.length === 1 && hasSmallInput(step) && !caller.async && !goesOn;
}

export function obstacleAfterProcess(candidate: Candidate): string | undefined {
  const { tool } = candidate;
  return tool.kind === 'filter' ? firstOf(AFTER_A_PROCESS, { ...candidate, tool }) : undefined;
}

function firstOf<Tool extends Filter | Native>(obstacles: readonly Obstacle<Tool>[], candidate: Candidate<Tool>) {
  return obstacles.find(([, applies]) => applies(candidate))?.[0];
}

export function readsSeveralFiles({ files }: Filter): boolean {
  return files.length > 1 || files[0]?.kind === 'list';
}

function treatsFilesApart(tool: Filter): boolean {
  return readsSeveralFiles(tool) && !tool.identity;
}

export function readsRedirect({ streams: { stdin } }: Stage): boolean {
  return typeof stdin === 'object' && 'file' in stdin;
}

function redirectedFile({ streams: { stdin } }: Stage): string {
  return typeof stdin === 'object' && 'file' in stdin ? leadingText(stdin.file) : '';
}

/** `echo … >&2`, where that goes straight to the program's own stderr. */
function isMessage({ stage, tool, isLast, caller }: Candidate): boolean {
  const reachesStderr =
    stage.streams.stdout === 'stderr' && (caller.stderr === 'inherit' || caller.stderr === 'forward');
  return reachesStderr && tool.kind === 'native' && !tool.canFail && isLast && !caller.readsStderr;
}

function isOutputDiverted({ stage: { streams }, isLast }: Candidate): boolean {
  return isLast ? streams.stdout === 'stderr' : streams.stdout !== 'stdout';
}

function mayThrow({ stage, tool, canFail }: Candidate): boolean {
  return canFail || (tool.kind === 'filter' && tool.answers) || typeof stage.streams.stdout === 'object';
}

/** Code in process stops at the first failure, where the later stages of a pipeline go on. */
function showsFailedPipeline({ step: { stages, decisive }, caller, output }: Candidate): boolean {
  const [first] = stages;
  const last = stages.at(-1)?.tool;
  if (stages.length === 2 && first?.tool?.kind === 'native' && !first.tool.canFail) return false;
  const hasOwnStatus = last?.kind === 'filter' && last.answers && caller.failure !== 'any';
  const isOutputKept = caller.stdout === 'inherit' || typeof output === 'object' || caller.failure === 'output';
  return !decisive || hasOwnStatus || isOutputKept;
}

function hasSmallInput({ stages: [first] }: Step): boolean {
  if (first?.tool?.kind !== 'filter') return first?.tool?.kind === 'native' || first?.facts.prints === 'little';
  const files = [...first.tool.files.map(leadingText), ...(readsRedirect(first) ? [redirectedFile(first)] : [])];
  return first.tool.window !== undefined || files.every((file) => SMALL_FILE.test(file));
}

/** Whether waiting for all that the earlier stages print costs nothing that the shell saved. */
function isFedToTheEnd({ stage, step: { stages } }: Candidate): boolean {
  const earlier = stages.slice(0, stages.indexOf(stage));
  const addsLittle = ({ tool, facts }: Stage, at: number) =>
    tool?.kind === 'native' || (tool?.kind === 'filter' && at > 0) || facts.prints === 'little';
  return earlier.some(({ tool }) => tool?.kind === 'filter' && tool.reads !== 'streaming') || earlier.every(addsLittle);
}
