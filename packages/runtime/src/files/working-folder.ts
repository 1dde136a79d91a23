import { realpathSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { folderFault, refuseNul } from '../paths.ts';
import { toolFailure } from '../tool-failure.ts';
import { startingFolder } from './operands.ts';

/** Where a shell is started. */
export interface ShellPlace {
  cwd?: string | URL | undefined;
  env?: NodeJS.ProcessEnv | undefined;
}

/** What `pwd` prints. Unless `physical` is set, it keeps a `PWD` that leads to the folder through links. */
export function workingFolder({ cwd, env, physical }: ShellPlace & { physical?: boolean | undefined } = {}): string {
  const folder = realpathSync.native(startingFolder(cwd) || '.');
  const inherited = (env || process.env)['PWD'] || '';
  const leadsThere = isAbsolute(inherited) && !folderFault(inherited) && realpathSync.native(inherited) === folder;
  return leadsThere && !physical ? inherited : folder;
}

/**
 * The folder that `cd` would enter, or a `CommandError` with the shell's status, 2. As in a shell, `..` goes back
 * through a link. `from` stands in place of `cwd` for a folder that an earlier `cd` entered.
 */
export function existingFolder(folder: string, options: ShellPlace & { from?: string | undefined } = {}): string {
  const name = refuseNul(`${folder}`);
  const path = resolve(options.from || workingFolder(options), name);
  if (folderFault(path)) throw toolFailure('cd', 2, `cd: can't cd to ${name}\n`);
  return path;
}
