import type { SourceUnit } from '@debash/analysis';
import type { Import, Outcome, Style, Tier } from '@debash/translate';
import type { ts } from 'ts-morph';
import type { Supply } from './file/imports/supply.ts';

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** What a rewrite does to one file. */
export interface FilePart {
  source: ts.SourceFile;
  /** Ordered and disjoint. They leave out the imports, which `editsFor` adds. */
  edits: Edit[];
  imports: { of: Import; supplies: Supply[] }[];
  /** The references that the edits take away, which may leave an import or a constant unused. */
  released: ts.Identifier[];
  /** The code that the edits write again. */
  kept: ts.Node[];
}

/** One change, made whole or not at all. Most are to one call, within the call's file. */
export interface Rewrite extends FilePart {
  kind: 'rewrite';
  tier: Tier;
  /** What it does, as a label: "Run `git` without a shell". */
  title: string;
  /** What may behave differently afterwards, a sentence each. Empty for a safe rewrite. */
  changes: string[];
  /** Where it only quotes: what keeps the wrapper from taking a list instead, place by place. */
  obstacles?: string | undefined;
  /** Where several calls change together: the declaration that ties them, which is in `source`. */
  subject?: ts.Node;
  /** The rewrites that it was joined from. */
  members?: readonly Rewrite[];
  /** The parts in files other than `source`, one for each. */
  elsewhere?: FilePart[];
}

/** The finding that a rewrite should mend. */
export interface Target {
  rule: string;
  /** For `no-unescaped-interpolation`, the value. */
  node?: ts.Node | undefined;
}

/** `auto` takes plain Node where it can, `never` adds no file, and `always` starts every program through the runtime. */
export type RuntimeMode = 'auto' | 'never' | 'always';

/** The code of one export of the runtime. */
export interface Helper {
  /** Each comes after those that it uses. */
  declarations: { name: string; comment: string; code: string }[];
  /** What they take from Node, and call `local`. */
  imports: { module: string; name: string; local: string }[];
}

export interface FileContext {
  /** Whether a file with no `import` or `require` of its own is an ES module. */
  format: 'esm' | 'commonjs';
  runtime: RuntimeMode;
  /** What the file imports the runtime by. Without one, only rewrites to plain Node are offered. */
  runtimeSpecifier: string | undefined;
  /** What may be imported from that runtime, where that is not all of it. */
  runtimeExports?: { has(name: string): boolean } | undefined;
  /** An export of the runtime that is small enough to be written into the file. */
  helperFor?(name: string): Helper | undefined;
  /** Such a helper is written even where it could be imported. */
  prefersHelpers?: boolean | undefined;
  /** The package's `os` leaves out Windows. */
  unix: boolean;
  /** The oldest major version of Node that the package supports. */
  node: number;
  /** The project's formatter settings, which outrank the habits seen in the file. `isAssumed`: they are only defaults. */
  style: Partial<Style> & { isAssumed?: boolean };
  /** It is the script of a Vue or Svelte file, whose markup may use any top-level name. */
  embedded?: boolean | undefined;
  neighbours: Neighbours;
}

/** The project's files as they stand. All files share one such object until any of them changes. */
export interface Neighbours {
  /** Declines for a file that debash may never edit. */
  open(source: ts.SourceFile): Outcome<{ unit: SourceUnit; context: FileContext }>;
  /** Why a rewrite with a subject may not be made, so that a lesser one is looked for. */
  objectionTo(rewrite: Rewrite): string | undefined;
}
