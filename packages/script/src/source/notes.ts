import { listsOf, type Command, type List, type Span, type Statement as ShellStatement } from '@debash/shell';
import type { Statement } from '@debash/translate';
import type { SourceFile } from './sources.ts';

/** The comments and blank lines around a statement, or before and after all of a list. */
export type Notes = Map<ShellStatement | List, { before: Statement[]; after: Statement[] }>;

/** What speaks to a shell's tools, or would speak to TypeScript's once it follows `//`. */
const FOR_THE_SHELL = /^\s*shellcheck\s/;
const FOR_A_COMPILER = /^[/#@]|^\s*(@ts-|eslint|prettier-ignore|global\s)/;

export function addNotes({ text, offset, body, comments }: SourceFile, notes: Notes): void {
  const pending = comments.filter(({ start }) => start > offset || !text.startsWith('#!')).reverse();
  const textOf = (start: number, end: number) => text.slice(start - offset, end - offset);
  const lineStart = (at: number) => offset + text.lastIndexOf('\n', at - offset - 1) + 1;
  const columnOf = (at: number) => at - lineStart(at);
  const gapBefore = (at: number): Statement[] => {
    const start = lineStart(at);
    const isFirst = textOf(start, at).trim() === '' && start > offset + 1;
    return isFirst && textOf(lineStart(start - 1), start).trim() === '' ? [{ kind: 'blank' }] : [];
  };

  function take(holds: (comment: Span) => boolean, trailing = false): Statement[] {
    const taken: Statement[] = [];
    for (let next = pending.at(-1); next && holds(next); next = pending.at(-1)) {
      pending.pop();
      const words = textOf(next.start + 1, next.end);
      if (FOR_THE_SHELL.test(words)) taken.push(...gapBefore(next.start));
      else
        taken.push(...gapBefore(next.start), {
          kind: 'comment',
          text: FOR_A_COMPILER.test(words) ? ` #${words}` : words,
          trailing,
        });
    }
    return taken;
  }

  function noteList(list: List, limit: number, isWhole = false): void {
    for (const [at, statement] of list.statements.entries()) {
      const { start, end } = statement.span;
      const before = [...take((comment) => comment.start < start), ...gapBefore(start)];
      const inner = [statement.first, ...statement.rest.map(({ pipeline }) => pipeline)].flatMap(
        ({ commands }) => commands,
      );
      for (const command of inner) before.push(...noteCommand(command));
      const next = list.statements[at + 1]?.span.start ?? limit;
      const isBeside = (comment: Span) => comment.start < next && /^[ \t;&]*$/.test(textOf(end, comment.start));
      notes.set(statement, { before, after: take((comment) => isBeside(comment) && comment.start >= end, true) });
    }
    const margin = columnOf(list.statements.at(-1)?.span.start ?? limit);
    const after = take((comment) => comment.start < limit && (isWhole || columnOf(comment.start) >= margin));
    notes.set(list, { before: [], after });
  }

  /** Gives the comments that stand inside the command but in none of its lists. */
  function noteCommand(command: Command): Statement[] {
    if (command.kind === 'function') return noteCommand(command.body);
    const lists = listsOf(command);
    for (const [at, list] of lists.entries()) {
      const next = lists[at + 1];
      noteList(list, next?.statements[0]?.span.start ?? command.span.end, next === undefined);
    }
    return take((comment) => comment.start < command.span.end).filter(({ kind }) => kind === 'comment');
  }

  noteList(body, offset + text.length, true);
}
