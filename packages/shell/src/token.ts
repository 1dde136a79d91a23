import type { Assignment, Command, Redirect, Span, Word } from './tree.ts';

/** A terminal of bash-parser's grammar, with what the word reader made of it. */
export interface Token {
  type: string;
  text: string;
  /** The grammar hands this property on. */
  loc: Span;
  word?: Word;
  assignment?: Assignment;
  /** A whole redirect is one `LESS` and one `WORD` to the grammar, and this is what it means. */
  redirects?: Redirect[];
  /** `[[ … ]]` is one `WORD`. */
  command?: Command;
}
