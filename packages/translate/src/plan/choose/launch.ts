import type { ProgramFacts } from '@debash/programs';
import { array, call, global, literal, type Operand, operand } from '../../code/build.ts';
import type { Entry, Expression } from '../../code/syntax.ts';
import { decline, isDeclined, type Outcome } from '../../outcome.ts';
import { listOf, looseOf, type SingleArgument, stringOf } from '../../tools/argument.ts';
import type { Argument } from '../../tools/tool.ts';
import { environmentOf } from '../read/environment.ts';
import type { Caller, Starters, Wiring } from '../request.ts';
import { isLikelyToLinger, type Stage } from '../read/stage.ts';

/** One program, as `execFile` and its kin can start it. */
export interface Launch {
  program: SingleArgument;
  args: Argument[];
  facts: ProgramFacts;
  /** The options that differ from the call's own. */
  overrides: Overrides;
}

export type Overrides = Readonly<Record<string, Expression>>;

/** What becomes of a program's output, and what it is fed. */
export interface Surroundings {
  feedsFilter: boolean;
  /** What the stage before it printed. */
  input: Expression | undefined;
  /** What the output must be given as, where it is used. */
  encoding: Wiring['encoding'];
}

type Options = Record<string, Operand | undefined>;

/** The stage as a call with Node's options, unless its redirects need more than those can say. */
export function launchOf(stage: Stage, around: Surroundings, caller: Caller): Launch | undefined {
  const isUsed = around.feedsFilter || (caller.wants === 'output' && stage.streams.stdout === 'stdout');
  const streams = (caller.async ? asyncStreams : syncStreams)(stage, around, caller);
  const needsEncoding = isUsed && around.encoding !== caller.given.encoding;
  if (streams === undefined || (needsEncoding && caller.failure === 'output')) return undefined;
  // The limit was on what reached the caller, and now meets output that never did.
  const isLimitWrong = (around.feedsFilter || streams.capturesMore) && stage.facts.prints !== 'little';
  if (isLimitWrong && 'maxBuffer' in caller.limits) return undefined;
  return launchWith(stage, caller, {
    encoding: needsEncoding ? { text: 'utf8', bytes: 'buffer' }[around.encoding] : undefined,
    ...streams.options,
    maxBuffer: isLimitWrong ? global('Infinity') : undefined,
  });
}

/** The stage as a call of `spawnSync` of which only the status is wanted. */
export function statusLaunchOf(stage: Stage, input: Expression | undefined, caller: Caller): Launch | undefined {
  // `spawnSync` forwards nothing, and ends a program whose captured output grows too large.
  const silenced: Caller = {
    ...caller,
    stdout: caller.stdout === 'inherit' ? 'inherit' : 'ignore',
    stderr: caller.stderr === 'inherit' || caller.stderr === 'forward' ? 'inherit' : 'ignore',
  };
  const streams = syncStreams(stage, { feedsFilter: false, input, encoding: 'text' }, silenced);
  return streams && launchWith(stage, caller, streams.options);
}

function launchWith({ program, args, facts, scope }: Stage, caller: Caller, options: Options): Launch {
  const env = environmentOf(scope, caller);
  const all = {
    cwd: scope.cwd === caller.cwd ? undefined : scope.cwd,
    env: env === caller.env ? undefined : env,
    ...options,
  };
  const entries = Object.entries(all).flatMap(([key, value]) => (value === undefined ? [] : [[key, operand(value)]]));
  return { program, args, facts, overrides: Object.fromEntries(entries) };
}

interface Streams {
  options: Options;
  /** A stream that the shell threw away is now captured. */
  capturesMore: boolean;
}

/** `execFile` always captures, so a redirect can only be left out, where nothing would read its stream anyway. */
function asyncStreams(stage: Stage, { feedsFilter, input }: Surroundings, caller: Caller): Streams | undefined {
  const { stdin, stdout, stderr } = stage.streams;
  const isOutputRead = feedsFilter || caller.wants === 'output' || caller.failure === 'output';
  const isInputKept =
    input === undefined && (stdin === 'pipe' || (stdin === 'empty' && stage.facts.readsInput === 'never'));
  // A child that stays in the background would hold the pipe, and the call would never end.
  const isOutputKept = stdout === 'stdout' || (stdout === 'nowhere' && !isOutputRead && !isLikelyToLinger(stage));
  const isStderrUnseen = !caller.readsStderr && (stderr === 'nowhere' || (stderr === 'stdout' && !isOutputRead));
  if (!isInputKept || !isOutputKept || (stderr !== 'stderr' && !isStderrUnseen)) return undefined;
  return { options: {}, capturesMore: stdout === 'nowhere' || stderr === 'nowhere' };
}

type Slot = Wiring['stderr'] | 'stdout';

function syncStreams(
  { streams, facts }: Stage,
  { feedsFilter, input }: Surroundings,
  caller: Caller,
): Streams | undefined {
  const { stdin } = streams;
  const fed = typeof stdin === 'object' && 'text' in stdin ? stringOf(stdin.text) : input;
  // Node's `input` is a socket, which a program cannot open as /dev/stdin.
  if (fed ? facts.readsInput !== 'descriptor' : typeof stdin === 'object') return undefined;
  if (stdin === 'empty' && caller.input) return undefined;
  const first = caller.stdin === 'inherit' && !fed && stdin === 'pipe' ? 'inherit' : 'empty';

  const ownOutput = feedsFilter ? 'captured' : caller.stdout;
  const isRead = feedsFilter || caller.wants === 'output';
  const stdout = streams.stdout === 'stdout' ? ownOutput : streams.stdout === 'nowhere' ? 'ignore' : undefined;
  const merged =
    ownOutput === 'captured' ? (isRead ? undefined : 'captured') : ownOutput === 'inherit' ? 'stdout' : 'ignore';
  const slots = { stderr: caller.stderr, nowhere: 'ignore', stdout: merged } as const;
  const stderr = typeof streams.stderr === 'object' ? undefined : slots[streams.stderr];
  if (stdout === undefined || stderr === undefined) return undefined;

  const { given } = caller;
  const isAsGiven = first === given.stdin && stdout === given.stdout && stderr === given.stderr;
  const isRedirected = streams.stdout !== 'stdout' || streams.stderr !== 'stderr';
  if (caller.failure === 'output' && (isRedirected || !isAsGiven)) return undefined;
  const isFed = fed !== undefined || caller.input !== undefined;
  return {
    options: { input: fed, stdio: isAsGiven ? undefined : stdioOf(first, stdout, stderr, isFed) },
    capturesMore: false,
  };
}

const SLOT_CODE: Readonly<Record<Slot, string | number>> = {
  captured: 'pipe',
  // Node forwards stderr only when `stdio` is not set.
  forward: 'inherit',
  inherit: 'inherit',
  ignore: 'ignore',
  stdout: 1,
};

function stdioOf(stdin: Wiring['stdin'], stdout: Slot, stderr: Slot, isFed: boolean): Expression {
  const isAllIgnored = stdout === 'ignore' && stderr === 'ignore' && !isFed;
  const first = stdin === 'inherit' ? 'inherit' : isAllIgnored ? 'ignore' : 'pipe';
  const rest = [SLOT_CODE[stdout], SLOT_CODE[stderr]];
  return rest.every((slot) => slot === first) ? literal(first) : array([first, ...rest]);
}

/** What a call has besides its program that only the runtime may be able to honour. */
export interface Circumstances {
  hasFolder: boolean;
  hasInput: boolean;
}

/** Why the call's own function cannot start a program as the shell did. */
const NEEDS_DROP_IN: readonly {
  applies(facts: ProgramFacts, call: Circumstances & Starters): boolean;
  reason: string;
}[] = [
  {
    applies: ({ executable }, { startsAnything }) => !executable && !startsAnything,
    reason: 'may be a batch file on Windows, which only a shell starts; name the package’s `os` if it never runs there',
  },
  {
    applies: ({ readsPwd }, { hasFolder }) => readsPwd && hasFolder,
    reason: 'reads `PWD`, which only a shell keeps in step with `cwd`',
  },
  {
    applies: ({ readsInput }, { hasInput }) => hasInput && readsInput !== 'descriptor',
    reason: 'may leave its `input` unread, which fails without a shell',
  },
];

/** The first rung that starts each of the programs as the shell did. */
export function starterFor(
  programs: readonly ProgramFacts[],
  starters: Starters,
  call: Circumstances,
): Outcome<Expression> {
  const own = ownStarterFor(programs, starters, call);
  return isDeclined(own) ? (starters.dropIn ?? own) : own;
}

export function ownStarterFor(
  programs: readonly ProgramFacts[],
  starters: Starters,
  call: Circumstances,
): Outcome<Expression> {
  for (const facts of programs) {
    const need = NEEDS_DROP_IN.find(({ applies }) => applies(facts, { ...call, ...starters }));
    if (need) return decline(`${facts.name ? `\`${facts.name}\`` : 'the program'} ${need.reason}`);
  }
  return starters.own;
}

export function circumstancesOf({ overrides }: Launch, { cwd, input }: Caller): Circumstances {
  return { hasFolder: cwd !== undefined || 'cwd' in overrides, hasInput: input !== undefined };
}

export function callOf(starter: Expression, { program, args, overrides }: Launch, { given }: Caller): Expression {
  const options = optionsWith(given.options, overrides);
  return call(starter, looseOf(program), ...(args.length > 0 ? [listOf(args)] : []), ...options);
}

/** The options argument, if one is needed. An object that is only spread is passed as it is. */
export function optionsWith(written: readonly Entry[], overrides: Overrides): Expression[] {
  const kept = written.filter((entry) => 'spread' in entry || !(entry.key in overrides));
  const entries = [...kept, ...Object.entries(overrides).map(([key, value]) => ({ key, value }))];
  const [first] = entries;
  if (first === undefined) return [];
  return [entries.length === 1 && 'spread' in first ? first.spread : { kind: 'object', entries }];
}
