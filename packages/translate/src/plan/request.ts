import type { List, Script } from '@debash/shell';
import type { Expression, Statement } from '../code/syntax.ts';
import type { Outcome } from '../outcome.ts';
import type { Change } from '../tier.ts';
import type { SingleArgument } from '../tools/argument.ts';
import type { Stream, Value } from '../tools/tool.ts';

/** A command, and all that its translation has to know about the code around it. */
export interface Request {
  script: Script;
  holes: readonly Hole[];
  dialect: 'sh' | 'bash';
  caller: Caller;
}

/** An interpolated value, as it may be read at its place in the command. */
export type Hole = { label: string } & (
  | {
      kind: 'word';
      value: Value;
      /** Every string that it can be, where that is known. */
      known: readonly string[] | undefined;
    }
  /** Any number of words, as a `string[]`. */
  | { kind: 'words'; code: Expression }
);

export interface Caller {
  async: boolean;
  stdin: 'empty' | 'inherit';
  stdout: 'captured' | 'inherit' | 'ignore';
  /** `forward`: captured, and written to the program's own afterwards. */
  stderr: 'captured' | 'forward' | 'inherit' | 'ignore';
  /** `outcome`: one expression that gives both streams, or throws an error that carries them. */
  wants: 'nothing' | 'output' | 'outcome';
  encoding: 'text' | 'bytes';
  /** White space at the end of the output is dropped straight away. */
  trims: boolean;
  readsStderr: boolean;
  /** How far the program looks into an error: not at all, at its status, or at its output too. */
  failure: 'any' | 'status' | 'output';
  cwd: Expression | undefined;
  env: Expression | undefined;
  input: Value | undefined;
  /** Options that only a process can honour, such as `timeout`. They are passed on as they are. */
  limits: Readonly<Record<string, Expression>>;
  /** Why no stage may run in process, if none may. */
  needsProcess?: string | undefined;
}

/** The folder, the variables and the options of `set`, as the commands so far have left them. */
export interface Scope {
  cwd: Expression | undefined;
  /** Whether `cwd` comes from a `cd`. */
  entered?: true;
  /** `undefined` for a variable that was unset. */
  variables: ReadonlyMap<string, SingleArgument | undefined>;
  /** Assigned without `export`. A program sees such a value only if the environment already has that name. */
  unexported?: ReadonlyMap<string, SingleArgument>;
  errexit?: true;
  nounset?: true;
  pipefail?: true;
}

/** What the parts of one translation share. */
export interface Planning extends Omit<Request, 'script'> {
  /** The command asks where it is, or changes folder again, so a `cd` through a link has to be followed as such. */
  tracksFolder: boolean;
  /** Each `cd` is done at its own moment and kept in a variable, and not left to the step after it. */
  keepsFolders: boolean;
  /** The names of the variables that the code declares. */
  variables: Set<string>;
  changes: Change[];
  /** Which stages stayed processes, and why. */
  notes: string[];
  /** The output of `$(…)`, without its final newlines. */
  substitute(body: List, scope: Scope, status?: 'checked'): Outcome<Expression>;
}

/** What a piece of translated code gives. */
export type Product =
  | Stream
  | { shape: 'bytes'; code: Expression }
  /** An object with `stdout` and `stderr`; `bare` if it has nothing else. */
  | { shape: 'result'; code: Expression; bare: boolean }
  /** It prints nothing. Without `code` there is nothing to do either. */
  | { shape: 'nothing'; code: Expression | undefined };

export interface Program {
  /** To run first. */
  statements: Statement[];
  product: Product;
}

/** A call like `execSync(command, { encoding: 'utf8' })`, whose output is used. */
export const DEFAULT_CALLER: Caller = {
  async: false,
  stdin: 'empty',
  stdout: 'captured',
  stderr: 'forward',
  wants: 'output',
  encoding: 'text',
  trims: false,
  readsStderr: false,
  failure: 'status',
  cwd: undefined,
  env: undefined,
  input: undefined,
  limits: {},
};

/** An option that holds for the shell as a whole, so that it cannot be given to each of several programs. */
export function sharedOption({ limits, input }: Caller): string | undefined {
  return ['timeout', 'signal'].find((name) => name in limits) ?? (input ? 'input' : undefined);
}

/** Whether an error has both streams as text, as that of work done in process has. */
export function hasPlainStreams({ encoding, stdout, stderr }: Caller): boolean {
  return encoding === 'text' && stdout === 'captured' && (stderr === 'captured' || stderr === 'forward');
}
