/** The JavaScript that debash writes, as data. The printer adds parentheses, escapes text and picks free names. */
export type Expression =
  | { kind: 'literal'; value: string | number | boolean | null | undefined }
  /** `source` is valid for `new RegExp`; the printer escapes slashes and line breaks. */
  | { kind: 'regex'; source: string; flags: string }
  | { kind: 'template'; parts: (string | Expression)[] }
  | { kind: 'array'; items: Expression[] }
  | { kind: 'object'; entries: Entry[] }
  | { kind: 'spread'; value: Expression }
  /** A parameter or variable of the generated code, renamed if it would capture a name in the user's. */
  | { kind: 'local'; name: string }
  | { kind: 'global'; name: string }
  | Import
  | UserCode
  | { kind: 'member'; object: Expression; name: string; optional: boolean }
  | { kind: 'index'; object: Expression; index: Expression }
  | { kind: 'call' | 'new'; callee: Expression; args: Expression[] }
  | { kind: 'arrow'; parameters: Pattern[]; body: Expression | Statement[] }
  | { kind: 'unary'; operator: '!' | '-' | '+' | 'typeof' | 'void'; value: Expression }
  | { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
  | { kind: 'assign'; operator: '=' | '+=' | '-=' | '*=' | '/='; target: Expression; value: Expression }
  | { kind: 'conditional'; test: Expression; yes: Expression; no: Expression }
  /** An arrow that holds one is printed as `async`. */
  | { kind: 'await'; value: Expression };

export const RUNTIME = '@debash/runtime';

export interface Import {
  kind: 'import';
  module: typeof RUNTIME | `node:${string}`;
  name: string;
}

/** An expression from the user's file, printed as it was written. */
export interface UserCode {
  kind: 'user';
  text: string;
  /** `primary` can stand before a dot; `loose` needs parentheses as an operand. */
  binding: 'primary' | 'loose';
}

export type BinaryOperator = '??' | '||' | '&&' | '===' | '!==' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*' | '/' | '%';

export type Entry = { key: string; value: Expression } | { spread: Expression };

/** A name, `[a, b]` or `{ a, b }`. */
export type Pattern = string | { items: string[] } | { keys: string[] };

export type Statement =
  | { kind: 'expression'; value: Expression }
  /** `type` is printed in TypeScript only. */
  | { kind: 'const' | 'let'; target: Pattern; value: Expression; type?: string }
  | { kind: 'if'; test: Expression; yes: Statement[]; no: Statement[] }
  | { kind: 'block'; body: Statement[] }
  | { kind: 'for-of'; target: Pattern; list: Expression; body: Statement[] }
  | { kind: 'return' | 'throw'; value: Expression }
  | { kind: 'break' | 'continue' };
