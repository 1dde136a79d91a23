import type { ts } from 'ts-morph';
import type { Callers } from './callers.ts';
import { cached } from './collections.ts';
import type { Files } from './scan/files.ts';
import type { FunctionNode } from './syntax/nodes.ts';

/** A function that runs one of its arguments in a shell, where that cannot be inferred. */
export interface WrapperConfig {
  /** Dotted for a method. */
  name: string;
  /** A package name or an absolute path. Without it, any function of that name matches. */
  from?: string;
  /** Which argument is the command, counted from 0. */
  argument?: number;
  /** The shell's name or path, if it is not Node's choice. */
  shell?: string;
}

export type EscaperConfig = Omit<WrapperConfig, 'argument' | 'shell'>;

/** The disk, as it was when the session began. */
export type Disk = Pick<Files, 'list' | 'read' | 'contentOf' | 'readJson'>;

/** What a file can learn about the project that it belongs to. */
export interface Host {
  wrappers: readonly WrapperConfig[];
  escapers: readonly EscaperConfig[];
  resolve(specifier: string, importer: string): string | undefined;
  /** What a specifier that `resolve` cannot follow probably names. */
  guess(specifier: string, importer: string): string | undefined;
  load(path: string): ts.SourceFile | undefined;
  disk: Disk;
  /** Finding callers takes values to be resolved, and a parameter's values come from its callers, so they meet here. */
  callersOf(fn: FunctionNode, reach: 'file' | 'project'): Callers;
  /** Whether the file is worth parsing for the functions that it exports. */
  mayExportWrapper(path: string): boolean;
  /** Replaced whenever another file may have changed. */
  session: object;
}

const hosts = new WeakMap<ts.SourceFile, Host>();

const ALONE: Host = {
  wrappers: [],
  escapers: [],
  resolve: () => undefined,
  guess: () => undefined,
  load: () => undefined,
  callersOf: () => ({ calls: [], invocations: [], gaps: [], complete: false, closed: false }),
  disk: { list: () => new Map(), read: () => undefined, contentOf: () => undefined, readJson: () => undefined },
  mayExportWrapper: () => false,
  session: {},
};

export function attachHost(file: ts.SourceFile, host: Host): void {
  hosts.set(file, host);
}

export function hostOf(node: ts.Node): Host {
  return hosts.get(node.getSourceFile()) ?? ALONE;
}

/** A store for answers that depend on other files, and so must not outlive the session. */
export function sessionStore<Store>(create: () => Store): (node: ts.Node) => Store {
  const stores = new WeakMap<object, Store>();
  return (node) => cached(stores, hostOf(node).session, create);
}

/** Remembers an answer about a node that may depend on other files. A syntax tree outlives the session; this does not. */
export function memoizeInSession<Node extends ts.Node, Value>(compute: (node: Node) => Value): (node: Node) => Value {
  const known = sessionStore(() => new WeakMap<Node, Value>());
  return (node) => cached(known(node), node, () => compute(node));
}
