import { type Command, type List, plainText } from '@debash/shell';
import { programOfCommand } from './facts.ts';

/**
 * What becomes of a failure that the shell hides.
 *
 * - `raise`: it is known to be a fault, so a rewrite checks it.
 * - `routine`: it may be harmless. A rewrite leaves it unchecked, a finding stays, and raising it is unsafe.
 * - `expected`: the author shows that it may happen. A rewrite says so with `check: false`.
 * - `none`: the stage has no failure of its own.
 */
export type Fate = 'raise' | 'routine' | 'expected' | 'none';

/** What the code around a command shows. */
export interface Surroundings {
  /** The call's `stdio` throws stderr away. */
  stderrIgnored?: boolean;
  /** The pipeline ends in a question (see `endsInQuestion`), and the program takes a failure for "no". */
  isQuestion?: boolean;
  /** `|| …` follows the pipeline, or it is a condition. */
  hasFallback?: boolean;
}

/** The fate of each stage but the last, whose failure is not hidden. */
export function innerFates(commands: readonly Command[], surroundings: Surroundings = {}): Fate[] {
  return commands.slice(0, -1).map((command) => fateOf(command, commands, surroundings));
}

/** The fate of one command whose status is lost: a stage, a substitution, or what stands before `;`. */
export function fateOf(command: Command, pipeline: readonly Command[] = [command], around: Surroundings = {}): Fate {
  const facts = command.kind === 'simple' ? programOfCommand(command) : undefined;
  if (facts && (facts.failure === 'none' || facts.filtersInput)) return 'none';
  if (around.stderrIgnored || around.isQuestion || around.hasFallback || expectsFailure(command, pipeline))
    return 'expected';
  return facts?.failure === 'fault' ? 'raise' : 'routine';
}

/** Whether the pipeline gives a yes, a no or a count, as with `grep -q`, `grep -c` and `wc -l`. */
export function endsInQuestion(commands: readonly Command[]): boolean {
  const last = commands.at(-1);
  return last?.kind === 'simple' && programOfCommand(last).asks;
}

/**
 * Whether the author shows that the stage may fail: its complaints, or those of the whole pipeline, are thrown away, or
 * are sent along to be searched.
 */
export function expectsFailure(command: Command, pipeline: readonly Command[] = [command]): boolean {
  const later = pipeline.slice(pipeline.indexOf(command) + 1);
  if ([command, ...later.slice(-1)].some(discardsComplaints)) return true;
  if (command.kind === 'subshell' || command.kind === 'group') return endsInFallback(command.body);
  if (command.kind === 'simple' && programOfCommand(command).hushed) return true;
  const merges = command.redirects.some(({ descriptor, kind }) => descriptor === 2 && kind === 'duplicate');
  return merges && later.some(searches);
}

/** A filter that can say "no" is looking for something. */
function searches(command: Command): boolean {
  const facts = command.kind === 'simple' ? programOfCommand(command) : undefined;
  return facts !== undefined && facts.filtersInput && facts.answers.length > 0;
}

function discardsComplaints({ redirects }: Command): boolean {
  const discards = (descriptor: number) =>
    redirects.findIndex(
      (each) => each.descriptor === descriptor && each.kind === 'file' && plainText(each.target) === '/dev/null',
    );
  const merge = redirects.findIndex(({ descriptor, kind }) => descriptor === 2 && kind === 'duplicate');
  return discards(2) >= 0 || (discards(1) >= 0 && merge > discards(1));
}

/** Whether the list ends in `|| something`. */
export function endsInFallback(list: List): boolean {
  return list.statements.at(-1)?.rest.at(-1)?.operator === '||';
}
