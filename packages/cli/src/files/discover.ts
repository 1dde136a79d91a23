import { type Dirent, existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { type Config, isIgnored, isRuntimeCopy } from '@debash/engine';
import picomatch from 'picomatch';
import { causeOf, Failure } from '../failure.ts';
import { type IgnoreRules, isGitIgnored, rulesAbove, rulesIn } from './gitignore.ts';
import { isSkippedByName, isSource } from './kinds.ts';

export interface Discovery {
  /** Real paths, each with whether it was named itself rather than found. */
  files: Map<string, boolean>;
  unreadable: { path: string; cause: string }[];
  notes: string[];
}

type ConfigFor = (folder: string) => Config;

export function discover(patterns: readonly string[], cwd: string, configFor: ConfigFor): Discovery {
  const discovery: Discovery = { files: new Map(), unreadable: [], notes: [] };
  const { files, unreadable, notes } = discovery;
  const sourcesIn = (folder: string) => [...walk(folder, rulesAbove(folder), configFor, unreadable)];

  for (const pattern of patterns) {
    const given = resolve(cwd, pattern);
    const isGlob = !existsSync(given) && picomatch.scan(withSlashes(pattern)).isGlob;
    const path = isGlob ? given : realPathOf(given, pattern);
    if (isGlob || statSync(path).isDirectory()) {
      const found = isGlob ? matchesOf(pattern, cwd, sourcesIn) : sourcesIn(path);
      for (const each of found) if (!files.has(each)) files.set(each, false);
    } else if (!statSync(path).isFile() || !isSource(path, basename(path))) {
      notes.push(`${pattern} was skipped: it is not JavaScript or TypeScript source.`);
    } else if (isIgnored(configFor(dirname(path)), path)) {
      notes.push(`${pattern} was skipped: the config ignores it.`);
    } else if (!isRuntimeCopy(path)) files.set(path, true);
  }
  return discovery;
}

/** On Windows a backslash parts folders, where a glob would read it as an escape. */
function withSlashes(pattern: string): string {
  return pattern.replaceAll(sep, '/');
}

function realPathOf(path: string, pattern: string): string {
  try {
    return realpathSync(path);
  } catch (error) {
    throw new Failure(`${pattern}: ${causeOf(error)}.`);
  }
}

function matchesOf(pattern: string, cwd: string, sourcesIn: (folder: string) => string[]): string[] {
  const { base, glob, negated } = picomatch.scan(withSlashes(pattern), { unescape: true });
  if (negated) throw new Failure(`${pattern}: to leave files out, use "ignores" in debash.config.json.`);
  const folder = realPathOf(resolve(cwd, base), pattern);
  const matches = picomatch([glob, `${glob}/**`], { dot: true });
  const found = sourcesIn(folder).filter((path) => matches(relative(folder, path).replaceAll(sep, '/')));
  if (found.length === 0) throw new Failure(`${pattern}: no JavaScript or TypeScript file matches.`);
  return found;
}

/** The files below a folder that are wanted, and that neither git nor the config ignores. */
export function filesBelow(
  folder: string,
  isWanted: typeof isSource,
  configFor: ConfigFor,
): Pick<Discovery, 'unreadable'> & { paths: string[] } {
  const unreadable: Discovery['unreadable'] = [];
  return { paths: [...walk(folder, rulesAbove(folder), configFor, unreadable, isWanted)], unreadable };
}

/** Links are not followed: their targets are either found anyway, or lie outside what was asked for. */
function* walk(
  folder: string,
  outer: IgnoreRules,
  configFor: ConfigFor,
  unreadable: Discovery['unreadable'],
  isWanted = isSource,
): Generator<string> {
  let entries: Dirent[];
  let rules: IgnoreRules;
  try {
    entries = readdirSync(folder, { withFileTypes: true }).sort((left, right) => (left.name < right.name ? -1 : 1));
    rules = rulesIn(folder, outer, (name) =>
      entries.some((each) => each.name === name && (name === '.git' || each.isFile())),
    );
  } catch (error) {
    unreadable.push({ path: folder, cause: causeOf(error) });
    return;
  }
  const config = configFor(folder);
  for (const entry of entries) {
    const path = join(folder, entry.name);
    const isFolder = entry.isDirectory();
    if (!isFolder && !(entry.isFile() && isWanted(path, entry.name) && !isRuntimeCopy(path))) continue;
    if (isSkippedByName(entry.name, isFolder) || isGitIgnored(rules, path, isFolder)) continue;
    // A later `!glob` may take back a file inside an ignored folder.
    const mayHoldException = isFolder && config.ignores.some((glob) => glob.startsWith('!'));
    if (!mayHoldException && isIgnored(config, path)) continue;
    if (isFolder) yield* walk(path, rules, configFor, unreadable, isWanted);
    else yield path;
  }
}
