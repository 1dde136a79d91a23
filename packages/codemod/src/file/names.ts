import { cached, lookUp, walk } from '@debash/analysis';
import { freeName } from '@debash/translate';
import { ts } from 'ts-morph';
import type { FileContext } from '../rewrite.ts';
import { isSameModule, moduleDeclarationsIn } from './imports/declarations.ts';

const RESERVED =
  /^(await|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|export|extends|false|finally|for|function|if|implements|import|in|instanceof|interface|let|new|null|package|private|protected|public|return|static|super|switch|this|throw|true|try|typeof|var|void|while|with|yield|arguments|eval|undefined|process|require|module|exports)$/;

/** Picks names that capture nothing in a file, and that nothing in it captures. */
export class Names {
  private readonly file: ts.SourceFile;
  private readonly context: FileContext;
  private readonly reserved = new Map<string, string>();
  private readonly variables = new Map<ts.Node, Map<ts.Node, string>>();
  /** The new variables in each block. */
  private readonly declared = new Map<ts.Node, Set<string>>();
  /** The new names of all blocks, any of which would hide an import. */
  private readonly everywhere = new Set<string>();
  private known: Set<string> | undefined;

  constructor(file: ts.SourceFile, context: FileContext) {
    this.file = file;
    this.context = context;
  }

  /** A new name that means one thing in all of the file. It stays the same when `key` is asked for again. */
  topLevel(key: string, wanted: string, alias: string): string {
    return cached(this.reserved, key, () => {
      const name = freeName(this.isTaken(wanted) ? alias : wanted, (each) => this.isTaken(each));
      this.taken.add(name);
      return name;
    });
  }

  /** Whether `key` can have this very name. */
  claim(key: string, name: string): boolean {
    return (this.reserved.has(key) || !this.isTaken(name)) && this.topLevel(key, name, name) === name;
  }

  ofGlobal(name: string, place: ts.Node): string {
    const binding = lookUp(name, place);
    const isSame = moduleDeclarationsIn(this.file).some(
      ({ specifier, whole }) => isSameModule(specifier, name) && whole?.parent === binding?.declaration,
    );
    return binding && !isSame ? `globalThis.${name}` : name;
  }

  /** The name of a new variable beside `place` that holds `value`. It stays the same when it is asked for again. */
  variable(place: ts.Node, value: ts.Node, wanted: string): string {
    const isScope = (node: ts.Node) =>
      ts.isBlock(node) || ts.isCaseBlock(node) || ts.isModuleBlock(node) || ts.isFunctionLike(node);
    const beside = cached(this.declared, ts.findAncestor(place.parent, isScope) ?? this.file, () => new Set<string>());
    const isTaken = (name: string) => this.taken.has(name) || beside.has(name) || RESERVED.test(name);
    const reserve = () => {
      // Counting on from the block's size keeps thousands of like calls from each trying every earlier name.
      const name = freeName(beside.size > 50 && isTaken(wanted) ? `${wanted}${beside.size}` : wanted, isTaken);
      beside.add(name);
      this.everywhere.add(name);
      return name;
    };
    return cached(
      cached(this.variables, place, () => new Map<ts.Node, string>()),
      value,
      reserve,
    );
  }

  private isTaken(name: string): boolean {
    return this.taken.has(name) || this.everywhere.has(name);
  }

  private get taken(): Set<string> {
    const { file, context } = this;
    // Markup may use a component's properties by name, and those are declared as keys or strings.
    return (this.known ??= context.embedded
      ? new Set(file.text.match(/[\p{ID_Continue}$]+/gu))
      : variableNamesIn(file));
  }
}

function variableNamesIn(file: ts.SourceFile): Set<string> {
  const names = new Set<string>();
  walk(file, (node) => {
    if (!ts.isIdentifier(node)) return true;
    const { parent } = node;
    const isMember =
      ts.isPropertyAccessExpression(parent) ||
      ts.isPropertyAssignment(parent) ||
      ts.isClassElement(parent) ||
      ts.isTypeElement(parent);
    const isKey = (ts.isBindingElement(parent) || ts.isImportSpecifier(parent)) && parent.propertyName === node;
    if (!isKey && !(isMember && parent.name === node)) names.add(node.text);
    return true;
  });
  return names;
}
