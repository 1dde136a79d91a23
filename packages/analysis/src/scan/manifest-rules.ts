import type * as EnhancedResolve from 'enhanced-resolve';
import { cached } from '../collections.ts';
import { attempt, type Files } from './files.ts';

const MISSING = Object.assign(new Error('no such file'), { code: 'ENOENT' });

/** Applies Node's rules for `main`, `exports`, `imports` and a package's own name, through enhanced-resolve. */
export class ManifestRules {
  private readonly files: Files;
  private readonly resolvers = new Map<string, EnhancedResolve.Resolver>();
  private targets: string[] = [];

  constructor(files: Files) {
    this.files = files;
  }

  /**
   * The paths that the manifests give for a specifier, the preferred first. They need not exist: a build may be
   * missing where its source is not.
   */
  targetsOf(specifier: string, folder: string, conditions: readonly string[]): string[] {
    const resolver = cached(this.resolvers, conditions.join(), () => this.createResolver(conditions));
    this.targets = [];
    attempt(() => resolver.resolveSync({}, folder, specifier));
    return this.targets;
  }

  private createResolver(conditions: readonly string[]): EnhancedResolve.Resolver {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- Most imports name a file, and need no manifest.
    const { ResolverFactory }: typeof EnhancedResolve = require('enhanced-resolve');
    const resolver = ResolverFactory.createResolver({
      fileSystem: this.manifestsOnly() as unknown as EnhancedResolve.FileSystem,
      useSyncFileSystemCalls: true,
      conditionNames: [...conditions],
      mainFields: ['source', 'main', 'module'],
      extensions: [],
      modules: [],
      symlinks: false,
    });
    resolver.getHook('before-relative').tapAsync('debash', ({ path }, _, next) => {
      if (path) this.targets.push(path);
      next();
    });
    return resolver;
  }

  /** The disk as it is watched for changes, with no source file on it, so that every target gets its turn. */
  private manifestsOnly() {
    const orMissing = <Found>(found: Found | undefined): Found => {
      if (!found) throw MISSING;
      return found;
    };
    const folder = { isFile: () => false, isDirectory: () => true };
    return {
      statSync: (path: string) => orMissing(this.files.kindOf(path) === 'folder' ? folder : undefined),
      readJsonSync: (path: string) => orMissing(this.files.readJson(path)),
    };
  }
}
