import type { CallSite } from '@debash/analysis';
import type { ts } from 'ts-morph';

/** Offsets in the linted file. The end is exclusive. */
export interface Range {
  start: number;
  end: number;
}

export interface Report {
  range: Range;
  message: string;
  /** The value that a rewrite has to mend. */
  node?: ts.Node | undefined;
  /** Why no rewrite is offered, where the rule itself knows. It reads well after "Not rewritten: ". */
  declined?: string | undefined;
}

export interface RuleContext {
  site: CallSite;
  /** Whether the shell has to stay, or goes anyway with the fix of a rule that has reported. */
  needsShell(): boolean;
  /** Whether the rules that are not recommended are on too, as under `--strict` and ESLint's `strict` preset. */
  strict: boolean;
  /** What `--fix` would do about a report of this rule on the call, or on one of its values. */
  fixFor(node?: ts.Node): Fix | undefined;
}

export interface Fix {
  /** The names that its code imports. */
  uses: readonly string[];
}

export type Check = (context: RuleContext) => Report[];
