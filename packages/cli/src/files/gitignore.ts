import { existsSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { ancestorsOf, findUp, readSettingsText } from '@debash/engine';
import ignore, { type Ignore } from 'ignore';

/** The ignore files that apply in a folder, innermost first. */
export type IgnoreRules = readonly { prefixLength: number; patterns: Ignore }[];

export function repositoryOf(folder: string): string | undefined {
  const marker = findUp(folder, '.git');
  return marker === undefined ? undefined : dirname(marker);
}

/** The rules that reach into a folder from above. One that they exclude was asked for on purpose, and gets none. */
export function rulesAbove(folder: string): IgnoreRules {
  const manifest = findUp(folder, 'package.json');
  const root = repositoryOf(folder) ?? (manifest === undefined ? folder : dirname(manifest));
  const above = [...ancestorsOf(folder)].slice(1).filter((each) => each.length >= root.length);
  const rules = above.reduceRight(
    (outer: IgnoreRules, each) => withIgnoreFile(outer, each),
    withIgnoreFile([], root, '.git/info/exclude'),
  );
  return folder !== root && isGitIgnored(rules, folder, true) ? [] : rules;
}

export function isLeftOutOfGit(file: string): boolean {
  const folder = dirname(file);
  return isGitIgnored(withIgnoreFile(rulesAbove(folder), folder), file, false);
}

export function withIgnoreFile(outer: IgnoreRules, folder: string, name = '.gitignore'): IgnoreRules {
  const path = join(folder, name);
  if (!existsSync(path)) return outer;
  const patterns = ignore({ ignorecase: false, allowRelativePaths: true }).add(readSettingsText(path));
  return [{ prefixLength: join(folder, sep).length, patterns }, ...outer];
}

export function isGitIgnored(rules: IgnoreRules, path: string, isFolder: boolean): boolean {
  for (const { prefixLength, patterns } of rules) {
    const { ignored, unignored } = patterns.test(path.slice(prefixLength).replaceAll(sep, '/') + (isFolder ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
}
