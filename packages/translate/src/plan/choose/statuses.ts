import { endsInQuestion, type Fate, fateOf } from '@debash/programs';
import type { Planning } from '../request.ts';
import type { Stage } from '../read/stage.ts';
import type { Checking, Step } from '../steps.ts';

/** What the translation does when a stage fails. `answers` are the statuses that are no failure. */
export type Verdict =
  | { kind: 'raised'; answers: readonly number[] }
  /** It has no failure of its own. */
  | { kind: 'sure'; answers: readonly number[] }
  /** The author expected it. */
  | { kind: 'ignored' }
  /** It stays as hidden as the shell left it. */
  | { kind: 'unread' };

export function verdictOn(stage: Stage, step: Step, checking: Checking, planning: Planning): Verdict {
  if (checking === 'ignored') return { kind: 'ignored' };
  const isOwnStatus = stage === step.stages.at(-1) || step.pipefail;
  if (isOwnStatus && checking === 'checked') return { kind: 'raised', answers: [] };
  const { answers } = stage.facts;
  const fate = fateOfStage(stage, step, planning);
  if (fate === 'expected') return { kind: 'ignored' };
  if (fate === 'none') return { kind: 'sure', answers };
  const isRaised = checking === 'checked' && step.decisive && (fate === 'raise' || planning.raisesAll === true);
  return isRaised ? { kind: 'raised', answers } : { kind: 'unread' };
}

/** What it would mean if the stage failed and the shell hid that. */
export function fateOfStage({ command }: Stage, { stages }: Step, { caller }: Planning): Fate {
  const commands = stages.map((stage) => stage.command);
  const isQuestion = caller.catchesFailure && endsInQuestion(commands);
  return fateOf(command, commands, { stderrIgnored: caller.stderr === 'ignore', isQuestion });
}

/** Whether a call that throws on any status but 0 does what the verdict says. */
export function throwsOnAnyStatus(verdict: Verdict): boolean {
  return 'answers' in verdict && verdict.answers.length === 0;
}
