import type { ts } from 'ts-morph';
import type { Binding } from './syntax/bindings.ts';

/**
 * What is known about the string that an expression gives. Every `node` is the expression in the user's code, which
 * may stand in another function or file than the call.
 */
export type Text = (Literal | Concatenation | Reference | Choice | Join | Unknown) & {
  /** It is written inside a wrapper, and not in what the call hands to that wrapper. */
  inWrapper?: true;
};

/** A string or number literal, one stretch of a template, or text that an API adds (`node` is then its cause). */
export interface Literal {
  kind: 'literal';
  text: string;
  node: ts.Node;
  /** For each UTF-16 unit of `text` and for its end, the offset in `node`'s file. Absent if it is not written there. */
  offsets: (() => readonly number[]) | undefined;
  /** A wrapper or a library adds it, so it is not this call's to answer for. */
  foreign: boolean;
  /** It is what `undefined` or `null` turns into. */
  nullish?: true;
}

/** A template, `+`, `concat`, `util.format`, `+=`, or an array literal that is joined on the spot. */
export interface Concatenation {
  kind: 'concatenation';
  parts: Text[];
  node: ts.Node;
  /** The result may not be just the parts in a row: `+` may add numbers, and `trim` or `replace` changes the text. */
  opaque?: 'sum' | 'trim' | 'edit';
}

/** A name, property or call that was followed to what it holds. */
export interface Reference {
  kind: 'reference';
  target: Text;
  node: ts.Expression;
  /** The variable, parameter or property that holds it. */
  declaration: ts.Node | undefined;
}

/** A ternary, `||`, `??`, a `let` with branches, a union of literal types, a loop over a list, what callers pass. */
export interface Choice {
  kind: 'choice';
  /** Every possibility. One that cannot be seen is an `Unknown`. For a ternary, the true branch and then the false. */
  options: Text[];
  node: ts.Node;
}

/** `list.join(separator)`, where the list is not written on the spot; also a list of arguments that Node joins. */
export interface Join {
  kind: 'join';
  list: ts.Expression;
  separator: string;
  /** Every item that the list may hold; an `Unknown` stands for any that cannot be seen. */
  items: Text[];
  /** Whether the list is exactly `items`, in that order. */
  exact: boolean;
  node: ts.Node;
}

export interface Unknown {
  kind: 'unknown';
  node: ts.Expression;
  /**
   * `inert`: it cannot hold shell syntax or a space (a number, a hex digest). `escaped`: an escaping function made it.
   * `sanitised`: the author filtered it in some other way. `elsewhere`: it is judged at a wrapper's callers, or inside
   * the wrapper. `raw`: anything else.
   */
  safety: 'inert' | 'escaped' | 'sanitised' | 'elsewhere' | 'raw';
  words: Words;
  /** It may bring its own quotes, shell syntax or final newline: `JSON.stringify(x)`, a command's untrimmed output. */
  shaped: boolean;
  /** Text that visibly goes into it, such as the `*.js` of `path.join(dir, '*.js')`. */
  literals: string[];
  /** The quotes between which the author's own escaping is complete. */
  safeIn?: 'single' | 'double' | undefined;
  /** The value that the author protected for that kind of quoting: the `x` of `JSON.stringify(x)`. */
  protects?: { value: Text; quoting: 'none' | 'single' | 'double'; exactly: boolean } | undefined;
  /** The parameter that it is, unchanged but for `trim`, or of which it is an item. */
  parameter?: Binding | undefined;
  /**
   * The evidence is that it adds no shell syntax to its `literals`, unless it is `shaped`: a commit's hash, or what a
   * caller would pass where the project has no further one. That spares a finding, and is too little for a rewrite.
   * It is `false` for what is inert only for want of a sign, such as a field that unseen code may have set.
   */
  isBenign?: boolean | undefined;
  /** `node` is a list, and this is any of its items. */
  isItem?: true;
  /** It is made of a name from the listing of a folder. */
  isEntry?: true;
}

/** What a value is as an unquoted word, going by the weightiest sign. */
export type Words = { /** Reads after "going by". */ sign: string } & (
  | { count: 'one'; by: 'characters' | 'path' | 'source' | 'callers' | 'name' }
  /**
   * `padding`: it is one word, but for white space around it. `output`: a command or a file gives it, and it may hold
   * anything. `pattern`: its name says that it is a glob. `limit`: it could not be read to its end.
   */
  | { count: 'several'; by: 'padding' | 'output' | 'piece' | 'quotes' | 'source' | 'pattern' | 'name' | 'limit' }
  | { count: 'unknown'; by: 'nothing' }
);

export type ValueType = 'string' | 'number' | 'unknown';
