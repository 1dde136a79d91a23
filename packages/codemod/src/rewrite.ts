import type { Import, Style, Tier } from '@debash/translate';
import type { ts } from 'ts-morph';

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** One change to one call, all within the call's file. */
export interface Rewrite {
  kind: 'rewrite';
  tier: Tier;
  /** What it does, as a label: "Run `git` without a shell". */
  title: string;
  /** What may behave differently afterwards, a sentence each. Empty for a safe rewrite. */
  changes: string[];
  /** Ordered and disjoint. They leave out the imports, which `editsFor` adds. */
  edits: Edit[];
  imports: { of: Import; as: string }[];
  /** The references that the edits take away, which may leave an import or a constant unused. */
  released: ts.Identifier[];
  /** The code that the edits write again. */
  kept: ts.Node[];
}

/** The finding that a rewrite should mend. */
export interface Target {
  rule: string;
  /** For `no-unescaped-interpolation`, the value. */
  node?: ts.Node | undefined;
}

export interface FileContext {
  /** Whether a file with no `import` or `require` of its own is an ES module. */
  format: 'esm' | 'commonjs';
  /** What the file imports the runtime by. Without one, only rewrites to plain Node are offered. */
  runtimeSpecifier: string | undefined;
  /** What that runtime exports, where it is a copy that cannot be extended. */
  runtimeExports?: ReadonlySet<string> | undefined;
  /** The project's formatter settings, which outrank the habits seen in the file. */
  style: Partial<Style>;
  /** It is the script of a Vue or Svelte file, whose markup may use any top-level name. */
  embedded?: boolean | undefined;
}
