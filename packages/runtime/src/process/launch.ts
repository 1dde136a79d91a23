import type { SpawnSyncOptions } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { constants as osConstants } from 'node:os';
import { quietly } from '../quietly.ts';
import { quoteForCmd } from '../shellwords/cmd.ts';
import { findOnWindows } from './windows.ts';

/** What to hand to `spawn`, so that it starts the program that a shell would. */
export interface Launch {
  words: string[];
  file: string;
  args: string[];
  options: SpawnSyncOptions;
}

/** Why a program was not started: a shell's exit code and complaint. */
export interface Refusal {
  code: number;
  complaint: string;
}

/** Reads `(file, args?, options?)` as the words of a command and its options. */
export function readProgramCall<Options>(file: string, [args, options]: readonly unknown[]): [string[], Options] {
  if (typeof args === 'string') throw new TypeError(`The arguments of ${file} must be an array, not a string`);
  const [rest, given] = Array.isArray(args) ? [args, options] : [[], args || options];
  return [[file, ...rest].map((word) => `${word}`), { ...(given as Options) }];
}

/** Finds a program, and prepares its surroundings. With `mayBeBuiltIn`, cmd.exe gets what Windows cannot find. */
export function launchOf(words: string[], options: SpawnSyncOptions, mayBeBuiltIn = false): Launch {
  // Node throws for an empty name, which a shell merely does not find.
  const launch = { words, file: words[0] || ' ', args: words.slice(1), options: { ...options, shell: false } };
  const env = options.env || process.env;
  if (process.platform === 'win32') return launchOnWindows(launch, env, mayBeBuiltIn);
  const [folder, pwd] = [options.cwd || '.', `${env['PWD']}`].map((path) => quietly(() => realpathSync.native(path)));
  // As in a shell, PWD names the working folder, and is kept if it leads there through links.
  if (folder && folder !== pwd) launch.options.env = { ...Object.getPrototypeOf(env), ...env, PWD: folder };
  if (options.env && env['PATH'] === undefined) launch.file = findWithoutPath(launch.file);
  return launch;
}

// Without PATH, Node searches only /usr/bin and /bin, and a shell these too.
function findWithoutPath(name: string): string {
  const paths = ['/usr/local/sbin', '/usr/local/bin', '/usr/sbin', '/sbin'].map((folder) => `${folder}/${name}`);
  return (!name.includes('/') && paths.find(existsSync)) || name;
}

// Only cmd.exe can run a batch file.
function launchOnWindows(launch: Launch, env: NodeJS.ProcessEnv, mayBeBuiltIn: boolean): Launch {
  const path = findOnWindows(launch.file, quietly(() => realpathSync(launch.options.cwd || '.')) || '.', env);
  if (path ? !/\.(?:bat|cmd)[. ]*$/i.test(path) : !mayBeBuiltIn) return { ...launch, file: path || launch.file };
  const file = `${process.env['SystemRoot'] || 'C:\\Windows'}\\System32\\cmd.exe`;
  const args = ['/d /e:on /v:off /s /c', `"${[path || launch.file, ...launch.args].map(quoteForCmd).join(' ')}"`];
  return { ...launch, file, args, options: { ...launch.options, windowsVerbatimArguments: true } };
}

/** What a shell makes of the system's reason for not starting a program. */
export function refusalOf({ words: [name] }: Launch, code = ''): Refusal | undefined {
  if (/^(ENOENT|ENOTDIR|ELOOP|ENAMETOOLONG)$/.test(code)) return { code: 127, complaint: `${name}: not found\n` };
  return /^(EACCES|EFTYPE|ETXTBSY)$/.test(code) ? { code: 126, complaint: `${name}: Permission denied\n` } : undefined;
}

/** Whether a program can work in this folder. */
export function canEnter(folder: string | URL): boolean {
  return Boolean(quietly(() => existsSync(`${realpathSync.native(folder)}/.`)));
}

/** The status that a shell gives for a program that this signal ended. */
export function signalStatus(signal: string): number {
  return 128 + (osConstants.signals[signal as NodeJS.Signals] || 0);
}

/** A word as a person would have written it in a command, for errors. */
export function shownWord(word: string): string {
  return /^$|[\s"'$&()*;<>?\\`|]/.test(word) ? `'${word.replace(/'/g, "'\\''")}'` : word;
}
