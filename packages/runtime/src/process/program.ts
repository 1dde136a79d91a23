import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { findOnWindows, launchOnWindows, type Launch } from './windows.ts';

/** Why a program was not started: a shell's exit code and complaint. */
export interface Refusal {
  code: number;
  complaint: string;
}

/** What to hand to `spawn` so that it starts the program that a shell would. */
export function launchOf(
  name: string,
  args: string[],
  cwd: string | undefined,
  env: NodeJS.ProcessEnv,
  launchUnfound = launchOnWindows,
): Launch {
  if (process.platform === 'win32') {
    // Node adds our PATH to an environment that has none.
    const path = findOnWindows(name, cwd ?? process.cwd(), { path: process.env['PATH'], ...env }, isRunnableFile);
    return path === undefined ? launchUnfound(name, args, process.env) : launchOnWindows(path, args, process.env);
  }
  // Without PATH, a shell searches these, and Node only /usr/bin and /bin.
  const folders = ['/usr/local/sbin', '/usr/local/bin', '/usr/sbin', '/usr/bin', '/sbin', '/bin'];
  const searches = env['PATH'] === undefined && !name.includes('/');
  const path = searches ? folders.map((folder) => `${folder}/${name}`).find(isRunnableFile) : undefined;
  return { file: path ?? name, args, windowsVerbatimArguments: false };
}

/** Starts a program. A script with no `#!` line is one for /bin/sh, which only some C libraries know. */
export function spawnOrInterpret<Started>(
  { file, args }: Pick<Launch, 'file' | 'args'>,
  start: (file: string, args: string[]) => Started,
): Started {
  try {
    return start(file, args);
  } catch (error) {
    // Some versions of Node have no name for ENOEXEC.
    if ((error as NodeJS.ErrnoException).errno !== -8) throw error;
    return start('/bin/sh', ['-c', 'exec "$0" "$@"', file, ...args]);
  }
}

/** What a shell makes of the system's reason for not starting a program. Any other reason is our own failure. */
export function refusalFor(name: string, error: unknown): Refusal | undefined {
  const reason = name === '' ? 'ENOENT' : `${(error as NodeJS.ErrnoException).code}`;
  if (/^(?:ENOENT|ENOTDIR|ELOOP|ENAMETOOLONG)$/.test(reason)) return { code: 127, complaint: `${name}: not found\n` };
  if (reason === 'EACCES') return { code: 126, complaint: `${name}: Permission denied\n` };
  return /^(?:EFTYPE|ETXTBSY)$/.test(reason) ? { code: 126, complaint: `${name}: cannot run\n` } : undefined;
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
