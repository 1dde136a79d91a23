import { testingAccess } from '../files/file-tests.ts';
import { toolFailure } from '../tool-failure.ts';
import type { FileOptions } from '../files/complaints.ts';
import { targetStats } from '../files/entries.ts';
import { fileOperand, fileOperands } from '../files/operands.ts';
import { doFileWork, doFileWorkSync, ifPossible, type FileWork } from '../files/work.ts';
import { isWordOfShell, programPaths } from './find-program.ts';

/** Options of `whichProgram` and `whichCommand`. */
export interface WhichOptions extends FileOptions {
  /** Where `PATH` is read from. */
  env?: NodeJS.ProcessEnv | undefined;
}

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
  const paths = programPaths(name, options.env || process.env, './');
  const found = yield* firstProgramAmong(paths, options);
  if (found === '' && options.check !== false) throw toolFailure('which', 1);
  return found;
}

function* findingCommand(name: string, options: WhichOptions): FileWork<string> {
  const { path } = fileOperand(name, options);
  if (name.includes('/') ? yield* ifPossible(targetStats(path)) : isWordOfShell(name)) return name;
  const paths = name.includes('/') ? [] : programPaths(name, options.env || process.env, '');
  const found = yield* firstProgramAmong(paths, options);
  if (found === '' && options.check !== false) throw toolFailure('command', 127);
  return found;
}

function* firstProgramAmong(paths: string[], options: WhichOptions): FileWork<string> {
  for (const { name, path } of fileOperands(paths, options)) {
    const stats = yield* ifPossible(targetStats(path));
    if (stats && stats.isFile() && (yield* testingAccess(path, 'execute', {}))) return name;
  }
  return '';
}
