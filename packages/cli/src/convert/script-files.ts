import { closeSync, openSync, readFileSync, readSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type Config, findUp, isInside, isRecord } from '@debash/engine';
import { hasShellShebang } from '@debash/script';
import { causeOf, Failure } from '../failure.ts';
import { filesBelow } from '../files/discover.ts';
import { decode } from '../files/encoding.ts';
import { repositoryOf } from '../files/gitignore.ts';

const SCRIPT_ENDING = /(?<=[^/\\])\.(sh|bash)$/;

/** No more of a file is read. The converter declines far less than this, by its own limit. */
const MOST_BYTES = 2 * 1024 * 1024;

function isScript(path: string, name: string): boolean {
  if (SCRIPT_ENDING.test(name)) return true;
  try {
    return !name.slice(1).includes('.') && hasShellShebang(readStart(path, 200));
  } catch {
    // Nothing says that a file which cannot be read is a script.
    return false;
  }
}

/** The real paths of the scripts that are named, and of those in the folders that are. */
export function findScripts(given: readonly string[], cwd: string, configFor: (folder: string) => Config): string[] {
  const found = given.flatMap((name) => {
    try {
      const path = realpathSync(resolve(cwd, name));
      if (statSync(path).isDirectory()) return scriptsIn(path, configFor);
      if (statSync(path).isFile() && (SCRIPT_ENDING.test(path) || hasShellShebang(readStart(path, 200)))) return [path];
    } catch (error) {
      throw isRecord(error) && 'syscall' in error ? new Failure(`${name}: ${causeOf(error)}.`) : error;
    }
    throw new Failure(`${name} is no shell script: its name does not end in .sh, and its first line names no shell.`);
  });
  return [...new Set(found)];
}

function scriptsIn(folder: string, configFor: (folder: string) => Config): string[] {
  const {
    paths,
    unreadable: [closed],
  } = filesBelow(folder, isScript, configFor);
  if (closed) throw new Failure(`${closed.path}: ${closed.cause}.`);
  return paths;
}

export function programPathOf(script: string, js: boolean): string {
  return script.replace(SCRIPT_ENDING, '') + (js ? '.mjs' : '.mts');
}

export function readScript(path: string): string {
  return statSync(path).size > MOST_BYTES ? readStart(path, MOST_BYTES) : decode(readFileSync(path)).text;
}

function readStart(path: string, length: number): string {
  const descriptor = openSync(path, 'r');
  try {
    const bytes = Buffer.alloc(length);
    return bytes.toString('utf8', 0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}

/** The repository around a script, or else its package, or else the folder that debash was started in. */
export function projectRootOf(script: string, cwd: string): string {
  const folder = dirname(script);
  const manifest = findUp(folder, 'package.json');
  return (
    repositoryOf(folder) ??
    (isInside(cwd, script) && !(manifest && isInside(dirname(manifest), cwd)) ? cwd : dirname(manifest ?? script))
  );
}

/** A file that a script sources. Nothing from outside the project is copied into a program. */
export function readSourced(path: string, root: string): string | undefined {
  try {
    const real = realpathSync(path);
    return isInside(root, real) && statSync(real).isFile() ? readScript(real) : undefined;
  } catch {
    return undefined;
  }
}
