import { bindingOf, inventoryOf } from '@debash/analysis';
import type { Edit } from '@debash/codemod';
import { ts } from 'ts-morph';
import type { OpenFile } from '../source/open-file.ts';

const WORD = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;
const PROVIDED = new Set(['arguments', 'require', 'module', 'exports', '__dirname', '__filename', 'this']);

/** The names that edits take away or write, and that must have a declaration afterwards wherever they are used. */
export function namesAtStake(file: OpenFile, edits: readonly Edit[]): string[] {
  const { text } = file;
  const words = new Set(edits.flatMap((edit) => `${text.slice(edit.start, edit.end)} ${edit.text}`.match(WORD) ?? []));
  return [...words].filter((word) => !(word in globalThis) && !PROVIDED.has(word) && !isUndeclared(word, file));
}

/** What is wrong with a rewritten file. Plain JavaScript has no type check that would tell. */
export function flawIn(file: OpenFile, names: readonly string[]): string | undefined {
  if (file.unit.syntaxErrors.length > 0) return 'its result does not parse';
  const lost = names.find((name) => isUndeclared(name, file));
  return lost && `it would leave \`${lost}\` undeclared`;
}

function isUndeclared(name: string, { unit, script }: OpenFile): boolean {
  // What follows a component's last block stands for its markup, in which any word may occur.
  const end = (script.blocks.at(-1)?.end ?? 0) - script.offset;
  const uses = inventoryOf(unit.ast).names.get(name) ?? [];
  return uses.some((use) => use.end <= end && !bindingOf(use) && !ts.findAncestor(use, ts.isTypeNode));
}
