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
  | { kind: 'unary'; operator: '!' | '-' | '+' | '~' | 'typeof' | 'void' | 'delete'; value: Expression }
  | { kind: 'update'; operator: '++' | '--'; prefix: boolean; target: Expression }
  | { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
  | { kind: 'assign'; operator: AssignOperator; target: Expression; value: Expression }
  | { kind: 'conditional'; test: Expression; yes: Expression; no: Expression }
  /** An arrow that holds one is printed as `async`. */
  | { kind: 'await'; value: Expression };

export const RUNTIME = '@debash/runtime';

export interface Import {
  kind: 'import';
  /** The runtime, one of Node's modules with `node:`, or a library. */
  module: string;
  name: string;
  /** The export as `util.promisify` wraps it. */
  promisified?: true;
}

/** An expression from the user's file, printed as it was written. */
export interface UserCode {
  kind: 'user';
  text: string;
  /** `primary` can stand before a dot, `operation` before a `?`. `loose` needs parentheses in both places. */
  binding: 'primary' | 'operation' | 'loose';
  /** The margin of the line that it started on. Absent where its later lines may not be indented anew. */
  margin?: string;
}

export type BinaryOperator = LogicalOperator | ComparingOperator | NumericOperator;
type LogicalOperator = '??' | '||' | '&&';
type ComparingOperator = '===' | '!==' | '<' | '<=' | '>' | '>=' | 'in' | 'instanceof';
type NumericOperator = '+' | '-' | '*' | '/' | '%' | '**' | '&' | '|' | '^' | '<<' | '>>';

export type AssignOperator = '=' | '+=' | '-=' | '*=' | '/=' | '%=' | '||=' | '??=';

export type Entry = { key: string; value: Expression } | { spread: Expression };

/** A name, `[a, b]` or `{ a, b }`. */
export type Pattern = string | { items: string[] } | { keys: string[] };

/** `type` is printed in TypeScript only. */
export interface Parameter {
  name: string;
  type?: string;
  fallback?: Expression;
  rest?: boolean;
}

export type Statement =
  | { kind: 'expression'; value: Expression }
  /** `type` is printed in TypeScript only. */
  | { kind: 'const'; target: Pattern; value: Expression; type?: string }
  | { kind: 'let'; target: Pattern; value?: Expression; type?: string }
  | { kind: 'if'; test: Expression; yes: Statement[]; no: Statement[] }
  | { kind: 'block'; body: Statement[] }
  /** `binding` is `const` unless given; `outer` assigns to a variable that is declared elsewhere. */
  | { kind: 'for-of'; target: Pattern; list: Expression; body: Statement[]; binding?: 'let' | 'outer'; label?: string }
  | { kind: 'for'; start?: Statement; test?: Expression; step?: Expression; body: Statement[]; label?: string }
  | { kind: 'while'; test: Expression; body: Statement[]; label?: string }
  /** A case with no `tests` is the default. Each body ends itself, with `break` or otherwise. */
  | { kind: 'switch'; value: Expression; cases: { tests: Expression[]; body: Statement[] }[] }
  | { kind: 'try'; body: Statement[]; caught?: { name?: string; body: Statement[] }; always?: Statement[] }
  /** One that holds an `await` is printed as `async`. `returns` is printed in TypeScript only. */
  | { kind: 'function'; name: string; parameters: Parameter[]; returns?: string; body: Statement[] }
  | { kind: 'return'; value?: Expression }
  | { kind: 'throw'; value: Expression }
  | { kind: 'break' | 'continue'; label?: string }
  /** What follows `//`, with its leading space. A `trailing` one stays on the line of the statement before it. */
  | { kind: 'comment'; text: string; trailing?: boolean }
  | { kind: 'blank' };
