import type { ts } from 'ts-morph';

/** Who may look into the error of a failed call. */
export interface FailureUse {
  /**
   * Every visible read of one of the error's properties, in a `catch`, a rejection handler or a callback, here or in
   * callers that can be seen. `node` is the property access or the binding element.
   */
  reads: { field: string; node: ts.Node }[];
  /** It is printed, converted to a string or serialised as a whole. */
  shown: boolean;
  /** It may reach code that cannot be seen. An error that only ends the program does not. */
  escapes: boolean;
  /** Whether anything learns that the call failed. False for a callback that ignores its error. */
  noticed: boolean;
}

/** What the program does with what a call gives it. */
export interface ResultUse {
  /** Whether the call's value (output, result, child or what its promise gives) is used at all. */
  used: boolean;
  /** The properties read from that value, or `all` if it goes where it cannot be followed. */
  fields: ReadonlySet<string> | 'all';
  /** Where properties are read from it, as far as it can be followed. */
  reads: { field: string; node: ts.Node }[];
  /** For a callback: whether it may read its output parameters. */
  callbackReads: { stdout: boolean; stderr: boolean };
  /** For a promise: whether anything but `await`, `then`, `catch`, `finally` or `return` is done to it (`.child`). */
  promiseInspected: boolean;
}
