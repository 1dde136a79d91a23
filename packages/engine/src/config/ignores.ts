import { isAbsolute, relative, resolve, sep } from 'node:path';
import picomatch from 'picomatch';
import type { Config } from './config.ts';

interface Pattern {
  ignores: boolean;
  matches(path: string): boolean;
}

const compiled = new WeakMap<Config, Pattern[]>();

/**
 * Whether `ignores` covers the file or folder. Globs start from the config's folder, one that matches a folder covers
 * all in it, and a later `!glob` takes files back.
 */
export function isIgnored(config: Config, path: string): boolean {
  if (config.ignores.length === 0) return false;
  const inside = relative(config.directory, resolve(config.directory, path)).replaceAll(sep, '/');
  if (inside === '' || inside.startsWith('../') || isAbsolute(inside)) return false;
  const patterns = compiled.get(config) ?? config.ignores.map(compile);
  compiled.set(config, patterns);
  return patterns.findLast(({ matches }) => matches(inside.normalize()))?.ignores ?? false;
}

function compile(pattern: string): Pattern {
  const glob =
    pattern
      .normalize()
      .replace(/^!?(\.?\/)?/, '')
      .replace(/\/+$/, '') || '**';
  return { ignores: !pattern.startsWith('!'), matches: picomatch([glob, `${glob}/**`], { dot: true }) };
}
