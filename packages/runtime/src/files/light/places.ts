import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs';
import { basename, isAbsolute } from 'node:path';

/** The path as a command in `cwd` would see it. No command starts in a missing folder, so that throws. */
export function pathIn(cwd: string | URL | undefined, path: string): string {
  const folder = realpathSync(cwd || '.');
  accessSync(`${folder}/.`, constants.X_OK);
  return path === '' || isAbsolute(path) ? path : `${folder}/${path}`;
}

/** What `pwd` prints: `process.cwd()`, or the path through links by which the user's shell got there. */
export function currentFolder(): string {
  const named = process.env['PWD'] || '';
  return isAbsolute(named) && existsSync(named) && realpathSync(named) === process.cwd() ? named : process.cwd();
}

/** Where `cp`, `mv` and `ln` put a file: inside the destination, if that is a folder. */
export function targetOf(source: string, destination: string): string {
  const isInto = existsSync(destination) && statSync(destination).isDirectory();
  return isInto ? `${destination}/${basename(source).replace(/^\.\.$/, '.')}` : destination;
}

/** Whether each of the sources gets a place of its own. */
export function fitInto(sources: readonly string[], destination: string): boolean {
  return new Set(sources.map((source) => targetOf(source, destination))).size === sources.length;
}
