import { bindingOf, cached, enclosingFunction, lookUp, walk, writesTo } from '@debash/analysis';
import { freeName, type Import, RUNTIME } from '@debash/translate';
import { ts } from 'ts-morph';
import { isSameModule, type ModuleDeclaration, moduleDeclarationsIn } from './declarations.ts';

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
  private readonly runtimeSpecifier: string | undefined;
  private readonly given = new Map<object | string, string>();
  private readonly locals = new Map<ts.Node, Set<string>>();
  private known: { taken: Set<string>; declarations: ModuleDeclaration[] } | undefined;

  constructor(file: ts.SourceFile, runtimeSpecifier: string | undefined) {
    this.file = file;
    this.runtimeSpecifier = runtimeSpecifier;
  }

  get declarations(): ModuleDeclaration[] {
    return this.facts.declarations;
  }

  specifierOf({ module }: Import): string {
    return module === RUNTIME ? (this.runtimeSpecifier ?? RUNTIME) : module;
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
    return {
      text: this.reserve(
        `${wanted.module} ${wanted.name}`,
        this.facts.taken,
        this.facts.taken.has(wanted.name) ? alias : wanted.name,
      ),
    };
  }

  ofGlobal(name: string, place: ts.Node): string {
    const binding = lookUp(name, place);
    const isSame = this.declarations.some(
      ({ specifier, whole }) => isSameModule(specifier, name) && whole?.parent === binding?.declaration,
    );
    return binding && !isSame ? `globalThis.${name}` : name;
  }

  /** The name of a new variable beside `place`, which stays the same when it is asked for again. */
  variable(place: ts.Node, wanted: string): string {
    const block = ts.findAncestor(place.parent, (node) => 'statements' in node || ts.isFunctionLike(node)) ?? this.file;
    return this.reserve(
      place,
      cached(this.locals, block, () => new Set()),
      wanted,
    );
  }

  private reserve(key: object | string, beside: Set<string>, wanted: string): string {
    return cached(this.given, key, () => {
      const name = freeName(wanted, (each) => this.facts.taken.has(each) || beside.has(each) || RESERVED.test(each));
      beside.add(name);
      return name;
    });
  }

  private get facts() {
    return (this.known ??= { taken: variableNamesIn(this.file), declarations: moduleDeclarationsIn(this.file) });
  }
}

function isUsable(name: ts.Identifier, place: ts.Node): boolean {
  const binding = bindingOf(name);
  const isReady = binding?.kind === 'import' || name.pos < place.pos || enclosingFunction(place) !== undefined;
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
