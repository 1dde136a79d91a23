/** Stands for one interpolated value in a command's text. */
export const HOLE = '\uFFFC';

/** A command line. Each interpolated value takes one character, `HOLE`, at the offset listed in `holes`. */
export interface CommandSource {
  text: string;
  /** Ascending offsets. A hole is known by its index in this list. */
  holes: readonly number[];
}

/** Offsets into `CommandSource.text`, also for nodes inside substitutions. The end is exclusive. */
export interface Span {
  start: number;
  end: number;
}

export type ParseResult =
  | { kind: 'parsed'; script: Script }
  /** Neither sh nor Bash would accept it, whatever single words the holes held. */
  | { kind: 'invalid'; reason: string; span: Span }
  /** It may well be valid, but this parser cannot tell what it means. */
  | { kind: 'unreadable'; reason: string; span: Span; bashisms: Bashism[] };

export interface Script {
  body: List;
  /** Bash-only syntax. The tree holds its meaning in Bash. */
  bashisms: Bashism[];
  comments: Span[];
}

export interface Bashism {
  /** As a user would name it: `<<<`, `[[`, `&>`, `<(…)`, `source`, `pipefail`, `{a,b}`. */
  syntax: string;
  /** Whether dash fails on it (`<<<`) or quietly reads it as something else (`&>`, `{a,b}`, `$'…'`). */
  inSh: 'refused' | 'misread';
  span: Span;
}

/** Statements divided by `;`, `&` or line breaks. */
export interface List {
  statements: Statement[];
  span: Span;
}

/** Pipelines joined by `&&` and `||`, which bind equally and from the left. */
export interface Statement {
  first: Pipeline;
  rest: { operator: '&&' | '||'; pipeline: Pipeline }[];
  background: boolean;
  span: Span;
}

/** `a |& b` appears as `a 2>&1 | b`. */
export interface Pipeline {
  negated: boolean;
  /** After `time`. Like all that is marked "whole scripts", only `parseScript` gives it. */
  timed?: boolean;
  commands: Command[];
  span: Span;
}

export type Command = SimpleCommand | CompoundCommand;

export interface SimpleCommand {
  kind: 'simple';
  assignments: Assignment[];
  /** The command's name, then its arguments. Empty for a bare assignment or redirect. */
  words: Word[];
  redirects: Redirect[];
  span: Span;
}

export type CompoundCommand = { redirects: Redirect[]; span: Span } & (
  | { kind: 'subshell' | 'group'; body: List }
  | { kind: 'if'; branches: { condition: List; body: List }[]; otherwise: List | undefined }
  | { kind: 'while' | 'until'; condition: List; body: List }
  /** `clauses` is `for ((…))` in whole scripts, which has no name and no words. */
  | { kind: 'for'; name: string; words: Word[] | undefined; body: List; clauses?: LoopClauses }
  | { kind: 'case'; subject: Word; items: CaseItem[] }
  | { kind: 'function'; name: string; body: Command }
  /** `[[ … ]]` and `(( … ))`, whose words are read but not interpreted. Whole scripts have `test` in their place. */
  | { kind: 'bash-test'; words: Word[]; test?: Test }
);

export interface CaseItem {
  patterns: Word[];
  body: List;
  /** In whole scripts, an ending other than `;;`. */
  goesOn?: ';&' | ';;&';
}

export interface LoopClauses {
  start: Arithmetic | undefined;
  test: Arithmetic | undefined;
  step: Arithmetic | undefined;
}

export type Test =
  | { kind: 'unary'; operator: string; operand: Word }
  | { kind: 'binary'; operator: string; left: Word; right: Word }
  | { kind: 'not'; operand: Test }
  | { kind: 'logical'; operator: '&&' | '||'; operands: Test[] }
  | { kind: 'arithmetic'; value: Arithmetic };

export type Arithmetic =
  /** A number as it is written, or expansions that give one. */
  | { kind: 'word'; word: Word }
  /** A name with no `$`, as a parameter. */
  | { kind: 'variable'; parameter: Parameter }
  | { kind: 'unary'; operator: string; prefix: boolean; operand: Arithmetic }
  | { kind: 'binary'; operator: string; left: Arithmetic; right: Arithmetic }
  | { kind: 'choice'; test: Arithmetic; yes: Arithmetic; no: Arithmetic };

/** The index of an array: all its items, or one. Which reading of one holds depends on the kind of array. */
export type Subscript = '@' | '*' | { key: Word; position: Arithmetic | undefined };

/** What only whole scripts have in a `${…}`. */
interface BashParameter {
  subscript?: Subscript;
  /** `${!x}`, or with the subscript `@` the keys of an array. */
  indirect?: boolean;
  /** What takes the place of the operand, after `/`. */
  replacement?: Word;
  /** With the operator `:`. */
  slice?: { offset: Arithmetic; length: Arithmetic | undefined };
}

export type Parameter = WordPart & { kind: 'parameter' };

export interface Assignment {
  name: string;
  value: Word;
  span: Span;
  /** In whole scripts: `x+=`, `x[i]=` and `x=(…)`, whose `value` is empty. */
  appends?: boolean;
  subscript?: Subscript;
  items?: Word[];
}

/** `descriptor` is always filled in. `&> f` appears as `> f 2>&1`. */
export type Redirect = { descriptor: number; span: Span } & (
  | { kind: 'file'; operator: '<' | '>' | '>>' | '>|' | '<>'; target: Word }
  /** `2>&1`, `<&0`, `>&-`. */
  | { kind: 'duplicate'; target: Word }
  | { kind: 'here-string'; body: Word }
  /** The body ends with its last newline, has lost its tabs under `<<-`, and all its parts are quoted. */
  | { kind: 'here-document'; body: Word; expands: boolean }
);

export interface Word {
  parts: WordPart[];
  span: Span;
  /** In whole scripts, an operand of `export`, `local` or their kin that assigns. It has no parts then. */
  assignment?: Assignment;
}

export type Quoting = 'none' | 'single' | 'double' | 'escape' | 'ansi-c' | 'here-document';

/** A part's span leaves out the quotes around it; `quotes` is the span of that whole quoted stretch, marks included. */
export type WordPart = { quoting: Quoting; quotes?: Span; span: Span } &
  /** Text after quote removal. `''` is a literal with no text. `*`, `?` and `[` are patterns only when unquoted. */
  (
    | { kind: 'literal'; text: string }
    /** `escaped`: a backslash or `$` stands right before it, so that its first character is not plain text. */
    | { kind: 'hole'; index: number; escaped: boolean }
    | { kind: 'tilde'; user: string }
    /** `operator` is as written (`:-`, `##`, `%`), or `length` for `${#x}`. */
    | ({ kind: 'parameter'; name: string; operator?: string; operand?: Word } & BashParameter)
    | { kind: 'substitution'; body: List; backquoted: boolean }
    | { kind: 'process-substitution'; body: List; writes?: boolean }
    /** Whole scripts have `value`, and an empty `expression`. */
    | { kind: 'arithmetic'; expression: Word; value?: Arithmetic }
  );
