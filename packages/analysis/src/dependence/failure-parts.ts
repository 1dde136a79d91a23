import type { Bounds } from '../flow/follow.ts';
import type { Use } from '../flow/trace.ts';
import { hearsEnd, listenersIn, usesOfEvent } from './child.ts';
import { isForOtherErrors, runsOnSuccess, testsIn } from './guarded.ts';
import { type Outlet, readsIn, usesOfCallbackArgument, usesOfField, usesOfThrown } from './outlets.ts';
import { isLogged } from './signs.ts';

export type Role = 'status' | 'text' | 'output' | 'other';

/** What each field tells, of Node's errors and results and those of the libraries. Any other is absent before and after. */
const FIELDS: Readonly<Record<Role, string>> = {
  status: 'status statuses code exitCode signal signalCode signalDescription',
  text: 'message stack shortMessage originalMessage',
  output: 'stdout stderr output all',
  other: 'cmd command escapedCommand pid errno syscall path spawnargs spawnfile killed isTerminated error',
};

const ROLES = new Map(
  Object.entries(FIELDS).flatMap(([role, names]) => names.split(' ').map((name) => [name, role as Role])),
);

/** One thing that a failed command leaves, and what the project does with it. */
export interface Part {
  /** As a reason names it. */
  subject: string;
  field: string;
  role: Role | undefined;
  uses: readonly Use[];
}

/** All the ways by which the project may learn of a failure. */
export interface FailureParts {
  /** The uses of the error as a whole: thrown, rejected with, handed to a callback or a listener, or in a result. */
  whole: Use[];
  ofError: Part[];
  /** The fields of a result or a child, and the arguments of a listener or a callback, other than output. */
  ofEnding: Part[];
  /** The output beside the error, where it may be used although the command failed. */
  ofOutput: Part[];
}

/** `result` is what is done with an object that tells of failure in place of an error, if the call gives one. */
export function failurePartsOf(outlet: Outlet, result: readonly Use[], child: readonly Use[]): FailureParts {
  const listeners = listenersIn(child);
  const first = usesOfCallbackArgument(outlet, 0);
  // shelljs gives its callback the exit code in place of an error.
  const givesCode = outlet.site.api.module === 'shelljs';
  const ofEnding = [
    ...partsIn(result, "the result's", ({ role }) => role !== 'output'),
    ...partsIn(child, "the child's", ({ role }) => role === 'status'),
    ...(givesCode ? [part('the exit code', 'code', first)] : []),
    ...listeners
      .filter(hearsEnd)
      .flatMap((listener) => [
        part('the exit code', 'code', usesOfEvent(listener, 0)),
        part('the signal', 'signal', usesOfEvent(listener, 1)),
      ]),
  ];
  const whole = [
    ...usesOfThrown(outlet),
    ...(givesCode ? [] : first),
    ...ofEnding.flatMap(({ field, uses }) => (field === 'error' ? uses : [])),
    ...listeners.flatMap((listener) => (listener.event === 'error' ? usesOfEvent(listener, 0) : [])),
  ];
  const errorTests = testsIn(first);
  const statusTests = testsIn(ofEnding.flatMap(({ role, uses }) => (role === 'status' ? uses : [])));
  const onFailure: Bounds = { skips: (node) => runsOnSuccess(node, errorTests, statusTests) };
  const ofOutput = [
    ...partsIn(result, "the result's", ({ role }) => role === 'output', onFailure),
    part('`stdout`', 'stdout', usesOfCallbackArgument(outlet, 1, onFailure)),
    part('`stderr`', 'stderr', usesOfCallbackArgument(outlet, 2, onFailure)),
  ];
  return { whole, ofError: partsIn(whole, "the error's", () => true), ofEnding, ofOutput };
}

function part(subject: string, field: string, uses: readonly Use[]): Part {
  return { subject, field, role: ROLES.get(field), uses };
}

function partsIn(uses: readonly Use[], owner: string, isWanted: (part: Part) => boolean, bounds?: Bounds): Part[] {
  const reads = new Map(readsIn(uses).map((read) => [read.node, read]));
  return [...reads.values()].flatMap((read) => {
    const named = part(`${owner} \`${read.field}\``, read.field, []);
    if (!isWanted(named) || isForOtherErrors(read)) return [];
    const own = named.role === 'status' || named.role === 'text' ? { skips: isLogged } : bounds;
    return named.role ? { ...named, uses: usesOfField(read, own) } : named;
  });
}
