import { existsSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, relative, resolve, sep } from 'node:path';
import picomatch from 'picomatch';
import { isRecord, readSettings } from '../config/json.ts';
import { ancestorsOf, findUp } from '../find-up.ts';

/** What a tsconfig says about where source lies, read without loading the compiler. Paths are absolute. */
export interface Tsconfig {
  path: string;
  options: Record<string, unknown>;
  files?: string[];
  include?: string[];
  exclude?: string[];
  references: string[];
}

/** The project that compiles the file, as an editor would find it, or else the nearest one. */
export function findTsconfig(file: string): Tsconfig | undefined {
  const nearest = [...ancestorsOf(dirname(file))]
    .map((folder) => join(folder, 'tsconfig.json'))
    .filter((path) => existsSync(path))
    .map((path) => readTsconfig(path));
  const candidates = nearest.flatMap((each) => [each, ...each.references.map((path) => readTsconfig(path))]);
  return candidates.find((each) => includes(each, file)) ?? nearest[0];
}

/** Those of the folders in which a new file would be compiled along with `file`. */
export function includedFolders(tsconfig: Tsconfig, file: string, folders: readonly string[]): string[] {
  const { rootDir } = tsconfig.options;
  const root = typeof rootDir === 'string' ? rootDir : dirname(tsconfig.path);
  const rooted = folders.filter((folder) => !isInside(root, file) || isInside(root, folder));
  if (!includes(tsconfig, file)) return rooted;
  return rooted.filter((folder) => includes(tsconfig, join(folder, `debash-runtime${extname(file)}`)));
}

function includes({ path, files, include, exclude = [] }: Tsconfig, file: string): boolean {
  const matches = (pattern: string) => {
    // Only `*` and `?` are special in a tsconfig.
    const glob = pattern.replaceAll(sep, '/').replace(/[()[\]{}!+@|]/g, '\\$&');
    return picomatch.isMatch(file.replaceAll(sep, '/'), [glob, `${glob}/**`], { dot: true });
  };
  if (files?.includes(file)) return true;
  return (include ?? (files ? [] : [dirname(path)])).some(matches) && !exclude.some(matches);
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && resolve(way) !== way;
}

function readTsconfig(path: string, heirs: readonly string[] = []): Tsconfig {
  const settings = (heirs.includes(path) ? undefined : readSettings(path)) ?? {};
  const absolute = (given: string) => resolve(dirname(path), given.replace('${configDir}', dirname(heirs[0] ?? path)));
  const own = isRecord(settings.compilerOptions) ? settings.compilerOptions : {};
  const bases = textsIn([settings.extends].flat())
    .flatMap((name) => findBase(dirname(path), name) ?? [])
    .map((base) => readTsconfig(base, [...heirs, path]));
  const references = Array.isArray(settings.references) ? settings.references.filter(isRecord) : [];
  const tsconfig: Tsconfig = {
    ...bases.reduce((merged, base) => ({ ...merged, ...base }), {}),
    path,
    options: Object.assign({}, ...bases.map(({ options }) => options), own),
    references: textsIn(references.map((each) => each.path))
      .map(absolute)
      .map((target) => (basename(target).endsWith('.json') ? target : join(target, 'tsconfig.json'))),
  };
  if (typeof own.rootDir === 'string') tsconfig.options.rootDir = absolute(own.rootDir);
  for (const key of ['files', 'include', 'exclude'] as const) {
    if (Array.isArray(settings[key])) tsconfig[key] = textsIn(settings[key]).map(absolute);
  }
  return tsconfig;
}

function findBase(folder: string, name: string): string | undefined {
  return [name, `${name}.json`, `${name}/tsconfig.json`]
    .map((each) => (/^[./]/.test(name) ? resolve(folder, each) : findUp(folder, join('node_modules', each))))
    .find((path) => path !== undefined && existsSync(path) && statSync(path).isFile());
}

function textsIn(values: readonly unknown[]): string[] {
  return values.filter((value) => typeof value === 'string');
}
