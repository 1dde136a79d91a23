import type { List, Script } from '@debash/shell';
import type { Entry, Expression, Statement } from '../code/syntax.ts';
import { decline, type Outcome } from '../outcome.ts';
import type { Change } from '../tier.ts';
import type { SingleArgument } from '../tools/argument.ts';
import type { Stream, Value } from '../tools/tool.ts';
import { builtin, runtime } from '../code/build.ts';

/** A command, and all that its translation has to know about the code around it. */
export interface Request {
  script: Script;
  holes: readonly Hole[];
  dialect: 'sh' | 'bash';
  caller: Caller;
  /** Also raise the hidden failures that may be routine. */
  raisesAll?: boolean;
  /** The name that a new variable gets, which the code around the call must not use. */
  nameFor?(wanted: string): string;
}

/** An interpolated value, as it may be read at its place in the command. */
export type Hole = { label: string } & (
  | {
      kind: 'word';
      value: Value;
      /** Every string that it can be, where that is known. */
      known: readonly string[] | undefined;
      /** The program that it is the path of, as `process.execPath` is of `node`. */
      program?: string | undefined;
    }
  /** Any number of words, as a `string[]`. */
  | { kind: 'words'; code: Expression }
);

/** Where the three streams go, and what the output is given as. */
export interface Wiring {
  stdin: 'empty' | 'inherit';
  stdout: 'captured' | 'inherit' | 'ignore';
  /** `forward`: captured, and written to the program's own afterwards. */
  stderr: 'captured' | 'forward' | 'inherit' | 'ignore';
  encoding: 'text' | 'bytes';
}

/** The functions that can start one program in the way of the call, with its options and its kind of result. */
export interface Starters {
  /** Node's own, or the library's. Declined where the project could tell its error from the shell's. */
  own: Outcome<Expression>;
  /** The runtime's, which fails as the shell did. A call through a library has none. */
  dropIn: Expression | undefined;
  /** `own` can start a batch file, or the code never runs where there are any. */
  startsAnything: boolean;
}

/** The wiring is what the translation must have. `given` is what the call's own options ask for. */
export interface Caller extends Wiring {
  async: boolean;
  /** The code must be one call, to which the program's callback can be added. */
  callsBack: boolean;
  wants: 'nothing' | 'output';
  /** White space at the end of the output is dropped straight away. */
  trims: boolean;
  readsStderr: boolean;
  /** Whether anything learns of a failure. */
  heedsFailure: boolean;
  /** A failure is handled on the spot, so it may be the answer to a question. */
  catchesFailure: boolean;
  /** How far the program looks into an error: not at all, at its status, or at its output too. */
  failure: 'any' | 'status' | 'output';
  given: Wiring & { options: readonly Entry[] };
  starters: Starters;
  cwd: Expression | undefined;
  /** `cwd` is sure to be a string, and not a URL or `undefined`. */
  cwdIsText: boolean;
  env: Expression | undefined;
  input: Value | undefined;
  /** Options that only a process can honour, such as `timeout`. They are passed on as they are. */
  limits: Readonly<Record<string, Expression>>;
  /** The oldest major version of Node that must run the code. */
  node: number;
  /** Why no stage may run in process, if none may. */
  needsProcess?: string | undefined;
}

/** The folder, the variables and the options of `set`, as the commands so far have left them. */
export interface Scope {
  cwd: Expression | undefined;
  /** Whether `cwd` is the whole path by which a `cd` entered it. */
  entered?: true;
  /** `undefined` for a variable that was unset. */
  variables: ReadonlyMap<string, SingleArgument | undefined>;
  /** Assigned without `export`. A program sees such a value only if the environment already has that name. */
  unexported?: ReadonlyMap<string, SingleArgument>;
  /** The command's own variables, which no program sees. */
  locals?: ReadonlyMap<string, SingleArgument>;
  errexit?: true;
  nounset?: true;
  pipefail?: true;
}

/** Which of a command's faults its translation mends. */
export interface Mending {
  /** A filter became Array methods. */
  filters: boolean;
  /** Node does the work of a command itself. */
  commands: boolean;
  /** No failure stays hidden against the author's wish. */
  failures: boolean;
}

/** What the parts of one translation share. */
export interface Planning extends Request {
  /** The command asks where it is, or changes folder again, so a `cd` through a link has to be followed as such. */
  tracksFolder: boolean;
  /** Each `cd` is done at its own moment and kept in a variable, and not left to the step after it. */
  keepsFolders: boolean;
  /** The names of the variables that the code declares. */
  variables: Set<string>;
  changes: Change[];
  mends: Mending;
  /** Which stages stayed processes, and why. */
  notes: string[];
  /** The output of `$(…)`, without its final newlines. Its failure fails the call always, or where it is a known fault. */
  substitute(body: List, scope: Scope, raises?: 'always' | 'faults'): Outcome<Expression>;
}

/** What a piece of translated code gives. */
export type Product =
  | Stream
  | { shape: 'bytes'; code: Expression }
  /** An object with `stdout`, and with `stderr` if the caller reads that. */
  | { shape: 'result'; code: Expression }
  /** It prints nothing. Without `code` there is nothing to do either. */
  | { shape: 'nothing'; code: Expression | undefined };

export interface Program {
  /** To run first. */
  statements: Statement[];
  product: Product;
}

const DEFAULT_WIRING: Wiring = { stdin: 'empty', stdout: 'captured', stderr: 'forward', encoding: 'bytes' };

/** A call like `execSync(command).toString()`, whose error nobody looks into. */
export const DEFAULT_CALLER: Caller = {
  ...DEFAULT_WIRING,
  encoding: 'text',
  async: false,
  callsBack: false,
  wants: 'output',
  trims: false,
  readsStderr: false,
  heedsFailure: true,
  catchesFailure: false,
  failure: 'any',
  given: { ...DEFAULT_WIRING, options: [] },
  starters: {
    own: builtin('node:child_process', 'execFileSync'),
    dropIn: runtime('execProgramSync'),
    startsAnything: false,
  },
  cwd: undefined,
  cwdIsText: false,
  env: undefined,
  input: undefined,
  limits: {},
  node: 20,
};

/** An option that holds for the shell as a whole, so that it cannot be given to each of several programs. */
export function sharedOption({ limits, input }: Caller): string | undefined {
  return ['timeout', 'signal'].find((name) => name in limits) ?? (input ? 'input' : undefined);
}

/** Whether every error is a command's failure. A missing `cwd` or a timeout throws even after `|| true`. */
export function failsOnlyByStatus({ cwd, limits }: Caller): boolean {
  return cwd === undefined && Object.keys(limits).every((name) => name === 'windowsHide');
}

export function planningFor(request: Request): Planning {
  return {
    ...request,
    tracksFolder: false,
    keepsFolders: false,
    variables: new Set(),
    changes: [],
    mends: { filters: false, commands: false, failures: true },
    notes: [],
    substitute: () => decline('a `$(…)` is not translated here'),
  };
}

export function withCaller(planning: Planning, changed: Partial<Caller>): Planning {
  return { ...planning, caller: { ...planning.caller, ...changed } };
}
