import type { Expression } from '../../code/syntax.ts';
import { isDeclined } from '../../outcome.ts';
import { applyFilters } from '../../tools/chain.ts';
import { textStream } from '../../tools/stream.ts';
import type { Stream } from '../../tools/tool.ts';
import { type Launch, launchOf } from './launch.ts';
import { place } from './placement.ts';
import type { Planning } from '../request.ts';
import { throwsOnAnyStatus, verdictOn } from './statuses.ts';
import { type Chain, entriesOf } from '../steps.ts';

/** One program that the call can start as it started the shell. */
export interface Single {
  launch: Launch;
  /** It has no redirect, so it does not matter where the call's streams go. */
  keepsStreams: boolean;
  /** For a callback: the filters that its `stdout` still has to go through. */
  filtered: ((stdout: Expression, trims: boolean) => Stream) | undefined;
}

export function singleOf(chains: readonly Chain[], planning: Planning): Single | undefined {
  const { caller } = planning;
  const [step, ...others] = entriesOf(chains);
  const checking = chains[0]?.checking;
  if (step?.kind !== 'step' || step.negated || others.length > 0 || checking === undefined) return undefined;
  const placement = place(step, checking, planning);
  const [stage, ...later] = isDeclined(placement) || placement.source ? [] : placement.processes;
  if (isDeclined(placement) || stage === undefined || later.length > 0) return undefined;

  const filters = placement.filters.map(({ tool }) => tool);
  const feedsFilter = filters.length > 0;
  const failsAlike = throwsOnAnyStatus(verdictOn(stage, step, checking, planning)) && checking === 'checked';
  if (caller.heedsFailure && (!failsAlike || filters.at(-1)?.answers)) return undefined;
  const isFilterable =
    caller.callsBack && step.stages.at(-1)?.streams.stdout === 'stdout' && !filters.some(({ canFail }) => canFail);
  if (feedsFilter ? !isFilterable : caller.wants === 'output' && stage.streams.stdout !== 'stdout') return undefined;

  const launch = launchOf(stage, { feedsFilter, input: undefined, encoding: caller.given.encoding }, caller);
  const filtered = (stdout: Expression, trims: boolean) =>
    applyFilters(filters, textStream(stdout), {
      consumer: trims ? 'trimmed' : 'exact',
      checked: false,
      node: caller.node,
    });
  return (
    launch && {
      launch,
      keepsStreams: stage.command.redirects.length === 0,
      filtered: feedsFilter ? filtered : undefined,
    }
  );
}
