import { append } from '@debash/analysis';
import { ts } from 'ts-morph';
import type { Edit } from '../rewrite.ts';
import type { File } from './file.ts';
import { endsLine, lineEnd, lineStart, startsLine } from './lines.ts';
import { isContinuedAt, ownEnd } from './semicolons.ts';

/** Removes some items of a list, each with its comma and the comment at the end of its line. One item must stay. */
export function removeItems(items: readonly ts.Node[], isRemoved: (item: ts.Node) => boolean): Edit[] {
  const lastKept = items.findLastIndex((item) => !isRemoved(item));
  const inner = items.slice(0, lastKept).flatMap((item, at) => {
    const next = items[at + 1];
    if (!next || !isRemoved(item)) return [];
    const gap = /^([ \t]*\/\/.*)?\s*/.exec(next.getFullText())?.[0] ?? '';
    return [{ start: item.getStart(), end: next.pos + gap.length, text: '' }];
  });
  const [kept, first, last] = [items[lastKept], items[lastKept + 1], items.at(-1)];
  return kept && first && last ? [...inner, ...removeTail(kept, first, last)] : inner;
}

/** A comment after the comma belongs to the item that stays. */
function removeTail(kept: ts.Node, first: ts.Node, last: ts.Node): Edit[] {
  const { text } = kept.getSourceFile();
  const isCommented = /^[ \t]*\/[/*].*\r?\n/.test(first.getFullText());
  if (!isCommented) return [{ start: kept.end, end: last.end, text: '' }];
  const start = lineEnd(text, first.pos);
  const afterComma = last.end + Number(text[last.end] === ',');
  if (!ts.isVariableDeclaration(kept) && endsLine(text, afterComma))
    return [{ start, end: lineEnd(text, last.end), text: '' }];
  const hasSemicolon = ts.isVariableDeclaration(kept) && text[last.end] === ';' && endsLine(text, last.end + 1);
  const comma = { start: kept.end, end: first.pos, text: hasSemicolon ? ';' : '' };
  return [
    comma,
    hasSemicolon ? { start, end: last.end + 1, text: '' } : { start: first.getStart(), end: afterComma, text: '' },
  ];
}

/** Removes a statement, and its line if nothing else stands there. */
export function removeStatement(statement: ts.Node, { text, style }: File): Edit {
  const start = statement.getStart();
  const end = ownEnd(statement);
  if (isContinuedAt(text, end) && (!style.semicolons || followsUnendedStatement(statement)))
    return { start, end, text: ';' };
  const [from, to] = [lineStart(text, start), lineEnd(text, end)];
  if (!startsLine(text, start) || text.slice(end, to).trim() !== '') return { start, end, text: '' };
  const isSetApart = /(^|\{\r?\n|\n\r?\n)$/.test(text.slice(Math.max(0, from - 3), from));
  const breaks = (isSetApart ? /^(\r?\n){0,2}/ : /^(\r?\n)?/).exec(text.slice(to, to + 4))?.[0] ?? '';
  return { start: from, end: to + breaks.length, text: '' };
}

/** Any earlier statement may come to stand right before the next one, since those between may be removed too. */
function followsUnendedStatement(statement: ts.Node): boolean {
  const { text } = statement.getSourceFile();
  const isUnended = (each: ts.Node) =>
    ts.isStatement(each) && !ts.isFunctionDeclaration(each) && text[each.end - 1] !== ';';
  return ts.forEachChild(statement.parent, (each) => each.end <= statement.pos && isUnended(each)) === true;
}

export interface Removal {
  /** The statements that go as a whole. */
  statements: ts.Node[];
  /** What goes from statements that stay. */
  edits: Edit[];
}

/** Removes declarations of names. A list that is left empty goes too. */
export function removeDeclarations(declarations: Iterable<ts.Node>): Removal {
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
