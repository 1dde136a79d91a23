import { append } from '@debash/analysis';
import { ts } from 'ts-morph';
import type { Edit } from '../rewrite.ts';
import { lineEnd, lineStart } from './file.ts';

/** Removes some items of a list with their commas. At least one item must stay. */
export function removeItems(items: readonly ts.Node[], isRemoved: (item: ts.Node) => boolean): Edit[] {
  const lastKept = items.findLastIndex((item) => !isRemoved(item));
  const inner = items.slice(0, lastKept).flatMap((item, at) => {
    const next = items[at + 1];
    // Comments before the next item are that item's.
    const end = next && next.pos + (/^\s*/.exec(next.getFullText())?.[0].length ?? 0);
    return isRemoved(item) && end !== undefined ? [{ start: item.getStart(), end, text: '' }] : [];
  });
  const [start, end] = [items[lastKept]?.end, items.at(-1)?.end];
  return start !== undefined && end !== undefined && start < end ? [...inner, { start, end, text: '' }] : inner;
}

/** Removes a statement, and its line if nothing else stands there. */
export function removeStatement(statement: ts.Node): Edit {
  const { text } = statement.getSourceFile();
  const start = statement.getStart();
  // Without semicolons, the one that ends it may be the guard at the start of the next statement.
  const end = statement.end - (/\n\s*;$/.exec(text.slice(start, statement.end))?.[0].length ?? 0);
  const [from, to] = [lineStart(text, start), lineEnd(text, end)];
  if (text.slice(from, start).trim() !== '' || text.slice(end, to).trim() !== '') return { start, end, text: '' };
  const isSetApart = /(^|\{\r?\n|\n\r?\n)$/.test(text.slice(Math.max(0, from - 3), from));
  const breaks = (isSetApart ? /^(\r?\n){0,2}/ : /^(\r?\n)?/).exec(text.slice(to, to + 4))?.[0] ?? '';
  return { start: from, end: to + breaks.length, text: '' };
}

export interface Removal {
  /** The statements that go as a whole. */
  statements: ts.Node[];
  /** What goes from statements that stay. */
  edits: Edit[];
}

/** Removes declarations of names. A list that is left empty goes too. */
export function removeDeclarations(declarations: readonly ts.Node[]): Removal {
  const removal: Removal = { statements: [], edits: [] };
  const gone = new Set(declarations);
  const lists = new Map<ts.Node, ts.Node[]>();
  for (const node of gone) {
    const { parent } = node;
    if (ts.isStatement(node)) removal.statements.push(node);
    else if (ts.isVariableDeclarationList(node) || ts.isObjectBindingPattern(node) || ts.isImportClause(node))
      gone.add(parent);
    else {
      append(lists, parent, node);
      if (itemsOf(parent).every((item) => gone.has(item))) gone.add(parent);
    }
  }
  for (const list of lists.keys())
    if (!gone.has(list)) removal.edits.push(...removeItems(itemsOf(list), (item) => gone.has(item)));
  return removal;
}

function itemsOf(list: ts.Node): readonly ts.Node[] {
  if (ts.isVariableDeclarationList(list)) return list.declarations;
  if (ts.isImportClause(list)) return [list.name, list.namedBindings].filter((item) => item !== undefined);
  return ts.isNamedImports(list) || ts.isObjectBindingPattern(list) ? list.elements : [];
}
