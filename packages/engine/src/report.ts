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
  /**
   * `edits` is the whole change for this one fix, imports included; there are none where it spans several files.
   * `callee` is the name that the call starts with.
   */
  | {
      kind: 'fix';
      tier: Tier;
      title: string;
      changes: string[];
      obstacles: string | undefined;
      callee: string;
      edits(): Edit[];
    }
  /** `tierByCommand` is there when `debash --fix` on the whole project could do it, by adding the runtime or editing other files. */
  | { kind: 'declined'; reason: string; tierByCommand?: Tier; together?: Together };

/** The files that change as one, and those of them that were not given. */
export interface Together {
  paths: string[];
  missing: string[];
}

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
  /** Calls that changed together share it. */
  id: string;
  rules: string[];
  tier: Tier;
  title: string;
  changes: string[];
  /** Where it only quoted: what keeps the wrapper from taking a list instead. */
  obstacles: string | undefined;
  /** The exports of the runtime that it wrote into the file. */
  helpers: string[];
  /** Where the call stood before. */
  at: Position;
}

export interface SourceText {
  path: string;
  text: string;
}

export interface FixedFile extends SourceText {
  applied: AppliedFix[];
  /** The files that may only be written together with this one. */
  ties: string[];
}

/** Why a fixed text may not be kept, as it reads after "Not rewritten: ". */
export type Objection = (text: string) => string | undefined;

/** A rewrite as it is shown to a person who decides on it. */
export interface Proposal {
  path: string;
  at: Position;
  tier: Tier;
  title: string;
  /** Of the findings that it mends. */
  messages: string[];
  changes: string[];
  files(): { path: string; before: string; after: string }[];
}

export type Reviewer = (proposal: Proposal) => boolean;

/** Files that are fixed until nothing more changes, in memory. */
export interface FixRun {
  changed(): FixedFile[];
  /** Fixes the files anew, after something that the options answer has changed. */
  redo(paths: readonly string[]): void;
  /** Fixes anew, and from now on makes only the rewrites that the reviewer accepts. Each is asked about once. */
  review(reviewer: Reviewer): void;
  /** Keeps as many of the file's rewrites as raise no objection. One that is taken back leaves all its files. */
  takeBack(path: string, objection: Objection): void;
  /** What is left in the fixed texts. */
  reports(): Map<string, FileReport>;
}

/** What a file may import of the runtime. */
export interface RuntimeAccess {
  specifier: string | undefined;
  /** The names that it has, where it may lack some. */
  exports: ReadonlySet<string> | undefined;
  /** It would be a new copy, which a few small helpers are not worth. */
  prefersHelpers?: boolean;
  /** The options that it has the code for, where it may lack some. */
  options?: ReadonlySet<string> | undefined;
  /** The reason to give for a rewrite that needs more. */
  whyNotMore: string;
}

/** Whether a rewrite may edit a file. `foreign` is under another config. */
export type Access = 'open' | 'not-given' | 'read-only' | 'ignored' | 'foreign';

/** Work is shared among the files that are given the same object. */
export interface LintOptions {
  /** The enabled rules, as `selectRules` gives them. */
  rules: ReadonlyMap<string, Severity>;
  runtimeMode: RuntimeMode;
  /** Asked only when a fix is worked out. */
  runtime(file: SourceText, format: ModuleFormat): RuntimeAccess;
  /** Asked only for a rewrite that changes several calls together. */
  accessTo(path: string): Access;
  /** A path as messages give it. */
  nameOf(path: string): string;
  /** Whether a rewrite that rests on a guess is applied, and preferred to a lesser one. */
  unsafe?: boolean;
}

export interface FixOptions extends LintOptions {
  /** The text of another file that a rewrite reaches. */
  read(path: string): string;
  onCheck?(path: string): void;
  /** The syntax trees of the last pass have been let go, and those of the next are not yet made. */
  betweenPasses?(): void;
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
  /** Writes nothing, but from then on the engine takes the fixed texts for those of the files. */
  fix(files: readonly SourceText[], options: FixOptions): FixRun;
}
