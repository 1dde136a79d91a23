import type { SpawnSyncOptions, SpawnSyncReturns, spawnSync, StdioOptions } from 'node:child_process';
import { singleQuoted } from '../shellwords/escape.ts';
import type { Argument } from './options.ts';
import { folderFault, pathText } from '../paths.ts';
import { launchOf, refusalFor, withWorkingFolder, type Refusal } from './program.ts';
import { launchThroughCmd, type Launch } from './windows.ts';

/** The arguments of a program. */
export type ProgramArguments = readonly Argument[] | undefined;

/** What follows the program in a call: the arguments, which may be left out, and then the options. */
export type ArgumentsAnd<Options> = [options: Options] | [args: ProgramArguments, options: Options];

/** The same, where the options may be left out too. */
export type ArgumentsAndMaybe<Options> = [args?: ProgramArguments] | ArgumentsAnd<Options | undefined>;

/** The kind of Buffer that the installed types of Node say `child_process` returns. */
export type OutputBuffer = Exclude<ReturnType<typeof spawnSync>['stdout'], string>;

/** What `spawnSync` returns in any encoding. */
export type AnySpawnResult = SpawnSyncReturns<string | OutputBuffer>;

/** A call of a function that takes the place of one in `child_process`. */
export interface NodeCall {
  name: string;
  launch: Launch;
  options: SpawnSyncOptions;
  /** The command as a person would have written it, for errors. */
  cmd: string;
}

/** Reads `(file, args?, options?)`, and prepares the program's surroundings as a shell would. */
export function readNodeCall(file: string, [first, second]: readonly unknown[]): NodeCall {
  if (typeof first === 'string') throw new TypeError(`The arguments of ${file} must be an array, not a string`);
  const words = [file, ...(Array.isArray(first) ? first : [])].map((word) => `${word}`);
  const given: SpawnSyncOptions = { ...((Array.isArray(first) ? second : (first ?? second)) as object) };
  const [name = '', ...args] = words;
  const cwd = given.cwd ? pathText(given.cwd) : undefined;
  const env = withWorkingFolder(given.env ?? process.env, cwd);
  // What Windows cannot find may be built into cmd.exe, as `echo` and `mkdir` are.
  const launch = launchOf(name, args, cwd, env, launchThroughCmd);
  const { windowsVerbatimArguments } = launch;
  return {
    name,
    launch,
    // Beside `shell`, `argv0` named the shell and not the program.
    options: { ...given, env, shell: false, argv0: undefined, windowsVerbatimArguments },
    cmd: words.map((word) => (/^$|[\s"'$&()*;<>?\\`|]/.test(word) ? singleQuoted(word) : word)).join(' '),
  };
}

/** What a shell makes of the reason why a program did not start. A bad `cwd` would have stopped the shell too. */
export function nodeCallRefusal({ name, options: { cwd } }: NodeCall, error: unknown): Refusal | undefined {
  return cwd && folderFault(pathText(cwd)) ? undefined : refusalFor(name, error);
}

/** Where Node's `stdio` option sends a stream: to a pipe, to a descriptor, or nowhere. */
export function stdioTarget(stdio: StdioOptions | undefined, slot: number): 'pipe' | number | undefined {
  const target = (Array.isArray(stdio) ? stdio[slot] : stdio) ?? 'pipe';
  if (target === 'pipe' || target === 'overlapped') return 'pipe';
  if (target === 'inherit') return slot;
  return typeof target === 'number' ? target : (target as { fd?: number }).fd;
}
