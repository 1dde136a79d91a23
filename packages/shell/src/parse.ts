import { bashismsInWords } from './bashisms.ts';
import { Cursor, Stop, type Reading } from './cursor.ts';
import { parseTokens } from './grammar.ts';
import { readTokens } from './lexer.ts';
import type { CommandSource, List, ParseResult } from './tree.ts';
import { readStretch } from './words.ts';

/** Linux refuses a longer argument, so no `sh -c` gets one. */
const MAX_LENGTH = 131_072;

/** Command text with holes → its tree, or the reason why there is none. */
export function parseCommand({ text, holes }: CommandSource): ParseResult {
  const reading: Reading = {
    holes: new Map(holes.map((offset, index) => [offset, index])),
    bashisms: [],
    comments: [],
    depth: 0,
    readList,
    readStretch,
  };
  const { bashisms, comments } = reading;
  const cursor = new Cursor(text, reading);
  try {
    if (text.length > MAX_LENGTH) throw cursor.unreadable(`it is longer than ${MAX_LENGTH} characters`, 0, text.length);
    if (text.includes('\0'))
      throw cursor.unreadable('it holds a NUL character', text.indexOf('\0'), text.indexOf('\0') + 1);
    const body = readList(cursor);
    const all = [...bashisms, ...bashismsInWords(body)].sort((left, right) => left.span.start - right.span.start);
    return { kind: 'parsed', script: { body, bashisms: all, comments } };
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
    const { kind, message: reason, span } = error;
    // Past Bash-only syntax, POSIX's grammar is no judge of what is valid.
    return kind === 'invalid' && bashisms.length === 0
      ? { kind, reason, span }
      : { kind: 'unreadable', reason, span, bashisms };
  }
}

function readList(cursor: Cursor, opening?: number): List {
  const start = cursor.at;
  return parseTokens(readTokens(cursor, opening), cursor.span(start));
}
