import { basename, dirname, relative, resolve, sep } from 'node:path';
import type { ts } from 'ts-morph';
import { append, cached, lazy, memoize } from '../collections.ts';
import { type Host, hostOf, sessionStore } from '../host.ts';
import type { Content } from '../scan/files.ts';
import { readSources, rootOf } from './sources.ts';
import { searchOf } from './text-search.ts';

/** Beside the language's own forms, the functions by which tests load a module. */
const SPECIFIER =
  /(?:\bfrom|\bimport|(?:equire|\bimport|quire|rewire|esmock|Actual|\.load|\.strict)(?:<[^>\n]*>)?\s*\()\s*['"`]([^'"`\n$]{1,300})['"`]/g;
/** The fixed start of a path that is completed at run time. */
const COMPUTED_SPECIFIER = /(?:equire|\bimport)\s*\(\s*(?:`(\.[^`$\n]*)\$\{|['"](\.[^'"\n]*)['"]\s*\+)/g;

const SUBCLASS = /\bclass\s+(?:([\w$]+)[^{\n]*?\s)?extends\s+(?:[\w$]+\.|require\(['"][^'"]*\/)*([\w$]+)/g;

const TEST_PATH = /[.\-_](test|spec)s?\.\w+$|[\\/](tests?|specs?|__tests__)[\\/]/;

const HANDS_ON = /export\s*\*|__exportStar|(\.\.\.|exports\s*=\s*)require\(/;

/** As an index does that gathers modules in an object, or exports one under another name. */
const EXPORTS_OBJECT = /\bexport\s+(\{|default\s+[{\w]+\s*[;,\n])|exports(\.\w+)?\s*=\s*(\{|[a-z]\w*\s*[;\n])/;

interface Mention {
  importer: string;
  specifier: string;
}

const specifiersIn = memoize(({ text }: Content) => ({
  whole: Array.from(text.matchAll(SPECIFIER), ([, specifier = '']) => specifier),
  computed: Array.from(text.matchAll(COMPUTED_SPECIFIER), ([, template, sum]) => template ?? sum ?? ''),
}));

/** Who imports what in one project, from a text search of all its files. Specifiers are resolved only when asked for. */
export class ProjectIndex {
  readonly root: string;
  readonly texts: ReadonlyMap<string, string>;
  /** False if the project was too large to search. */
  readonly complete: boolean;
  private readonly host: Host;
  private readonly searches: ReadonlyMap<string, ReturnType<typeof searchOf>>;
  /** Relative specifiers, by the name that they end in. */
  private readonly relative = new Map<string, Mention[]>();
  /** Importers through an alias or a package's name, by the file that they get. */
  private readonly aliased = new Map<string | undefined, string[]>();
  private readonly computed: Mention[] = [];
  private readonly importers = new Map<string, string[]>();
  private readonly reachers = new Map<string, ReadonlySet<string>>();
  private readonly matches = new Map<string | RegExp, string[]>();

  constructor(root: string | undefined, host: Host) {
    const { contents, complete } = root
      ? readSources(root, host.disk)
      : { contents: new Map<string, Content>(), complete: true };
    this.root = root ?? '';
    this.texts = new Map([...contents].map(([path, { text }]) => [path, text]));
    this.searches = new Map([...contents].map(([path, content]) => [path, searchOf(content)]));
    this.complete = complete;
    this.host = host;
    for (const [importer, content] of contents) {
      const { whole, computed } = specifiersIn(content);
      for (const specifier of whole) {
        if (specifier.startsWith('.')) append(this.relative, stemOf(specifier), { importer, specifier });
        else append(this.aliased, host.resolve(specifier, importer) ?? host.guess(specifier, importer), importer);
      }
      for (const specifier of computed) this.computed.push({ importer, specifier });
    }
  }

  importersOf(path: string): readonly string[] {
    return cached(this.importers, path, () => {
      // A folder's name stands for its index, or for its package's `main`, which may lie a level further down.
      const stems = new Set([stemOf(path), stemOf(dirname(path)), stemOf(dirname(dirname(path))), '']);
      const direct = [...stems]
        .flatMap((stem) => this.relative.get(stem) ?? [])
        .filter(({ importer, specifier }) =>
          [this.host.resolve(specifier, importer), sourceBehind(specifier, importer, this.host)].includes(path),
        );
      return [...new Set([...direct.map(({ importer }) => importer), ...(this.aliased.get(path) ?? [])])];
    });
  }

  /** The importers that have a name in their text, or that may hand it on to one of their own importers. */
  importersNaming(path: string, name: string): readonly string[] {
    return cached(this.importers, `${path}\0${name}`, () => {
      const importers = new Set(this.importersOf(path));
      const handsOn = (importer: string) =>
        this.has(importer, HANDS_ON) ||
        (this.has(importer, EXPORTS_OBJECT) &&
          this.importersOf(importer).some((outer) => !importers.has(outer) && this.has(outer, name)));
      return [...importers].filter((importer) => this.has(importer, name) || handsOn(importer));
    });
  }

  /** The file itself and all that lead to it through their imports, nearest first. */
  reaching(path: string): ReadonlySet<string> {
    return cached(this.reachers, path, () => {
      const found = new Set([path]);
      for (const each of found) for (const importer of this.importersOf(each)) found.add(importer);
      return found;
    });
  }

  /** The other files that may have a subclass of a class, going by the names after `extends`. */
  extending(path: string, name: string | undefined): string[] {
    const names = new Set([name, stemOf(path)].map((each) => each?.toLowerCase()));
    const found = new Set<string>();
    for (const each of names) {
      for (const subclass of this.subclasses().get(each) ?? []) {
        if (subclass.path === path || !this.reaching(path).has(subclass.path)) continue;
        found.add(subclass.path);
        names.add(subclass.name).add(stemOf(subclass.path).toLowerCase());
      }
    }
    return [...found];
  }

  private readonly subclasses = lazy(() => {
    const byBase = new Map<string | undefined, { path: string; name: string | undefined }[]>();
    for (const path of this.filesWith(' extends ')) {
      for (const [, name, base] of this.texts.get(path)?.matchAll(SUBCLASS) ?? [])
        append(byBase, base?.toLowerCase(), { path, name: name?.toLowerCase() });
    }
    return byBase;
  });

  isTest(path: string): boolean {
    return TEST_PATH.test(path.slice(this.root.length)) || stemOf(path) === 'test';
  }

  /** Whether some file leads to both. */
  sharesProcess(left: string, right: string): boolean {
    const reachers = this.reaching(right);
    for (const path of this.reaching(left)) if (reachers.has(path)) return true;
    return false;
  }

  /** A file that may load this one by a path that it completes at run time. */
  computedImporterOf(path: string): string | undefined {
    const covers = ({ importer, specifier }: Mention) =>
      importer !== path && path.startsWith(resolveStart(dirname(importer), specifier));
    return this.computed.find(covers)?.importer;
  }

  filesWith(sought: string | RegExp): readonly string[] {
    return cached(this.matches, sought, () => {
      const paths: string[] = [];
      this.searches.forEach((search, path) => search.has(sought) && paths.push(path));
      return paths;
    });
  }

  private has(path: string, sought: string | RegExp): boolean {
    return this.searches.get(path)?.has(sought) === true;
  }
}

const indexes = sessionStore(() => new Map<string | undefined, ProjectIndex>());
const roots = sessionStore(() => new Map<string, string | undefined>());
const shownPaths = sessionStore(() => new Map<string, string>());

/** Nothing imports a file that is not on the disk. */
export function indexOf(node: ts.Node): ProjectIndex {
  const host = hostOf(node);
  const path = node.getSourceFile().fileName;
  const isOnDisk = () => host.disk.list(dirname(path)).has(basename(path));
  const root = cached(roots(node), path, () => (isOnDisk() ? rootOf(path, host.disk) : undefined));
  return cached(indexes(node), root, () => new ProjectIndex(root, host));
}

/** A file's path as messages give it: from the project's root, with forward slashes. */
export function shownPath(node: ts.Node): string {
  const path = node.getSourceFile().fileName;
  return cached(shownPaths(node), path, () => relative(rootOf(path, hostOf(node).disk), path).replaceAll(sep, '/'));
}

/** A file's name up to its first dot. */
export function stemOf(path: string): string {
  return basename(path).replace(/\..*/, '');
}

function resolveStart(folder: string, start: string): string {
  return resolve(folder, start) + (start.endsWith('/') ? sep : '');
}

/** Tests often import what a build has made of a file. */
export function sourceBehind(specifier: string, importer: string, host: Host): string | undefined {
  const source = specifier.replace(/^((?:\.\.?\/)+)(?:dist|lib|build|out)(?:\/(?:esm|cjs|src))?(?=\/|$)/, '$1src');
  return source === specifier ? undefined : host.resolve(source, importer);
}

export function isInTest(node: ts.Node): boolean {
  const file = node.getSourceFile();
  return indexOf(file).isTest(file.fileName);
}
