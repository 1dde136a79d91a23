import { decline, isDeclined, type Outcome } from '../../outcome.ts';
import type { Filter, Native } from '../../tools/tool.ts';
import { canBeInput, type Candidate, obstacleAfterProcess, obstacleOf, readsRedirect } from './obstacles.ts';
import type { Planning } from '../request.ts';
import type { Stage } from '../read/stage.ts';
import { verdictOn } from './statuses.ts';
import type { Checking, Step } from '../steps.ts';

export type InProcess<Tool> = Stage & { tool: Tool };

/** Which stages of a pipeline run in process: those at its start and its end. Real pipes carry the middle. */
export interface Placement {
  /** The first stage, if it runs in process. */
  source: InProcess<Filter> | InProcess<Native> | undefined;
  processes: Stage[];
  filters: InProcess<Filter>[];
}

export function place(step: Step, checking: Checking, planning: Planning): Outcome<Placement> {
  const { stages } = step;
  const reasons = reasonsToStay(step, checking, planning);
  for (const [stage, reason] of reasons) {
    if (stage.builtin === undefined) planning.notes.push(`\`${stage.name}\` stays a process: ${reason}.`);
    else return decline(stage.tool ? `\`${stage.name}\` is built into the shell, and ${reason}` : stage.builtin);
  }
  const [first, ...rest] = stages;
  return {
    source: first && !reasons.has(first) && (isFilter(first) || isNative(first)) ? first : undefined,
    processes: stages.filter((stage) => reasons.has(stage)),
    filters: rest.filter((stage) => !reasons.has(stage)).filter(isFilter),
  };
}

/** The stages that must be processes, each with the reason. */
function reasonsToStay(step: Step, checking: Checking, planning: Planning): Map<Stage, string> {
  const { stages } = step;
  const reasons = new Map<Stage, string>();
  const keep = (stage: Stage, reason: string | undefined) => {
    if (reason !== undefined && !reasons.has(stage)) reasons.set(stage, reason);
  };
  const candidates = stages.flatMap((stage): Candidate[] => {
    const { tool } = stage;
    if (tool !== undefined && !isDeclined(tool)) return [candidateOf(stage, tool, { step, checking, planning })];
    keep(stage, tool?.reason ?? 'it is a program of its own');
    return [];
  });
  for (const candidate of candidates) keep(candidate.stage, obstacleOf(candidate));
  if (reasons.size === 0) return reasons;

  const lastProcess = () => stages.findLastIndex((stage) => reasons.has(stage));
  for (const candidate of candidates)
    if (stages.indexOf(candidate.stage) > lastProcess()) keep(candidate.stage, obstacleAfterProcess(candidate));
  const inputs = candidates.filter(canBeInput).map(({ stage }) => stage);
  for (const stage of stages.slice(0, lastProcess())) if (!inputs.includes(stage)) keep(stage, 'it feeds a process');
  return reasons;
}

function candidateOf(
  stage: Stage,
  tool: Filter | Native,
  { step, checking, planning }: { step: Step; checking: Checking; planning: Planning },
): Candidate {
  const last = step.stages.at(-1) ?? stage;
  const isFirst = stage === step.stages[0];
  const { kind } = verdictOn(stage, step, checking, planning);
  return {
    stage,
    tool,
    step,
    caller: planning.caller,
    isFirst,
    isLast: stage === last,
    canFail: tool.kind === 'native' ? tool.canFail : isFirst && (tool.files.length > 0 || readsRedirect(stage)),
    goesOn: kind === 'sure' ? !step.decisive || checking !== 'checked' : kind !== 'raised',
    isUnread: kind === 'unread',
    output: last.streams.stdout,
  };
}

function isFilter(stage: Stage): stage is InProcess<Filter> {
  return stage.tool?.kind === 'filter';
}

function isNative(stage: Stage): stage is InProcess<Native> {
  return stage.tool?.kind === 'native';
}
