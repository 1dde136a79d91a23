// Only the grammar is taken from bash-parser: its own lexer corrupts words.
// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- Other packages compile this file too.
/// <reference path="./bash-parser.d.ts" />
import { Parser } from 'bash-parser/src/modes/posix/built-grammar.js';
import { BUILDER } from './builder.ts';
import { Stop } from './cursor.ts';
import type { Token } from './token.ts';
import type { List, Span } from './tree.ts';

/** Builds the tree of some tokens, which take up `span`. */
export function parseTokens(tokens: readonly Token[], span: Span): List {
  const [first] = tokens;
  if (first === undefined) return { statements: [], span };
  if (first.type === 'SEPARATOR_OP') throw unexpected(first, first);
  let next = 0;
  const parser = new Parser();
  parser.lexer = {
    setInput() {},
    lex() {
      const token = tokens[next++];
      this.yytext = token;
      return token?.type ?? 'EOF';
    },
  };
  parser.yy = {
    ...BUILDER,
    parseError() {
      throw unexpected(tokens[next - 1], tokens.findLast(({ text }) => text.trim()) ?? first);
    },
  };
  return parser.parse('') as List;
}

function unexpected(token: Token | undefined, last: Token): Stop {
  if (token === undefined) return new Stop('invalid', `it ends too early, after \`${last.text}\``, last.loc);
  return new Stop(
    'invalid',
    `${token.text === '\n' ? 'a line break' : `\`${token.text}\``} is not expected here`,
    token.loc,
  );
}
