import type { ts } from 'ts-morph';
import type { NameList } from './declarations.ts';

/** A declaration that a file must gain, which gives it the name `as`. */
export type Supply = { as: string } & (
  | { kind: 'listed'; list: NameList; name: string }
  /** A variable that stands beside `model`, or in its place if nothing else uses that. */
  | { kind: 'beside'; model: ts.VariableDeclaration; value: string }
  /** An import of its own. Without `name`, of the whole module. */
  | { kind: 'import'; specifier: string; name: string | undefined }
  /** Code that goes above a top-level statement. */
  | { kind: 'definition'; code(): string; above: ts.Statement }
);

/** How new code names something from a module. */
export interface Naming {
  text: string;
  /** The file's own code that this relies on. */
  through: ts.Node[];
  supplies: Supply[];
}
