import { win32 } from 'node:path';
import { quoteForCmd } from '../shellwords/cmd.ts';

/** What to hand to `spawn`. */
export interface Launch {
  file: string;
  args: string[];
  windowsVerbatimArguments: boolean;
}

/** Finds a program as cmd.exe does: in the current folder, then through PATH, with each ending in PATHEXT. */
export function findOnWindows(
  file: string,
  cwd: string,
  env: NodeJS.ProcessEnv,
  isFile: (path: string) => boolean,
): string | undefined {
  const list = (text: string) => text.replace(/"/g, '').split(';').filter(Boolean);
  const endings = list(windowsVariable(env, 'PATHEXT') ?? '.COM;.EXE;.BAT;.CMD');
  // `npm` without an ending is a script for Unix shells, which lies beside `npm.cmd`.
  const names = [...(win32.extname(file) ? [file] : []), ...endings.map((ending) => file + ending)];
  const here = windowsVariable(env, 'NoDefaultCurrentDirectoryInExePath') === undefined ? ['.'] : [];
  const folders = /[\\/:]/.test(file) ? ['.'] : [...here, ...list(windowsVariable(env, 'PATH') ?? '')];
  return folders.flatMap((folder) => names.map((name) => win32.resolve(cwd, folder, name))).find(isFile);
}

/** How to start a program that was found. Only cmd.exe can run a batch file. */
export function launchOnWindows(path: string, args: readonly string[], env: NodeJS.ProcessEnv): Launch {
  if (/\.(?:bat|cmd)[. ]*$/i.test(path)) return launchThroughCmd(path, args, env);
  return { file: path, args: [...args], windowsVerbatimArguments: false };
}

/** How to have cmd.exe run a command whose arguments stay text. */
export function launchThroughCmd(path: string, args: readonly string[], env: NodeJS.ProcessEnv): Launch {
  const line = [path, ...args].map(quoteForCmd).join(' ');
  return {
    file: win32.join(windowsVariable(env, 'SystemRoot') ?? 'C:\\Windows', 'System32', 'cmd.exe'),
    args: ['/d', '/e:on', '/v:off', '/s', '/c', `"${line}"`],
    windowsVerbatimArguments: true,
  };
}

function windowsVariable(env: NodeJS.ProcessEnv, name: string): string | undefined {
  // Of several spellings, Node passes on the one that sorts first.
  const key = Object.keys(env)
    .sort()
    .find((each) => each.toUpperCase() === name.toUpperCase());
  return key === undefined ? undefined : env[key];
}
