import type { Expression } from '../code/syntax.ts';
import type { Outcome } from '../outcome.ts';
import type { OptionTable } from './options.ts';

/** A program that can run in process. Its file is named after it, and `table.ts` lists it. */
export interface Tool {
  names: readonly string[];
  /** Every option that the real tool has. Those with a `does` are translated. */
  options: OptionTable;
  /** For the page of translations: what it becomes, and which uses stay a process. Markdown, one paragraph. */
  summary: string;
  /** Declining leaves the stage a real process. */
  translate(invocation: Invocation): Outcome<Filter | Native>;
}

export interface Invocation {
  name: string;
  args: readonly Argument[];
  /** The shell that the author asked for, which matters for builtins such as `echo`. */
  dialect: 'sh' | 'bash';
}

/** A word after the shell has read it. */
export type Argument =
  | { kind: 'text'; text: string }
  | ValueArgument
  /** Any number of words, as a `string[]`. A glob gives at least one, and `prefix` is its leading plain text. */
  | { kind: 'list'; code: Expression; source: 'glob' | 'split'; prefix: string };

/** One word that is known only at run time. It is data: it is an option only if its leading text makes it one. */
export interface ValueArgument {
  kind: 'value';
  /** Text and values in order. A value may be of any type, and counts as what a template would make of it. */
  parts: readonly (string | Value)[];
}

export interface Value {
  /** May be printed anywhere, any number of times: the planner puts it in a variable first if it must. */
  code: Expression;
  /** `untyped` is a value in JavaScript, which may be handed as it is to a callee that converts it itself. */
  type: 'string' | 'number' | 'untyped' | 'other';
  /** It is a path whose last part is a name: it is not empty, and does not end in `/`, `.` or `..`. */
  endsInName?: boolean | undefined;
  /** It is a path with no doubled slash, as `path.join` gives. */
  isNormalPath?: boolean | undefined;
  /** Its source shows that it is a number, at least sometimes. */
  mayBeNumber?: boolean | undefined;
  /** Its source shows that it holds a backslash, at least sometimes. */
  holdsBackslash?: boolean | undefined;
  /** Its source shows that it is `undefined` or `null`, at least sometimes. */
  mayBeUnset?: boolean | undefined;
  /** Its source shows that it is empty, at least sometimes. */
  mayBeEmpty?: boolean | undefined;
  /** It comes from the listing of a folder, and so may name a file as well as a folder. */
  isEntry?: boolean | undefined;
}

/** A stage's output. */
export type Stream =
  /** A string. `ended`: it is known to be empty or to end with a newline. */
  | { shape: 'text'; code: Expression; ended: boolean }
  /** A fresh `string[]`. Each item stands for a line with its newline, and holds none itself. */
  | { shape: 'lines'; code: Expression };

/** A stage that turns text into text. */
export interface Filter {
  kind: 'filter';
  /** The files that it reads in place of its standard input. */
  files: readonly Argument[];
  /** `early`: it may leave before the input ends (`head`). `all`: it prints nothing until then (`sort`). */
  reads: 'early' | 'streaming' | 'all';
  /**
   * What it makes of a last line with no newline. `ignored`: the same as with one. `kept`: the output is the same but
   * may lack its own last newline. `seen`: anything.
   */
  ending: 'ignored' | 'kept' | 'seen';
  /** Whether it can print something for empty input, as `wc` does. */
  printsWhenEmpty: boolean;
  /** Whether it has an exit status that is an answer, as grep's 1 is. */
  answers: boolean;
  /** Its exit status when it cannot read a file. */
  unreadableStatus: number;
  /** It prints nothing, as `grep -q` does. */
  quiet?: boolean;
  /** It copies its input, so bytes need no decoding. */
  identity?: boolean;
  /** Its input must be decoded with `fromBytes`, so that every byte is still there. */
  countsBytes?: boolean;
  /** Its output differs when its standard input is a regular file, as the padding of `wc` does. */
  seesFileSize?: boolean;
  /**
   * Its code throws a `CommandError` where the tool refuses a value or a line, such as a bad pattern, and what it had
   * printed is lost. It must stay a process where that failure is ignored, expected, or looked into for its output.
   */
  canFail?: boolean;
  /** It only drops a line that equals the one before, as a plain `uniq` does. */
  dropsRepeats?: boolean;
  /** It changes nothing in a line of digits, as `tr -d ' '` does not. */
  keepsNumbers?: boolean;
  /** It prints only what stands before the first space of each line, if that is a word. */
  keepsFirstWord?: boolean;
  /** One filter that does the work of this one and the next, where that is shorter or faster. */
  fuse?(next: Filter): Filter | undefined;
  /** It needs no more than this many lines from one end of a file. */
  window?: { end: 'first' | 'last'; count: Expression };
  /** Given its standard input, or the text of its one file. The input's code must appear exactly once. */
  apply(input: Stream, context: FilterContext): Stream;
  /** Given several files or a glob, as `{ name: string; text: string }[]`. Without this, such a use stays a process. */
  applyToFiles?(files: Expression, context: FilterContext): Stream;
  /** For a filter that answers: a boolean that says whether its status would be 0. */
  test?(input: Stream): Expression;
}

export interface FilterContext {
  /**
   * What follows. `exact`: every byte counts. `lines`: a stage that does not see whether the last line has its newline.
   * `trimmed`: white space at the very end is dropped.
   */
  consumer: 'exact' | 'lines' | 'trimmed';
  /** The stage is last and its status counts, so an answer other than 0 must throw a `CommandError`. */
  checked: boolean;
  /** The oldest major version of Node that the code has to run on. */
  node?: number | undefined;
}

/** A command that reads no input, and that Node can do itself. */
export interface Native {
  kind: 'native';
  /** `lines`: its output is empty or ends with a newline. */
  prints: 'nothing' | 'lines' | 'text';
  canFail: boolean;
  /** The real tool may ask a question if its input is a terminal. */
  mayAsk?: boolean;
  /** The real tool prints something else to a terminal. */
  seesTerminal?: boolean;
  /** Does the work, and gives the output as a string if it prints. Holds `await` where the context is async. */
  emit(context: NativeContext): Expression;
  /** For a command that only answers: a boolean that says whether its status would be 0. */
  test?(context: NativeContext): Expression;
}

export interface NativeContext {
  async: boolean;
  /** What relative paths start from: a string, a file URL or `undefined` at run time. */
  cwd: Expression | undefined;
  /** `cwd` is known to be a string. */
  cwdIsString?: boolean | undefined;
  /** The oldest major version of Node that the code has to run on. */
  node?: number | undefined;
  /** `cwd` is the whole path by which a `cd` entered it. */
  entered?: boolean | undefined;
  /** The command's whole environment, where it is not `process.env`. */
  env: Expression | undefined;
  /**
   * `status`: throw a `CommandError` with the tool's status, its complaint and what it had printed.
   * `any`: nobody looks into the error, so one from `node:fs` will do. `ignored`: go on, and give what was printed.
   */
  failure: 'status' | 'any' | 'ignored';
}
