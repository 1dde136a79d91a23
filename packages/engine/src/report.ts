import type { Edit } from '@debash/codemod';
import type { Tier } from '@debash/translate';

export interface Position {
  /** UTF-16 units from the start of the text, which has no byte-order mark. */
  offset: number;
  /** Both count from 1, as ESLint's do. */
  line: number;
  column: number;
}

export interface Finding {
  /** Without the `debash/` prefix. */
  rule: string;
  severity: 'error' | 'warn';
  message: string;
  start: Position;
  end: Position;
  /** Worked out on first use. */
  remedy(): Remedy;
}

export type Remedy =
  /** `edits` is the whole change for this one fix, imports included. */
  { kind: 'fix'; tier: Tier; title: string; changes: string[]; edits(): Edit[] } | { kind: 'declined'; reason: string };

/** Why a file, or a part of it, could not be checked or changed. */
export interface Problem {
  kind: 'syntax' | 'limit' | 'dropped-rewrite' | 'internal';
  message: string;
  at: Position | undefined;
}

export interface FileReport {
  findings: Finding[];
  problems: Problem[];
}

export interface AppliedFix {
  /** Stays the same when the same text is fixed again, so that it can be listed in `FixOptions.skip`. */
  id: string;
  rules: string[];
  tier: Tier;
  title: string;
  changes: string[];
  /** Where the call stood before. */
  at: Position;
}

/** The findings are those left in the new text. */
export interface FixReport extends FileReport {
  text: string;
  applied: AppliedFix[];
  /** Every export of the runtime that the fixes use. */
  runtimeNames: string[];
}

export interface LintOptions {
  /** What this file imports the runtime by; asked only when a fix is worked out. `undefined` if there is none. */
  runtimeSpecifier(format: 'esm' | 'commonjs'): string | undefined;
  /** ESLint applies `eslint-disable` comments itself. */
  directives: 'apply' | 'ignore';
}

export interface FixOptions extends LintOptions {
  unsafe: boolean;
  /** Fixes to leave out, each with the reason to give. */
  skip?: ReadonlyMap<string, string>;
}

/** The one engine behind the command and the plugin. Paths are absolute; Vue and Svelte files are given whole. */
export interface Engine {
  /** Loads no parser for a file that cannot matter. */
  lint(path: string, text: string, options: LintOptions): FileReport;
  /** Fixes until nothing more changes. Writes nothing. */
  fix(path: string, text: string, options: FixOptions): FixReport;
}
