import { lstatSync, readdirSync } from 'node:fs';
import { startingFolder } from '../files/operands.ts';
import { pathFrom, refuseNul } from '../paths.ts';
import { globMatcher } from './glob-pattern.ts';

/** Options of `expandGlob` and `expandWords`. */
export interface ExpandOptions {
  cwd?: string | URL | undefined;
}

/** The paths that a pattern matches, as in `sh`: sorted, without dot files, and the pattern itself if there are none. */
export function expandGlob(pattern: string, options: ExpandOptions = {}): string[] {
  const matches = globMatches(pattern, options);
  return matches.length > 0 ? matches : [unescapeGlob(pattern)];
}

/** Makes text stand for itself in a pattern. */
export function escapeGlob(text: string): string {
  return `${text}`.replace(/[\\*?[\]!^-]/g, '\\$&');
}

/** The words that `sh` makes of an unquoted `$…`: it is split at blanks and newlines, and patterns are expanded. */
export function expandWords(text: string, options: ExpandOptions = {}): string[] {
  const cwd = startingFolder(options.cwd);
  return (`${text}`.match(/[^ \t\n]+/g) || []).flatMap((field) => {
    const matches = globMatches(field, { cwd });
    return matches.length > 0 ? matches : [field];
  });
}

function globMatches(pattern: string, { cwd }: ExpandOptions): string[] {
  const folder = startingFolder(cwd);
  // A slash parts two names even when it is escaped.
  const parts = refuseNul(pattern)
    .replace(/\\(.)/gs, (pair, next) => (next === '/' ? '/' : pair))
    .split('/');
  const matchers = parts.map(globMatcher);
  if (matchers.every((matcher) => matcher === undefined)) return [];

  let paths = [''];
  parts.forEach((part, at) => {
    const matcher = matchers[at];
    const slash = at < parts.length - 1 ? '/' : '';
    paths = paths.flatMap((path) => {
      const names = matcher
        ? globCandidates(pathFrom(folder, path || '.')).filter((name) => matcher.test(name))
        : [unescapeGlob(part)];
      return names.map((name) => path + name + slash);
    });
  });
  if (matchers[parts.length - 1] === undefined) paths = paths.filter((path) => hasEntry(pathFrom(folder, path)));
  return paths.sort();
}

function globCandidates(folder: string): string[] {
  try {
    return ['.', '..', ...readdirSync(folder)];
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    return [];
  }
}

function hasEntry(path: string): boolean {
  try {
    lstatSync(path);
    return true;
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    return false;
  }
}

function unescapeGlob(pattern: string): string {
  return pattern.replace(/\\(.)/gs, '$1');
}
