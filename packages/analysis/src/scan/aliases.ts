import { dirname, join, resolve } from 'node:path';
import type * as GetTsconfig from 'get-tsconfig';
import { cached } from '../collections.ts';
import { attempt, type Files } from './files.ts';

const CONFIG_NAMES = ['tsconfig.json', 'jsconfig.json', 'tsconfig.base.json'];

/** What a tsconfig says about the imports of a file. */
export interface ImportSettings {
  /** The paths that `paths` and `baseUrl` give for a specifier, the preferred first. */
  pathsFor(specifier: string): string[];
  conditions: readonly string[];
}

interface Tsconfig {
  settings: ImportSettings | undefined;
  references: string[];
  includes(file: string): boolean;
}

/** Finds the tsconfig that governs a folder, through `extends` and `references`. */
export class Aliases {
  private readonly files: Files;
  private readonly byFolder = new Map<string, ImportSettings | undefined>();
  private readonly configs = new Map<string, Tsconfig | undefined>();

  constructor(files: Files) {
    this.files = files;
  }

  /** Those of the nearest config that has any. */
  settingsFor(folder: string): ImportSettings | undefined {
    return cached(this.byFolder, folder, () => {
      for (let above = folder; ; above = dirname(above)) {
        const name = CONFIG_NAMES.find((each) => this.files.kindOf(join(above, each)) === 'file');
        const settings = name && this.settingsIn(join(above, name), join(folder, 'index.ts'));
        if (settings || dirname(above) === above) return settings || undefined;
      }
    });
  }

  /** As in the compiler, a file that a config leaves out goes to the first of its references that takes it. */
  private settingsIn(path: string, file: string): ImportSettings | undefined {
    const root = this.read(path);
    if (!root?.references.length) return root?.settings;
    const reached = new Set([path]);
    for (const each of reached) {
      const config = this.read(each);
      if (config?.settings && config.includes(file)) return config.settings;
      for (const reference of config?.references ?? []) reached.add(reference);
    }
    return root.settings;
  }

  private read(path: string): Tsconfig | undefined {
    return cached(this.configs, path, () => {
      const own = this.files.readJson(path) as GetTsconfig.TsConfigJson | undefined;
      if (!own) return undefined;
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- Most runs never ask for an alias.
      const { createFilesMatcher, createPathsMatcher, parseTsconfig }: typeof GetTsconfig = require('get-tsconfig');
      const bases = this.chainFrom(path);
      // A base that is generated or not installed may be missing, and the rest still holds.
      const whole = attempt(() => parseTsconfig(path));
      const [home, aliasing] = whole ? [path, whole] : ([...bases].find(([, each]) => hasAliases(each)) ?? [path, own]);
      const pathsFor = attempt(() => createPathsMatcher({ path: home, config: aliasing })) ?? undefined;
      const conditions = listOf(aliasing.compilerOptions?.customConditions).filter((each) => typeof each === 'string');
      const { files, include, exclude } = whole ?? own;
      const matches = attempt(() => createFilesMatcher({ path, config: { files, include, exclude } as typeof own }));
      return {
        settings: pathsFor || conditions.length > 0 ? { pathsFor: pathsFor ?? (() => []), conditions } : undefined,
        references: listOf(own.references).flatMap((reference) => this.configAt(path, reference?.path) ?? []),
        includes: (file) => matches?.(file) !== undefined,
      };
    });
  }

  /** A config and the bases that it names by path, nearest first. Reading them has them watched for changes. */
  private chainFrom(path: string): Map<string, GetTsconfig.TsConfigJson> {
    const chain = new Map<string, GetTsconfig.TsConfigJson>([[path, this.files.readJson(path) ?? {}]]);
    for (const [each, config] of chain) {
      for (const base of [config.extends].flat().toReversed()) {
        const found = this.configAt(each, base);
        if (found && !chain.has(found)) chain.set(found, this.files.readJson(found) ?? {});
      }
    }
    return chain;
  }

  private configAt(from: string, name: unknown): string | undefined {
    if (typeof name !== 'string') return undefined;
    const path = resolve(dirname(from), name);
    return [path, `${path}.json`, join(path, 'tsconfig.json')].find((each) => this.files.kindOf(each) === 'file');
  }
}

function hasAliases({ compilerOptions }: GetTsconfig.TsConfigJson): boolean {
  return compilerOptions?.paths !== undefined || compilerOptions?.baseUrl !== undefined;
}

function listOf<Item>(value: readonly Item[] | undefined): readonly Item[] {
  return Array.isArray(value) ? value : [];
}
