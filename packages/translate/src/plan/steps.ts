import type { Expression } from '../code/syntax.ts';
import { expectsFailure } from '../status.ts';
import type { Stage } from './stage.ts';

/** How an entry of a list is joined to the one before it. */
export type Joint = 'start' | '&&' | '||';

/** One pipeline of a list. `cd`, `export`, `unset` and `set` are no steps: they shape the ones after them. */
export interface Step {
  kind: 'step';
  after: Joint;
  stages: Stage[];
  negated: boolean;
  /** A failure here is a failure of the whole call. */
  decisive: boolean;
  pipefail: boolean;
  /** The folder of the `cd` right before it. Evaluating this throws if that `cd` would have failed. */
  enters: Expression | undefined;
}

/** What the shell does itself at a certain moment, and which prints nothing: a `cd`, `X=$(…)` or `exit`. */
export interface Action {
  kind: 'action';
  after: Joint;
  code: Expression;
  canFail: boolean;
  /** The variable that keeps the value for later steps. */
  variable: (Expression & { kind: 'local' }) | undefined;
}

export type Entry = Step | Action;

/** Entries joined by `&&` and `||`. */
export interface Chain {
  entries: Entry[];
  /** Whether its failure ends the call: it comes last, follows `set -e` or ends in `|| exit`, and has no `|| true`. */
  counts: boolean;
}

export function entriesOf(chains: readonly Chain[]): Entry[] {
  return chains.flatMap(({ entries }) => entries);
}

export function stepsOf(chains: readonly Chain[]): Step[] {
  return entriesOf(chains).filter((entry) => entry.kind === 'step');
}

/** Whether the author expects that the stage may fail. */
export function mayFail({ command }: Stage, { stages }: Step): boolean {
  return expectsFailure(
    command,
    stages.map((stage) => stage.command),
  );
}
