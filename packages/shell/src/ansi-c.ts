import type { Cursor } from './cursor.ts';

const SIMPLE: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  e: '\x1b',
  E: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  '\\': '\\',
  "'": "'",
  '"': '"',
  '?': '?',
};

/** Reads what follows a backslash in `$'…'`. */
export function readAnsiCEscape(cursor: Cursor): string {
  const start = cursor.at - 1;
  const simple = SIMPLE[cursor.peek()];
  if (simple !== undefined) {
    cursor.at++;
    return simple;
  }
  const digits = cursor.take(/[0-7]{1,3}|x[\da-fA-F]{1,2}|u[\da-fA-F]{1,4}|U[\da-fA-F]{1,8}|c/y);
  if (digits === undefined) return '\\';
  const code = /^\d/.test(digits) ? parseInt(digits, 8) : parseInt(digits.slice(1), 16);
  // Beyond ASCII an escape gives a lone byte, or depends on the locale.
  if (code > 0 && code < 0x80 && cursor.holeAt() === undefined) return String.fromCharCode(code);
  throw cursor.unreadableBashism(`$'\\${digits}'`, start);
}
