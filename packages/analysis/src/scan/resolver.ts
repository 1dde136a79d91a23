import { isBuiltin } from 'node:module';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { cached } from '../collections.ts';
import { Aliases } from './aliases.ts';
import type { Files } from './files.ts';
import { ManifestRules } from './manifest-rules.ts';
import { Packages } from './packages.ts';
import { Tails } from './tails.ts';

const EXTENSIONS = ['.ts', '.tsx', '.js', '.mjs', '.cjs', '.jsx', '.mts', '.cts'];
const SOURCE = /\.[cm]?[jt]sx?$/;
const RELATIVE = /^\.\.?([\\/]|$)/;
const PACKAGE_AND_SUBPATH = /^((?:@[^/]+\/)?[^/]+)(.*)$/;
const BUILD_FOLDER = /^(dist|lib|build|out)[\\/]((esm|cjs|src)[\\/])?/;

/** Finds the project's own source file that a specifier names. Installed packages are not the project's. */
export class Resolver {
  private readonly files: Files;
  private readonly aliases: Aliases;
  private readonly packages: Packages;
  private readonly rules: ManifestRules;
  private readonly tails: Tails;
  private readonly found = new Map<string, string | undefined>();

  constructor(files: Files) {
    this.files = files;
    this.aliases = new Aliases(files);
    this.packages = new Packages(files);
    this.rules = new ManifestRules(files);
    this.tails = new Tails(files);
  }

  resolve(specifier: string, importer: string): string | undefined {
    if (specifier === '' || isBuiltin(specifier)) return undefined;
    const folder = dirname(importer);
    if (RELATIVE.test(specifier) || isAbsolute(specifier)) {
      const path = resolve(folder, specifier);
      const isFolder = /(^|[\\/])\.{0,2}$/.test(specifier);
      return cached(this.found, isFolder ? path + sep : path, () =>
        isFolder ? this.entryOf(path) : this.moduleAt(path),
      );
    }
    const kind = this.kindOf(importer);
    return cached(this.found, `${folder}\0${kind}\0${specifier}`, () => this.resolveName(specifier, folder, kind));
  }

  /** For a specifier that `resolve` cannot follow: the only file whose path ends the same way. */
  guess(specifier: string, importer: string): string | undefined {
    const root = this.packages.around(dirname(importer))?.folder;
    const mayBeAlias = root !== undefined && !RELATIVE.test(specifier) && this.isMeantAsOwn(specifier, importer);
    const match = mayBeAlias ? this.tails.onlyMatch(specifier, root) : undefined;
    return match === importer ? undefined : match;
  }

  /** Whether the specifier should name a file of the project, as opposed to a package from elsewhere. */
  isMeantAsOwn(specifier: string, importer: string): boolean {
    // The text search also meets templates, and prose.
    if (/\$\{|\s/.test(specifier)) return false;
    if (RELATIVE.test(specifier) || /^([#~$]|@\/)/.test(specifier)) return true;
    if (specifier.includes(':') || isBuiltin(specifier)) return false;
    const [, name = ''] = PACKAGE_AND_SUBPATH.exec(specifier) ?? [];
    const folder = dirname(importer);
    const own = this.packages.around(folder);
    if (own?.named.has(name)) return true;
    return own !== undefined && specifier.includes('/') && !this.packages.isInstalled(name, folder);
  }

  private kindOf(importer: string): 'import' | 'require' {
    if (/\.c[jt]s$/.test(importer)) return 'require';
    return !importer.endsWith('.js') || this.packages.around(dirname(importer))?.manifest.type === 'module'
      ? 'import'
      : 'require';
  }

  private resolveName(specifier: string, folder: string, kind: 'import' | 'require'): string | undefined {
    const settings = this.aliases.settingsFor(folder);
    const aliased = firstFound(settings?.pathsFor(specifier) ?? [], (path) => this.moduleAt(resolve(path)));
    if (aliased) return aliased;

    const own = this.packages.around(folder);
    const [, name = '', subpath = ''] = PACKAGE_AND_SUBPATH.exec(specifier) ?? [];
    const isPrivate = specifier.startsWith('#');
    const root = isPrivate ? own?.folder : own?.named.get(name);
    if (root === undefined) return undefined;
    const manifest = this.files.readJson(join(root, 'package.json'));
    const request = isPrivate ? specifier : manifest?.exports ? `${manifest.name}${subpath}` : `.${subpath}`;
    const shared = [...(settings?.conditions ?? []), 'source', 'node'];
    // A file may use the other way to import as well.
    const declared = firstFound([kind, kind === 'import' ? 'require' : 'import'], (each) =>
      this.sourceAmong(this.rules.targetsOf(request, root, [...shared, each]), root),
    );
    return declared ?? (isPrivate ? undefined : this.moduleAt(join(root, 'src', subpath)));
  }

  private moduleAt(path: string): string | undefined {
    return this.fileAt(path) ?? this.entryOf(path);
  }

  private entryOf(folder: string): string | undefined {
    const hasManifest = this.files.list(folder).has('package.json');
    const targets = hasManifest ? this.rules.targetsOf('./', folder, []) : [];
    return this.sourceAmong(targets, folder) ?? this.fileAt(join(folder, 'index'));
  }

  /** A manifest points at the build, which may be missing or stale, so the build's source comes first. */
  private sourceAmong(targets: readonly string[], root: string): string | undefined {
    const inside = targets.map((target) => relative(root, target)).filter(Boolean);
    const sources = inside
      .filter((path) => BUILD_FOLDER.test(path))
      .map((path) => path.replace(BUILD_FOLDER, 'src/').replace(/\.[cm]?js$/, ''));
    return firstFound(
      [...sources, ...inside],
      (path) => this.fileAt(join(root, path)) ?? this.fileAt(join(root, path, 'index')),
    );
  }

  /** The extension may be left out, or be that of the file's compiled form. */
  private fileAt(path: string): string | undefined {
    const [folder, name] = [dirname(path), basename(path)];
    const listing = this.files.list(folder);
    const written = SOURCE.test(name) ? [name, name.replace(/js(x?)$/, 'ts$1'), name.replace(/js$/, 'tsx')] : [];
    const isFile = (each: string) => listing.get(each) === 'file';
    const found = written.find(isFile) ?? EXTENSIONS.map((extension) => name + extension).find(isFile);
    return found && path.slice(0, -name.length) + found;
  }
}

function firstFound<Item>(items: readonly Item[], find: (item: Item) => string | undefined): string | undefined {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}
