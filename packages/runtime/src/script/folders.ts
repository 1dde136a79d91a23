import { realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { echo } from './streams.ts';

/** The current folder, by the path on which it was entered, links and all. */
export function pwd(): string {
  const entered = process.env['PWD'] || '.';
  try {
    return entered !== '.' && realpathSync(entered) === process.cwd() ? entered : process.cwd();
  } catch (_) {
    return statSync('.').nlink === 0 ? entered : process.cwd();
  }
}

/**
 * Unlike `process.chdir`, it takes `..` back out of a link, accepts `''`, and sets `PWD` and `OLDPWD`. Given the words
 * of an unquoted value, it goes home if there are none, and refuses several.
 */
export function cd(given: string | readonly string[]): void {
  const [folder = homedir(), ...others] = typeof given === 'string' ? [given] : given;
  if (others.length > 0) throw new Error('cd: too many arguments');
  const from = pwd();
  const to = resolve(from, folder);
  // `missing/..` is an error, although it resolves.
  if (/(^|\/)\.\.(\/|$)/.test(folder)) statSync(resolve(from, folder.replace(/(^|\/)\.\.(\/.*)?$/, '$1')));
  process.chdir(to);
  Object.assign(process.env, { OLDPWD: from, PWD: to });
}

/** `cd -`: goes back to the folder before this one, and prints it. */
export function cdBack({ quiet = false } = {}): void {
  if (!process.env['OLDPWD']) throw new Error('cd: OLDPWD not set');
  cd(process.env['OLDPWD']);
  if (!quiet) echo(pwd());
}

/** The folders that `pushd` has left, the latest first. */
export const folderStack: string[] = [];

/** Enters a folder, and prints the stack as Bash does. */
export function pushd(folder: string | readonly string[], { quiet = false } = {}): void {
  const from = pwd();
  cd(folder);
  folderStack.unshift(from);
  if (!quiet) showFolderStack();
}

/** Goes back to where the last `pushd` came from. */
export function popd({ quiet = false } = {}): void {
  const [folder] = folderStack;
  if (folder === undefined) throw new Error('popd: directory stack empty');
  cd(folder);
  folderStack.shift();
  if (!quiet) showFolderStack();
}

function showFolderStack(): void {
  const home = process.env['HOME'] || '';
  const isAtHome = (path: string) => home.length > 1 && `${path}/`.startsWith(`${home}/`);
  echo([pwd(), ...folderStack].map((path) => (isAtHome(path) ? `~${path.slice(home.length)}` : path)).join(' '));
}

/** `$0`: this program's path as it was typed, which `process.argv` has made absolute. */
export function scriptPath(): string {
  const { header } = (process.report ? process.report.getReport() : {}) as { header?: { commandLine: string[] } };
  return (header && header.commandLine[header.commandLine.length - process.argv.length + 1]) || process.argv[1] || '';
}
