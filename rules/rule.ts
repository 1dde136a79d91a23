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
  /** The enabled rules that have reported on this call so far. */
  reported: ReadonlySet<string>;
  /** Whether the command uses something that only a shell can do. */
  needsShell(): boolean;
}

export type Check = (context: RuleContext) => Report[];
