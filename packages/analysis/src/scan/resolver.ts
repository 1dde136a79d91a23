import { isBuiltin } from 'node:module';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { createPathsMatcher, parseTsconfig } from 'get-tsconfig';
import { cached } from '../collections.ts';
import { attempt, type Files } from './files.ts';

const EXTENSIONS = ['.ts', '.tsx', '.js', '.mjs', '.cjs', '.jsx', '.mts', '.cts'];
const INDEXES = EXTENSIONS.map((extension) => `index${extension}`);
const SOURCE = /\.[cm]?[jt]sx?$/;

interface Scope {
  paths: ((specifier: string) => string[]) | undefined;
  /** The folder of each workspace package, by its name. */
  workspaces: ReadonlyMap<string, string>;
  manifest: { folder: string; imports: unknown } | undefined;
}

const NO_SCOPE: Scope = { paths: undefined, workspaces: new Map(), manifest: undefined };

/** Finds the project's own source file that a specifier names. Installed packages are not the project's. */
export class Resolver {
  private readonly files: Files;
  private readonly scopes = new Map<string, Scope>();
  private readonly found = new Map<string, string | undefined>();

  constructor(files: Files) {
    this.files = files;
  }

  resolve(specifier: string, importer: string): string | undefined {
    if (specifier === '' || isBuiltin(specifier)) return undefined;
    const folder = dirname(importer);
    return cached(this.found, `${folder}\0${specifier}`, () => {
      if (specifier.startsWith('.') || isAbsolute(specifier)) return this.fileAt(resolve(folder, specifier));
      const { paths, workspaces, manifest } = this.scopeOf(folder);
      if (manifest && specifier.startsWith('#'))
        return this.firstOf(targetsIn(manifest.imports, specifier).map((target) => join(manifest.folder, target)));
      const [, name = '', rest = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? [];
      const workspace = workspaces.get(name);
      return (
        this.firstOf(paths?.(specifier) ?? []) ??
        (workspace === undefined ? undefined : this.entryOf(workspace, `.${rest}`))
      );
    });
  }

  private firstOf(paths: readonly string[]): string | undefined {
    for (const path of paths) {
      const found = this.fileAt(resolve(path));
      if (found) return found;
    }
    return undefined;
  }

  private fileAt(path: string): string | undefined {
    const [folder, name] = [dirname(path), basename(path)];
    const written = SOURCE.test(name) ? [name, name.replace(/js(x?)$/, 'ts$1'), name.replace(/js$/, 'tsx')] : [];
    const firstIn = (parent: string, names: string[]) => {
      const listing = this.files.list(parent);
      const found = names.find((each) => listing.get(each) === 'file');
      return found && (parent.endsWith(sep) ? parent : parent + sep) + found;
    };
    const file = firstIn(folder, [...written, ...EXTENSIONS.map((extension) => name + extension)]);
    return file ?? (this.files.list(folder).get(name) === 'folder' ? firstIn(path, INDEXES) : undefined);
  }

  /** A package points at its build, which may be missing or stale, so its source comes first. */
  private entryOf(folder: string, subpath: string): string | undefined {
    const { exports, source, module, main } = this.files.readJson(join(folder, 'package.json')) ?? {};
    const fallbacks =
      subpath === '.'
        ? [source, module, main, 'src', '.'].filter((each) => typeof each === 'string')
        : [subpath, `src/${subpath}`];
    const targets = [...targetsIn(exports, subpath), ...fallbacks];
    const sources = targets.map((target) =>
      target.replace(/^(\.\/)?(dist|lib|build|out)\/((esm|cjs|src)\/)?/, 'src/').replace(/\.[cm]?js$/, ''),
    );
    return this.firstOf([...sources, ...targets].map((target) => join(folder, target)));
  }

  private scopeOf(folder: string): Scope {
    return cached(this.scopes, folder, () => {
      const outer = dirname(folder) === folder ? NO_SCOPE : this.scopeOf(dirname(folder));
      const manifest = this.files.readJson(join(folder, 'package.json'));
      const config = ['tsconfig.json', 'jsconfig.json', 'tsconfig.base.json']
        .map((name) => join(folder, name))
        .find((path) => this.files.kindOf(path) === 'file');
      if (config) this.files.stamp(config);
      const paths = config && attempt(() => createPathsMatcher({ path: config, config: parseTsconfig(config) }));
      const workspaces = manifest ? this.workspacesOf(folder, manifest) : [];
      return {
        paths: paths || outer.paths,
        workspaces: workspaces.length > 0 ? new Map([...outer.workspaces, ...workspaces]) : outer.workspaces,
        manifest: manifest ? { folder, imports: manifest.imports } : outer.manifest,
      };
    });
  }

  private workspacesOf(root: string, { workspaces }: Record<string, unknown>): [string, string][] {
    const pnpm = this.files.list(root).has('pnpm-workspace.yaml')
      ? this.files.read(join(root, 'pnpm-workspace.yaml'))
      : undefined;
    const listed: unknown =
      pnpm?.match(/(?<=^\s*-\s*['"]?)[^\s'"!#]+/gm) ??
      (workspaces as { packages?: unknown } | undefined)?.packages ??
      workspaces;
    const patterns = Array.isArray(listed) ? listed.filter((each) => typeof each === 'string') : [];
    return patterns
      .flatMap((pattern) =>
        pattern.includes('**') ? [pattern.replace('**', '*'), pattern.replace('**', '*/*')] : [pattern],
      )
      .flatMap((pattern) =>
        pattern
          .split('/')
          .reduce((folders, segment) => folders.flatMap((folder) => this.foldersIn(folder, segment)), [root]),
      )
      .flatMap((folder) => {
        const name = this.files.readJson(join(folder, 'package.json'))?.name;
        return typeof name === 'string' ? [[name, folder] as [string, string]] : [];
      });
  }

  private foldersIn(folder: string, segment: string): string[] {
    if (!segment.includes('*')) return [join(folder, segment)];
    const [start = '', end = ''] = segment.split('*');
    const matches = ([name, kind]: [string, string]) =>
      kind === 'folder' && name !== 'node_modules' && name.startsWith(start) && name.endsWith(end);
    return [...this.files.list(folder)].filter(matches).map(([name]) => join(folder, name));
  }
}

/** The files that `exports` or `imports` gives for a key, under any condition. */
function targetsIn(map: unknown, key: string): string[] {
  if (typeof map === 'string') return key === '.' && !map.endsWith('.d.ts') ? [map] : [];
  if (typeof map !== 'object' || map === null) return [];
  return Object.entries(map).flatMap(([pattern, value]) => {
    if (!/^[.#]/.test(pattern)) return targetsIn(value, key);
    const [start = '', end] = pattern.split('*');
    if (end === undefined) return pattern === key ? targetsIn(value, '.') : [];
    const matched =
      key.startsWith(start) && key.endsWith(end) ? key.slice(start.length, key.length - end.length) : undefined;
    return matched === undefined ? [] : targetsIn(value, '.').map((target) => target.replace('*', () => matched));
  });
}
