declare module 'bash-parser/src/modes/posix/built-grammar.js' {
  /** The LALR parser that Jison generated from POSIX's grammar. */
  export class Parser {
    lexer: { yytext?: unknown; setInput(): void; lex(): string };
    /** The functions that its actions call. */
    yy: object;
    parse(input: string): unknown;
  }
}
