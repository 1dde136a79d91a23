import { bindingOf, cached, lookUp, walk, writesTo } from '@debash/analysis';
import { freeName, type Import, RUNTIME } from '@debash/translate';
import { ts } from 'ts-morph';
import type { FileContext } from '../rewrite.ts';
import { isSameModule, type ModuleDeclaration, moduleDeclarationsIn } from './declarations.ts';
import { isLoadedFor } from './loading.ts';

const ALIASES: Readonly<Record<string, string>> = {
  lines: 'splitLines',
  unlines: 'joinLines',
  field: 'fieldOf',
  fields: 'fieldsOf',
};

const RESERVED =
  /^(await|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|export|extends|false|finally|for|function|if|implements|import|in|instanceof|interface|let|new|null|package|private|protected|public|return|static|super|switch|this|throw|true|try|typeof|var|void|while|with|yield|arguments|eval|undefined|process|require|module|exports)$/;

/** Picks names that capture nothing in a file, and that nothing in it captures. */
export class Names {
  private readonly file: ts.SourceFile;
  private readonly context: FileContext;
  private readonly imported = new Map<string, string>();
  private readonly variables = new Map<ts.Node, Map<ts.Node, string>>();
  /** The new variables in each block. */
  private readonly declared = new Map<ts.Node, Set<string>>();
  /** The new names of all blocks, any of which would hide an import. */
  private readonly everywhere = new Set<string>();
  private known: { taken: Set<string>; declarations: ModuleDeclaration[] } | undefined;

  constructor(file: ts.SourceFile, context: FileContext) {
    this.file = file;
    this.context = context;
  }

  get declarations(): ModuleDeclaration[] {
    return this.facts.declarations;
  }

  specifierOf({ module }: Import): string {
    return module === RUNTIME ? (this.context.runtimeSpecifier ?? RUNTIME) : module;
  }

  /** What the import is called at a place, and the name of the file's own that this goes through, if any. */
  ofImport(wanted: Import, place: ts.Node): { text: string; through?: ts.Identifier } {
    for (const { specifier, whole, names } of this.declarations) {
      if (!isSameModule(specifier, this.specifierOf(wanted))) continue;
      const own = names.get(wanted.name);
      if (own && isUsable(own, place)) return { text: own.text, through: own };
      if (whole && isUsable(whole, place)) return { text: `${whole.text}.${wanted.name}`, through: whole };
    }
    const capitalised = wanted.name.replace(/^./, (letter) => letter.toUpperCase());
    const alias =
      ALIASES[wanted.name] ??
      (wanted.module === RUNTIME ? 'debash' : wanted.module.replace(/^node:|\/.*/g, '')) + capitalised;
    const isTaken = (name: string) => this.facts.taken.has(name) || this.everywhere.has(name);
    const reserve = () => {
      const name = freeName(isTaken(wanted.name) ? alias : wanted.name, isTaken);
      this.facts.taken.add(name);
      return name;
    };
    return { text: cached(this.imported, `${wanted.module} ${wanted.name}`, reserve) };
  }

  ofGlobal(name: string, place: ts.Node): string {
    const binding = lookUp(name, place);
    const isSame = this.declarations.some(
      ({ specifier, whole }) => isSameModule(specifier, name) && whole?.parent === binding?.declaration,
    );
    return binding && !isSame ? `globalThis.${name}` : name;
  }

  /** The name of a new variable beside `place` that holds `value`. It stays the same when it is asked for again. */
  variable(place: ts.Node, value: ts.Node, wanted: string): string {
    const isScope = (node: ts.Node) =>
      ts.isBlock(node) || ts.isCaseBlock(node) || ts.isModuleBlock(node) || ts.isFunctionLike(node);
    const beside = cached(this.declared, ts.findAncestor(place.parent, isScope) ?? this.file, () => new Set<string>());
    const isTaken = (name: string) => this.facts.taken.has(name) || beside.has(name) || RESERVED.test(name);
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

  private get facts() {
    const { file, context } = this;
    // Markup may use a component's properties by name, and those are declared as keys or strings.
    return (this.known ??= {
      taken: context.embedded ? new Set(file.text.match(/[\p{ID_Continue}$]+/gu)) : variableNamesIn(file),
      declarations: moduleDeclarationsIn(file),
    });
  }
}

function isUsable(name: ts.Identifier, place: ts.Node): boolean {
  const binding = bindingOf(name);
  const isReady = binding?.kind === 'import' || isLoadedFor(name, place);
  return binding !== undefined && lookUp(name.text, place) === binding && writesTo(binding).length === 0 && isReady;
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
