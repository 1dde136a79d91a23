import { testingAccess } from '../files/file-tests.ts';
import { toolFailure } from '../tool-failure.ts';
import type { FileOptions } from '../files/complaints.ts';
import { targetStats } from '../files/entries.ts';
import { fileOperand, fileOperands } from '../files/operands.ts';
import { doFileWork, doFileWorkSync, ifPossible, type FileWork } from '../files/work.ts';

/** Options of `whichProgram` and `whichCommand`. */
export interface WhichOptions extends FileOptions {
  /** Where `PATH` is read from. */
  env?: NodeJS.ProcessEnv | undefined;
}

const PATH_OF_SHELL = '/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin';

const WORDS_OF_SHELL =
  '! . : [ { } alias bg break case cd chdir command continue do done echo elif else esac eval exec exit export false ' +
  'fg fi for getopts hash if in jobs kill local printf pwd read readonly return set shift test then times trap true ' +
  'type ulimit umask unalias unset until wait while';

/** The path that `which` prints. With `check: false`, a program that is not found gives `''`. */
export function whichProgram(name: string, options: WhichOptions = {}): Promise<string> {
  return doFileWork(findingProgram(`${name}`, options));
}

/** The synchronous twin of `whichProgram`. */
export function whichProgramSync(name: string, options: WhichOptions = {}): string {
  return doFileWorkSync(findingProgram(`${name}`, options));
}

/** What `command -v` prints in `sh`: a path, or a builtin's name. With `check: false`, an unknown name gives `''`. */
export function whichCommand(name: string, options: WhichOptions = {}): Promise<string> {
  return doFileWork(findingCommand(`${name}`, options));
}

/** The synchronous twin of `whichCommand`. */
export function whichCommandSync(name: string, options: WhichOptions = {}): string {
  return doFileWorkSync(findingCommand(`${name}`, options));
}

function* findingProgram(name: string, options: WhichOptions): FileWork<string> {
  const paths = name.includes('/') ? [name] : foldersOfPath(options).map((folder) => `${folder || '.'}/${name}`);
  const found = yield* firstProgramAmong(paths, options);
  if (found === '' && options.check !== false) throw toolFailure('which', 1);
  return found;
}

function* findingCommand(name: string, options: WhichOptions): FileWork<string> {
  const { path } = fileOperand(name, options);
  if (name.includes('/') ? yield* ifPossible(targetStats(path)) : WORDS_OF_SHELL.split(' ').includes(name)) return name;
  const paths = name.includes('/') ? [] : foldersOfPath(options).map((folder) => (folder ? `${folder}/${name}` : name));
  const found = yield* firstProgramAmong(paths, options);
  if (found === '' && options.check !== false) throw toolFailure('command', 127);
  return found;
}

function foldersOfPath({ env }: WhichOptions): string[] {
  return ((env ?? process.env)['PATH'] ?? PATH_OF_SHELL).split(':');
}

function* firstProgramAmong(paths: string[], options: WhichOptions): FileWork<string> {
  for (const { name, path } of fileOperands(paths, options)) {
    const stats = yield* ifPossible(targetStats(path));
    if (stats?.isFile() && (yield* testingAccess(path, 'execute', {}))) return name;
  }
  return '';
}
