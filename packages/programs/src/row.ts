/** A status that is neither 0 nor an answer: there is none, it is known to be a fault, or it may be routine. */
export type Failure = 'none' | 'fault' | 'routine';

/** `little` is surely far below 1 MiB. `endless` must be stopped early, or is not known. */
export type Output = 'little' | 'much' | 'endless';

/** `descriptor`: it reads descriptor 0 to its end, and never opens `/dev/stdin`. */
export type Input = 'descriptor' | 'never' | 'unknown';

export type Dialect = 'sh' | 'bash' | 'other' | 'windows';

/** What the table says of a program. A list of options is one string, divided by spaces. */
export interface Traits {
  /**
   * `any`: an executable wherever it exists. `unix`: one whose use shows that the code is for Unix. `windows`: the
   * reverse. `maybe-batch`: on Windows it may be a batch file.
   */
  platform: 'any' | 'unix' | 'windows' | 'maybe-batch';
  failure: Failure;
  /** It fails only on a broken machine or in a miswritten command, so a hidden failure is not worth a finding. */
  steady: boolean;
  /** The statuses with which it says "no". */
  answers: readonly number[];
  prints: Output;
  reads: Input;
  /** It reads the files that it is given, or else its input. Without a file it has no failure of its own to hide. */
  filter: boolean;
  /** Its result is a yes, a no or a count. */
  asks: boolean;
  /** It has been told to keep its complaints to itself. */
  hushed: boolean;
  /** `|`, `>` or `&&` may be an argument that is meant for it. */
  takesOperators: boolean;
  /** It makes an HTTP request. */
  downloads: boolean;
  readsPwd: boolean;
  seesShell: boolean;
  lingers: boolean;
  /** Only a shell has it, or the program on disk is another thing. The text, if any, says what to do instead. */
  builtin: string | undefined;
  /** It is a shell. */
  dialect: Dialect | undefined;

  /** Its first operand is a subcommand, and these options before it take a value. */
  global: string | undefined;
  /** The options and keywords that take the next word as their value. */
  valued: string;
  /** Its options are words with one dash, not letters that can be run together. */
  wordOptions: boolean;
  /** How many operands come before its paths, as grep's pattern does. */
  leading: number;
  /** Any number of paths or names, or exactly so many single words. */
  operands: 'paths' | number | undefined;

  /** It runs the command that follows so many operands, and ends as that does. */
  launches: number | undefined;
  /** `NAME=value` may come before that command. */
  assigns: boolean;
  /** It ends in its own way even when that command is sound, as `timeout` does. */
  interferes: boolean;
  /** A whole command may stand somewhere among its arguments. `as-is`: it gets no other words than those. */
  carries: 'as-is' | 'with-more' | undefined;
  /** A shell reads all that follows so many operands, joined by spaces. */
  joinsScript: number | undefined;
  /** The options whose value a shell reads. */
  scriptOptions: string;
}

/** A later row overrides an earlier one, and a subcommand starts from the traits of its program. */
export interface Row extends Partial<Traits> {
  /** Programs, divided by spaces; or subcommands, with `of`. */
  names: string;
  of?: string;
  /** The row applies only with one of these options. */
  option?: string;
  /** The row applies only if one of the arguments matches. */
  word?: RegExp;
}

/** What is assumed of a program that has no row. */
export const UNKNOWN: Traits = {
  platform: 'maybe-batch',
  failure: 'routine',
  steady: false,
  answers: [],
  prints: 'endless',
  reads: 'unknown',
  filter: false,
  asks: false,
  hushed: false,
  takesOperators: false,
  downloads: false,
  readsPwd: false,
  seesShell: false,
  lingers: true,
  builtin: undefined,
  dialect: undefined,
  global: undefined,
  valued: '',
  wordOptions: false,
  leading: 0,
  operands: undefined,
  launches: undefined,
  assigns: false,
  interferes: false,
  carries: undefined,
  joinsScript: undefined,
  scriptOptions: '',
};

/** An executable that leaves nothing running. The other kinds of row build on it. */
export const TOOL = { platform: 'any', lingers: false } as const;
export const UNIX = { platform: 'unix', lingers: false } as const;

/** It prints a few lines, and a failure is a fault. */
export const REPORT = { failure: 'fault', prints: 'little', reads: 'never' } as const;
/** It prints a fact about the machine. */
export const FACT = { ...REPORT, steady: true } as const;
/** It prints a few lines, and fails when what it is asked about is not there. */
export const LOOKUP = { failure: 'routine', prints: 'little', reads: 'never' } as const;
/** It changes something, and says little. */
export const ACTION = { failure: 'fault', prints: 'little' } as const;
