import type { ts } from 'ts-morph';

export interface Callers {
  /** The plain calls that can be of nothing else, in any file of the project. */
  calls: ts.CallExpression[];
  /** Those, and every other place that may call it: `new`, `call`, `forEach`, a parameter, a property of the same name. */
  invocations: Calling[];
  /** Why there may be more to it than `calls`. */
  gaps: Gap[];
  complete: boolean;
  /** Nothing calls it but `invocations`. */
  closed: boolean;
}

export interface Calling {
  node: ts.CallExpression | ts.NewExpression;
  /** Absent where they cannot be told. */
  args: readonly ts.Expression[] | undefined;
  /** The list with each of whose items it is called. */
  items: ts.Expression | undefined;
}

export interface Gap {
  why: 'published' | 'passed' | 'computed' | 'overridden' | 'limit';
  /** For `published`, the entry file. */
  node: ts.Node;
  /** Reads after the function's name: "is passed around in lib/a.js". */
  readonly says: string;
}
