import { MAX_DEPTH, Stop, type Cursor } from './cursor.ts';
import { readArithmetic } from './expansions.ts';
import { readDocument, type PendingDocument } from './here-documents.ts';
import { Position } from './position.ts';
import { errorsToOutput, readRedirects } from './redirects.ts';
import type { Token } from './token.ts';
import type { Redirect, Word } from './tree.ts';
import { bareText } from './word-facts.ts';
import { readWord } from './words.ts';

const OPERATOR = /&&|\|\||;;|[;&|()]/y;

const OPERATORS: Readonly<Record<string, string>> = {
  '&&': 'AND_IF',
  '||': 'OR_IF',
  ';;': 'DSEMI',
  '|': 'PIPE',
  '(': 'OPEN_PAREN',
  ')': 'CLOSE_PAREN',
};

/** Bash syntax that POSIX's grammar has no place for, by where it can stand. */
const BEYOND_THE_GRAMMAR: readonly { where(position: Position): boolean; pattern: RegExp; syntax: string }[] = [
  { where: (at) => at.expecting === 'command', pattern: /function(?=[ \t]+\S+\s*[({])/y, syntax: 'function' },
  { where: (at) => at.expecting === 'command', pattern: /select(?= \w+ in[^]*[;\n]\s*do\s)/y, syntax: 'select' },
  {
    where: (at) => at.expecting === 'command',
    pattern: /time(?=[ \t]*\(|[ \t]+(\{|for|while|if)\s)/y,
    syntax: 'time (…)',
  },
  { where: (at) => at.expecting === 'command', pattern: /coproc(?=[ \t])/y, syntax: 'coproc' },
  { where: (at) => at.expecting === 'loop-name', pattern: /\(\(/y, syntax: 'for ((…))' },
  { where: (at) => at.takesAssignment, pattern: /[A-Za-z_]\w*\[[^\s\]]*\]\+?=/y, syntax: 'x[i]=' },
  { where: (at) => at.takesAssignment, pattern: /[A-Za-z_]\w*\+=/y, syntax: 'x+=' },
  { where: () => true, pattern: /[A-Za-z_]\w*=\(/y, syntax: 'x=(…)' },
  { where: () => true, pattern: /\{\w+\}[<>]/y, syntax: '{fd}>' },
  { where: (at) => at.open.includes('Case'), pattern: /;;?&/y, syntax: ';&' },
];

interface Lexer {
  cursor: Cursor;
  position: Position;
  tokens: Token[];
  documents: PendingDocument[];
}

/** Reads to the end of the text or, given where a substitution opened, past the `)` that closes it. */
export function readTokens(cursor: Cursor, opening: number | undefined): Token[] {
  const lexer: Lexer = { cursor, position: new Position(), tokens: [], documents: [] };
  const { position } = lexer;
  for (skipBlanks(cursor); ; skipBlanks(cursor)) {
    if (position.open.length > MAX_DEPTH) throw cursor.tooDeep();
    if (opening !== undefined && position.open.length === 0 && cursor.skip(')')) break;
    if (cursor.peek() !== '') readToken(lexer);
    else if (opening === undefined) break;
    else throw cursor.unclosed(cursor.text.slice(opening, opening + 2), opening);
  }
  const [unread] = lexer.documents;
  if (unread) throw new Stop('unreadable', 'a here-document has no body', unread.redirect.span);
  return lexer.tokens;
}

function skipBlanks(cursor: Cursor): void {
  cursor.take(/(?:[ \t]|\\\n)*/y);
  const start = cursor.at;
  if (cursor.take(/#[^\n]*/y)) cursor.reading.comments.push(cursor.span(start));
}

function readToken(lexer: Lexer): void {
  const { cursor, position } = lexer;
  const start = cursor.at;
  if (cursor.skip('\n')) return readLineBreak(lexer, start);
  const foreign = BEYOND_THE_GRAMMAR.find(({ where, pattern }) => where(position) && cursor.take(pattern));
  if (foreign) throw cursor.unreadableBashism(foreign.syntax, start);
  if (position.expecting === 'command' && cursor.sees(/\[\[\s|\(\(/y)) return readBashTest(lexer);

  const redirects = readRedirects(cursor, lexer.documents);
  if (redirects) return pushRedirects(lexer, start, redirects);
  if (cursor.skip('|&')) {
    cursor.noteBashism('|&', 'refused', start);
    pushRedirects(lexer, start, [errorsToOutput(cursor.span(start))]);
    return push(lexer, 'PIPE', start);
  }
  const operator = cursor.take(OPERATOR);
  if (operator === undefined) return readWordToken(lexer);
  push(lexer, OPERATORS[operator] ?? 'SEPARATOR_OP', start);
}

function push({ cursor, position, tokens }: Lexer, type: string, start: number, meaning: Partial<Token> = {}): void {
  tokens.push({ type, text: cursor.text.slice(start, cursor.at), loc: cursor.span(start), ...meaning });
  position.advance(type);
}

function pushRedirects(lexer: Lexer, start: number, redirects: Redirect[]): void {
  push(lexer, 'LESS', start, { redirects });
  lexer.tokens.push({ type: 'WORD', text: '', loc: lexer.cursor.span(start) });
}

function readLineBreak(lexer: Lexer, start: number): void {
  const last = lexer.tokens.at(-1)?.type;
  if (last !== undefined && last !== 'SEPARATOR_OP' && last !== 'NEWLINE_LIST') push(lexer, 'NEWLINE_LIST', start);
  for (const document of lexer.documents.splice(0)) readDocument(lexer.cursor, document);
}

function readWordToken(lexer: Lexer): void {
  const { cursor, position, tokens } = lexer;
  const start = cursor.at;
  const name = position.takesAssignment ? cursor.take(/[A-Za-z_]\w*=/y)?.slice(0, -1) : undefined;
  const word = readWord(cursor, name === undefined ? 'start' : 'assignment');
  if (name !== undefined) {
    return push(lexer, 'ASSIGNMENT_WORD', start, { assignment: { name, value: word, span: cursor.span(start) } });
  }
  checkEnding(lexer, word, start);
  const text = bareText(word);
  const type = position.typeOf(text);
  const namesFunction = type === 'WORD' && position.expecting === 'command' && cursor.sees(/[ \t]*\([ \t]*\)/y);
  // The grammar has no line break between a loop's name and its `in`.
  if (type === 'In' && position.expecting === 'loop-in' && tokens.at(-1)?.type === 'NEWLINE_LIST') tokens.pop();
  push(lexer, namesFunction ? 'NAME' : type, start, { word });
}

function checkEnding({ cursor, position }: Lexer, { parts }: Word, start: number): void {
  const written = cursor.text.slice(start, cursor.at);
  if (cursor.peek() === '(' && /[?*+@!]$/.test(written) && !(written === '!' && position.expecting === 'command')) {
    throw cursor.unreadableBashism(`${written.slice(-1)}(…)`, cursor.at - 1, cursor.at + 1);
  }
  const mayBeNumber = parts.every(
    (part) => part.quoting === 'none' && (part.kind === 'hole' || (part.kind === 'literal' && /^\d+$/.test(part.text))),
  );
  if (mayBeNumber && /[<>]/.test(cursor.peek())) {
    throw cursor.unreadable(
      'a value right before a redirect may be read as its descriptor; put a space between them',
      start,
    );
  }
}

function readBashTest(lexer: Lexer): void {
  const { cursor } = lexer;
  const start = cursor.at;
  const words: Word[] = [];
  if (cursor.skip('((')) {
    words.push(readArithmetic(cursor, start));
    cursor.noteBashism('((…))', 'misread', start, start + 2);
  } else {
    cursor.at += 2;
    cursor.noteBashism('[[', 'refused', start);
    while (!cursor.take(/[\s()]*\]\](?![^\s;&|<>)])/y)) {
      if (cursor.peek() === '') throw cursor.unreadable('`[[` is never closed', start, start + 2);
      if (!cursor.take(/[ \t\n;&|<>()]/y)) words.push(readWord(cursor));
    }
  }
  push(lexer, 'WORD', start, { command: { kind: 'bash-test', words, redirects: [], span: cursor.span(start) } });
  lexer.position.expecting = 'command';
}
