/** One word of a command. At run time any value is converted as a template literal would convert it. */
export type Argument = string | number;

/** How captured output is returned. */
export type OutputEncoding = BufferEncoding | 'buffer';

/** Captured output in a given encoding. */
export type Decoded<Encoding extends OutputEncoding> = Encoding extends 'buffer' ? Buffer : string;

/** A file to redirect to, relative to `cwd`. */
export interface FileRedirect {
  file: string | URL;
  append?: boolean | undefined;
}

/** Options of a call that a stage of a pipeline may also set for itself. */
export interface StageOptions {
  cwd?: string | URL | undefined;
  /** Replaces the environment. */
  env?: NodeJS.ProcessEnv | undefined;
  argv0?: string | undefined;
  uid?: number | undefined;
  gid?: number | undefined;
  /** Throws a `CommandError` on failure. With `'last'`, only of the last stage; with `'timeout'`, only when the time runs out. */
  check?: boolean | 'last' | 'timeout' | undefined;
  /** The exit codes that count as success; `[0]` by default. */
  successCodes?: readonly number[] | undefined;
  stdin?: 'inherit' | 'ignore' | { file: string | URL } | undefined;
  /** `'stderr'` is `>&2`. */
  stdout?: 'inherit' | 'ignore' | 'stderr' | FileRedirect | undefined;
  /** `'stdout'` is `>file 2>&1`, `'output'` is `2>&1 >file`, and `'forward'` captures, then writes to our stderr. */
  stderr?: 'inherit' | 'ignore' | 'forward' | 'stdout' | 'output' | FileRedirect | undefined;
}

/** A program and its arguments, and optionally its own options last. */
export type Stage = readonly Argument[] | readonly [...Argument[], StageOptions];

/** Options of the `…Sync` functions. */
export interface SyncRunOptions<Encoding extends OutputEncoding = OutputEncoding> extends StageOptions {
  /** A string is sent as UTF-8. */
  input?: string | ArrayBufferView | undefined;
  encoding?: Encoding | undefined;
  /** In milliseconds. */
  timeout?: number | undefined;
  signal?: AbortSignal | undefined;
  killSignal?: NodeJS.Signals | number | undefined;
  /** In bytes; 256 MiB by default. */
  maxBuffer?: number | undefined;
  windowsHide?: boolean | undefined;
}

/** Options of the asynchronous functions, whose input may also be a stream. */
export interface RunOptions<Encoding extends OutputEncoding = OutputEncoding> extends Omit<
  SyncRunOptions<Encoding>,
  'input'
> {
  input?: string | ArrayBufferView | AsyncIterable<string | Uint8Array> | undefined;
}

/** The arguments of a program. */
export type ProgramArguments = readonly Argument[] | undefined;

/** What follows the program in a call: the arguments, which may be left out, and then the options. */
export type ArgumentsAnd<Options> = [Options] | [ProgramArguments, Options];

/** The same, where the options may be left out too. */
export type ArgumentsAndMaybe<Options> = [ProgramArguments?] | ArgumentsAnd<Options | undefined>;

/** The one option that the drop-ins for `spawn` and `spawnSync` add to Node's. */
export interface Checked {
  check?: boolean | undefined;
}
