import type { Assignment, Command, CompoundCommand, List, Pipeline, Span, Statement, Word } from '@debash/shell';
import type { SourceFile } from '../source/sources.ts';

export const OPTIONS = [
  'errexit',
  'nounset',
  'pipefail',
  'allexport',
  'noglob',
  'errtrace',
  'nullglob',
  'dotglob',
  'globstar',
  'inherit_errexit',
] as const;
export type Option = (typeof OPTIONS)[number];

/** Whether each option is on; `undefined` where that depends on the run. */
export type Options = Readonly<Record<Option, boolean | undefined>>;

/**
 * What a failure of a command leads to. `stop`: the script ends. `hook`: the runtime decides, since there is a
 * `trap … ERR`, or since `set -e` holds there in some runs only.
 */
export type Mode = 'ignore' | 'stop' | 'hook';

/** A global variable, or a local one of one function. `@` is the arguments, `!` the last job. */
export interface Binding {
  name: string;
  owner: ScriptFunction | undefined;
  /** Set once a reference is found that means this binding in some calls and that one in others. */
  mergedInto?: Binding;
  /** A function other than its owner sees it. */
  isShared?: boolean;
  form?: 'array' | 'table';
  isSparse?: boolean;
  isInteger?: boolean;
  /** A file of settings may read or set it. */
  isSetting?: boolean;
  /** It is given to a function as in `NAME=value function`. */
  isLent?: boolean;
}

/** What a variable is given. */
export type Content =
  | { kind: 'word'; word: Word; appends: boolean; stops: boolean }
  | { kind: 'each'; words: Word[] }
  | { kind: 'number' | 'unknown' | 'nothing' };

/** One place that reads or writes a variable, summed up over all the ways of getting there. */
export interface Use {
  binding: Binding;
  at: number;
  /** How it is read: as words, as a number, for whether it is set, or as text. */
  reads: 'words' | 'number' | 'presence' | 'text' | undefined;
  writes: Content | undefined;
  /** The script has certainly, or possibly, assigned it by then. */
  isSet: boolean;
  mayBeSet: boolean;
  isExported: boolean;
  mayBeExported: boolean;
  /** `set -u` holds there. */
  isStrict: boolean | undefined;
  /** An earlier read under `set -u` has shown that it has a value. */
  isChecked: boolean;
}

export interface ScriptFunction {
  name: string;
  definition: CompoundCommand & { kind: 'function' };
  isCalled: boolean;
  /** It is called through a variable. */
  escapes: boolean;
  isRecursive: boolean;
  locals: Map<string, Binding>;
}

/** What holds when a command starts, summed up likewise. */
export interface Moment {
  span: Span;
  mode: Mode;
  options: Options;
  /** `undefined` if it is not known. */
  ifs: string | undefined;
  /** A `cd` may have come before. */
  hasMoved: boolean;
  /** The function that it calls, or those that a name known only at run time may mean. */
  callees: Set<ScriptFunction>;
}

export interface Trap {
  events: string[];
  /** Absent where the trap is taken away. */
  handler: List | undefined;
  /** Text in double quotes has the values of when the trap was set. */
  snapshots: Assignment[];
  /** For `ERR`: `set -e` holds where it goes off. */
  stops: boolean;
}

/** What is learned by following the script, with each call, without running anything. Dead code has no facts. */
export interface Facts {
  moments: Map<Command, Moment>;
  /** By the node that names the variable. A node that reads and writes, such as `x+=1`, has one use. */
  uses: Map<object, Use>;
  functions: Map<Command, ScriptFunction>;
  /** Those whose status is read through `$?`, and through `PIPESTATUS`. */
  observed: Set<Pipeline | Trap>;
  stagesObserved: Set<Pipeline>;
  /** For each subshell, the variables that it changes although the old value is needed afterwards. */
  restored: Map<object, Set<Binding>>;
  sourced: Map<Command, SourceFile | 'settings'>;
  traps: Map<Command, Trap>;
  /** Jobs that must really run beside the script: it goes on to other work before its `wait`, or they may never end. */
  concurrent: Set<Statement>;
  /** The first words of all that the script writes out, but for the names of commands. They may come to name something. */
  mentioned: Set<string>;
  /** By the name of a function, the first arguments that it is given in so many words. */
  passedFirst: Map<string, Set<string>>;
  /** `set -e` is on in some runs of a command and off in others, and not because of a condition around it. */
  togglesErrexit: boolean;
  /** A function or a subshell runs `set -e`. */
  setsErrexitInside: boolean;
}

export function rootOf(binding: Binding): Binding {
  return binding.mergedInto ? rootOf(binding.mergedInto) : binding;
}

export const DEFAULT_IFS = ' \t\n';
