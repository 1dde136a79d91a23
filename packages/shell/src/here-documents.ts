import type { Cursor } from './cursor.ts';
import type { Redirect, Word } from './tree.ts';
import { readStretch } from './words.ts';

/** A `<<` whose body starts on the next line. */
export interface PendingDocument {
  redirect: Redirect & { kind: 'here-document' };
  delimiter: string;
  stripsTabs: boolean;
}

export function openDocument(
  cursor: Cursor,
  start: number,
  descriptor: number,
  word: Word,
  stripsTabs: boolean,
): PendingDocument {
  const delimiter = word.parts.map((part) => {
    if (part.kind !== 'literal') throw cursor.unreadable('the delimiter of a here-document is not plain text', start);
    return part.text;
  });
  const expands = word.parts.every(({ quoting }) => quoting === 'none');
  const body = { parts: [], span: cursor.span(cursor.at) };
  return {
    redirect: { kind: 'here-document', descriptor, body, expands, span: cursor.span(start) },
    delimiter: delimiter.join(''),
    stripsTabs,
  };
}

/** Reads a body and its closing line. */
export function readDocument(cursor: Cursor, { redirect, delimiter, stripsTabs }: PendingDocument): void {
  const start = cursor.at;
  const kept: number[] = [];
  for (;;) {
    if (cursor.peek() === '') throw cursor.unreadable(`no line ends the here-document with \`${delimiter}\``, start);
    if (stripsTabs) cursor.take(/\t*/y);
    const lineStart = cursor.at;
    const line = cursor.take(redirect.expands ? /(?:\\[^]|[^\n])*/y : /[^\n]*/y) ?? '';
    cursor.skip('\n');
    if (line === delimiter) break;
    if (line.includes('\n') && (stripsTabs || line.replaceAll('\\\n', '') === delimiter)) {
      throw cursor.unreadable('shells disagree on this continued line of a here-document', lineStart);
    }
    for (let position = lineStart; position < cursor.at; position++) kept.push(position);
  }
  const escapable = redirect.expands ? '$`\\' : '';
  redirect.body = readStretch(cursor.select(kept), {
    quoting: 'here-document',
    escapable,
    opens: '',
    endsAt: () => false,
  });
}
