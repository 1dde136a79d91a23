import { ts } from 'ts-morph';
import type { File } from './file.ts';

/** Code that starts so continues the line before it, unless that ends in a semicolon. */
const CONTINUATION = /^[([`+\-/<]/;
const TRIVIA = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;

/** Where a statement ends, leaving out a semicolon that is really the guard at the start of the next one. */
export function ownEnd(statement: ts.Node): number {
  const { text } = statement.getSourceFile();
  const semicolon = text[statement.end - 1] === ';' ? statement.getLastToken() : undefined;
  return semicolon?.getFullText().includes('\n') ? semicolon.pos : statement.end;
}

/** Whether the code after the position needs a semicolon before it. */
export function isContinuedAt(text: string, position: number): boolean {
  TRIVIA.lastIndex = position;
  TRIVIA.test(text);
  return CONTINUATION.test(text.charAt(TRIVIA.lastIndex));
}

/** The semicolon that new statements need in a file that does without them, given what follows at `position`. */
export function endingBefore(position: number, { text, style }: File): string {
  const sharesLine = /^[ \t]*[^\s/}]/.test(text.slice(position, position + 80));
  return !style.semicolons && (sharesLine || isContinuedAt(text, position)) ? ';' : '';
}

/** Code that is to stand where the statement starts, kept apart from what comes before. */
export function guarded(code: string, statement: ts.Node, { text, style }: File): string {
  const previous = statement.pos === 0 ? '{' : text.charAt(statement.pos - 1);
  const hasGuard = previous === ';' && statement.pos === statement.getStart();
  const isApart = hasGuard || (style.semicolons && /[;{:]/.test(previous));
  return !isApart && CONTINUATION.test(code) ? `;${code}` : code;
}
