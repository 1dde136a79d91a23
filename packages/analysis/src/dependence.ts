import type { ts } from 'ts-morph';

/** A place where the project depends on something, and words for it that read well in a reason. */
export interface Sign {
  /** It may be in another file than the call. */
  node: ts.Node;
  says: string;
}

/** What the project depends on of one call, in any of its files. Each part is worked out when it is first read. */
export interface Dependence {
  result: ResultDependence;
  error: ErrorDependence;
  child: ChildDependence;
  /** Something waits for the call to end: a callback, a listener, or an `await` of its promise. True for a sync call. */
  awaited: boolean;
  /** The folder or the environment may change while an async call runs. */
  meanwhile: Sign | undefined;
  mock: Mock | undefined;
}

/** What the call returns, what its promise gives, or what its callback is given after the error. */
export interface ResultDependence {
  used: boolean;
  stdout: boolean;
  stderr: boolean;
  /** `all` if it goes where it cannot be followed. */
  fields: ReadonlySet<string> | 'all';
}

export interface ErrorDependence {
  /** Anything learns of a failure. False if the callback ignores its error, or the status is never read. */
  noticed: boolean;
  /** A `catch`, a rejection handler or a callback takes the error, and the program may go on from there. */
  caught: boolean;
  /** It can tell 127 from `ENOENT`, or 137 from `null`. A test for 0 cannot, and nor can a log message. */
  status: Sign | undefined;
  /** It matches the text of `message` or `stderr`. */
  text: Sign | undefined;
  /** It calls a method on a `stdout` or `stderr` without making sure that there is one. */
  output: Sign | undefined;
  /** It branches on another field. */
  other: Sign | undefined;
  /** Every field that is read at all, shown or not. */
  reads: ReadonlySet<string>;
  /** It is printed, serialised or handed to code that cannot be seen, as a whole. */
  escapes: boolean;
  /** It leaves the project through a published export. */
  published: boolean;
  /** `stdout` or `stderr` may be used although the command failed. */
  outputOnFailure: boolean;
}

/** The child process that the call returns, or that its promise has as `child`. */
export interface ChildDependence {
  held: boolean;
  /** It has an `error` listener. */
  hearsErrors: boolean;
  fields: ReadonlySet<string> | 'all';
  /** The streams that something reads, and does not merely set up or wait for. */
  drains: ReadonlySet<string> | 'all';
}

export interface Mock {
  /** The absolute path of a test, or another file, that reaches the code and puts something in its place. */
  test: string;
}
