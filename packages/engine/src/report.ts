import type { Edit, RuntimeMode } from '@debash/codemod';
import type { Tier } from '@debash/translate';
import type { Severity } from './config/config.ts';
import type { ModuleFormat } from './runtime-copy/importer.ts';

export type { RuntimeMode, Tier };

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
  severity: Severity;
  message: string;
  start: Position;
  end: Position;
  /** Where the call is, which several findings may share. */
  site: { start: Position; end: Position };
  /** The call in outline, which tells it from others wherever it moves. */
  call: string;
  /** An `eslint-disable` comment covers it. */
  suppressed: boolean;
  /** The path of a test that reaches the call and mocks its function. Looked for on first use. */
  mockedBy(): string | undefined;
  /** Worked out on first use. It keeps the file's syntax tree in memory. */
  remedy(): Remedy;
}

export type Remedy =
  /** `edits` is the whole change for this one fix, imports included. `callee` is the name that the call starts with. */
  | { kind: 'fix'; tier: Tier; title: string; changes: string[]; callee: string; edits(): Edit[] }
  /** `tierWithRuntime` is there when all that stands in the way is a runtime that is missing or lacks an export. */
  | { kind: 'declined'; reason: string; tierWithRuntime?: Tier };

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
}

/** What a file may import of the runtime. */
export interface RuntimeAccess {
  specifier: string | undefined;
  /** The names that it has, where it may lack some. */
  exports: ReadonlySet<string> | undefined;
  /** The reason to give for a rewrite that needs more. */
  whyNotMore: string;
}

export interface LintOptions {
  /** The enabled rules, as `selectRules` gives them. */
  rules: ReadonlyMap<string, Severity>;
  runtimeMode: RuntimeMode;
  /** Asked only when a fix is worked out. */
  runtime(format: ModuleFormat): RuntimeAccess;
  /** Whether a rewrite that rests on a guess is applied, and preferred to a lesser one. */
  unsafe?: boolean;
}

export interface FixOptions extends LintOptions {
  /** Fixes to leave out, each with the reason to give. */
  skip?: ReadonlyMap<string, string>;
}

/** The one engine behind the command and the plugin. Paths are absolute; Vue and Svelte files are given whole. */
export interface Engine {
  /**
   * Notes what a file imports. When all files are surveyed first, none is read twice for the sake of its imports.
   * `unfollowed` are the specifiers that lead to no file, and may stand for a wrapper.
   */
  survey(path: string, text: string): { unfollowed: readonly string[] };
  /** Whether a surveyed file may run commands. `lint` and `fix` make the same cheap test of their text. */
  mayMatter(path: string): boolean;
  /** Loads no parser for a file that cannot matter. */
  lint(path: string, text: string, options: LintOptions): FileReport;
  /** Fixes until nothing more changes. Writes nothing. */
  fix(path: string, text: string, options: FixOptions): FixReport;
}
