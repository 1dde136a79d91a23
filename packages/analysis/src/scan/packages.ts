import { dirname, join } from 'node:path';
import { cached } from '../collections.ts';
import type { Files } from './files.ts';

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

/** The package that a folder belongs to. */
export interface Package {
  folder: string;
  manifest: Record<string, unknown>;
  /** The folders of the project's packages that it can import by name, itself included. */
  named: ReadonlyMap<string, string>;
  outer: Package | undefined;
}

/** The project's own packages and workspaces, whether or not anything is installed. */
export class Packages {
  private readonly files: Files;
  private readonly byFolder = new Map<string, Package | undefined>();

  constructor(files: Files) {
    this.files = files;
  }

  around(folder: string): Package | undefined {
    return cached(this.byFolder, folder, () => {
      const outer = dirname(folder) === folder ? undefined : this.around(dirname(folder));
      const manifest = this.files.readJson(join(folder, 'package.json'));
      if (!manifest) return outer;
      const members = [...this.workspacesOf(folder, manifest), ...linkedBy(folder, manifest)];
      // Only a package with `exports` can import itself, or else the name is that of an installed one.
      const self = typeof manifest.name === 'string' && manifest.exports ? [[manifest.name, folder] as const] : [];
      const added = [...members, ...self];
      const inherited = outer?.named ?? new Map<string, string>();
      return { folder, manifest, outer, named: added.length > 0 ? new Map([...inherited, ...added]) : inherited };
    });
  }

  /** Whether the package is one that is, or is to be, installed for a folder. */
  isInstalled(name: string, folder: string): boolean {
    for (let each = this.around(folder); each; each = each.outer) {
      const { manifest } = each;
      if (DEPENDENCY_FIELDS.some((field) => Object.hasOwn(manifest[field] ?? {}, name))) return true;
      if (this.files.kindOf(join(each.folder, 'node_modules', name))) return true;
    }
    return false;
  }

  private workspacesOf(root: string, { workspaces }: Package['manifest']): (readonly [string, string])[] {
    const pnpm = this.files.kindOf(join(root, 'pnpm-workspace.yaml'))
      ? this.files.read(join(root, 'pnpm-workspace.yaml'))
      : undefined;
    const listed: unknown =
      pnpm?.match(/(?<=^\s*-\s*['"]?)[^\s'"!#]+/gm) ??
      (workspaces as { packages?: unknown } | undefined)?.packages ??
      workspaces ??
      this.files.readJson(join(root, 'lerna.json'))?.packages;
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
        return typeof name === 'string' ? [[name, folder] as const] : [];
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

/** Dependencies that are folders of the project, such as `file:../tools`. */
function linkedBy(folder: string, manifest: Package['manifest']): (readonly [string, string])[] {
  return DEPENDENCY_FIELDS.flatMap((field) => Object.entries(manifest[field] ?? {})).flatMap(([name, version]) => {
    const path = /^(?:file|link|portal):(\..*)/.exec(String(version))?.[1];
    return path === undefined ? [] : [[name, join(folder, path)] as const];
  });
}
