import { existsSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { ancestorsOf, findUp, readSettingsText } from '@debash/engine';
import type { Ignore } from 'ignore';

/** What git would leave out of one folder. */
export interface IgnoreRules {
  /** The ignore files that apply, innermost first. */
  layers: readonly Layer[];
  /** The folder itself is ignored, so only what is tracked counts. */
  isExcluded: boolean;
  isTracked(path: string): boolean;
}

interface Layer {
  prefixLength: number;
  patterns: Ignore;
}

const NO_RULES: IgnoreRules = { layers: [], isExcluded: false, isTracked: () => false };

export function repositoryOf(folder: string): string | undefined {
  const marker = findUp(folder, '.git');
  return marker === undefined ? undefined : dirname(marker);
}

/** The rules that reach a folder from above. One that they exclude was asked for on purpose, and gets none. */
export function rulesAbove(folder: string): IgnoreRules {
  const rules = rulesAround(folder);
  return isIgnoredByPattern(rules, folder, true) ? NO_RULES : rules;
}

export function isLeftOutOfGit(file: string): boolean {
  return isGitIgnored(rulesAround(file), file, false);
}

/** The rules of the folder that holds a path. */
function rulesAround(path: string): IgnoreRules {
  const manifest = findUp(path, 'package.json');
  const root = repositoryOf(path) ?? (manifest === undefined ? path : dirname(manifest));
  const above = [...ancestorsOf(path)].slice(1).filter((each) => each.length >= root.length);
  return above.reduceRight((outer, each) => rulesIn(each, outer, (name) => existsSync(join(each, name))), NO_RULES);
}

/** The rules inside a folder, given those of its parent. `has` says whether the folder holds a name. */
export function rulesIn(folder: string, outer: IgnoreRules, has: (name: string) => boolean): IgnoreRules {
  const isRepository = has('.git');
  if (!isRepository && isIgnoredByPattern(outer, folder, true)) return { ...outer, isExcluded: true };
  const rules = isRepository
    ? { layers: layersFrom(folder, '.git/info/exclude'), isExcluded: false, isTracked: trackedIn(folder) }
    : { ...outer, layers: outer.layers.map((layer) => admitting(folder, layer)) };
  return has('.gitignore') ? { ...rules, layers: [...layersFrom(folder, '.gitignore'), ...rules.layers] } : rules;
}

export function isGitIgnored(rules: IgnoreRules, path: string, isFolder: boolean): boolean {
  return isIgnoredByPattern(rules, path, isFolder) && !rules.isTracked(path);
}

function isIgnoredByPattern({ layers, isExcluded }: IgnoreRules, path: string, isFolder: boolean): boolean {
  for (const layer of isExcluded ? [] : layers) {
    const { ignored, unignored } = layer.patterns.test(nameIn(layer, path, isFolder));
    if (ignored || unignored) return ignored;
  }
  return isExcluded;
}

/** A deeper file has taken the folder back, and this layer would still ignore all that is in it. */
function admitting(folder: string, layer: Layer): Layer {
  const name = nameIn(layer, folder, true);
  if (!layer.patterns.ignores(name)) return layer;
  return { ...layer, patterns: noPatterns().add([layer.patterns, `!/${name.replace(/[\\*?[\]]/g, '\\$&')}`]) };
}

function nameIn({ prefixLength }: Layer, path: string, isFolder: boolean): string {
  return path.slice(prefixLength).replaceAll(sep, '/') + (isFolder ? '/' : '');
}

function layersFrom(folder: string, name: string): Layer[] {
  const path = join(folder, name);
  if (!existsSync(path)) return [];
  return [{ prefixLength: join(folder, sep).length, patterns: noPatterns().add(readSettingsText(path)) }];
}

function noPatterns(): Ignore {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- A run on named files needs none.
  const ignore: typeof import('ignore') = require('ignore');
  return ignore({ ignorecase: false, allowRelativePaths: true });
}

/** git is asked once, and only when a pattern has matched. */
function trackedIn(repository: string): IgnoreRules['isTracked'] {
  let tracked: ReadonlySet<string> | undefined;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- It loads child_process.
  const load = (): typeof import('./tracked.ts') => require('./tracked.ts');
  return (path) => (tracked ??= load().trackedDespitePatterns(repository)).has(path);
}
