import { closeSync, openSync, readSync } from 'node:fs';

const SOURCE_NAME = /\.([cm]?[jt]s|[jt]sx|vue|svelte)$/;
const DECLARATION_NAME = /\.d\.[cm]?ts$/;
const GENERATED_NAME = /[.-]min\.[cm]?js$|^\.pnp\./;
const NODE_SHEBANG = /^\uFEFF?#![^\n]*?[/ ](node|nodejs|zx|tsx|ts-node[\w-]*)(\s|$)/;
const SKIPPED_FOLDERS = new Set(['node_modules', 'bower_components', '.git', '.hg', '.svn', '.jj', '.yarn']);

export function isSource(path: string, name: string): boolean {
  if (SOURCE_NAME.test(name)) return !DECLARATION_NAME.test(name);
  return !name.includes('.') && hasNodeShebang(path);
}

export function isSkippedByName(name: string, isFolder: boolean): boolean {
  return isFolder ? SKIPPED_FOLDERS.has(name) : GENERATED_NAME.test(name);
}

/** Most of it is in long lines of many statements. One long string, such as an inlined image, does not count. */
export function looksMinified(text: string): boolean {
  const dense = text.split('\n').filter((line) => line.length > 1000 && line.split(/[;{}]/).length > line.length / 100);
  return dense.join('').length > text.length / 2;
}

function hasNodeShebang(path: string): boolean {
  const start = Buffer.alloc(200);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    return NODE_SHEBANG.test(start.toString('utf8', 0, readSync(descriptor, start)));
  } catch {
    // Nothing says that a file which cannot be read is a script.
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
