import { ts } from 'ts-morph';
import { LIMITS } from '../limits.ts';
import type { Binding } from '../syntax/bindings.ts';
import type { FunctionNode } from '../syntax/nodes.ts';

/** One thing that an expression may stand for. */
export type Value = Source | Instance | Module | External | Arguments | Key | Unseen | { kind: 'undefined' };

/** An expression, or the declaration of a function, class, enum or namespace. */
export interface Source {
  kind: 'source';
  node: ts.Node;
  frame: Frame | undefined;
  /** The names that it was reached by, through which an object or a list may have been changed. */
  holders: readonly Holder[];
  /** It came in as an argument: of the call being followed, or of one of the function's visible callers. */
  passedBy: 'frame' | 'caller' | undefined;
}

export interface Instance {
  kind: 'instance';
  /** A class, or a function used as one. */
  owner: ts.Node;
}

/** What a file of the project exports. */
export interface Module {
  kind: 'module';
  file: ts.SourceFile;
  holders: readonly Holder[];
}

/** An export of a package, or a global, whose `module` is then empty. */
export interface External {
  kind: 'external';
  module: string;
  path: readonly string[];
  promisified?: boolean;
  /** Options bound beforehand, as by `$({ shell: true })`. */
  presets?: readonly Source[];
}

/** What a rest parameter or `arguments` holds, or one pair of `entries`. */
export interface Arguments {
  kind: 'arguments';
  items: readonly Value[];
  holders: readonly Holder[];
}

/** The name of a property, as `Object.keys` gives it. */
export interface Key {
  kind: 'key';
  text: string;
}

export interface Unseen {
  kind: 'unseen';
  /**
   * `changed`: code that cannot be seen was handed the object. `field`: other files could assign to the field.
   * `falsy`: it is the left side of `&&`. `index`: it is a position in a list.
   */
  cause?: 'changed' | 'field' | 'falsy' | 'index';
  /** The parameter that it is, whole and unchanged. */
  parameter?: Binding;
  origin?: Origin | undefined;
  /** Callers or defaults that can be seen give the values beside this one. */
  hasPeers?: boolean;
  /** Those callers are all that the project has, so this stands only for one that is yet to be written. */
  isSpare?: boolean;
  /** In a list: it stands for any number of items, which come from this expression. */
  spread?: Source;
  /** In a list: the function that each item went through. */
  mappedBy?: Source;
}

/** Where a value that cannot be seen comes from. `call` runs a command, reads a file, splits a text or lists a folder. */
export type Origin =
  | { kind: 'output'; call: Source | undefined }
  /** `isFiltered`: its list went through `filter`, which is how empty pieces are dropped. */
  | { kind: 'piece'; call: Source; isFiltered?: boolean }
  /** A group of what `match` or a pattern's `exec` gives. */
  | { kind: 'capture'; call: Source }
  | { kind: 'entry'; call: Source };

export interface Holder {
  uses: readonly ts.Expression[];
  /** The properties that lead from each use to the value. */
  path: readonly string[];
  /** The value is an item of a list that the call being followed is handed. `uses` are the argument and the parameter. */
  isArgument?: true;
}

/** One call of a function, which gives its parameters their values. */
export interface Frame {
  fn: FunctionNode;
  args: readonly Value[];
  /** The frame in which the function was made. */
  outer: Frame | undefined;
}

export interface List {
  /** Every item that the list may hold. */
  items: Value[];
  /** Whether it is exactly `items`, in that order. */
  exact: boolean;
}

export interface SearchSettings {
  steps: number;
  /** Only looking for functions that start processes, so other files are not worth parsing. */
  forCallee: boolean;
  /** They are, all the same: any function is sought. */
  inAnyFile?: boolean;
  /** If present, an import may be taken for the only file whose path ends the same way. Those files are added. */
  guesses?: string[];
  /**
   * Also gathers what is only evidence, since it may change or is not all there is: callers in other files, imported
   * JSON, the defaults of a command line's options, and what promises are seen to give.
   */
  widely?: boolean;
  /** Whether a parameter's values may be taken from the function's callers. */
  readsCallers(parameter: Binding): boolean;
}

/**
 * The state of one question, and the one way to ask a further one. A name may hold a property of what a call gives, and
 * so on in any order, so the files of this folder recurse through these methods and not by importing one another.
 */
export interface Search extends SearchSettings {
  depth: number;
  active: Set<ts.Node>;
  /** The functions whose callers have been sought in every file. */
  widened: Set<ts.Node>;
  resolve(value: Value): Value[];
  resolveWhole(value: Value): Value[];
  follow(at: Source): Value[] | undefined;
  membersOf(owner: Value, name: string): Value[];
  anyMember(owner: Value): Value[] | undefined;
  keysOf(owner: Value): Value[] | undefined;
  itemsOf(list: Value): List;
  awaited(promise: Value): Value[];
  bindingValues(binding: Binding): Value[];
  /** A question of its own, with its own limits. */
  another(settings: Partial<SearchSettings>): Search;
}

export const UNSEEN: Unseen = { kind: 'unseen' };
export const FALSY: Unseen = { kind: 'unseen', cause: 'falsy' };
export const CHANGED: Unseen = { kind: 'unseen', cause: 'changed' };
export const OPEN_FIELD: Unseen = { kind: 'unseen', cause: 'field' };
export const INDEX: Unseen = { kind: 'unseen', cause: 'index' };
export const UNDEFINED: Value = { kind: 'undefined' };

const NO_HOLDERS: readonly Holder[] = [];

// These are made by the hundred thousand, and spreading one into another costs several times as much.
export function source(node: ts.Node, frame?: Frame): Source {
  return { kind: 'source', node, frame, holders: NO_HOLDERS, passedBy: undefined };
}

/** Another node in the same circumstances, such as a branch of a ternary. */
export function beside(from: Source, node: ts.Node): Source {
  return { kind: 'source', node, frame: from.frame, holders: from.holders, passedBy: from.passedBy };
}

/** The same names, as holders of one of the value's properties or items. */
export function inside(holder: Holder, key: string): Holder {
  return { ...holder, path: [...holder.path, key] };
}

export function heldBy(value: Value, holders: readonly Holder[]): Value {
  if (holders.length === 0 || !('holders' in value)) return value;
  const all = value.holders.length === 0 ? holders : value.holders.concat(holders);
  return value.kind === 'source'
    ? { kind: 'source', node: value.node, frame: value.frame, holders: all, passedBy: value.passedBy }
    : { ...value, holders: all };
}

/** The lists in which this value is handed to the calls being followed. */
export function listsGiving({ holders }: Source): ts.Expression[] {
  return holders.flatMap(({ uses, isArgument }) => (isArgument ? uses : []));
}

export function passedBy(value: Value, passer: Source['passedBy']): Value {
  return value.kind === 'source' && passer
    ? { kind: 'source', node: value.node, frame: value.frame, holders: value.holders, passedBy: passer }
    : value;
}

/** Runs one step of a search, or gives `fallback` when the search has reached its limits. */
export function limited<Result>(search: Search, fallback: Result, run: () => Result): Result {
  if (search.steps <= 0 || search.depth >= LIMITS.depth) return fallback;
  search.steps--;
  search.depth++;
  const result = run();
  search.depth--;
  return result;
}

/** Ends a search whose answer has grown too large. */
export function giveUp<Result>(search: Search, fallback: Result): Result {
  search.steps = 0;
  return fallback;
}

/** `path.join` or `parseInt`, however it was imported. */
export function qualifiedName({ module, path }: External): string {
  return (module ? [module, ...path] : path).join('.');
}

/** Marks items as coming from an argument, wherever they are written. */
export function handedIn(lists: readonly Source[], items: readonly Value[]): Value[] {
  const holders = [{ uses: lists.map(({ node }) => node as ts.Expression), path: ['0'], isArgument: true } as const];
  return items.map((item) =>
    item.kind === 'unseen' && item.spread
      ? { ...item, spread: { ...item.spread, holders: [...item.spread.holders, ...holders] } }
      : heldBy(item, holders),
  );
}

export function isSpread(value: Value): boolean {
  return value.kind === 'unseen' && value.spread !== undefined;
}

export function isNullish(value: Value): boolean {
  return value.kind === 'undefined' || (value.kind === 'source' && value.node.kind === ts.SyntaxKind.NullKeyword);
}

/** The global or the export of a package that a call is of, by its qualified name. */
export function externalCallee({ node, frame }: Source, search: Search): string | undefined {
  const [callee, ...others] = ts.isCallExpression(node) ? search.resolveWhole(source(node.expression, frame)) : [];
  return callee?.kind === 'external' && others.length === 0 ? qualifiedName(callee) : undefined;
}

/** One item, taken out of its list. */
export function picked(item: Value): Value {
  return item.kind === 'unseen' ? { ...item, spread: undefined } : item;
}
