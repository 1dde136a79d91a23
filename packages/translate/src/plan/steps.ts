import type { Expression } from '../code/syntax.ts';
import type { Stage } from './read/stage.ts';

/** How an entry of a list is joined to the one before it. */
export type Joint = 'start' | '&&' | '||';

/** `ignored`: the author chose to go on. `unread`: the shell drops the status, perhaps against the author's wish. */
export type Checking = 'checked' | 'ignored' | 'unread';

/** One pipeline of a list. `cd`, `export`, `unset` and `set` are no steps: they shape the ones after them. */
export interface Step {
  kind: 'step';
  after: Joint;
  stages: Stage[];
  negated: boolean;
  /** A failure here is a failure of the whole call. */
  decisive: boolean;
  pipefail: boolean;
  /** The `cd` right before it, which has not been checked yet. */
  enters: Entering | undefined;
}

export interface Entering {
  folder: Expression;
  /** Evaluating `folder` throws if the `cd` would have failed. Otherwise only starting a process there does. */
  checksItself: boolean;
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

/** A command that holds lists of its own. Each of those knows whether its own failure counts. */
export type Compound = { after: Joint } & (
  | { kind: 'group'; body: Chain[] }
  | { kind: 'if'; branches: { condition: Entry[]; body: Chain[] }[]; otherwise: Chain[] }
  /** `lastCounts`: a failure of the body is the loop's only in the last round, and does not end it before. */
  | { kind: 'for'; variable: string; list: Expression; body: Chain[]; lastCounts: boolean }
);

export type Entry = Step | Action | Compound;

/** Entries joined by `&&` and `||`. */
export interface Chain {
  entries: Entry[];
  /** `checked` if its failure ends the list: it comes last, follows `set -e` or ends in `|| exit`. */
  checking: Checking;
}

/** Every entry, each compound one before those inside it. */
export function entriesOf(chains: readonly Chain[]): Entry[] {
  return chains.flatMap(({ entries }) => entries.flatMap(withInner));
}

function withInner(entry: Entry): Entry[] {
  if (entry.kind === 'step' || entry.kind === 'action') return [entry];
  if (entry.kind !== 'if') return [entry, ...entriesOf(entry.body)];
  const branches = entry.branches.flatMap(({ condition, body }) => [
    ...condition.flatMap(withInner),
    ...entriesOf(body),
  ]);
  return [entry, ...branches, ...entriesOf(entry.otherwise)];
}

export function stepsOf(chains: readonly Chain[]): Step[] {
  return entriesOf(chains).filter((entry) => entry.kind === 'step');
}

/** Whether it only prints, at once and without fail, as `echo` does. */
export function isSure({ stages, enters, negated }: Step): boolean {
  const onlyPrints = ({ tool, streams }: Stage) =>
    tool?.kind === 'native' && !tool.canFail && typeof streams.stdout !== 'object';
  return !enters && !negated && stages.every(onlyPrints);
}

/** Whether nothing reaches the call's stdout. */
export function isSilent({ stages }: Step): boolean {
  const last = stages.at(-1);
  if (last === undefined || last.streams.stderr === 'stdout') return false;
  const { tool, streams } = last;
  const printsNothing = tool?.kind === 'filter' ? tool.quiet : tool?.kind === 'native' && tool.prints === 'nothing';
  return streams.stdout !== 'stdout' || printsNothing === true;
}
