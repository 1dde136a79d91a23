import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { findOnWindows, launchOnWindows, type Launch } from './windows.ts';
import { pathFrom } from './wiring.ts';

/** Why a program was not started: a shell's exit code and complaint. */
export interface Refusal {
  code: number;
  complaint: string;
}

// What a shell searches when PATH is not set. Node would search only the last two.
const DEFAULT_SEARCH_PATH = '/usr/local/sbin:/usr/local/bin:/usr/sbin:/sbin:/usr/bin:/bin';

/** What to hand to `spawn` so that it starts the program that a shell would. */
export function launchOf(file: string, args: string[], cwd: string | undefined, env: NodeJS.ProcessEnv): Launch {
  if (process.platform === 'win32') return launchOnWindows(findProgram(file, cwd, env) ?? file, args, process.env);
  const path = env['PATH'] === undefined ? findProgram(file, cwd, env) : undefined;
  return { file: path ?? file, args, windowsVerbatimArguments: false };
}

/** The path of the runnable file that a name stands for. */
export function findProgram(file: string, cwd: string | undefined, env: NodeJS.ProcessEnv): string | undefined {
  if (process.platform !== 'win32') return programCandidates(file, cwd, env).find(isRunnableFile);
  // Node adds our PATH to an environment that has none.
  return findOnWindows(file, cwd ?? process.cwd(), { path: process.env['PATH'], ...env }, isRunnableFile);
}

/** The paths that a name may stand for, in the order that a POSIX shell tries them. */
export function programCandidates(file: string, cwd: string | undefined, env: NodeJS.ProcessEnv): string[] {
  if (file.includes('/')) return [pathFrom(cwd, file)];
  return `${env['PATH'] ?? DEFAULT_SEARCH_PATH}`.split(':').map((folder) => pathFrom(cwd, `${folder || '.'}/${file}`));
}

/** What a shell makes of the system's reason for not starting a program. Any other reason is our own failure. */
export function refusalFor(file: string, reason: string | undefined): Refusal | undefined {
  if (/^(?:ENOENT|ENOTDIR|ELOOP|ENAMETOOLONG)$/.test(`${reason}`))
    return { code: 127, complaint: `${file}: not found\n` };
  if (reason === 'EACCES') return { code: 126, complaint: `${file}: Permission denied\n` };
  if (/^(?:ENOEXEC|EFTYPE|ETXTBSY)$/.test(`${reason}`)) return { code: 126, complaint: `${file}: cannot run\n` };
  return undefined;
}

/** An environment whose PWD names the folder. As in a shell, a PWD that leads there through links is kept. */
export function withWorkingFolder(env: NodeJS.ProcessEnv, cwd: string | undefined): NodeJS.ProcessEnv {
  if (process.platform === 'win32') return env;
  const inherited = env['PWD'];
  const folder = physicalPath(cwd ?? '.');
  if (folder === undefined || inherited === folder) return env;
  if (`${inherited}`.startsWith('/') && physicalPath(`${inherited}`) === folder) return env;
  const copy: NodeJS.ProcessEnv = {};
  // Node passes on inherited properties too.
  for (const name in env) copy[name] = env[name];
  copy['PWD'] = folder;
  return copy;
}

/** The system's reason why a program cannot work in this folder, if there is one. */
export function folderFault(folder: string): string | undefined {
  try {
    if (!statSync(folder).isDirectory()) return 'ENOTDIR';
    accessSync(folder, constants.X_OK);
    return undefined;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code;
  }
}

function physicalPath(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}

function isRunnableFile(path: string): boolean {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
